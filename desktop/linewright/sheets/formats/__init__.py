"""What each file format needs beyond the values that calamine reads."""
