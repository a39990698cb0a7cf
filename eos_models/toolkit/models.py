"""What a harness asks of any model."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext

import numpy as np

from ..boundary.kinds import Result
from ..interface import options
from ..interface.base import HumidAirModel
from ..models import BUILT_IN
from ..registry.plugins import any_plugin_has_run
from ..states import code_cache
from ..states.request import make_request
from ..states.state import State, solved_of
from ..symbolic.elementwise import Flags, Mask, Values


class Readings:
    """Several properties of a state, as bare SI numbers, with warnings as data.

    Parameters
    ----------
    state : State
        Of floats or of arrays, but not of Dask arrays.
    properties : iterable of str
        Names from `QUANTITIES`. "h_condensed", "s_condensed" and "v_condensed" give the model's
        liquid water or ice at the state's T and p, per kg of water.

    Attributes
    ----------
    values : dict
        By property: a float, or an array of the state's shape.
    """

    def __init__(self, state: State, properties: Iterable[str]) -> None:
        self._solved = solved = solved_of(state)
        names = list(properties)
        solved.require_known(names)
        self._flat = dict(zip(names, solved.flat(names), strict=True))
        self.values: dict[str, Result] = {n: solved.shaped(v) for n, v in self._flat.items()}

    @property
    def status(self) -> Result:
        """The state's status: a string, or an array of them."""
        return self._solved.read(["status"])[0]

    def caveats(self) -> dict[str, str]:
        """The warning that reading each property from the state gives, for those that have one.

        Returns
        -------
        dict
            The text of the warning, by property.
        """
        texts = {name: self._solved.caveat(name, flat) for name, flat in self._flat.items()}
        return {name: text for name, text in texts.items() if text}

    def beyond_own_range(self) -> dict[str, Flags]:
        """Where a property is outside a range of its own, although the state is inside the model's.

        Returns
        -------
        dict
            Flags in the state's shape, for each property that has such a range, as viscosity has.
        """
        model, solution = self._solved.model, self._solved.solution
        found: dict[str, Mask] = {}
        for used, member in model.models_at(solution.p):
            for name in self.values:
                for stated in member.physics.narrower_ranges.get(name, ()):
                    outside = stated.excludes(solution.T, solution.p, solution.x) & used
                    found[name] = found.get(name, False) | outside
        return {name: np.reshape(flags, self._solved.layout.shape) for name, flags in found.items()}

    def model_uncertainties(self) -> dict[str, Result]:
        """As `State.model_uncertainties`: the model's own, expanded, and NaN where it has none.

        Returns
        -------
        dict
            By property, in its own unit.
        """
        names = list(self.values)
        return dict(zip(names, self._solved.model_uncertainties(names, self._flat), strict=True))

    def uncertainties(self, inputs: Mapping[str, Values]) -> dict[str, Result]:
        """As `State.uncertainty`, for all the properties at once.

        Parameters
        ----------
        inputs : mapping
            The standard uncertainties of some inputs, in SI. If it is empty, so is the result.

        Returns
        -------
        dict
            The standard uncertainty by property, in its own unit.
        """
        return self._solved.propagated(self.values, inputs)


def check_inputs(names: Iterable[str], **conventions: str) -> None:
    """Raise the error that `state` would for these inputs, whatever their values.

    Parameters
    ----------
    names : iterable of str
        The inputs, which must fix a whole state.
    **conventions : str
        Any of `STATE_OPTIONS`.
    """
    make_request(tuple(names), **conventions, allow_water_content=False)


def option_names(model: HumidAirModel) -> Sequence[str]:
    """The keywords that `model.replace` takes.

    Parameters
    ----------
    model
        Any model.

    Returns
    -------
    sequence of str
        The names of its options.
    """
    return options.option_names(type(model))


def is_built_in(model: str | HumidAirModel) -> bool:
    """Whether `model`, a model or its name, is the library's own and not a plugin's.

    Parameters
    ----------
    model
        A model, or a registered name.

    Returns
    -------
    bool
        False for a plugin, and for a user's subclass of a built-in model.
    """
    return model in BUILT_IN if isinstance(model, str) else options.is_built_in(type(model))


def cached_code(model: HumidAirModel) -> AbstractContextManager[None]:
    """A block in which `model` solves single states with the code that earlier runs stored.

    It is for a command that runs once. It does nothing if any plugin has run, since a plugin
    could have changed the model. See docs/performance.md.

    Parameters
    ----------
    model
        The model that the block uses.

    Returns
    -------
    context manager
        On leaving it, any new code is stored.
    """
    if any_plugin_has_run() or model.may_be_edited():
        return nullcontext()
    return code_cache.cached_code(model, model.label)
