"""Collects the rows that set one printed table beside its contestants."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from eos_models import units
from eos_models.quantities import QUANTITIES
from eos_models.symbolic.elementwise import Flags, Floats, Mask, Values

from ..comparison.errors import relative_error
from ..references.answers import COMPARED, Answers, Source, evaluate
from ..references.source import source_of
from .printed import Printed

Results = Mapping[str, Answers]
"""By contestant."""


Pick = str | Callable[[dict[str, Floats]], Floats] | None


class Allowance(NamedTuple):
    """How far the model that produced a table may be from it; the three add up."""

    digits: float = 0.0
    relative: float = 0.0
    absolute: float = 0.0
    """In the printed unit."""

    def tolerance(self, printed: Floats, resolution: Floats, scale: float = 1.0) -> Floats:
        return self.digits * resolution + self.absolute * scale + self.relative * abs(printed)


def size_of(unit: str, quantity: str) -> float:
    """Of a unit, in SI."""
    return float(1.0 / units.from_si(1.0, unit, quantity, difference=True))


def including(sources: Sequence[Source], *producers: str) -> list[Source]:
    return list(
        {source.label: source for source in (*map(source_of, producers), *sources)}.values()
    )


def pure_water(source: Source, T: Floats, liquid: Mask = True) -> Answers:
    """A source's own vapour pressure `p`, and its saturated vapour and condensed water there."""
    saturated = evaluate(source, ["p_w", "enhancement_factor"], liquid, T=T, p=1e6, RH=1.0)
    p = saturated.values["p_w"] / saturated.values["enhancement_factor"]
    names = ["v_ha", "h_ha", "s_ha", "Z", "v_condensed", "h_condensed"]
    steam = evaluate(source, names, liquid, T=T, p=p * (1.0 - 1e-12), x_w=1.0)
    return Answers(
        {**steam.values, "p": p}, np.where(steam.solved, steam.status, saturated.status), {}
    )


def plain(**values: Floats) -> Answers:
    """The answers of a correlation."""
    return Answers(values, np.full(len(next(iter(values.values()))), "ok", object), {})


class Sheet:
    def __init__(
        self, name: str, keys: Sequence[str], origin: str | np.ndarray = "computed"
    ) -> None:
        self.table = Printed(name)
        self.rows, self.origin = self.table.row_labels(*keys), origin
        self.frames: list[pd.DataFrame] = []

    def kelvins(self, column: str = "t_degC") -> Floats:
        return units.to_si(self.table.numbers(column), "degC", "T")

    def add(
        self,
        column: str,
        quantity: str,
        unit: str,
        results: Results,
        value: Pick = None,
        producer: str | np.ndarray = "",
        allowance: Allowance | Mapping[str, Allowance] | None = None,
    ) -> None:
        """Compare a column, which holds `quantity` in `unit`.

        value: picks the number from a contestant's values; by default the quantity itself.
        producer: the contestant that made the column, or one for each row.
        """
        table = self.table
        printed = units.to_si(table.numbers(column), unit, quantity)
        scale = size_of(unit, quantity)
        cells: dict[str, np.ndarray | str] = {
            "column": column,
            "property": quantity,
            "unit": QUANTITIES[quantity].unit,
            "printed": table.as_printed[column].to_numpy(object),
            "reference_value": printed,
            "resolution": table.resolution(column) * scale,
            "note": table.notes[column].to_numpy(object),
        }
        excluded = table.excluded[column].to_numpy(bool)
        shown = excluded | np.isfinite(printed)
        for label, answers in results.items():
            number = value(answers.values) if callable(value) else answers.values[value or quantity]
            allowed = allowance.get(label) if isinstance(allowance, Mapping) else allowance
            tolerance = (
                allowed.tolerance(printed, table.resolution(column) * scale, scale)
                if allowed
                else np.nan
            )
            made_it = np.asarray(producer, object) == label
            frame = rows_for(label, made_it, number, answers.status, tolerance, excluded, cells)
            frame["rel_error"] = relative_error(quantity, frame["error"].to_numpy(), printed)
            self.frames.append(frame.assign(row=self.rows, origin=self.origin)[shown])

    def frame(self) -> pd.DataFrame:
        return pd.concat(self.frames, ignore_index=True).assign(table=self.table.name)


def rows_for(
    label: str,
    made_it: np.ndarray | np.bool_,
    value: Floats,
    status: np.ndarray,
    tolerance: Values,
    excluded: Flags,
    cells: dict[str, np.ndarray | str],
) -> pd.DataFrame:
    error = value - np.asarray(cells["reference_value"])
    solved = np.isin(status, COMPARED)
    status = np.where(
        excluded, "excluded", np.where(solved & ~np.isfinite(value), "undefined", status)
    )
    columns = {
        "model": label,
        "produced_it": made_it,
        "value": value,
        "error": error,
        "tolerance": np.where(made_it & ~excluded, tolerance, np.nan),
        "status": status,
    }
    return pd.DataFrame(cells | columns)
