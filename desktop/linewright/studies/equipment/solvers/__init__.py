"""The recommended solver, the methods of the source, and what they share."""
