"""Build the data of the engines for running text."""
