"""Evaluates sources in chunks, here or on an executor, with identical results."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, as_completed
from functools import partial
from typing import TypeVar

import numpy as np

from ..references.answers import Answers, Arrays, Source

_Result = TypeVar("_Result")
Progress = Callable[[int, int], None]
"""Called with the number of tasks done, and their total."""

# Fixed, since a solver's last bit can depend on what else is in its block.
_CHUNK = 8192


def run_all(
    tasks: Sequence[Callable[[], _Result]],
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[_Result]:
    report = progress or (lambda done, total: None)
    if executor is None:
        results = []
        for task in tasks:
            results.append(task())
            report(len(results), len(tasks))
        return results
    if not hasattr(executor, "submit") or hasattr(executor, "get_executor"):
        raise TypeError(
            "executor must be a concurrent.futures.Executor: with Dask, client.get_executor()."
        )
    futures = []
    try:
        for task in tasks:
            futures.append(executor.submit(task))
        for done, future in enumerate(as_completed(futures), 1):
            future.result()
            report(done, len(tasks))
        return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def evaluate_all(
    sources: Sequence[Source],
    inputs: Arrays,
    names: Sequence[str],
    executor: Executor | None = None,
    progress: Progress | None = None,
    **conventions: str,
) -> list[Answers]:
    starts = range(0, max(len(inputs["p"]), 1), _CHUNK)
    chunks = [{name: v[start : start + _CHUNK] for name, v in inputs.items()} for start in starts]
    tasks = [partial(s.evaluate, chunk, names, **conventions) for s in sources for chunk in chunks]
    parts = run_all(tasks, executor, progress)
    return [_joined(parts[i : i + len(chunks)]) for i in range(0, len(parts), len(chunks))]


def _joined(parts: list[Answers]) -> Answers:
    return Answers(
        {name: np.concatenate([part.values[name] for part in parts]) for name in parts[0].values},
        np.concatenate([part.status for part in parts]),
        {n: np.concatenate([part.doubtful[n] for part in parts]) for n in parts[0].doubtful},
    )
