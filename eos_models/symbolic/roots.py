"""The one root finder for states: a secant method held inside a bracket."""

from collections.abc import Callable, Sequence
from math import inf, nan
from typing import cast

import numpy as np

from .elementwise import Floats, Mask, Values, absolute, at_least, at_most, choose, subset
from .expression import Num
from .functions import maximum, minimum, where
from .kernel import Kernel
from .programs import loop
from .tracing import mode

SEARCHING, FOUND, BELOW, ABOVE, FAILED = 0.0, 1.0, 2.0, 3.0, 4.0
"""Outcomes. BELOW and ABOVE say on which side of the limits the root lies."""

_MOST_STEPS = 150
# Published equations have small steps where their pieces join. A root on one is still a root.
_LARGEST_STEP_IN_TOLERANCES = 1e4


@Kernel
def _advance(
    r: Num, x: Num, x_last: Num, r_last: Num, slope: Num, below: Num, above: Num, *fixed: Num
) -> tuple[Num, ...]:
    """Use the residual r at x. `below` and `above` are the nearest points on either side."""
    low, high, tolerance, undefined_side = fixed
    defined, first = r == r, x_last != x_last
    # Where the model is undefined the root is back towards the last good point.
    too_high = where(defined, r, where(first, undefined_side, x - x_last)) > 0.0
    below, above = where(too_high, below, x), where(too_high, x, above)
    secant = (r - r_last) / (x - x_last)
    slope = where((secant > 0.0) & (secant < inf), secant, slope)
    left, right = maximum(below, low), minimum(above, high)
    proposal = x - r / slope
    bounded = minimum(maximum(proposal, left), right)

    size = absolute(r)
    closed = right - left <= 1e-15 * absolute(x) + 1e-20
    # The first slope is only nominal, so the first correction cannot be trusted as far.
    found = size <= tolerance * where(first & ~closed, 1e-3, 1.0)
    bracketed = above - below < inf
    on_step = bracketed & (size <= _LARGEST_STEP_IN_TOLERANCES * tolerance)
    outside = where(defined & ~bracketed, where(too_high, BELOW, ABOVE), FAILED)
    outcome = where(found, FOUND, where(closed, where(on_step, FOUND, outside), SEARCHING))

    stalled = bracketed & (size > 0.5 * absolute(r_last))
    trusted = found | ((proposal > below) & (proposal < above) & ~stalled)
    following = where(trusted, bounded, 0.5 * (left + right))
    x_last, r_last = where(defined, x, x_last), where(defined, r, r_last)
    return outcome, following, x_last, r_last, slope, below, above


def find_root(
    residual: Callable[..., Values],
    guess: Values,
    limits: tuple[Values, Values],
    args: Sequence[object],
    tolerance: float,
    *,
    slope: Values = 1.0,
    undefined_side: float = 1.0,
) -> tuple[Values, Values]:
    """Solve residual(x, *args) = 0, for a residual that goes from negative to positive.

    Returns x and the outcome. FOUND means that the residual was seen within the tolerance; one
    more secant step then takes x close to rounding error. `slope` is a rough slope at the guess.
    If the residual is NaN at the guess, `undefined_side` says whether that is above the root.
    """
    low, high = limits
    x = at_most(at_least(guess, low), high)
    memory: list[Values] = [nan, nan, slope, -inf, inf]
    fixed = [low, high, tolerance, undefined_side]
    if mode.is_program:

        def step(_: Values, x: Values, *memory: Values) -> tuple[Mask | Values, ...]:
            advanced = _advance(residual(x, *args), x, *memory, *fixed)
            return advanced[0] == SEARCHING, *advanced

        again, verdict, root, *_ = cast(
            "list[Floats]", loop(step, [FAILED, x, *memory], _MOST_STEPS)
        )
        return (
            choose(x == x, choose(again != 0.0, nan, root), nan),
            choose(x == x, choose(again != 0.0, FAILED, verdict), FAILED),
        )
    if not isinstance(x, np.ndarray):
        for _ in range(_MOST_STEPS if x == x else 0):
            outcome, x, *memory = _advance(residual(x, *args), x, *memory, *fixed)
            if outcome != SEARCHING:
                return x, outcome
        return nan, FAILED

    roots, outcomes = np.full(len(x), nan), np.full(len(x), FAILED)
    positions, searching = np.arange(len(x)), x == x
    for _ in range(_MOST_STEPS):
        (keep,) = searching.nonzero()
        if not len(keep):
            break
        if len(keep) < len(x):
            positions, x = positions[keep], x[keep]
            memory, fixed = ([subset(v, keep) for v in values] for values in (memory, fixed))
            args = [subset(arg, keep) for arg in args]
        advanced, following, *memory = _advance(residual(x, *args), x, *memory, *fixed)
        x, verdict = np.asarray(following), np.asarray(advanced)
        searching = verdict == SEARCHING
        (done,) = (~searching).nonzero()
        if len(done):
            places = positions[done]
            roots[places], outcomes[places] = x[done], verdict[done]
    return roots, outcomes
