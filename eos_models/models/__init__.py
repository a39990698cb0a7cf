"""The built-in models. Each file reads like its paper; `get_model` is the way to them."""
