"""Times two jobs in turns, and prints tables of their ratios."""

import os
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np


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


def one_by_one(work: Callable[[], Any], calls: int = 5_000) -> Job:
    return Job(lambda: timeit.timeit(work, number=calls), calls)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def header(title: str, *cells: str) -> None:
    print(f"\n{title}\n")
    row(*cells)
    row(*["---"] * len(cells))


@contextmanager
def fresh_interpreters() -> Iterator[Callable[..., bytes]]:
    """Runs Python with bytecode cached, as in any installation, and an empty store of our own."""
    with tempfile.TemporaryDirectory() as cache:
        settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": cache}
        settings["EOS_MODELS_CACHE"] = cache
        yield lambda *words: subprocess.check_output([sys.executable, *words], env=settings)
