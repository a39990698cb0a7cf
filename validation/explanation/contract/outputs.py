"""Checks that a model gives a number wherever it says so, however it is called."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from eos_models import QUANTITIES, HumidAirModel, State
from eos_models.symbolic import BLOCK
from eos_models.toolkit import Readings, backend_for_job, quietly, run_on_backend
from eos_models.typing import Floats, Mask

from .subject import (
    ANY_VALUE,
    Breach,
    Subject,
    describe,
    may_lack_saturation,
    narrowed,
    place_of,
    require,
)

_SAME = 1e-8  # Relative. Floats and arrays take different paths through the solvers.
_LONG_ARRAY = BLOCK + 100  # More states than are solved in one block.


def finite_in_stated_range(subject: Subject) -> str:
    """Every quantity that it offers is a number, all over the stated range and on its edges."""
    edges, tried, count = _edges(subject), 1500, 0
    for state in (subject.sample(5, tried, ANY_VALUE, ANY_VALUE), subject.states_at(*edges)):
        count += state.T.size
        values = Readings(state, QUANTITIES).values
        is_cut_off = subject.may_lack_dew_point(state)
        for used, member in subject.model.models_at(state.p):
            for name in QUANTITIES:
                is_due = used & _has_a_value(name, member, state)
                if name in ("T_dp", "T_wb"):
                    is_due = is_due & ~is_cut_off
                require(
                    np.isfinite(values[name]) | np.logical_not(is_due),
                    f"{name} is NaN or infinite inside the stated range",
                    **place_of(state),
                )
    found = f"Every quantity that it offers is a number, at {count} states."
    if refused := tried + edges[0].size - count:
        found += f" It refuses {refused} more, where the dry gas is too cold or too dense for it."
    return found


def _edges(subject: Subject) -> tuple[Floats, Floats, Floats]:
    """T, p and the share of saturation: dry, humid and saturated, along the range's edges."""
    T_range, points = subject.model.T_range, []
    for p_range in subject.pressure_spans():
        points += [(T, p) for T in np.linspace(*T_range, 25) for p in p_range]
        points += [(T, p) for T in T_range for p in np.geomspace(*p_range, 10)]
    T, p = np.repeat(points, 3, axis=0).T
    return T, p, np.tile([0.0, 0.5, 1.0], len(points))


def _has_a_value(name: str, model: HumidAirModel, state: State[Floats]) -> Mask:
    """Where docs/quantities.md promises a value of this quantity."""
    physics = model.physics
    if not physics.gives(name):
        return False
    if ranges := physics.narrower_ranges.get(name):
        outside = np.array([stated.excludes(state.T, state.p, state.x_w) for stated in ranges])
        inside: Mask = np.asarray(~outside.any(axis=0))
        return inside
    if name == "T_dp":
        return state.x_w > 0.0
    if name in ("W_sat", "degree_of_saturation", "enhancement_factor"):
        return state.x_w < state.RH  # Below the boiling point, where x_w at saturation is under 1.
    if name in ("RH", "vapour_pressure_deficit"):
        return ~may_lack_saturation(state.T, state.p)
    return True


def gives_only_what_it_offers(subject: Subject) -> str:
    """A quantity that it does not offer is NaN, and is refused as an input."""
    if subject.offers(*QUANTITIES):
        return "It offers every quantity."
    state = subject.sample(7, 24)
    for used, member in subject.model.models_at(state.p):
        elsewhere = np.logical_not(used)
        for name in (name for name in QUANTITIES if name not in member.physics.offered):
            fault = f"{name} is not offered, and yet is a number"
            require(np.isnan(state[name]) | elsewhere, fault, **place_of(state))
            if QUANTITIES[name].is_input:
                # The name alone must be refused, so any possible value will do.
                value = state.T if QUANTITIES[name].unit == "K" else 0.5
                found = subject.solve(T=state.T, p=state.p, **{name: value})
                fault = f"{name} is not offered, and yet is taken as an input"
                require((found.status == "not_covered") | elsewhere, fault, **place_of(state))
    count = sum(subject.offers(name) for name in QUANTITIES)
    return f"It offers {count} of {len(QUANTITIES)} quantities, and refuses the others."


