"""What became of each element of a state."""

from typing import NamedTuple

from ..symbolic import Num

STATUSES = {
    "ok": "solved, inside the model's stated range",
    "out_of_range": "solved, outside the stated range",
    "missing": "an input is NaN",
    "invalid_input": "an input is impossible by itself, such as a negative pressure",
    "supersaturated": "more water than saturation",
    "above_boiling": "the water's partial pressure would exceed the total pressure",
    "negative_humidity": "the inputs need less water than none",
    "indeterminate": "the inputs fit more than one state",
    "no_solution": "no state within the model's limits fits the inputs",
    "not_covered": "a piecewise model has no member for this state",
}
(
    OK,
    OUT_OF_RANGE,
    MISSING,
    INVALID_INPUT,
    SUPERSATURATED,
    ABOVE_BOILING,
    NEGATIVE_HUMIDITY,
    INDETERMINATE,
    NO_SOLUTION,
    NOT_COVERED,
) = range(len(STATUSES))


class Request(NamedTuple):
    """Everything about a call to `state` but its numbers."""

    first: str
    second: str
    supercooled: bool
    supersaturated: str


class Solution(NamedTuple):
    """Solved states; NaN where there is no answer. `x`, `v` and `h` are molar and of the gas."""

    status: Num
    T: Num
    p: Num
    x: Num
    x_sat: Num
    v: Num
    h: Num
    condensate: Num = 0.0
    frozen: Num = 0.0
    """The share of the condensate that is ice."""
