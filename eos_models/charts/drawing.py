"""Draws a chart. The two kinds differ only in their axes and in which lines they show."""

from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..boundary.kinds import BelowFreezing
from ..boundary.numbers import as_floats
from ..constants import ATMOSPHERE, CELSIUS_ZERO
from ..errors import InputError, require_choice, warn
from ..interface.base import HumidAirModel
from ..parts.published.ashrae import VAPOUR_ENTHALPY
from ..processes import Process
from ..quantities import QUANTITIES
from ..registry.lookup import resolve_model
from ..states.state import State
from ..units import from_si, unit_in
from .lines import Window, levels, line
from .style import BLACK, BLUE, GREEN, PURPLE, VERMILION, literal, new_axes, pressure_text

FIGURE_SIZES = {"psychrometric": (11.5, 8.0), "mollier": (8.5, 9.5)}  # inches
# For each family: its colour, its dashes, and how far along a line its label sits.
_STYLES = {
    "RH": (BLUE, "-", 0.88),
    "T_wb": (GREEN, (0, (5, 2)), 0.86),
    "h": ("0.4", "-", 1.0),
    "v": (PURPLE, (0, (6, 2, 1, 2)), 0.1),
    "T": (GREEN, "-", 0.05),
}
_HALO = {"facecolor": "white", "edgecolor": "none", "pad": 1.8, "alpha": 0.9}
States = State | Iterable[State] | Mapping[str, State]


def psychrometric_chart(
    model: str | HumidAirModel = "rp1485", p: float = ATMOSPHERE, **options: Any
) -> Axes:
    """Humidity ratio against dry bulb, with lines of RH, wet bulb, enthalpy and volume.

    T: the range of dry bulb, K. W_max: the greatest humidity ratio, kg/kg.
    states: states to mark, or a mapping from labels to them. processes: paths to draw.
    overlay: a second model, drawn over the first to show where they part.
    units: "engineering" or "ip". below_freezing: "ice" or "liquid". ax: the axes to draw on.
    """
    return _draw(False, model, p, **options)


def mollier_diagram(
    model: str | HumidAirModel = "rp1485", p: float = ATMOSPHERE, **options: Any
) -> Axes:
    """Mollier's oblique h-W diagram, with isotherms. Options are as in `psychrometric_chart`."""
    return _draw(True, model, p, **options)


def _window(air: HumidAirModel, p: Any, T: Any, W_max: Any, phase: BelowFreezing) -> Window:
    T, p = as_floats("T", T), as_floats("p", p)
    if np.shape(T) != (2,) or not T[0] < T[1] or np.ndim(p) or p != p:
        raise InputError("A chart takes one pressure and T=(lowest, highest), in Pa and K.")
    air.state(T=T, p=p, W=0.0, below_freezing=phase)  # Refuses or warns, once for the chart.
    window = Window(p, (T[0], T[1]), 0.0, phase)
    if W_max is None:
        W_max = float(
            f"{np.fmin(window.state(air, T=0.3 * T[0] + 0.7 * T[1], W=0.0).W_sat, 0.5):.1e}"
        )
    if not 0.0 < (W_max := as_floats("W_max", W_max, "kg/kg")) < np.inf:
        raise InputError(f"W_max must be positive, not {W_max}.")
    return window._replace(W_max=W_max)


def _labelled(states: States) -> Iterable[tuple[str, State]]:
    if isinstance(states, Mapping):
        return states.items()
    return zip(repeat(""), [states] if isinstance(states, State) else states)


def _draw(
    mollier: bool,
    model: str | HumidAirModel,
    p: float,
    *,
    T: tuple[float, float] = (CELSIUS_ZERO - 10.0, CELSIUS_ZERO + 50.0),
    W_max: float | None = None,
    states: States = (),
    processes: Process | Iterable[Process] = (),
    overlay: str | HumidAirModel | None = None,
    units: str = "engineering",
    below_freezing: BelowFreezing = "ice",
    ax: Axes | None = None,
) -> Axes:
    require_choice("units= choice", units, ("engineering", "ip"))
    air, other = resolve_model(model), None if overlay is None else resolve_model(overlay)
    window = _window(air, p, T, W_max, below_freezing)
    if other is not None:
        _window(other, p, T, W_max, below_freezing)
    size = FIGURE_SIZES["mollier" if mollier else "psychrometric"]
    chart = _Chart(new_axes(ax, size), window, mollier, units)
    chart.frame(air)
    for name in ("T", "h", "RH") if mollier else ("h", "T_wb", "v", "RH"):
        chart.family(name, air, other)
    chart.saturation(air, other)
    for process in [processes] if isinstance(processes, Process) else processes:
        chart.path(process)
    for label, state in _labelled(states):
        chart.mark(state, label.strip())
    chart.ax.legend(
        handles=chart.legend, loc="lower right" if mollier else "upper left", fontsize=9
    )
    return chart.ax


