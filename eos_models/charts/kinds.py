"""The two kinds of chart, and their options."""

from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import TypedDict, Unpack

from matplotlib.axes import Axes

from ..boundary.kinds import BelowFreezing
from ..constants import ATMOSPHERE
from ..errors import InputError, require_choice
from ..interface.base import HumidAirModel
from ..processes import Process
from ..registry.lookup import resolve_model
from ..states.state import State
from .drawing import FIGURE_SIZES, Chart
from .lines import ip_enthalpy_zero, window_for
from .style import new_axes

States = State | Iterable[State] | Mapping[str, State]


class ChartOptions(TypedDict, total=False):
    T: tuple[float, float] | None
    W_max: float | None
    states: States
    processes: Process | Iterable[Process]
    overlay: str | HumidAirModel | None
    units: str
    ip_datum: bool
    below_freezing: BelowFreezing
    ax: Axes | None


def psychrometric_chart(
    model: str | HumidAirModel = "rp1485", p: float = ATMOSPHERE, **options: Unpack[ChartOptions]
) -> Axes:
    """Humidity ratio against dry bulb, with lines of RH, wet bulb, enthalpy and volume.

    T: the range of dry bulb, K. W_max: the greatest humidity ratio, kg/kg. One that is not given
        widens to hold the states and processes.
    states: states to mark, or a mapping from labels to them. processes: paths to draw.
    overlay: a second model, drawn over the first to show where they part.
    units: "engineering" or "ip". ip_datum: count h from dry air at 0 F, as printed I-P charts do.
    below_freezing: "ice" or "liquid". ax: the axes to draw on.
    """
    return _draw(False, model, p, **options)


def mollier_diagram(
    model: str | HumidAirModel = "rp1485", p: float = ATMOSPHERE, **options: Unpack[ChartOptions]
) -> Axes:
    """Mollier's oblique h-W diagram, with isotherms. Options are as in `psychrometric_chart`."""
    return _draw(True, model, p, **options)


def _labelled(states: States) -> list[tuple[str, State]]:
    if isinstance(states, Mapping):
        return list(states.items())
    return list(zip(repeat(""), [states] if isinstance(states, State) else states))


def _draw(
    mollier: bool,
    model: str | HumidAirModel,
    p: float,
    *,
    T: tuple[float, float] | None = None,
    W_max: float | None = None,
    states: States = (),
    processes: Process | Iterable[Process] = (),
    overlay: str | HumidAirModel | None = None,
    units: str = "engineering",
    ip_datum: bool = False,
    below_freezing: BelowFreezing = "ice",
    ax: Axes | None = None,
) -> Axes:
    require_choice("units= choice", units, ("engineering", "ip"))
    if ip_datum and units != "ip":
        raise InputError("The I-P datum is for a chart in I-P units.")
    air, other = resolve_model(model), None if overlay is None else resolve_model(overlay)
    paths, marked = (
        [processes] if isinstance(processes, Process) else [*processes],
        _labelled(states),
    )
    shown = [state for _, state in marked] + [
        s for path in paths for s in (*path.inlets, path.outlet)
    ]
    for state in shown:
        if not isinstance(state, State):
            raise InputError(f"A chart marks States, made by model.state; not {state!r:.60}.")
    window = window_for(air, p, T, W_max, below_freezing, shown)
    if other is not None:
        window_for(other, p, window.T, window.W_max, below_freezing, ())
    size = FIGURE_SIZES["mollier" if mollier else "psychrometric"]
    h_zero = ip_enthalpy_zero(air) if ip_datum else 0.0
    chart = Chart(new_axes(ax, size), window, mollier, units, h_zero)
    chart.frame(air, shown)
    for name in ("T", "h", "RH") if mollier else ("h", "T_wb", "v", "RH"):
        chart.family(name, air, other)
    chart.saturation(air, other)
    for process in paths:
        chart.path(process)
    for label, state in marked:
        chart.mark(state, label.strip())
    chart.add_legend(shown)
    return chart.ax
