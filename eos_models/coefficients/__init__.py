"""The longer tables of coefficients, as CSV files beside this module."""

import os
from functools import cache


@cache
def rows(name: str) -> list[dict[str, str]]:
    with open(os.path.join(os.path.dirname(__file__), f"{name}.csv"), encoding="utf-8") as file:
        header, *lines = (line.rstrip("\r\n").split(",") for line in file)
    return [dict(zip(header, line, strict=True)) for line in lines]


def table(name: str, *columns: str) -> list[tuple[float, ...]]:
    """The named columns as numbers, leaving out rows where one is blank."""
    cells = ([row[column] for column in columns] for row in rows(name))
    return [tuple(map(float, row)) for row in cells if all(row)]


def column(name: str, heading: str) -> list[float]:
    return [value for (value,) in table(name, heading)]


def row_where(name: str, *keys: str, blank: float = 0.0) -> list[float]:
    """The numbers in the one row that starts with these cells."""
    cells = (list(row.values()) for row in rows(name))
    (found,) = (row[len(keys) :] for row in cells if tuple(row[: len(keys)]) == keys)
    return [float(cell) if cell else blank for cell in found]
