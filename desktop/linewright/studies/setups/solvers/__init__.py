"""The setups solvers."""
