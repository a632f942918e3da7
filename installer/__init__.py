"""Builds and tests the installers. It needs only the standard library, and installs the rest."""
