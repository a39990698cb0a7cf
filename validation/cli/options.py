"""Options that several commands share, and the reading of their values."""

import re
from pathlib import Path
from typing import Annotated

import typer

from eos_models import ModelError, load_plugin
from eos_models.toolkit.text import require_choice

from ..parsing import composition as composition
from ..parsing import items as items
from ..parsing import pairs as pairs
from ..parsing import pressure as pressure
from ..parsing import region as region
from ..parsing import value_range as value_range
from .console import note

Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin", metavar="FILE.py", help="A file that registers models. May be repeated."
    ),
]
Jobs = Annotated[
    int,
    typer.Option("--jobs", "-j", min=1, max=256, help="Worker processes; at most 61 on Windows."),
]


def text(*names: str, metavar: str, help: str) -> object:
    return typer.Option(*names, metavar=metavar, help=help, show_default=True)


ModelList = Annotated[
    list[str] | None,
    text("--models", metavar="A,B", help='Models, such as "ideal_gas,ashrae(edition=2001)".'),
]
OneModel = Annotated[str, text("--model", metavar="NAME", help="The model.")]
Properties = Annotated[
    list[str] | None, text("--properties", metavar="A,B", help="Properties, such as W,h,T_wb.")
]
Reference = Annotated[
    str, text("--reference", metavar="NAME", help="best_estimate, coolprop, or any model.")
]
ReferenceForGas = Annotated[
    str | None,
    text(
        "--reference",
        metavar="NAME",
        help="coolprop, best_estimate, or any model. The default is coolprop for air, and "
        "best_estimate for another gas.",
    ),
]
Composition = Annotated[
    str | None,
    text(
        "--composition",
        metavar="GAS",
        help='The dry gas, by moles, such as CO2 or "N2=0.7,CO2=0.3". The default is air.',
    ),
]
"""`composition` reads its value."""
Pressure = Annotated[
    str | None, text("--p", metavar="VALUE", help="Pressure, such as 1atm, 950hPa or 7barg.")
]
Altitude = Annotated[
    str | None,
    text(
        "--altitude", metavar="VALUE", help="For the standard atmosphere's pressure, such as 1500m."
    ),
]
Ambient = Annotated[
    str | None,
    text("--ambient", metavar="VALUE", help="To add to a gauge pressure, such as --p 7barg."),
]
Units = Annotated[
    str,
    text(
        "--units",
        metavar="SYSTEM",
        help="Of the output: si, engineering (degC, kPa, kJ, g/kg) or ip.",
    ),
]
_PHASE = text(
    "--below-freezing", metavar="PHASE", help="Saturation below 0.01 C: over ice or liquid."
)
Phase = Annotated[str, _PHASE]
Freezing = Annotated[str | None, _PHASE]
"""Where a file may set the default."""


def load_plugins(paths: list[Path] | None) -> list[str]:
    """The errors of those that did not load. One that fails does not stop the others."""
    failures = []
    for path in paths or ():
        if not path.is_file():
            raise ValueError(f"There is no plugin file {path}.")
        try:
            load_plugin(path)
        except ModelError as error:
            note(f"Warning: {error}")
            failures.append(str(error))
    return failures


def unit_system(name: str, *others: str) -> str:
    """`others` are further choices of the command's own, for the error message."""
    from eos_models.units import SYSTEMS

    key = re.sub(r"[-_ ]", "", name.lower())
    system = {"eng": "engineering", "engsi": "engineering", "engineeringsi": "engineering"}.get(
        key, key
    )
    require_choice("unit system", system, (*SYSTEMS, *others))
    return system


def refuse_to_overwrite(out: Path | None, path: Path) -> None:
    if out is None:
        return
    if out.resolve() == path.resolve() or (out.exists() and path.exists() and out.samefile(path)):
        raise ValueError(f"{out} is also an input, and would be overwritten. Choose another name.")