def floats_and_arrays_agree(subject: Subject) -> str:
    """A state is the same alone, in a short array, in a long one and in a table."""
    states = subject.sample(3, 12)
    inputs, count = {"T": states.T, "p": states.p, "x_w": states.x_w}, states.T.size
    if np.isfinite(states.RH).all():
        inputs = {"T": states.T, "p": states.p, "RH": states.RH}
    alone = [subject.solve(**{k: float(v[i]) for k, v in inputs.items()}) for i in range(count)]
    for name in QUANTITIES:
        for one in alone:
            if type(one[name]) is not float:  # type: ignore[comparison-overlap]
                raise Breach(f"Floats give a {type(one[name]).__name__} for {name}, not a float.")

    positions = np.arange(count)
    # A long array and a table cost more, so only what the model's own formulas give is read.
    basic = ("T", "p", "x_w", "v", "h", "s")
    for where, order, names in (
        ("an array", positions, tuple(QUANTITIES)),
        ("an array of one", positions[:1], basic),
        ("a 2-D array", np.array([positions[::-1], positions]), basic),
        ("a long array", np.resize(positions, _LONG_ARRAY), basic),
    ):
        together = subject.solve(**{name: values[order] for name, values in inputs.items()})
        if np.shape(together.T) != order.shape:
            raise Breach(f"Arrays of shape {order.shape} give the shape {np.shape(together.T)}.")
        place = {name: values[order] for name, values in inputs.items()}
        for name in names:
            expected = np.array([one[name] for one in alone])[order]
            require(
                np.isclose(together[name], expected, rtol=_SAME, atol=1e-12, equal_nan=True),
                f"{name} in {where} differs from {name} of the same state given as floats",
                **place,
                in_array=together[name],
                as_float=expected,
            )
        statuses = np.array([one.status for one in alone])[order]
        require(
            together.status == statuses, f"The status in {where} is not that of floats", **place
        )
    return f"{count} states are the same as floats and in arrays of four shapes."


def pickles_and_is_immutable(subject: Subject) -> str:
    """It can be sent to a worker, and nothing can change it."""
    model = subject.model
    try:
        model.T_range = model.T_range
    except AttributeError as error:
        if "immutable" not in str(error):
            raise
    else:
        raise Breach("Its attributes can be set, so it could change after its formulas are traced.")
    if copy.deepcopy(model) != model:
        raise Breach("A copy of the model does not equal it.")

    try:
        pickled = pickle.dumps(model)
    except (pickle.PicklingError, AttributeError):
        if all(_can_be_imported(type(member)) for member in subject.members):
            raise
        return "It is immutable. Pickling was not tried: define the class at the top of a module."
    twin = pickle.loads(pickled)
    if twin != model:
        raise Breach("After pickling, the model does not equal itself.")
    states = subject.sample(6, 12)
    inputs = float(states.T[0]), float(states.p[0]), float(states.x_w[0])
    ours, theirs = (m.state(T=inputs[0], p=inputs[1], x_w=inputs[2]) for m in (model, twin))
    for name in ("h", "v"):
        if subject.offers(name) and ours[name] != theirs[name]:
            raise Breach(f"After pickling, {name} is another number at {describe(states, 0)}.")
    return "It is immutable, and the same after pickling."


def _can_be_imported(cls: type) -> bool:
    try:
        pickle.dumps(cls)
    except (pickle.PicklingError, AttributeError):
        return False
    return True


def threads_share_it(subject: Subject) -> str:
    """Several threads that use it at once get the digits that one thread gets."""
    name, backend = "T_wb" if subject.offers("T_wb") else "v", backend_for_job()
    T = np.linspace(*narrowed(subject.model.T_range, (280.0, 350.0)), 250)
    p = float(np.clip(1e5, *subject.pressure_spans()[0]))

    def read(RH: float) -> Floats:
        with quietly():
            return run_on_backend(backend, lambda: subject.solve(T=T, p=p, RH=RH)[name])

    humidities = np.linspace(0.1, 0.9, 8)
    with ThreadPoolExecutor(4) as pool:
        threaded = np.array(list(pool.map(read, humidities)))
    serial = np.array(list(map(read, humidities)))
    same = (threaded == serial) | (np.isnan(threaded) & np.isnan(serial))
    require(same, f"{name} differs between threads", T=T, p=p, RH=humidities[:, None])
    return f"Four threads give the {name} of one."
