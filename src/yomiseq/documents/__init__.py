"""Furigana in whole documents.

A format finds a document's prose as passages, `marking` decides what goes above which characters, and the format
inserts that into the source. Nothing is ever written out again from a parsed tree, so nothing else can change.
"""
