"""Which models exist: the built-in ones, and those of plugins."""
