"""What generated code calls while it runs: scratch buffers and loops."""

from _thread import _local
from collections.abc import Callable, Sequence

import numpy as np

from .elementwise import Flags, Floats, Positions, Values, subset
from .expression import Num

BLOCK = 16384
"""States evaluated at a time, few enough that a formula's temporaries stay in the cache."""
_LINE = 8  # Doubles in a line of the cache
Program = Callable[..., None]
"""f(*results, *arrays), which fills the results."""


class _Buffers:
    """Those of one run. Reusing them saves an allocation on every operation."""

    def __init__(self) -> None:
        self._memory: Floats = np.empty(0)
        self._cut: list[Floats] = []
        self._size = 0

    def take(self, count: int, size: int) -> list[Floats]:
        """One formula after another runs on the same states, so the cuts to size are kept too."""
        if size != self._size or len(self._cut) < count:
            # Side by side, each on its own cache lines. The extra line spreads them over the cache.
            stride = size + -size % _LINE + _LINE
            if len(self._memory) < count * stride:
                self._memory = _aligned(count * stride)
            rows = self._memory[: count * stride].reshape(count, stride)
            self._cut, self._size = [*rows[:, :size]], size
        return self._cut[:count]


class _Scratch(_local):
    """Each thread's spare buffers: one set for each depth of loops."""

    def __init__(self) -> None:
        self.spare: list[_Buffers] = []


_scratch = _Scratch()


def _aligned(numbers: int) -> Floats:
    raw = np.empty(numbers + _LINE)
    return raw[-raw.ctypes.data // raw.itemsize % _LINE :]


def with_buffers(code: Callable[..., None], count: int) -> Callable[..., None]:
    """Wrap code(size, buffers, *arrays) as a function of the arrays alone."""

    def run(*arrays: Floats) -> None:
        spare, size = _scratch.spare, len(arrays[0])
        buffers = spare.pop() if spare else _Buffers()
        code(size, buffers.take(count, size), *arrays)
        spare.append(buffers)

    return run


def taking(branches: Sequence[tuple[Flags | Floats, bool]], size: int) -> Flags:
    """Which states take all these branches, each a condition and the side of it."""
    taken = np.ones(size, bool)
    for condition, side in branches:
        taken &= np.not_equal(condition, 0.0) == side
    return taken


def apart_on_arrays(
    code: Callable[[], Callable[..., None]],
    branches: Sequence[tuple[Flags | Floats, bool]],
    size: int,
    *args: Values,
) -> Floats:
    """Runs a part that is set apart, on only the states that need it. The rest get NaN."""
    positions, result = np.flatnonzero(taking(branches, size)), np.full(size, np.nan)
    if len(positions):
        code()(part := np.empty(len(positions)), *[subset(arg, positions) for arg in args])
        result[positions] = part
    return result


def loop_on_floats(
    step: Callable[..., Sequence[Num]], most: int, count: int, *args: Num
) -> Sequence[Num]:
    """Runs a `programs.loop`. The first `count` arguments are its state, the rest constants."""
    constants, results = args[count:], step(*args)
    while results[0] and (most := most - 1):
        results = step(*results[1:], *constants)
    return results


def loop_on_arrays(
    step: Callable[..., None], most: int, count: int, size: int, *args: Values
) -> list[Flags | Floats]:
    """The same on `size` states. A state's result never depends on its neighbours.

    It does not replace `loop_on_floats`: for one state, a short root takes it 50 times as long.
    """
    state, constants = list(args[:count]), args[count:]
    results: list[Flags | Floats] = []
    positions: Positions | None = None  # Of the states still in hand, once some have been dropped.
    active: Flags | None = None  # Which of those have not finished, once some have.
    for remaining in reversed(range(most)):
        again, moved = np.empty(size, bool), [np.empty(size) for _ in state]
        step(again, *moved, *state, *constants)
        if active is not None:
            again &= active
            moved = [np.where(active, new, old) for new, old in zip(moved, state, strict=True)]
        going = int(np.count_nonzero(again)) if remaining else 0
        state, active = [*moved], None if going == size else again
        # Dropping the finished states copies every constant, so it waits until half have finished.
        if 2 * going <= size:
            if positions is None:
                results = [again, *moved]
            else:
                for whole, part in zip(results, (again, *moved), strict=True):
                    whole[positions] = part
            if not going:
                break
            keep, size, active = np.flatnonzero(again), going, None
            positions = keep if positions is None else positions[keep]
            state = [values[keep] for values in moved]
            constants = tuple(subset(values, keep) for values in constants)
    return results
