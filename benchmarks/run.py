"""Times the library and its peers side by side, on one thread, and prints ratios.

Each time is the best of several runs. Slow peers get a sample of the same states, and every ratio
is of times per state. Compilation is left out, except in the figure for a first state.
"""

import os

os.environ.update({f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")})

import io
import platform
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
import warnings
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from CoolProp.CoolProp import HAPropsSI

from eos_models import HumidAirModel, RangeWarning, compat, get_model, load_plugin
from validation.text import short
from validation.versions import library_versions

STATES, MANY, SAMPLE = 300_000, 10_000_000, 500
CASES = {
    "h": ["h"],
    "T_wb": ["T_wb"],
    "nine properties": ["W", "v", "h", "s", "cp", "T_dp", "T_wb", "viscosity", "conductivity"],
}
FLOORS = {
    "hyland_wexler": (30, 50, 60),
    "rp1485": (20, 35, 40),
    "peng_robinson_mixture": (10, 15, 20),
}


def states(count: int) -> dict[str, Any]:
    rng = np.random.default_rng(0)
    ranges = {"T": (275.0, 330.0), "p": (8e4, 1e6), "RH": (0.05, 0.95)}
    return {name: rng.uniform(*limits, count) for name, limits in ranges.items()}


class Job(NamedTuple):
    work: Callable[[], Any]
    states: int


def ratio(top: Job, bottom: Job, rounds: int = 5) -> float:
    """Of the best times per state. The two take turns, so that a busy machine slows both."""
    times = [
        [timeit.timeit(job.work, number=1) / job.states for job in (top, bottom)]
        for _ in range(rounds + 1)
    ]
    best = np.min(times, axis=0)
    return float(best[0] / best[1])


def ours(model: HumidAirModel, names: list[str], count: int = STATES) -> Job:
    inputs = states(count)

    def work() -> list[Any]:
        state = model.state(**inputs)
        return [state[name] for name in names]

    return Job(work, count)


def coolprop(names: list[str]) -> Job:
    count = SAMPLE if "T_wb" in names else 10 * SAMPLE
    T, p, RH = states(count).values()
    keys = [compat.KEYS[name][0] for name in names]
    return Job(lambda: [HAPropsSI(key, "T", T, "P", p, "R", RH) for key in keys], count)


def one_by_one(work: Callable[[], Any]) -> Job:
    return Job(lambda: timeit.timeit(work, number=5_000), 5_000)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def arrays() -> None:
    header("Times as fast as HAPropsSI's array call (floor in brackets):", "Model", *CASES)
    (plugin,) = load_plugin(Path(__file__).parents[1] / "examples/plugin/van_der_waals_air.py")
    models = {name: get_model(name) for name in (*FLOORS, "ideal_gas", "ashrae", "iapws_humid_air")}
    for name, model in (models | {"a one-function plugin": get_model(plugin)}).items():
        count = STATES // 10 if name == "iapws_humid_air" else STATES
        ratios = [ratio(coolprop(names), ours(model, names, count)) for names in CASES.values()]
        floors = [f" ({floor})" for floor in FLOORS.get(name, ())] or [""] * len(CASES)
        row(name, *(short(x) + floor for x, floor in zip(ratios, floors, strict=True)))


def psychrolib_wet_bulb() -> Job:
    import psychrolib

    if not psychrolib.has_numba:
        raise SystemExit("PsychroLib did not find Numba.")
    psychrolib.SetUnitSystem(psychrolib.SI)
    T, p, RH = states(STATES).values()
    return Job(partial(psychrolib.GetTWetBulbFromRelHum, T - 273.15, RH, p), STATES)


def iapws_package() -> Job:
    from iapws.humidAir import HumidAir

    inputs = states(20)
    rows = list(
        zip(inputs["T"], inputs["p"], get_model("ideal_gas").state(**inputs).q, strict=True)
    )

    def work() -> list[float]:
        with warnings.catch_warnings(), redirect_stdout(io.StringIO()):  # Its solver prints.
            warnings.simplefilter("ignore")
            return [HumidAir(T=T, P=p / 1e6, A=1 - q).h for T, p, q in rows]

    return Job(work, len(rows))


def start_up() -> float:
    """Timed inside fresh interpreters, so that their own start does not flatter the ratio."""
    first = "import eos_models as e; e.get_model('hyland_wexler').state(T=300., p=1e5, RH=.5).h"
    timed = "import time; t = time.perf_counter(); {}; print(time.perf_counter() - t)"
    commands = [[sys.executable, "-c", timed.format(code)] for code in (first, "import numpy")]
    with tempfile.TemporaryDirectory() as cache:
        # With bytecode cached, as in any installation, even where the shell turns that off.
        settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        run = partial(subprocess.check_output, env=settings)
        best = np.min([[float(run(command)) for command in commands] for _ in range(15)], axis=0)
    return float(best[0] / best[1])


def peak_bytes_per_state(model: HumidAirModel, count: int) -> float:
    inputs = states(count)
    tracemalloc.start()
    _ = model.state(**inputs).T_wb
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / count


def others() -> None:
    header("Other measures (`hyland_wexler` unless named):", "Measure", "Result", "Target")
    air, room = get_model("hyland_wexler"), ("H", "T", 300.0, "P", 1e5, "R", 0.5)
    peer = one_by_one(lambda: HAPropsSI(*room))

    result = ratio(one_by_one(lambda: air.state(T=300.0, p=1e5, RH=0.5).h), peer)
    row("One state from floats, time over HAPropsSI's", short(result), "at most 5")
    result = ratio(one_by_one(lambda: compat.HAPropsSI(*room)), peer)
    row("One state through the drop-in (`rp1485`), time over HAPropsSI's", short(result), "none")
    result = ratio(psychrolib_wet_bulb(), ours(get_model("ashrae"), ["T_wb"]))
    row("`ashrae` wet bulb, times as fast as PsychroLib with Numba", short(result), "at least 1")
    result = ratio(iapws_package(), ours(get_model("iapws_humid_air"), ["h"], STATES // 10), 2)
    row("`iapws_humid_air` h, times as fast as the iapws package", short(result), "at least 1000")
    row("Import and a first state, time over `import numpy`", short(start_up()), "at most 2")
    result = ratio(ours(air, ["h"], MANY), ours(air, ["h"]), 2)
    row("Time per state at 10 million states, over that at 300,000", short(result), "about 1")
    result = peak_bytes_per_state(air, MANY)
    row("Peak bytes per state at 10 million states, for T_wb", short(result), "at most 120")


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor())


if __name__ == "__main__":
    warnings.simplefilter("ignore", RangeWarning)  # `ashrae` is stated only to 0.2 MPa.
    versions = ", ".join(f"{name} {version}" for name, version in library_versions().items())
    print(f"{processor()}, one thread; {versions}.")
    arrays()
    others()
