"""The model interface and the three ways to fill it: by parts, by one function, by pressure."""
