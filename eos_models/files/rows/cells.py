"""Cells of text: their kinds, and numbers with decimal commas, separators, signs and units."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import Enum
from math import nan

import numpy as np
from numpy.typing import NDArray

Row = list[str]
Floats = NDArray[np.float64]

_MISSING = re.compile(
    r"|n/?a|n\.a\.|<na>|-?nan|null|none|nil|missing|mm?|-+|-+[.,]-+|/+|\*+|[—–?.]|#n/?a|#nv", re.I
)
FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_LOOK_ALIKES = FULL_WIDTH | str.maketrans("\u00a0\u202f\u2009−–", "   --")
_NUMBER = re.compile(
    r"([+-]?(?:\d(?:[\d.,]|[' ’]\d{3})*+|[.,]\d++))([eE][+-]?\d++)?\s*+([^\d.,].*)?", re.ASCII
)
_UNIT_LIKE = re.compile(r"(deg\w*\.? |[°%] )?[^\s\d_;|,:/(-][^\s\d_;|,:]{0,9}\d?( K)?|")
_LEDGER_NEGATIVE = re.compile(r"\(([\d.,][^()]*)\)|([\d.,' ’]+)-")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 101,325 may be 101.325 or 101325.
_FORMS = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{other}' ’]\d{{3}})+)([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_DATE_OR_TIME = re.compile(r"\d(:\d\d|[-/]\w{1,3}[-/]\d|(?<!\w\d)\d?\.\d\d?\.\d\d| [A-Za-z]{3} \d)")
_DATE_WORDS = re.compile(
    r"(?i)jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|mon|tue|wed|thu|fri|sat|sun|[ap]m|"
    r"utc|gmt|[a-z]{1,2}[sd]?t\b|[tz]"
)


class StoredNumber(str):
    """A number that a workbook holds as such, so its point is a decimal one."""

    __slots__ = ()


class Formula(str):
    """A workbook's formula that has no result."""

    __slots__ = ()


class Kind(Enum):
    EMPTY = "empty or missing"
    NUMBER = "number"
    TIME = "date or time"
    TEXT = "text"


def kind_of(cell: str) -> Kind:
    if _MISSING.fullmatch(cell.strip()):
        return Kind.EMPTY
    if _DATE_OR_TIME.search(cell) and not re.search(r"[^\W\d]{2}", _DATE_WORDS.sub("", cell)):
        return Kind.TIME
    match = _split(cell)
    is_number = isinstance(cell, Formula) or (match and _UNIT_LIKE.fullmatch(match[3] or ""))
    return Kind.NUMBER if is_number else Kind.TEXT


def is_reading(kinds: Sequence[Kind]) -> bool:
    return Kind.NUMBER in kinds and kinds.count(Kind.NUMBER) + kinds.count(Kind.TIME) >= 2


def is_blank(text: str) -> bool:
    return not text.strip(" \t\u00a0\0\x1a")


def padded(row: Row, width: int) -> Row:
    return (row + [""] * width)[:width]


def is_ledger_negative(cell: str) -> bool:
    """As (5.0) and 5.0- are."""
    return bool(_LEDGER_NEGATIVE.fullmatch(cell.strip()))


def _split(cell: str) -> re.Match[str] | None:
    text = cell.translate(_LOOK_ALIKES).strip()
    if negative := _LEDGER_NEGATIVE.fullmatch(text):
        text = "-" + (negative[1] or negative[2])
    return _NUMBER.fullmatch(text)


def unit_in_cell(cell: str) -> str:
    match = _split(cell)
    return (match[3] or "") if match else ""


def decimal_marks(cells: Iterable[str]) -> tuple[set[str], set[str]]:
    """The marks that some cell proves to be decimal, and those in cells that read two ways."""
    proven, doubtful = set(), set()
    for match in (_split(cell) for cell in cells if not isinstance(cell, StoredNumber)):
        if match and _UNIT_LIKE.fullmatch(match[3] or ""):
            if either := _EITHER.fullmatch(match[1]):
                doubtful.add(either[1])
            elif len(fits := [m for m, form in _FORMS.items() if form.fullmatch(match[1])]) == 1:
                proven.update(set(fits) & set(match[1]))
    return proven, doubtful


def may_be_thousands(cell: str) -> bool:
    """As the point of 1.013 may be."""
    match = _split(cell)
    return bool(match and "." in match[1] and _EITHER.fullmatch(match[1]))


def read_cell(cell: str, decimal: str | None) -> tuple[float, str]:
    """The number and any unit after it. NaN if missing; `ValueError` if it is no number."""
    if isinstance(cell, StoredNumber):
        decimal = "."
    elif isinstance(cell, Formula):
        raise ValueError("is a formula that has not been calculated")
    if _MISSING.fullmatch(cell.strip()):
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


def read_plain(cells: Sequence[str], decimal: str | None) -> Floats:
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
