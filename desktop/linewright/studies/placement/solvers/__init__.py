"""The placement study's solvers."""
