"""Decoding and parsing what users bring, and writing tables and ruby."""
