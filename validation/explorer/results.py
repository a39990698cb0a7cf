"""What a view is made of. Nothing here is HTML: the templates escape every text."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from .forms import Field, Query

Json = dict[str, object]


class Cell(NamedTuple):
    text: str
    detail: str = ""
    marks: str = ""
    """Classes of assets/explorer.css."""
    model: str = ""
    """One whose colour and marker go before the text."""
    link: str = ""
    remark: str = ""
    """Shown on hover, and read by a screen reader."""


class Table(NamedTuple):
    caption: str
    head: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]


class Figure(NamedTuple):
    """For Plotly. A point whose `customdata` is an address leads there on a click."""

    caption: str
    data: Sequence[Json]
    layout: Json
    click: Sequence[Json] = ()
    """Inputs that a click anywhere sets: each a name, a unit, and its factors on x and y."""


@dataclass(frozen=True)
class Result:
    title: str
    data: pd.DataFrame
    """What is downloaded."""
    python: str
    command: Sequence[str] = ()
    """The arguments of `eos-models`. If there are none, `explore --csv` serves."""
    warnings: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    notes: Sequence[str] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)
    """Each input at this state, as typed, so that choosing another one keeps the state."""


Panel = Callable[[Query], Result | None]


class View(NamedTuple):
    title: str
    fields: Callable[[], Sequence[Field]]
    panels: Mapping[str, Panel]
    """The first is the answer, and its error goes beside the inputs. Later ones go above it."""
