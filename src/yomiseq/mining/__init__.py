"""Checking a pair, and finding pairs in raw text."""
