"""Times the library and its peers side by side, on one thread, and prints ratios.

Each time is the best of several runs. Slow peers get a sample of the same states, and every ratio
is of times per state. Compilation is left out, except in the figure for a first state.
"""

import os

os.environ.update({f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")})

import platform
import subprocess
import sys
import timeit
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from CoolProp.CoolProp import HAPropsSI

from eos_models import HumidAirModel, RangeWarning, compat, get_model, load_plugin
from validation.versions import library_versions

STATES, SAMPLE = 300_000, 2_000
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


def seconds(work: Callable[[], Any], repeat: int = 5, number: int = 1) -> float:
    work()
    return min(timeit.repeat(work, repeat=repeat, number=number)) / number


def ours(model: HumidAirModel, names: list[str], count: int = STATES, repeat: int = 5) -> float:
    inputs = states(count)

    def work() -> list[Any]:
        state = model.state(**inputs)
        return [state[name] for name in names]

    return seconds(work, repeat) / count


def coolprop(names: list[str]) -> float:
    T, p, RH = states(SAMPLE).values()
    keys = [compat.KEYS[name][0] for name in names]
    return seconds(lambda: [HAPropsSI(key, "T", T, "P", p, "R", RH) for key in keys], 3) / SAMPLE


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))


def arrays() -> None:
    peer = [coolprop(names) for names in CASES.values()]
    header("Times as fast as HAPropsSI's array call (floor in brackets):", "Model", *CASES)
    (plugin,) = load_plugin(Path(__file__).parents[1] / "examples/plugin/van_der_waals_air.py")
    models = {name: get_model(name) for name in (*FLOORS, "ideal_gas", "ashrae", "iapws_humid_air")}
    for name, model in (models | {"a one-function plugin": get_model(plugin)}).items():
        count = STATES // 10 if name == "iapws_humid_air" else STATES
        ratios = [
            t / ours(model, names, count, 3) for t, names in zip(peer, CASES.values(), strict=True)
        ]
        floors = [f" ({floor})" for floor in FLOORS.get(name, ())] or [""] * len(CASES)
        row(
            name,
            *(
                f"{ratio:.{0 if ratio >= 10 else 1}f}{floor}"
                for ratio, floor in zip(ratios, floors, strict=True)
            ),
        )


def psychrolib_wet_bulb() -> float:
    import psychrolib

    if not psychrolib.has_numba:
        raise SystemExit("PsychroLib did not find Numba.")
    psychrolib.SetUnitSystem(psychrolib.SI)
    T, p, RH = states(STATES).values()
    return seconds(partial(psychrolib.GetTWetBulbFromRelHum, T - 273.15, RH, p), 3) / STATES


def iapws_package() -> float:
    from iapws.humidAir import HumidAir

    inputs = states(20)
    rows = list(
        zip(inputs["T"], inputs["p"], get_model("ideal_gas").state(**inputs).q, strict=True)
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return seconds(lambda: [HumidAir(T=T, P=p / 1e6, A=1 - q).h for T, p, q in rows], 2) / len(
            rows
        )


def start_up(program: str) -> float:
    timed = f"import time; t = time.perf_counter(); {program}; print(time.perf_counter() - t)"
    return min(float(subprocess.check_output([sys.executable, "-c", timed])) for _ in range(9))


def peak_bytes_per_state(model: HumidAirModel, count: int) -> float:
    inputs = states(count)
    tracemalloc.start()
    _ = model.state(**inputs).T_wb
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / count


def others() -> None:
    air, room = get_model("hyland_wexler"), ("T", 300.0, "P", 1e5, "R", 0.5)
    one = seconds(lambda: HAPropsSI("H", *room), number=2000)
    first = "import eos_models as e; e.get_model('hyland_wexler').state(T=300., p=1e5, RH=.5).h"
    measures = {
        ("One state from floats, time over HAPropsSI's", "at most 5"): lambda: (
            seconds(lambda: air.state(T=300.0, p=1e5, RH=0.5).h, number=2000) / one
        ),
        ("One state through the drop-in, time over HAPropsSI's", "none"): lambda: (
            seconds(lambda: compat.HAPropsSI("H", *room), number=2000) / one
        ),
        ("`ashrae` wet bulb, times as fast as PsychroLib with Numba", "at least 1"): lambda: (
            psychrolib_wet_bulb() / ours(get_model("ashrae"), ["T_wb"])
        ),
        ("`iapws_humid_air` h, times as fast as the iapws package", "at least 1000"): lambda: (
            iapws_package() / ours(get_model("iapws_humid_air"), ["h"], STATES // 10)
        ),
        ("Import and a first state, time over `import numpy`", "at most 2"): lambda: (
            start_up(first) / start_up("import numpy")
        ),
        ("Time per state at 10 million states, over that at 300,000", "about 1"): lambda: (
            ours(air, ["h"], 10_000_000, 2) / ours(air, ["h"])
        ),
        ("Peak bytes per state at 10 million states, for T_wb", "at most 120"): lambda: (
            peak_bytes_per_state(air, 10_000_000)
        ),
    }
    header("Other measures (`hyland_wexler` unless named):", "Measure", "Result", "Target")
    for (what, target), measure in measures.items():
        row(what, f"{float(f'{measure():.2g}'):g}", target)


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
