"""Frames as text."""

import re
from typing import Any

import pandas as pd

from eos_models.files.writing import as_text
from eos_models.quantities import QUANTITIES

from .references.answers import COOLPROP

NOTHING = "–"


def escape_markdown(text: Any) -> str:
    """An underscore inside a word is left alone, since Markdown does the same."""
    flat = re.sub(r"[\x00-\x1f]+", " ", str(text))
    flat = flat.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*\[\]|]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9]))", r"\\\1", flat)


def as_csv(frame: pd.DataFrame) -> str:
    """With no cell that a spreadsheet would run as a formula."""
    changed = {}
    for column in frame.columns:
        if not pd.api.types.is_numeric_dtype(frame[column]):
            risky = {
                v: as_text(v)
                for v in frame[column].unique()
                if isinstance(v, str) and as_text(v) != v
            }
            changed[column] = frame[column].replace(risky) if risky else frame[column]
    return frame.assign(**changed).to_csv(index=False, lineterminator="\n")


def markdown_table(frame: pd.DataFrame) -> str:
    rows = [map(escape_markdown, frame.columns), ["---"] * frame.shape[1]]
    rows += [map(escape_markdown, row) for row in frame.itertuples(index=False)]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def display_name(label: str) -> str:
    return "HAPropsSI" if label == COOLPROP else label


def short(value: float, digits: int = 2) -> str:
    """To a few significant digits, with no exponent between 0.0001 and a million."""
    return NOTHING if pd.isna(value) else f"{float(f'{value:.{digits}g}'):g}"


def measure(name: str) -> tuple[str, float, str]:
    """How errors in a property are shown: the column, the factor on it, and the unit."""
    quantity = QUANTITIES[name]
    return ("error", 1.0, quantity.unit) if quantity.arbitrary_zero else ("rel_error", 100.0, "%")


def title_of(name: str) -> str:
    basis = (
        f" per kg of {QUANTITIES[name].basis}"
        if name.split("_")[0] in ("h", "s", "u", "v", "cp", "cv")
        else ""
    )
    return f"{QUANTITIES[name].description}{basis}"
