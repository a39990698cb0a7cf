"""Roots of functions that themselves solve states, for processes and the HAPropsSI drop-in."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np

from ..compiled.choice import as_one_call
from ..errors import quietly
from ..symbolic.elementwise import Values

_FAR = 1e30


def root_between(
    residual: Callable[..., Values],
    low: Values,
    high: Values,
    args: tuple[Values, ...],
    undefined: float = 1.0,
) -> Values:
    """The root of a rising residual(x, *args), element by element; NaN where there is none.

    Where the residual is NaN it counts as beyond the root on the side that `undefined` gives.
    """
    from scipy.optimize.elementwise import find_root

    def defined(x: Values, *args: Values) -> Values:
        return np.nan_to_num(residual(x, *args), nan=undefined * _FAR, posinf=_FAR, neginf=-_FAR)

    with quietly(), np.errstate(all="ignore"), as_one_call():
        found = cast("Any", find_root)(defined, (low, high), args=args, tolerances={"xatol": 1e-17})
    # A sign change at the edge of the defined region is no root.
    real = (found.f_x == 0.0) | (np.maximum(*map(abs, found.f_bracket)) < _FAR)
    return np.where(found.success & real, found.x, np.nan)[()]
