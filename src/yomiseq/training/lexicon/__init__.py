"""Build the lexicon, and rank its readings."""