class _Chart:
    def __init__(self, ax: Axes, window: Window, mollier: bool, units: str) -> None:
        self.ax, self.window, self.mollier, self.units = ax, window, mollier, units
        self.legend: list[Line2D] = []

    def shown(self, name: str, values: Any) -> Any:
        return from_si(values, unit_in(name, self.units), name)

    def unit(self, name: str) -> str:
        return unit_in(name, self.units).replace("deg", "°").replace("3", "³")

    def place(self, state: State) -> tuple[Any, Any]:
        if not isinstance(state, State):
            raise InputError(f"A chart marks States, made by model.state; not {state!r:.60}.")
        if np.any(abs(state.p / self.window.p - 1.0) > 0.01):
            raise InputError(
                f"A state at {np.nanmax(state.p):g} Pa does not belong on a chart for "
                f"{self.window.p:g} Pa, whose lines would give it the wrong RH."
            )
        W = np.ravel(self.shown("W", state.W))
        if self.mollier:
            # Sheared by the latent heat at 0 C, which lays that isotherm flat.
            return W, np.ravel(self.shown("h", state.h - VAPOUR_ENTHALPY * state.W))
        return np.ravel(self.shown("T", state.T)), W

    def frame(self, air: HumidAirModel) -> None:
        ax, window = self.ax, self.window
        kind = "Mollier diagram" if self.mollier else "Psychrometric chart"
        ax.set_title(f"{kind} at {pressure_text(window.p)}: {literal(air.label)}")
        W_label, W_limits = (
            f"Humidity ratio ({self.unit('W')} of dry air)",
            (0.0, self.shown("W", window.W_max)),
        )
        if self.mollier:
            ends = self.place(window.state(air, T=np.array(window.T), W=0.0))[1]
            hottest = np.nanmax(self.place(line(air, window, "T", window.T[1]))[1])
            ax.set(xlim=W_limits, ylim=(ends[0], max(ends[1], hottest)), xlabel=W_label)
            ax.set_ylabel(f"Enthalpy where its line meets this axis ({self.unit('h')} of dry air)")
        else:
            ax.set(xlim=self.shown("T", np.array(window.T)), ylim=W_limits, ylabel=W_label)
            ax.set_xlabel(f"Dry-bulb temperature ({self.unit('T')})")
            ax.yaxis.tick_right()
            ax.yaxis.set_label_position("right")
        ax.grid(axis="x" if self.mollier else "both", color="0.92", linewidth=0.6)
        ax.set_axisbelow(True)

    def family(self, name: str, air: HumidAirModel, other: HumidAirModel | None) -> None:
        colour, dashes, along = _STYLES[name]
        style: dict[str, Any] = {"color": colour, "linestyle": dashes, "linewidth": 0.7}
        for level in levels(air, self.window, name, self.units):
            x, y = self.place(line(air, self.window, name, level))
            self.ax.plot(x, y, **style)
            text = f"{self.shown(name, level):.4g}" + "%" * (name == "RH")
            self._label(x, y, text, colour, along)
            if other is not None and name in ("RH", "T" if self.mollier else "h"):
                twin = self.place(line(other, self.window, name, level))
                self.ax.plot(*twin, color=VERMILION, linestyle=":", linewidth=1.1)
        title = f"{QUANTITIES[name].description} ({self.unit(name)})"
        if name == "h" and self.units == "ip":
            title += ", from dry air at 32 °F"  # Printed I-P charts count from 0 F.
        self.legend.append(Line2D([], [], label=title, **style))

    def _inside(self, x: Any, y: Any, margin: float = 0.0) -> Any:
        inside = np.ones(len(x), bool)
        for values, (low, high) in ((x, self.ax.get_xlim()), (y, self.ax.get_ylim())):
            share = (values - low) / (high - low)
            inside &= (share >= margin - 1e-9) & (share <= 1.0 - margin + 1e-9)
        return inside

    def _label(self, x: Any, y: Any, text: str, colour: str, along: float) -> None:
        x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
        visible = np.flatnonzero(self._inside(x, y, 0.018))
        if len(visible) < 10:
            return
        i = visible[round(along * (len(visible) - 1))]
        dx, dy = np.gradient(x)[i], np.gradient(y)[i]
        angle = np.degrees(np.arctan2(dy * np.sign(dx), abs(dx)))
        style: dict[str, Any] = {"ha": "center", "bbox": _HALO}
        if along == 1.0 and visible[-1] == len(x) - 1:  # Just beyond the saturation line.
            style = {"ha": "left" if self.mollier else "right"}
            text = f"\u2003{text}\u2003"
        style |= {"rotation": np.nan_to_num(angle), "rotation_mode": "anchor", "va": "center"}
        self.ax.text(
            x[i], y[i], text, color=colour, fontsize=8, transform_rotates_text=True, **style
        )

    def saturation(self, air: HumidAirModel, other: HumidAirModel | None) -> None:
        twin = "dry bulb" if self.mollier else "enthalpy"
        for model, colour, dashes in ((air, BLUE, "-"), (other, VERMILION, ":")):
            if model is not None:
                title = (
                    "saturation"
                    if dashes == "-"
                    else f"{literal(model.label)}: the same RH and {twin}"
                )
                curve = self.place(line(model, self.window, "RH", 1.0))
                self.legend += self.ax.plot(*curve, color=colour, ls=dashes, lw=2.0, label=title)

    def mark(self, state: State, label: str = "") -> None:
        x, y = self.place(state)
        if np.any(~self._inside(x, y) & np.isfinite(x + y)):
            warn("Some states lie off the chart. Widen its range of T, or W_max.", UserWarning)
        self.ax.plot(x, y, "o", color=BLACK, markersize=5 if len(x) < 50 else 1.5, zorder=5)
        if label and len(x):
            where: dict[str, Any] = {"xytext": (6, -14), "textcoords": "offset points", "zorder": 6}
            self.ax.annotate(literal(label), (x[0], y[0]), weight="bold", bbox=_HALO, **where)

    def path(self, process: Process) -> None:
        """Straight arrows: they join the end states, and do not trace what happens between."""
        arrow = {"arrowstyle": "-|>", "color": BLACK, "linewidth": 1.6, "shrinkA": 2, "shrinkB": 2}
        for inlet in process.inlets:
            ends = np.broadcast_arrays(*self.place(inlet), *self.place(process.outlet))
            for x0, y0, x1, y1 in zip(*ends, strict=True):
                self.ax.annotate("", (x1, y1), (x0, y0), arrowprops=arrow, zorder=5)
            self.mark(inlet)
        self.mark(process.outlet)
