"""The window. Importing this package, or ``launch``, does not load Qt."""
