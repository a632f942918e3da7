"""The searches, and what they share."""
