"""Readable SimPy models of a line. They drive the animation and cross-check the kernels."""
