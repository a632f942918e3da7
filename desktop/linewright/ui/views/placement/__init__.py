"""The placement study's view: the machine from above, its editor and its animation."""
