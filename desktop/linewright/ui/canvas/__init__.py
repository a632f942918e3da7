"""The drawing canvas that the line studies share, and its animation."""
