"""Dictionary importers, pairs and the split."""
