"""This project's own reference, with nothing fitted: its parts and its uncertainty."""
