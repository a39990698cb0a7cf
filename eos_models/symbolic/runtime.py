"""What generated code calls while it runs: scratch buffers and Newton's method."""

import math
from _thread import _local
from collections.abc import Callable

import numpy as np

from .elementwise import Flags, Floats, Positions, absolute, subset
from .expression import Num
from .functions import maximum, minimum, where

BLOCK = 16384
"""States evaluated at a time, few enough that a formula's temporaries stay in the cache."""

# The step that meets this is still applied, so the error left is about its square.
_NEWTON_TOLERANCE = 1e-7
# Short steps cannot jump over the unstable part of an isotherm.
_LARGEST_STEP = 0.3
MOST_STEPS = 80


class _Scratch(_local):
    """Each thread's spare buffers. Reusing them saves an allocation on every operation."""

    def __init__(self) -> None:
        self.spare: list[Floats] = []


_scratch = _Scratch()


def _aligned_buffer() -> Floats:
    raw = np.empty(BLOCK + 8)
    offset = -raw.ctypes.data % 64 // 8
    return raw[offset : offset + BLOCK]


def with_buffers(code: Callable[..., None], count: int) -> Callable[..., None]:
    """Wrap code(size, buffers, *arrays) as a function of the arrays alone."""

    def run(*arrays: Floats) -> None:
        spare, size = _scratch.spare, len(arrays[0])
        taken = [spare.pop() if spare else _aligned_buffer() for _ in range(count)]
        code(size, taken if size == BLOCK else [buffer[:size] for buffer in taken], *arrays)
        spare.extend(reversed(taken))

    return run


def newton_on_floats(relative_step: Callable[..., float], x: float, *constants: float) -> float:
    for _ in range(MOST_STEPS):
        step = relative_step(x, *constants)
        size = abs(step)
        if not size <= _LARGEST_STEP:
            if not size < math.inf:
                break
            step = math.copysign(_LARGEST_STEP, step)
        x -= x * step
        if size <= _NEWTON_TOLERANCE:
            return x
    return math.nan


def newton_step(x: Num, step: Num) -> tuple[Num, Num]:
    """One turn of `newton_on_floats`, to be traced: whether to go on, and the next x."""
    size, limited = absolute(step), minimum(maximum(step, -_LARGEST_STEP), _LARGEST_STEP)
    defined = size < math.inf
    return defined & (size > _NEWTON_TOLERANCE), where(defined, x - x * limited, math.nan)


def newton_on_arrays(
    relative_step: Callable[..., None], out: Floats, start: Floats, *rest: Floats
) -> None:
    """As `newton_on_floats`. An element's result never depends on its neighbours."""
    out[...] = start
    x, constants = out, list(rest)
    positions: Positions | None = None
    active: Flags | None = None
    step, size = np.empty_like(out), np.empty_like(out)
    for _ in range(MOST_STEPS):
        relative_step(step, x, *constants)
        if active is not None:
            np.putmask(step, ~active, 0.0)
        largest = np.absolute(step, size).max()
        if not largest <= _LARGEST_STEP:
            np.putmask(step, size == np.inf, np.nan)
            np.absolute(np.clip(step, -_LARGEST_STEP, _LARGEST_STEP, step), size)
        x -= np.multiply(x, step, step)
        active = size > _NEWTON_TOLERANCE
        count = np.count_nonzero(active)
        if count == len(x):
            active = None
        elif 2 * count <= len(x):
            if positions is not None:
                out[positions] = x
            if count == 0:
                return
            keep, active = np.flatnonzero(active), None
            positions = keep if positions is None else positions[keep]
            x, constants = x[keep], [subset(values, keep) for values in constants]
            step, size = step[:count], size[:count]
    x[slice(None) if active is None else active] = np.nan
    if positions is not None:
        out[positions] = x
