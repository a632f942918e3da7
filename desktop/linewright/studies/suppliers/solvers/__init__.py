"""The exact solver, the heuristics of the source, and what they share."""
