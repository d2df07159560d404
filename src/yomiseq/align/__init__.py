"""Aligners, which cut a pair into segments."""
