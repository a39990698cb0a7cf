"""What a model is, and the ways to write one: from scratch, from parts, or from one function."""
