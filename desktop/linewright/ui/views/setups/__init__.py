"""The setups study's view: a timeline for each line, and its feeder bank."""
