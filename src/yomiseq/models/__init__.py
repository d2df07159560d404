"""What all predictors share: their protocol and their folder format."""
