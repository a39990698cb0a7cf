"""Roots of functions that themselves solve states, for processes and the HAPropsSI drop-in."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import quietly

_FAR = 1e30


def root_between(
    residual: Callable[..., Any], low: Any, high: Any, args: tuple[Any, ...], undefined: float = 1.0
) -> Any:
    """The root of a rising residual(x, *args), element by element; NaN where there is none.

    Where the residual is NaN it counts as beyond the root on the side that `undefined` gives.
    """
    from scipy.optimize.elementwise import find_root

    def defined(x: Any, *args: Any) -> Any:
        return np.nan_to_num(residual(x, *args), nan=undefined * _FAR, posinf=_FAR, neginf=-_FAR)

    with quietly(), np.errstate(all="ignore"):
        found: Any = find_root(defined, (low, high), args=args, tolerances={"xatol": 1e-17})
    # A sign change at the edge of the defined region is no root.
    real = (found.f_x == 0.0) | (np.maximum(*map(abs, found.f_bracket)) < _FAR)
    return np.where(found.success & real, found.x, np.nan)[()]
