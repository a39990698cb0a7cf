"""`chart`."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, cast

import typer

from eos_models import HumidAirModel
from eos_models.constants import ATMOSPHERE
from eos_models.toolkit import property_names
from eos_models.toolkit.text import require_choice
from eos_models.typing import BelowFreezing, Inputs

from . import options as opt

_FORMATS = ("png", "svg", "pdf")


def chart(
    kind: Annotated[
        str, opt.text(metavar="KIND", help="psychrometric or mollier.")
    ] = "psychrometric",
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="PNG, SVG or PDF.")
    ] = Path("chart.png"),
    picture_format: Annotated[
        str | None,
        opt.text(
            "--format",
            metavar="NAME",
            help="png, svg or pdf. The default is the file's suffix, so a pipe needs this.",
        ),
    ] = None,
    model: Annotated[
        str | None,
        opt.text(
            "--model", metavar="NAME", help="By default rp1485, or best_estimate for another gas."
        ),
    ] = None,
    composition: opt.Composition = None,
    overlay: Annotated[
        str | None, opt.text(metavar="NAME", help="A second model to draw over it.")
    ] = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    ambient: opt.Ambient = None,
    temperatures: Annotated[
        str | None,
        opt.text(
            "--T",
            metavar="LOW..HIGH",
            help="Dry bulb. By default -10C..50C, or wider for the states.",
        ),
    ] = None,
    wettest: Annotated[
        str | None, opt.text("--W-max", metavar="VALUE", help="Such as 30g/kg.")
    ] = None,
    state: Annotated[
        list[str] | None,
        opt.text(metavar="STATE", help="Such as T=25C,RH=50%,label=Room. May be repeated."),
    ] = None,
    path: Annotated[
        bool, typer.Option("--path", help="Join the states with arrows, in order.")
    ] = False,
    units: Annotated[str, opt.text(metavar="SYSTEM", help="engineering or ip.")] = "engineering",
    ip_datum: Annotated[
        bool, typer.Option("--ip-datum", help="Count h from dry air at 0 F, in --state too.")
    ] = False,
    below_freezing: opt.Phase = "ice",
    plugin: opt.Plugins = None,
) -> None:
    """A psychrometric chart or a Mollier diagram. The default pressure is 1 atm."""
    from matplotlib.figure import Figure

    from eos_models import charts
    from eos_models.processes import Process
    from eos_models.toolkit.plotting import FIGURE_SIZES, ip_enthalpy_zero
    from eos_models.units import parse

    from .pictures import save_picture

    kind = {"ashrae": "psychrometric"}.get(kind.lower(), kind.lower())
    require_choice("kind of chart", kind, FIGURE_SIZES)
    picture_format = (picture_format or out.suffix[1:]).lower()
    require_choice("picture format", picture_format, _FORMATS)
    opt.load_plugins(plugin)
    air, second = _models(model, overlay, composition)
    total = opt.pressure(p, altitude, ambient)
    total = ATMOSPHERE if total is None else total
    marked = {}
    for number, text in enumerate(state or (), 1):
        typed = opt.pairs(text.split(","), "--state T=25C,RH=50%")
        label = typed.pop("label", str(number))
        inputs = {"p": total} | {name: parse(typed[name], name) for name in property_names(typed)}
        if ip_datum and "h" in inputs:
            inputs["h"] += ip_enthalpy_zero(air)
        marked[label + " " * number] = air.state(
            **cast("Inputs[float]", inputs | {"below_freezing": below_freezing})
        )
    draw = charts.mollier_diagram if kind == "mollier" else charts.psychrometric_chart
    figure = Figure(FIGURE_SIZES[kind], layout="constrained")
    draw(
        air,
        total,
        T=None if temperatures is None else opt.value_range("T", temperatures),
        W_max=None if wettest is None else parse(wettest, "W"),
        states=marked,
        processes=[Process((a,), b, 1.0) for a, b in pairwise(marked.values())] if path else [],
        overlay=second,
        units="ip" if opt.unit_system(units) == "ip" else "engineering",
        ax=figure.add_subplot(),
        ip_datum=ip_datum,
        below_freezing=cast("BelowFreezing", below_freezing),
    )
    save_picture(figure, out, picture_format)


def _models(
    model: str | None, overlay: str | None, composition: str | None
) -> tuple[HumidAirModel, HumidAirModel | None]:
    """The chart's model and its overlay, made for the gas."""
    from eos_models.parts import DryGas

    from ..references.gases import dry_gas_from, source_for
    from ..references.source import BEST_ESTIMATE, model_of

    if model is None:
        model = "rp1485" if dry_gas_from(composition).is_same_gas(DryGas()) else BEST_ESTIMATE
    first = model_of(source_for(model, composition))
    if overlay is None:
        return first, None
    second = model_of(source_for(overlay, composition))
    return first, second
