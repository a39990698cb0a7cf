"""The printed tables of the papers, each set beside the models."""
