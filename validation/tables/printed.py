"""A table as it was printed, with its errata applied."""

from collections.abc import Hashable
from decimal import Decimal, InvalidOperation
from functools import cache

import numpy as np
import pandas as pd

from eos_models.typing import Floats

from ..data import DATA, WATER_CONTENT


def _read(name: str) -> pd.DataFrame:
    if name == "mohammadi_water_in_nitrogen":  # It is kept once, among the measurements.
        rows = pd.read_csv(WATER_CONTENT, dtype=object).query("source == 'mohammadi_2005'")
        names = {"T": "T_K", "p": "p_Pa", "x_w": "x_w_mol_per_mol"}
        return rows[list(names)].rename(columns=names).reset_index(drop=True)
    return pd.read_csv(DATA / "tables" / f"{name}.csv", dtype=object, keep_default_na=False)


@cache
def _errata() -> list[dict[Hashable, str]]:
    return _read("errata").to_dict("records")


def _filled(like: pd.DataFrame, value: str | bool) -> pd.DataFrame:
    return pd.DataFrame(value, like.index, like.columns, bool if value is False else object)


def _last_digit(text: str) -> float:
    try:
        exponent = Decimal(text).as_tuple().exponent
    except InvalidOperation:
        return np.nan
    return 10.0**exponent if isinstance(exponent, int) else np.nan


class PrintedTable:
    """Cells are text, since the last digit gives the resolution."""

    def __init__(self, name: str) -> None:
        self.name, self.as_printed = name, _read(name)
        self.cells = self.as_printed.copy()
        self.notes, self.excluded = _filled(self.cells, ""), _filled(self.cells, False)
        printed = dict(zip(self.as_printed, self.as_printed.to_numpy().T, strict=True))
        for erratum in (erratum for erratum in _errata() if erratum["table"] == name):
            keys = (key.split("=", 1) for key in erratum["row_key"].split(";"))
            (row,) = np.flatnonzero(np.all([printed[k] == v for k, v in keys], axis=0))
            cell, corrected = (row, erratum["column"]), erratum["corrected"]
            if self.as_printed.at[cell] != erratum["as_printed"]:
                raise ValueError(f"An erratum of {name} does not match its cell: {erratum}")
            prefix = f"Printed as {erratum['as_printed']}. " if corrected else ""
            self.notes.at[cell], self.excluded.at[cell] = (
                prefix + erratum["evidence"],
                not corrected,
            )
            self.cells.at[cell] = corrected or erratum["as_printed"]

    def __len__(self) -> int:
        return len(self.cells)

    def text(self, column: str) -> np.ndarray:
        return self.cells[column].to_numpy(object)

    def numbers(self, column: str) -> Floats:
        """NaN where the cell is blank or no number. Excluded cells keep their printed value."""
        values = pd.to_numeric(self.cells[column], errors="coerce").to_numpy(float)
        return np.where(np.isfinite(values), values, np.nan)

    def resolution(self, column: str) -> Floats:
        return np.array([_last_digit(text) for text in self.cells[column]])

    def exclude(self, columns: str | list[str], rows: np.ndarray, reason: str) -> None:
        """Exclude cells for a reason that is not an erratum of theirs."""
        for column in [columns] if isinstance(columns, str) else columns:
            new = rows & ~self.excluded[column].to_numpy(bool)
            self.notes.loc[new, column], self.excluded.loc[new, column] = reason, True

    def tabulate(self, values: pd.DataFrame, notes: dict[str, str]) -> None:
        """Become the table of values that printed formulas give, with a note for each column."""
        self.as_printed = self.cells = values.map("{:.8g}".format).astype(object)
        self.notes = pd.DataFrame({name: notes.get(str(name), "") for name in values}, values.index)
        self.excluded = _filled(self.cells, False)

    def row_labels(self, *columns: str) -> np.ndarray:
        rows = self.as_printed[list(columns)].to_dict("records")
        return np.array([";".join(f"{k}={v}" for k, v in row.items()) for row in rows], object)
