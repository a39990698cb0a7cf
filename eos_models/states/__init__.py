"""The `State` that users hold: its inputs, its lazily computed properties and its messages."""
