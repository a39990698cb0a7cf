"""Writes files whole or not at all, and CSV that a spreadsheet will not run."""

import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

_STARTS_FORMULA = re.compile(r"\0(?:[\t\r]|\s*+[=+@-](?![\d.,]*\0))")
_HARMLESS = re.compile(r"\s*([+-]?[\d.,' ]*([eE][+-]?\d+)?\s*(%|°?[CFK])?|[-.]*)\s*")


def as_text(cell: str) -> str:
    """With a leading apostrophe if a spreadsheet would take the cell for a formula."""
    risky = cell.lstrip()[:1] in ("=", "+", "-", "@") or cell[:1] in ("\t", "\r")
    return f"'{cell}" if risky and (len(cell) > 50 or not _HARMLESS.fullmatch(cell)) else cell


def rows_as_text(rows: list[list[str]]) -> list[list[str]]:
    # One search of the whole block is far quicker than a test of every cell.
    if not _STARTS_FORMULA.search("\0" + "\0".join(map("\0".join, rows)) + "\0"):
        return rows
    return [list(map(as_text, row)) for row in rows]


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """A text file that takes the place of `path` only once it is complete."""
    target = Path(path).resolve()
    if target.is_dir():
        raise IsADirectoryError(21, "It is a folder", str(path))
    if target.exists() and not target.is_file():  # A device or a pipe cannot be replaced.
        with target.open("w", encoding="utf-8", newline="") as file:
            yield file
        return
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("x", encoding="utf-8", newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
