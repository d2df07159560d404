"""Is this a reading of that word?"""
