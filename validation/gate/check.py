"""Compares today's values with a baseline."""

import os
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from math import nan
from typing import Any, NamedTuple

import pandas as pd

from eos_models import HumidAirModel, available_models
from eos_models.errors import ModelError, describe_unknown
from eos_models.quantities import QUANTITIES, listed

from ..comparison.errors import Models
from ..comparison.parallel import run_all
from ..references.source import COOLPROP, Source, source_of
from ..versions import library_versions
from .baseline import BaselineError, Record, available, read_baseline, records

# Rounding with and without AVX differs by under 1e-13, and solvers stop within 1e-9. A slip of
# 0.1 % in the least influential virial coefficient, C_aaw, moves a value by 4e-7.
RELATIVE_TOLERANCE = 1e-7
_NEAR_ZERO = {"J/kg": 1e-2, "J/(kg K)": 1e-4}  # For values that pass through zero.


class Finding(NamedTuple):
    model: str
    kind: str
    """ "moved", "stopped_solving", "started_solving", "status", "vanished" or "crashed"."""
    property: str
    state: str
    old: float
    new: float
    message: str


@dataclass(frozen=True, eq=False)
class CheckResult:
    passed: bool
    models: list[str]
    """The labels that were checked."""
    findings: pd.DataFrame
    """One row for each change. `model` is "coolprop" where the reference itself changed."""
    notes: list[str]
    reference_may_change: bool


def check_baseline(
    path: str | os.PathLike[str],
    models: Models = None,
    *,
    allow_reference_change: bool = False,
    executor: Executor | None = None,
) -> CheckResult:
    """Check the baseline's models, or only those given. Raises `BaselineError` if it cannot."""
    baseline = read_baseline(path)
    stored = {**baseline["models"], COOLPROP: baseline["reference"]}
    chosen = _chosen(models, list(baseline["models"]))
    tasks = [
        partial(_findings, label, source, stored[label], baseline["states"], baseline["properties"])
        for label, source in {**chosen, COOLPROP: source_of(COOLPROP)}.items()
    ]
    findings = [finding for found in run_all(tasks, executor) for finding in found]
    changed = {finding.model for finding in findings}

    notes = []
    was, now = baseline["versions"], library_versions()
    if COOLPROP in changed:
        verdict = "The models changed too." if len(changed) > 1 else "No model changed."
        notes.append(
            f"CoolProp's own values changed (version {was['CoolProp']} then, {now['CoolProp']} "
            f"now), so the stored errors are stale. {verdict}"
        )
    if differ := [f"{n} {was[n]} to {now[n]}" for n in now if was.get(n, now[n]) != now[n]]:
        notes.append(f"Versions differ from the baseline's: {', '.join(differ)}.")
    if models is None and (new := [name for name in available_models() if name not in stored]):
        notes.append(f"Not in the baseline, so not checked: {', '.join(new)}.")
    passed = not (changed - {COOLPROP} if allow_reference_change else changed)
    frame = pd.DataFrame(findings, columns=list(Finding._fields))
    return CheckResult(passed, list(chosen), frame, notes, allow_reference_change)


def _chosen(models: Models, labels: list[str]) -> dict[str, Source | None]:
    wanted = (
        labels
        if models is None
        else [models]
        if isinstance(models, (str, HumidAirModel))
        else models
    )
    chosen = {}
    for model in wanted:
        source = available(model) if isinstance(model, str) else source_of(model)
        label = source.label if source else str(model)
        if label not in labels:
            advice = " Add it with --update." * (source is not None)
            raise BaselineError(describe_unknown("model in the baseline", label, labels) + advice)
        chosen[label] = source
    if not chosen:
        raise BaselineError("The list of models is empty, so nothing would be checked.")
    return chosen


def _findings(
    label: str, source: Source | None, stored: list[Record], states: list[Any], names: list[str]
) -> list[Finding]:
    if source is None:
        message = f"{label} is in the baseline but is no longer available. Is a --plugin missing?"
        return [Finding(label, "vanished", "", "", nan, nan, message)]
    try:
        current = records(source, states, names)
    except ModelError as error:
        return [Finding(label, "crashed", "", "", nan, nan, str(error))]
    rows = zip(states, stored, current, strict=True)
    return [f for state, old, new in rows for f in _changes(label, listed(state), old, new)]


def _changes(label: str, state: str, old: Record, new: Record) -> Iterator[Finding]:
    if old["status"] != new["status"]:
        solved = [any(v is not None for v in record["values"].values()) for record in (old, new)]
        kind = (
            "status"
            if solved[0] == solved[1]
            else "stopped_solving"
            if solved[0]
            else "started_solving"
        )
        change = f"was {old['status']} and is {new['status']}"
        message = f"{label} at {state}: {kind.replace('_', ' ')}, {change}"
        yield Finding(label, kind, "", state, nan, nan, message)
        if kind != "status":
            return
    for name, after in new["values"].items():
        before, quantity = old["values"][name], QUANTITIES[name]
        where, unit = f"{label} {name} at {state}", f" {quantity.unit}".removesuffix(" 1")
        if (before is None) != (after is None):
            kind = "stopped_solving" if after is None else "started_solving"
            values = [nan if value is None else value for value in (before, after)]
            yield Finding(
                label, kind, name, state, values[0], values[1], f"{where}: {kind.replace('_', ' ')}"
            )
        elif before is not None:
            floor = _NEAR_ZERO.get(quantity.unit, 0.0) * quantity.arbitrary_zero
            if abs(after - before) > RELATIVE_TOLERANCE * abs(before) + floor:
                share = (
                    ""
                    if quantity.arbitrary_zero or not before
                    else f", {100 * (after / before - 1):+.2g} %"
                )
                size = f"{after - before:+.3g}{unit}{share}"
                message = f"{where}: moved from {before:.9g} to {after:.9g} ({size})"
                yield Finding(label, "moved", name, state, before, after, message)
