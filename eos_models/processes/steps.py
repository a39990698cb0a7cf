"""The checks and steps that all processes share. They see plain SI floats and arrays only."""

from contextvars import ContextVar
from itertools import product
from typing import cast

import numpy as np

from ..boundary import receiving
from ..boundary.kinds import Errors
from ..boundary.layout import Layout
from ..errors import InputError, quietly, warn
from ..states.state import State, solved_of
from ..symbolic.elementwise import Mask, Values, anywhere, choose
from .result import Process

PlainState = State[Values]


class Run:
    """One call of a process. With errors="nan" it collects the refusals in place of raising."""

    def __init__(self, layout: Layout, errors: Errors) -> None:
        self.layout, self.errors = layout, errors
        self.refused: Mask = False


RUN: ContextVar[Run] = ContextVar("run")


def plain(value: object) -> Values:
    return (
        np.asarray(value, float) if np.ndim(cast("Values", value)) else float(cast("float", value))
    )


def refuse_where(bad: Mask, message: str, value: Values) -> None:
    run = RUN.get()
    if run.errors == "raise":
        receiving.refuse_where(bad, message, value, run.layout)
    run.refused = run.refused | bad


def number(name: str, given: object, low: float = -np.inf, high: float = np.inf) -> Values:
    value = plain(given)
    limits = f" and from {low:g} to {high:g}" if high < np.inf else f" and at least {low:g}"
    bad = (value < low) | (value > high) | (value == np.inf) | (value == -np.inf)
    refuse_where(bad, f"{name} must be finite{limits if low > -np.inf else ''}, not {{}}.", value)
    return choose(bad, np.nan, value)


def flow(given: object) -> Values:
    value = number("mass_flow", given)
    refuse_where(value <= 0.0, "mass_flow must be positive, not {}.", value)
    return choose(value > 0.0, value, np.nan)


def one_of(**choices: object) -> tuple[str, object]:
    given = [(name, value) for name, value in choices.items() if value is not None]
    if len(given) != 1:
        raise InputError(f"Give exactly one of {', '.join(choices)}; got {len(given)}.")
    return given[0]


def air_stream(state: object) -> PlainState:
    if not isinstance(state, State):
        raise InputError(f"A process starts from a State, made by model.state; not {state!r:.60}.")
    if "h" not in state.model.physics.offered:
        raise InputError(f"A process needs the enthalpy, which {state.model.label} does not give.")
    _ = state.T  # A state of water content alone says here what it lacks.
    refuse_where(state.x_w == 1.0, "A process needs some dry air, but x_w is {}.", state.x_w)
    return state


def like(state: PlainState, supersaturated: str = "fog", **inputs: object) -> PlainState:
    """A state of the same model and conventions, and by default of the same pressure."""
    shared = {"p": state.p, "below_freezing": state.below_freezing, "errors": RUN.get().errors}
    solved: PlainState = state.model.state(supersaturated=supersaturated, **shared | inputs)
    return solved


def condensed_enthalpy(state: PlainState, T: Values, **conventions: str) -> Values:
    """Of the model's liquid water or ice at T and the state's pressure, J/kg."""
    with quietly():
        dry = solved_of(like(state, T=T, W=0.0, **conventions))
    return dry.shaped(*dry.flat(["h_condensed"]))


def warn_if_members_differ(inlet: PlainState, p: Values) -> None:
    """The members of a piecewise model differ in h, which a process would count as real."""
    before, after = (inlet.model.models_at(pressure) for pressure in (inlet.p, p))
    for (leaves, one), (enters, other) in product(before, after):
        if one != other and anywhere(leaves & enters):
            warn(
                f"This process passes from {one.label} to {other.label}, and the step between them "
                "is counted as real. Use one of them for the whole process."
            )
            return


def result(
    inlets: tuple[PlainState, ...], outlet: PlainState, mass_flow: Values, **flows: Values
) -> Process:
    return Process(inlets, outlet, mass_flow, **flows)
