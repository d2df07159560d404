"""The joint n-gram and substring predictors."""
