"""What the report's plots share: one look for each model, and plain axes."""

from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from .families import FAMILIES

PLAIN = FuncFormatter(lambda value, position: f"{value:g}")
_COLOURS = {name: colour for members in FAMILIES.values() for name, colour in members.items()}
_SPARE_COLOURS = ("#7F7F7F", "#999933", "#225555", "#EE3377")
# They tell the members of a family apart, and most models without any colour.
_MARKERS = "ov^<>sDXPd*h"


class Look(NamedTuple):
    colour: str
    marker: str


def looks(labels: Iterable[str]) -> dict[str, Look]:
    """A built-in model has the same one in every plot. Other models take the next free ones."""
    known, spare, found = list(_COLOURS), count(len(_COLOURS)), {}
    for label in labels:
        place = known.index(label) if label in known else next(spare)
        colour = _COLOURS.get(label) or _spare_colour(place - len(known))
        found[label] = Look(colour, _MARKERS[place % len(_MARKERS)])
    return found


def _spare_colour(place: int) -> str:
    if place < len(_SPARE_COLOURS):
        return _SPARE_COLOURS[place]
    return to_hex(colormaps["hsv"]((0.85 + 0.382 * (place - len(_SPARE_COLOURS))) % 1.0))


def plain_pressure_ticks(ax: Axes) -> None:
    low, high = ax.get_xlim()
    steps = (1.0,) if high > 200 * low else (1.0, 2.0, 5.0)
    ax.xaxis.set_major_locator(LogLocator(subs=steps) if high > 6 * low else MaxNLocator(6))
    ax.xaxis.set_minor_locator(NullLocator())
    ax.xaxis.set_major_formatter(PLAIN)
