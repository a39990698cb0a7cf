"""What a row of a selection does not promise."""

import numpy as np

from ..references.answers import Source
from ..references.source import dependence, second_reference
from .survey import Survey


def notes_on(survey: Survey, source: Source | None, pressures: list[float]) -> str:
    # The ends of a range with no model belong to its neighbours.
    pressures = pressures[1:-1] or pressures if source is None else pressures
    sampled = sorted({pressures[0], pressures[len(pressures) // 2], pressures[-1]})
    notes = _unanswered(survey, sampled) if source is None else _limits(survey, source, sampled)
    return " ".join([*notes, *_reference_gap(survey, sampled)])


def _unanswered(survey: Survey, pressures: list[float]) -> list[str]:
    blind = [
        tolerance.name
        for tolerance in survey.tolerances
        if any(
            np.isnan(survey.truth(survey.points, p).trusted(tolerance.name)).all()
            for p in pressures
        )
    ]
    if blind:
        return [
            f"The reference fails or is doubtful here, so {', '.join(blind)} cannot be checked."
        ]
    return ["No model meets the tolerance."]


def _limits(survey: Survey, source: Source, pressures: list[float]) -> list[str]:
    pairs = [survey.answers(source, survey.points, p) for p in pressures]
    notes = []
    for name in (tolerance.name for tolerance in survey.tolerances):
        answered = np.concatenate([np.isfinite(answers.values[name]) for answers, _ in pairs])
        unchecked = np.concatenate([np.isnan(truth.trusted(name)) for _, truth in pairs])
        if count := np.count_nonzero(answered & unchecked):
            notes.append(
                f"{name} is unchecked at {100 * count / answered.sum():.2g} % of sampled "
                "states, where the reference is doubtful or fails."
            )
    if any((answers.status == "out_of_range").any() for answers, _ in pairs):
        notes.append("Partly outside the model's stated range.")
    if reason := dependence(source, survey.reference):
        notes.append(f"Not independent: {reason}.")
    return notes


def _reference_gap(survey: Survey, pressures: list[float]) -> list[str]:
    second = second_reference(survey.reference)
    if second is None:
        return []
    notes = []
    pairs = [survey.answers(second, survey.points, p) for p in pressures]
    for tolerance in survey.tolerances:
        gaps = [
            tolerance.error(a.trusted(tolerance.name), b.trusted(tolerance.name)) for a, b in pairs
        ]
        if (gap := float(np.fmax.reduce(np.concatenate(gaps)))) > tolerance.limit:
            notes.append(
                f"The tolerance on {tolerance.name} is finer than the references agree: "
                f"they are up to {tolerance.text(gap)} apart."
            )
    return notes
