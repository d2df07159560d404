"""A page in the user's own browser, on which a person checks the doubtful readings of a table."""
