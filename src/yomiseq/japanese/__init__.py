"""Facts about Japanese writing. Imports nothing else of ours."""
