"""What every part has."""


class Part:
    """Shows as its class's name, so that a model's label is the same in every run."""

    T_range: tuple[float, float] = (0.0, float("inf"))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}>"
