"""Grids of states, the frame of errors, and its summary."""
