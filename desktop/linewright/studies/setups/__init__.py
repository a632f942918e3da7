"""Setup reduction on SMT lines, after Capps (1997)."""
