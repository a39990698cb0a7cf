"""From any two inputs to (T, p, x_w), written once for every model and for floats and arrays."""
