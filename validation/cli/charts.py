"""`chart`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from . import options as opt
from .console import note

_FORMATS = ("png", "svg", "pdf")


def chart(
    kind: Annotated[
        str, opt.text(metavar="KIND", help="psychrometric or mollier.")
    ] = "psychrometric",
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="FILE", help="PNG, SVG or PDF.")
    ] = Path("chart.png"),
    model: opt.OneModel = "rp1485",
    overlay: Annotated[
        str | None, opt.text(metavar="NAME", help="A second model to draw over it.")
    ] = None,
    p: opt.Pressure = None,
    altitude: opt.Altitude = None,
    temperatures: Annotated[
        str, opt.text("--T", metavar="LOW..HIGH", help="Dry bulb.")
    ] = "-10C..50C",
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
    below_freezing: opt.Freezing = "ice",
    plugin: opt.Plugins = None,
) -> None:
    """A psychrometric chart or a Mollier diagram. The default pressure is 1 atm."""
    import io
    from itertools import pairwise

    from matplotlib.figure import Figure

    from eos_models import charts
    from eos_models.charts.drawing import FIGURE_SIZES
    from eos_models.constants import ATMOSPHERE
    from eos_models.errors import require_choice
    from eos_models.processes import Process
    from eos_models.quantities import property_names
    from eos_models.registry.lookup import resolve_model
    from eos_models.units import parse

    kind = {"ashrae": "psychrometric"}.get(kind.lower(), kind.lower())
    require_choice("kind of chart", kind, FIGURE_SIZES)
    require_choice("picture format", out.suffix.lower().lstrip("."), _FORMATS)
    opt.load_plugins(plugin)
    air, total = resolve_model(model), opt.pressure(p, altitude)
    shared: dict[str, Any] = {
        "p": ATMOSPHERE if total is None else total,
        "below_freezing": below_freezing,
    }
    marked = {}
    for number, text in enumerate(state or (), 1):
        typed = opt.pairs(text.split(","), "--state T=25C,RH=50%")
        label = typed.pop("label", str(number))
        inputs: dict[str, Any] = {name: parse(typed[name], name) for name in property_names(typed)}
        marked[label + " " * number] = air.state(**(shared | inputs))
    draw = charts.mollier_diagram if kind == "mollier" else charts.psychrometric_chart
    figure = Figure(FIGURE_SIZES[kind], layout="constrained")
    draw(
        air,
        T=opt.value_range("T", temperatures),
        W_max=wettest and parse(wettest, "W"),
        states=marked,
        processes=[Process((a,), b, 1.0) for a, b in pairwise(marked.values())] if path else [],
        overlay=overlay,
        units="ip" if opt.unit_system(units) == "ip" else "engineering",
        ax=figure.add_subplot(),
        **shared,
    )
    picture = io.BytesIO()
    figure.savefig(picture, format=out.suffix.lower()[1:], dpi=130)
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_bytes(picture.getvalue())
    note(f"Wrote {out}.")
