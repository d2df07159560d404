"""Pairs of words and readings, found in raw text."""
