"""What the report's plots share: one look for each model, and plain axes."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from eos_models.models import BUILT_IN

from ..references.answers import COOLPROP

PLAIN = FuncFormatter(lambda value, position: f"{value:g}")
# Okabe and Ito's colours, then Paul Tol's. Markers tell the models apart without colour.
_COLOURS = (
    *("#000000", "#E69F00", "#0072B2", "#009E73", "#999933", "#CC79A7"),
    *("#56B4E9", "#332288", "#882255", "#8C510A", "#7F7F7F", "#D55E00"),
    *("#AA4499", "#44AA99", "#6699CC", "#CC3311", "#117733", "#EE3377", "#663333", "#225555"),
)
_MARKERS = "XosD^vP*<>hd"


class Look(NamedTuple):
    colour: str
    marker: str


def looks(labels: Iterable[str]) -> dict[str, Look]:
    """A built-in model has the same one in every plot. Other models take the next free ones."""
    known, spare = [COOLPROP, *BUILT_IN], count(len(BUILT_IN) + 1)
    places = {label: known.index(label) if label in known else next(spare) for label in labels}
    return {
        label: Look(_colour(place), _MARKERS[place % len(_MARKERS)])
        for label, place in places.items()
    }


def _colour(place: int) -> str:
    if place < len(_COLOURS):
        return _COLOURS[place]
    return to_hex(colormaps["hsv"]((0.85 + 0.382 * (place - len(_COLOURS))) % 1.0))


def plain_pressure_ticks(ax: Axes) -> None:
    low, high = ax.get_xlim()
    steps = (1.0,) if high > 200 * low else (1.0, 2.0, 5.0)
    ax.xaxis.set_major_locator(LogLocator(subs=steps) if high > 6 * low else MaxNLocator(6))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(PLAIN)
