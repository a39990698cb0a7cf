"""Which model to use at which pressure."""
