"""Draws a chart. The two kinds differ only in their axes and in which lines they show."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import LineStyleType
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, warn
from ..interface.base import HumidAirModel
from ..parts.dry_gas import AIR
from ..parts.published.ashrae import VAPOUR_ENTHALPY
from ..processes import Process
from ..quantities import QUANTITIES
from ..states.state import State
from ..symbolic.elementwise import Floats
from ..units import from_si, unit_in
from .lines import Window, levels, line
from .style import BLACK, BLUE, GREEN, PURPLE, VERMILION, literal, pressure_text

FIGURE_SIZES = {"psychrometric": (11.5, 8.0), "mollier": (8.5, 9.5)}
"""The width and height of each kind of chart, in inches."""
# For each family: its colour, its dashes, and how far along a line its label sits.
_STYLES: dict[str, tuple[str, LineStyleType, float]] = {
    "RH": (BLUE, "-", 0.88),
    "T_wb": (GREEN, (0, (5, 2)), 0.86),
    "h": ("0.4", "-", 1.0),
    "v": (PURPLE, (0, (6, 2, 1, 2)), 0.1),
    "T": (GREEN, "-", 0.05),
}
_HALO = {"facecolor": "white", "edgecolor": "none", "pad": 1.8, "alpha": 0.9}


def _dry_part(air: HumidAirModel) -> str:
    return "dry air" if air.dry_gas.is_same_gas(AIR) else "dry gas"


class Chart:
    """Draws a chart on Matplotlib axes, one layer at a time.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes to draw on.
    window : Window
        The part of the plane that the chart shows.
    mollier : bool
        True for a Mollier diagram, and False for a psychrometric chart.
    units : {"engineering", "ip"}
        The units that the chart shows.
    h_zero : float
        The enthalpy that the chart shows as zero, J/kg.
    """

    def __init__(self, ax: Axes, window: Window, mollier: bool, units: str, h_zero: float) -> None:
        self.ax, self.window, self.mollier, self.units = ax, window, mollier, units
        self.zeros = {"h": h_zero}
        self.legend: list[Line2D] = []

    def shown(self, name: str, values: ArrayLike) -> Floats:
        """Convert values to the numbers that the chart shows.

        Parameters
        ----------
        name : str
            The quantity, such as "h".
        values : float or array
            Its values in SI.

        Returns
        -------
        numpy.ndarray
            A flat array in the chart's units, counted from the chart's zero.
        """
        counted = np.ravel(values) - self.zeros.get(name, 0.0)
        return np.asarray(from_si(counted, unit_in(name, self.units), name))

    def unit(self, name: str) -> str:
        """Spell a quantity's unit for a label.

        Parameters
        ----------
        name : str
            The quantity, such as "T".

        Returns
        -------
        str
            Its unit on this chart, such as "°C".
        """
        return unit_in(name, self.units).replace("deg", "°").replace("3", "³")

    def place(self, state: State) -> tuple[Floats, Floats]:
        """Find where states lie on the chart.

        Parameters
        ----------
        state : State
            One state, or an array of them.

        Returns
        -------
        x, y : numpy.ndarray
            Flat arrays in the units of the axes.

        Raises
        ------
        InputError
            If a state's pressure is more than 1 % from the chart's.
        """
        if np.any(abs(state.p / self.window.p - 1.0) > 0.01):
            raise InputError(
                f"A state at {np.nanmax(state.p):g} Pa does not belong on a chart for "
                f"{self.window.p:g} Pa, whose lines would give it the wrong RH."
            )
        W = self.shown("W", state.W)
        if self.mollier:
            # Sheared by the latent heat at 0 C, which lays that isotherm flat.
            return W, self.shown("h", state.h - VAPOUR_ENTHALPY * state.W)
        return self.shown("T", state.T), W

    def frame(self, air: HumidAirModel, states: Sequence[State]) -> None:
        """Set the title, the axes and the grid.

        Parameters
        ----------
        air : HumidAirModel
            The model that the chart is drawn for.
        states : list of State
            The states that will be marked. A Mollier diagram makes room for their fog.
        """
        ax, window = self.ax, self.window
        kind = "Mollier diagram" if self.mollier else "Psychrometric chart"
        psia = f"{self.shown('p', window.p)[0]:.5g} {self.unit('p')}"
        pressure = psia if self.units == "ip" else pressure_text(window.p)
        ax.set_title(f"{kind} at {pressure}: {literal(air.label)}")
        dry = _dry_part(air)
        W_label, W_limits = (
            f"Humidity ratio ({self.unit('W')} of {dry})",
            self.shown("W", [0.0, window.W_max]),
        )
        if self.mollier:
            ends = self.place(window.state(air, T=np.array(window.T), W=0.0))[1]
            hottest = np.nanmax(self.place(line(air, window, "T", window.T[1]))[1])
            # The isotherms of fog slope down, so it can lie below dry air that is colder.
            fog = (self.place(s)[1][np.ravel(s.T) >= window.T[0]] for s in states)
            bottom, top = np.nanmin(np.concatenate([ends, *fog])), max(ends[1], hottest)
            bottom -= 0.05 * (top - bottom) * (bottom < ends[0])
            ax.set(xlim=W_limits, ylim=(bottom, top), xlabel=W_label)
            ax.set_ylabel(f"Enthalpy where its line meets this axis ({self.unit('h')} of {dry})")
        else:
            ax.set(xlim=self.shown("T", window.T), ylim=W_limits, ylabel=W_label)
            ax.set_xlabel(f"Dry-bulb temperature ({self.unit('T')})")
            ax.yaxis.tick_right()
            ax.yaxis.set_label_position("right")
        ax.grid(axis="x" if self.mollier else "both", color="0.92", linewidth=0.6)
        ax.set_axisbelow(True)

    def family(self, name: str, air: HumidAirModel, other: HumidAirModel | None) -> None:
        """Draw and label the lines along which one quantity is constant.

        Parameters
        ----------
        name : {"RH", "T_wb", "h", "v", "T"}
            The quantity.
        air : HumidAirModel
            The model that the chart is drawn for.
        other : HumidAirModel or None
            A second model, drawn over the first.
        """
        colour, dashes, along = _STYLES[name]
        key = Line2D([], [], color=colour, linestyle=dashes, linewidth=0.7)
        values = levels(air, self.window, name, self.units, self.zeros.get(name, 0.0))
        is_overlaid = name in ("RH", "T" if self.mollier else "h")
        twins = self._lines(other, name, values) if other is not None and is_overlaid else []
        for position, (x, y) in enumerate(self._lines(air, name, values)):
            level = values[position]
            self.ax.plot(x, y, color=colour, linestyle=dashes, linewidth=key.get_linewidth())
            text = f"{round(self.shown(name, level)[0], 9) + 0.0:.4g}" + "%" * (name == "RH")
            self._label(x, y, text, colour, along)
            if twins:
                self.ax.plot(*twins[position], color=VERMILION, linestyle=":", linewidth=1.1)
        title = f"{QUANTITIES[name].description} ({self.unit(name)})"
        if name == "h" and self.units == "ip":
            title += f", from {_dry_part(air)} at {0 if self.zeros['h'] else 32} °F"
        key.set_label(title)
        self.legend.append(key)

    def _lines(self, air: HumidAirModel, name: str, values: Floats) -> list[tuple[Floats, Floats]]:
        """The x and y of each line. Solved together, they take little longer than one does."""
        if not len(values):
            return []
        x, y = self.place(line(air, self.window, name, values))
        return list(zip(x.reshape(-1, len(values)).T, y.reshape(-1, len(values)).T, strict=True))

    def add_legend(self, states: Sequence[State]) -> None:
        """Put the legend in the empty corner, or under the chart if a state is in that corner.

        Parameters
        ----------
        states : list of State
            The states that it must not cover.
        """
        corner: Literal["lower right", "upper left"] = (
            "lower right" if self.mollier else "upper left"
        )
        box = self.ax.legend(handles=self.legend, loc=corner, fontsize=9).get_window_extent()
        spots = (self.ax.transData.transform(np.transpose(self.place(s))) for s in states)
        if any(box.padded(20).count_contains(points) for points in spots):
            below = (0.5, -0.07)
            self.ax.legend(
                handles=self.legend, loc="upper center", bbox_to_anchor=below, ncols=3, fontsize=9
            )

    def inside(self, x: Floats, y: Floats, margin: float = 0.0) -> NDArray[np.bool_]:
        """Find which points lie within the axes.

        Parameters
        ----------
        x, y : numpy.ndarray
            The points, in the units of the axes.
        margin : float, optional
            The share of each axis, at both ends, that counts as outside.

        Returns
        -------
        numpy.ndarray of bool
            True for each point inside.
        """
        inside = np.ones(len(x), bool)
        for values, (low, high) in ((x, self.ax.get_xlim()), (y, self.ax.get_ylim())):
            share = (values - low) / (high - low)
            inside &= (share >= margin - 1e-9) & (share <= 1.0 - margin + 1e-9)
        return inside

    def _label(self, x: Floats, y: Floats, text: str, colour: str, along: float) -> None:
        x, y = x[np.isfinite(x + y)], y[np.isfinite(x + y)]
        visible = np.flatnonzero(self.inside(x, y, 0.018))
        if len(visible) < 10:
            return
        i = visible[round(along * (len(visible) - 1))]
        dx, dy = np.gradient(x)[i], np.gradient(y)[i]
        angle = np.degrees(np.arctan2(dy * np.sign(dx), abs(dx)))
        style: dict[str, object] = {"ha": "center", "bbox": _HALO}
        if along == 1.0 and visible[-1] == len(x) - 1:  # Just beyond the saturation line.
            style = {"ha": "left" if self.mollier else "right"}
            text = f"\u2003{text}\u2003"
        style |= {"rotation": np.nan_to_num(angle), "rotation_mode": "anchor", "va": "center"}
        label = self.ax.text(
            x[i], y[i], text, color=colour, fontsize=8, transform_rotates_text=True
        )
        label.set(**style)

    def saturation(self, air: HumidAirModel, other: HumidAirModel | None) -> None:
        """Draw the saturation line.

        Parameters
        ----------
        air : HumidAirModel
            The model that the chart is drawn for.
        other : HumidAirModel or None
            A second model, drawn over the first.
        """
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
        """Draw states as dots, and warn if some lie off the chart.

        Parameters
        ----------
        state : State
            One state, or an array of them.
        label : str, optional
            Text to put beside the first.
        """
        x, y = self.place(state)
        if np.any(~self.inside(x, y) & ~(np.isnan(x) & np.isnan(y))):
            warn("Some states lie off the chart. Widen its range of T, or W_max.", UserWarning)
        self.ax.plot(x, y, "o", color=BLACK, markersize=5 if len(x) < 50 else 1.5, zorder=5)
        if label and len(x):
            text = self.ax.annotate(
                literal(label), (x[0], y[0]), (6, -14), textcoords="offset points"
            )
            text.set(weight="bold", bbox=_HALO, zorder=6)

    def path(self, process: Process) -> None:
        """Draw a straight arrow from each inlet of a process to its outlet.

        The arrows join the end states. They do not trace what happens between.

        Parameters
        ----------
        process : Process
            The process.
        """
        arrow = {"arrowstyle": "-|>", "color": BLACK, "linewidth": 1.6, "shrinkA": 2, "shrinkB": 2}
        for inlet in process.inlets:
            ends = np.broadcast_arrays(*self.place(inlet), *self.place(process.outlet))
            for x0, y0, x1, y1 in zip(*ends, strict=True):
                drawn = self.ax.annotate(
                    "", (x1, y1), (x0, y0), arrowprops=arrow, annotation_clip=False
                )
                drawn.set(zorder=5, in_layout=False)
                if drawn.arrow_patch:  # Limits that the caller gave may cut it.
                    drawn.arrow_patch.set_clip_box(self.ax.bbox)
            self.mark(inlet)
        self.mark(process.outlet)
