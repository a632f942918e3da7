"""Projects: studies with their data, and the file that holds them."""
