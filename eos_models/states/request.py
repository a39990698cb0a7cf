"""Checks which inputs and options a call to `state` has, before any number is looked at."""

from functools import lru_cache

from ..errors import InputError, describe_unknown
from ..quantities import INPUTS, QUANTITIES, describe_unknown_quantity
from ..solvers.pairs import COMPOSITIONS, ORDER
from ..solvers.status import Request

OPTIONS = {
    "errors": ("raise", "nan"),
    "below_freezing": ("ice", "liquid"),
    "supersaturated": ("refuse", "metastable", "fog"),
}
_HAPROPS_KEYS = {"R": "RH", "B": "T_wb", "D": "T_dp", "Y": "x_w"}


@lru_cache(maxsize=256)
def make_request(
    names: tuple[str, ...],
    errors: str = "raise",
    below_freezing: str = "ice",
    supersaturated: str = "refuse",
    allow_water_content: bool = False,
) -> Request:
    """`allow_water_content` lets p with one water content pass, which fixes only the others."""
    for option, value in zip(OPTIONS, (errors, below_freezing, supersaturated), strict=True):
        if value not in OPTIONS[option]:
            raise InputError(describe_unknown(f"{option}= choice", value, OPTIONS[option]))
    choices = ", ".join(ORDER)
    for name in names:
        if name in QUANTITIES and name not in INPUTS:
            raise InputError(f"{name} is an output only. Give p and two of: {choices}.")
        if name in _HAPROPS_KEYS:
            raise InputError(f"Unknown input {name!r}. Did you mean {_HAPROPS_KEYS[name]!r}?")
        if name not in INPUTS:
            raise InputError(describe_unknown_quantity(name, "input", [*INPUTS, *OPTIONS]))
    if "p" not in names:
        raise InputError("The pressure p is missing. It is in Pa: p=101325.0 at sea level.")
    pair = sorted(set(names) - {"p"}, key=ORDER.index)
    if allow_water_content and len(pair) == 1 and pair[0] in COMPOSITIONS:
        return Request(pair[0], "", below_freezing == "liquid", "refuse")
    if len(pair) != 2:
        raise InputError(
            f"Too {'few' if len(pair) < 2 else 'many'} inputs: a state needs p and exactly two "
            f"of {choices}, but got {len(pair)} ({', '.join(pair) or 'none'})."
        )
    if pair[0] in COMPOSITIONS and pair[1] in COMPOSITIONS:
        raise InputError(
            f"{pair[0]} and {pair[1]} are not independent: both give the water content, and "
            "neither the temperature. Replace one of them, with T for instance."
        )
    return Request(pair[0], pair[1], below_freezing == "liquid", supersaturated)
