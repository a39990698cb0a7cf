"""One interface for whatever takes part in a comparison, and its implementation for models."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from eos_models import HumidAirModel, available_models
from eos_models.errors import ModelError, quietly
from eos_models.registry.lookup import resolve_model

Arrays = Mapping[str, Any]
ModelLike = str | HumidAirModel
COOLPROP = "coolprop"
COMPARED = ("ok", "out_of_range")
"""The statuses of a state that has an answer."""


class Answers(NamedTuple):
    values: dict[str, Any]
    """NaN where there is no answer."""
    status: Any
    doubtful: dict[str, Any]
    """Where a value is known not to be trustworthy. A property that is absent has no such place."""

    def trusted(self, name: str) -> Any:
        return np.where(self.doubtful.get(name, False), np.nan, self.values[name])

    @property
    def solved(self) -> Any:
        return np.isin(self.status, COMPARED)


class Source(Protocol):
    @property
    def label(self) -> str: ...

    def evaluate(self, inputs: Arrays, names: Sequence[str], **conventions: str) -> Answers:
        """`inputs` are one-dimensional arrays; `conventions` are options of `model.state`."""


@dataclass(frozen=True)
class ModelSource:
    model: HumidAirModel
    label: str

    def evaluate(self, inputs: Arrays, names: Sequence[str], **conventions: str) -> Answers:
        try:
            with quietly():
                state = self.model.state(errors="nan", **inputs, **conventions)
                return Answers({name: state._flat(name) for name in names}, state.status, {})
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            raise ModelError(f"{self.label} cannot be evaluated: {cause}") from error


def source_of(model: ModelLike) -> Source:
    if isinstance(model, str) and model.casefold() in (COOLPROP, "hapropssi"):
        from .coolprop import CoolPropSource

        return CoolPropSource()
    resolved = resolve_model(model)
    return ModelSource(resolved, resolved.label)


def sources_of(models: ModelLike | Iterable[ModelLike] | None) -> list[Source]:
    """Each once, under a label of its own. None means every registered model."""
    if isinstance(models, (str, HumidAirModel)):
        models = [models]
    found: dict[str, Source] = {}
    for source in map(source_of, available_models() if models is None else models):
        label, count = source.label, 1
        while label in found and found[label] != source and isinstance(source, ModelSource):
            count += 1
            label = f"{source.model.label} #{count}"
            source = ModelSource(source.model, label)
        found[label] = source
    if not found:
        raise ValueError("The list of models is empty.")
    return list(found.values())


def model_of(source: Source) -> HumidAirModel:
    if not isinstance(source, ModelSource):
        raise ValueError(f"{source.label} is a reference only; a model is needed here.")
    return source.model


def second_reference(reference: Source) -> Source | None:
    """The independent reference whose distance from this one limits any ranking."""
    if isinstance(reference, ModelSource) and reference.model.reference_grade:
        return source_of(COOLPROP)
    return next((s for s in sources_of(None) if model_of(s).reference_grade), None)


def dependence(source: Source, reference: Source) -> str:
    """Why a comparison of the two is not independent; empty if it is."""
    if source.label == reference.label:
        return "it is the reference"
    for one, other in ((source, reference), (reference, source)):
        if isinstance(one, ModelSource) and other.label in one.model.fitted_to:
            return one.model.fitted_to[other.label]
    return ""
