"""From dictionaries to a model folder."""
