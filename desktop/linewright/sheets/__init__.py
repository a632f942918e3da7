"""Spreadsheets and text files to tables, and back."""
