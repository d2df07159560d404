"""Known words and user dictionaries."""
