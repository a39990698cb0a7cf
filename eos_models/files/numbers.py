"""Cells of text as numbers: decimal commas, thousands separators, units and missing values."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import nan
from typing import Any

import numpy as np

_MISSING = frozenset(
    "|na|n/a|n.a.|nan|null|none|nil|missing|m|-|--|---|----|--.-|—|–|?|.|#n/a|#na|#nv".split("|")
)
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_LOOK_ALIKES = FULL_WIDTH | str.maketrans("\u00a0\u202f\u2009−", "   -")
_NUMBER = re.compile(
    r"([+-]?(?:\d(?:[\d.,]|[' ’]\d{3})*|[.,]\d+))([eE][+-]?\d+)?\s*(\D.*)?", re.ASCII
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 101,325 may be 101.325 or 101325.
_FORMS = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{other}' ’]\d{{3}})+)([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}


def _split(cell: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(cell.translate(_LOOK_ALIKES).strip())


def is_number(cell: str) -> bool:
    match = _split(cell)
    return match is not None and not re.search(r"[\d:]{2}|^[-/:]", match[3] or "")


def unit_in_cell(cell: str) -> str:
    match = _split(cell)
    return (match[3] or "") if match else ""


def decimal_marks(cells: Iterable[str]) -> tuple[set[str], set[str]]:
    """The marks that some cell proves to be decimal, and those in cells that read two ways."""
    proven, doubtful = set(), set()
    for match in map(_split, cells):
        if match and not match[3]:
            if either := _EITHER.fullmatch(match[1]):
                doubtful.add(either[1])
            elif len(fits := [m for m, form in _FORMS.items() if form.fullmatch(match[1])]) == 1:
                proven.update(set(fits) & set(match[1]))
    return proven, doubtful


def read_cell(cell: str, decimal: str | None) -> tuple[float, str]:
    """The number and any unit after it. NaN if missing; `ValueError` if it is no number."""
    if cell.strip().lower() in _MISSING:
        return nan, ""
    if match := _split(cell):
        either = _EITHER.fullmatch(match[1])
        if either and either[1] == "," and decimal is None:
            raise ValueError("can be read two ways (see --decimal)")
        for mark in (decimal or ".",) if either else ".,":
            if _FORMS[mark].fullmatch(match[1]):
                digits = re.sub(rf"[^\d{mark}+-]", "", match[1]).replace(",", ".")
                return float(digits + (match[2] or "")), match[3] or ""
    raise ValueError("is not a number")


def read_plain(cells: Sequence[str], decimal: str | None) -> Any:
    """The ordinary cells, quickly. The rest are NaN and are left to `read_cell`."""
    joined = "\0".join(cells)
    if "_" in joined or (decimal == "," and "." in joined):
        cells = ["" if "_" in cell or (decimal == "," and "." in cell) else cell for cell in cells]
    if decimal == ",":
        cells = [cell.replace(",", ".") for cell in cells]
    with suppress(ValueError):
        return np.fromiter(map(float, cells), float, len(cells))
    return np.fromiter(map(_float_or_nan, cells), float, len(cells))


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return nan
