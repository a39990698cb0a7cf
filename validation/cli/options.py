"""Options that several commands share, and the reading of their values."""

import gc
import multiprocessing
import os
import re
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from eos_models import ModelError, PluginWarning, load_plugin
from eos_models.errors import require_choice

from .console import note

Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin", metavar="FILE.py", help="A file that registers models. May be repeated."
    ),
]
Jobs = Annotated[int, typer.Option("--jobs", "-j", min=1, max=256, help="Worker processes.")]
_MOST_ON_WINDOWS = 61
_THINNEST_AMBIENT = 2e4  # Pa; the air at 12 km.
FEW_CORES = min(
    4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
)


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


def unit_system(name: str, *others: str) -> str:
    """`others` are further choices of the command's own, for the error message."""
    from eos_models.units import SYSTEMS

    key = re.sub(r"[-_ ]", "", name.lower())
    system = {"eng": "engineering", "engsi": "engineering", "engineeringsi": "engineering"}.get(
        key, key
    )
    require_choice("unit system", system, (*SYSTEMS, *others))
    return system


def value_range(name: str, value: str, ambient: str | None = None) -> tuple[float, float]:
    """From "0C..60C", "0..60C" or one value."""
    from eos_models.units import parse
    from eos_models.units.conversion import split_value

    low, dots, high = value.partition("..")
    if not dots:
        high = low
    low_unit, high_unit = (split_value(end, name)[1] for end in (low, high))
    if (dots and high.startswith(".")) or (low_unit and not high_unit):
        raise ValueError(
            f"Cannot read the range {value!r} of {name}. Write it like 0C..60C or 0..60C."
        )
    ends = low if low_unit else f"{low} {high_unit}", high
    if name == "p":
        first, last = absolute_pressures(ends, _ambient_pressure(ambient))
        return first, last
    return parse(ends[0], name), parse(ends[1], name)


def region(T: str, p: str, RH: str, ambient: str | None) -> list[tuple[float, float]]:
    return [value_range("T", T), value_range("p", p, ambient), value_range("RH", RH)]


def _ambient_pressure(typed: str | None) -> float | None:
    from eos_models.units import parse
    from eos_models.units.conversion import split_value

    if typed is None:
        return None
    ambient = parse(typed, "p")
    # A number in hPa or psi taken for Pa would hide in the sum, where nothing else can flag it.
    if ambient <= 0.0 or (ambient < _THINNEST_AMBIENT and not split_value(typed, "p")[1]):
        raise ValueError(
            f"The ambient pressure must be positive, and given with its unit, as in --ambient "
            f"1013hPa; not {typed}."
        )
    return ambient


def absolute_pressures(typed: Sequence[str], ambient: float | None) -> list[float]:
    """In Pa. `ambient` is added to those with a gauge unit, and there must be one."""
    from eos_models.units import parse, to_si
    from eos_models.units.conversion import split_value
    from eos_models.units.spellings import is_gauge, without_gauge

    values = [split_value(text, "p") for text in typed]
    if ambient is not None and not any(is_gauge(unit) for _, unit in values):
        raise ValueError(
            "An ambient pressure is added only to a gauge pressure, such as --p 7barg or 100psig."
        )
    pressures = []
    for text, (number, unit) in zip(typed, values, strict=True):
        if not is_gauge(unit):
            pressures.append(parse(text, "p"))
        elif ambient is None:
            raise ValueError(
                f"{text} is a gauge pressure. Give the ambient pressure too, as in --ambient 1atm."
            )
        else:
            pressures.append(float(to_si(number, without_gauge(unit), "p")) + ambient)
    return pressures


def pressure(p: str | None, altitude: str | None, ambient: str | None = None) -> float | None:
    """Absolute, in Pa. Beside a gauge pressure, the altitude gives the ambient one."""
    from eos_models.correlations import standard_pressure
    from eos_models.units import parse
    from eos_models.units.conversion import split_value
    from eos_models.units.spellings import is_gauge

    if altitude is None:
        typed = [] if p is None else [p]
        return next(iter(absolute_pressures(typed, _ambient_pressure(ambient))), None)
    if ambient is not None:
        raise ValueError("Give --ambient or --altitude, not both.")
    outside = float(standard_pressure(parse(altitude, "altitude")))
    if p is None:
        return outside
    if not is_gauge(split_value(p, "p")[1]):
        raise ValueError("Give --p or --altitude, not both.")
    return absolute_pressures([p], outside)[0]


def refuse_to_overwrite(out: Path | None, path: Path) -> None:
    if out is None:
        return
    if out.resolve() == path.resolve() or (out.exists() and path.exists() and out.samefile(path)):
        raise ValueError(f"{out} is also an input, and would be overwritten. Choose another name.")


def collect_garbage_rarely() -> None:
    """Compiling and plotting make many long-lived objects, which collections only revisit."""
    gc.set_threshold(100_000, 20, 20)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent deals with Ctrl-C.
    warnings.simplefilter("ignore", PluginWarning)  # And has reported these.
    threading.Thread(target=_end_with_parent, daemon=True).start()  # But it may be killed.
    collect_garbage_rarely()


@contextmanager
def workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    if sys.platform == "win32" and jobs > _MOST_ON_WINDOWS:
        note(f"Windows allows {_MOST_ON_WINDOWS} worker processes, so that many are used.")
        jobs = _MOST_ON_WINDOWS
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
