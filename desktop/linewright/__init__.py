"""Linewright: a workbench that sizes, plans and simulates production lines."""

__version__ = "0.2.0"
