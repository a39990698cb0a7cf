"""The regression gate: a stored baseline, and the check against it."""
