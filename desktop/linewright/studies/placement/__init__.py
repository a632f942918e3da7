"""Placement planning, after Chowdhury (2004)."""
