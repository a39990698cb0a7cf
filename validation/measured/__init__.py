"""Measured water contents of compressed gases, as the judge of the models."""
