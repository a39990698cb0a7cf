"""Options that several commands share, and the reading of their values."""

import gc
import os
import re
import signal
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from eos_models import ModelError, PluginWarning, load_plugin

from .console import note

Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin", metavar="FILE.py", help="A file that registers models. May be repeated."
    ),
]
Jobs = Annotated[int, typer.Option("--jobs", "-j", min=1, max=256, help="Worker processes.")]
FEW_CORES = min(
    4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
)


def text(*names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, show_default=True)


ModelList = Annotated[
    list[str] | None,
    text("--models", metavar="A,B", help="Models, such as ideal_gas,'ashrae(edition=2001)'."),
]
OneModel = Annotated[str, text("--model", metavar="NAME", help="The model.")]
Properties = Annotated[
    list[str] | None, text("--properties", metavar="A,B", help="Properties, such as W,h,T_wb.")
]
Reference = Annotated[str, text("--reference", metavar="NAME", help="coolprop, or any model.")]
Pressure = Annotated[
    str | None, text("--p", metavar="VALUE", help="Absolute pressure, such as 1atm or 950hPa.")
]
Altitude = Annotated[
    str | None,
    text(
        "--altitude", metavar="VALUE", help="For the standard atmosphere's pressure, such as 1500m."
    ),
]
Units = Annotated[
    str,
    text(
        "--units",
        metavar="SYSTEM",
        help="Of the output: si, engineering (degC, kPa, kJ, g/kg) or ip.",
    ),
]
Freezing = Annotated[
    str | None,
    text("--below-freezing", metavar="PHASE", help="Saturation below 0.01 C: over ice or liquid."),
]


def load_plugins(paths: list[Path] | None) -> bool:
    """Whether all of them loaded. One that fails is named, and does not stop the others."""
    loaded = True
    for path in paths or ():
        if not path.is_file():
            raise ValueError(f"There is no plugin file {path}.")
        try:
            load_plugin(path)
        except ModelError as error:
            note(f"Warning: {error}")
            loaded = False
    return loaded


def items(values: list[str] | None) -> list[str] | None:
    """Split at the commas that are not inside a model's options."""
    if values is None:
        return None
    found = [m.strip() for value in values for m in re.findall(r"(?:[^,(]|\([^()]*\)|\()+", value)]
    if not any(found):
        raise ValueError("An option was given an empty list.")
    return list(filter(None, found))


def pairs(values: list[str] | None, example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for value in values or ():
        name, equals, setting = (part.strip() for part in value.partition("="))
        if not (name and equals and setting):
            raise ValueError(f"Cannot read {value!r}; write it like {example}.")
        if name in found:
            raise ValueError(f"{name} is given twice.")
        found[name] = setting
    return found


def unit_system(name: str) -> str:
    from eos_models.errors import require_choice
    from eos_models.units import SYSTEMS

    key = re.sub(r"[-_ ]", "", name.lower())
    system = {"eng": "engineering", "engsi": "engineering", "engineeringsi": "engineering"}.get(
        key, key
    )
    require_choice("unit system", system, SYSTEMS)
    return system


def value_range(name: str, value: str) -> tuple[float, float]:
    """From "0C..60C", "0..60C" or one value."""
    from eos_models.units import parse
    from eos_models.units.conversion import split_value

    low, dots, high = value.partition("..")
    if not dots:
        return parse(low, name), parse(low, name)
    if high.startswith(".") or (split_value(low, name)[1] and not split_value(high, name)[1]):
        raise ValueError(
            f"Cannot read the range {value!r} of {name}. Write it like 0C..60C or 0..60C."
        )
    unit = "" if split_value(low, name)[1] else split_value(high, name)[1]
    return parse(f"{low} {unit}", name), parse(high, name)


def pressure(p: str | None, altitude: str | None) -> float | None:
    from eos_models.units import parse

    if altitude is None:
        return None if p is None else parse(p, "p")
    if p is not None:
        raise ValueError("Give --p or --altitude, not both.")
    from eos_models.correlations import standard_pressure

    return float(standard_pressure(parse(altitude, "altitude")))


def refuse_to_overwrite(out: Path | None, path: Path) -> None:
    if out is None:
        return
    if out.resolve() == path.resolve() or (out.exists() and path.exists() and out.samefile(path)):
        raise ValueError(f"{out} is also an input, and would be overwritten. Choose another name.")


def collect_garbage_rarely() -> None:
    """Compiling and plotting make many long-lived objects, which collections only revisit."""
    gc.set_threshold(100_000, 20, 20)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent deals with Ctrl-C.
    warnings.simplefilter("ignore", PluginWarning)  # And has reported these.
    collect_garbage_rarely()


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    # Forking is unsafe beside the progress bar's thread.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, context, _start_worker) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
