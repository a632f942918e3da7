"""Read pick-and-place files as CAD tools write them."""
