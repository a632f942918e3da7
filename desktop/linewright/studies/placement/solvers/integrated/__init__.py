"""The recommended solver, which searches on the cycle time itself."""
