"""The baseline file: making, writing and reading it. docs/formats.md describes it."""

import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np

from eos_models.files.writing import replacing
from eos_models.quantities import QUANTITIES
from eos_models.states.request import make_request

from ..comparison.errors import Models
from ..references.source import COOLPROP, Source, model_of, source_of, sources_of
from ..versions import library_versions

FORMAT_VERSION = 1
_LARGEST_FILE = 20_000_000  # bytes
_PROPERTIES = ["W", "rho", "h", "s", "cp", "T_dp", "T_wb", "viscosity", "conductivity"]
# Cold, hot, thin, dense, dry and steam-rich, so that every virial coefficient shows somewhere.
# None is on a limit or near a step, where rounding could change the status.
_STATES = [
    {"T": T, "p": p, "RH": RH}
    for T, p, RH in (
        (210.0, 3e6, 0.9),
        (240.0, 3e4, 0.5),
        (260.0, 101325.0, 0.8),
        (295.0, 101325.0, 0.0),
        (295.0, 101325.0, 0.5),
        (300.0, 9e5, 0.99),
        (300.0, 8e6, 0.5),
        (350.0, 101325.0, 0.9),
        (400.0, 101325.0, 0.2),
        (420.0, 9e5, 0.9),
        (470.0, 4.5e6, 0.95),
    )
]
Record = dict[str, Any]
"""One source at one state: `status`, and `values` with None for no answer."""


class BaselineError(ValueError):
    """A baseline is missing, damaged, or of a newer format."""


def records(source: Source, states: list[dict[str, float]], names: list[str]) -> list[Record]:
    inputs = {name: np.array([state[name] for state in states], float) for name in states[0]}
    answers = source.evaluate(inputs, names)
    return [
        {"status": str(status), "values": {n: _stored(answers.values[n][i], 11) for n in names}}
        for i, status in enumerate(answers.status)
    ]


def _stored(value: float, digits: int) -> float | None:
    return float(f"{value:.{digits}g}") if math.isfinite(value) else None


def _errors(record: Record, truth: Record) -> dict[str, float | None]:
    pairs = {name: (value, truth["values"][name]) for name, value in record["values"].items()}
    return {n: None if None in pair else _stored(pair[0] - pair[1], 4) for n, pair in pairs.items()}


def write_baseline(path: str | os.PathLike[str], models: Models = None) -> list[str]:
    """Record the models as they are now, and return the labels that the file no longer holds.

    With `models`, the file's other models are kept. Without, it gets every registered model, and
    those it had that can still be made.
    """
    old = _replaceable(Path(path))
    states, names = (old["states"], old["properties"]) if old else (_STATES, _PROPERTIES)
    sources = sources_of(models)
    entries = dict(old["models"]) if old else {}
    if models is None:
        sources += filter(None, map(available, entries.keys() - {s.label for s in sources}))
        entries = {}
    for source in sources:
        if not (found := available(source.label)) or model_of(found) != model_of(source):
            raise BaselineError(
                f"{source.label} could not be found again by that name. Register it."
            )
        entries[source.label] = records(source, states, names)
    truth = records(source_of(COOLPROP), states, names)
    for rows in entries.values():
        for record, reference in zip(rows, truth, strict=True):
            record["errors"] = _errors(record, reference)
    content = {
        "format_version": FORMAT_VERSION,
        "versions": library_versions(),
        "properties": names,
        "states": states,
        "reference": truth,
        "models": dict(sorted(entries.items())),
    }
    with replacing(path) as file:
        file.write(_as_json(content) + "\n")
    return sorted(set(old["models"]) - set(entries)) if old else []


def available(label: str) -> Source | None:
    try:
        return source_of(label)
    except ValueError:
        return None


def _as_json(value: Any, indent: str = "") -> str:
    """With one line for each state, so that a diff shows which moved."""
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [
            f"{inner}{json.dumps(key)}: {_as_json(item, inner)}" for key, item in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + json.dumps(item) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def _replaceable(path: Path) -> dict[str, Any] | None:
    """The baseline at the path, or None if there is none or it is damaged."""
    if not path.exists():
        return None
    try:
        return read_baseline(path)
    except BaselineError as error:
        with path.open("rb") as file:
            start = file.read(1000)
        if isinstance(error, _NewerFormat):
            raise
        if start.strip() and b'"format_version"' not in start:
            raise BaselineError(
                f"{path} is not a baseline. Delete it, or choose another name."
            ) from None
        return None


class _NewerFormat(BaselineError):
    pass


def read_baseline(path: str | os.PathLike[str]) -> dict[str, Any]:
    path = Path(path)
    if not path.is_file():
        raise BaselineError(f"There is no baseline at {path}. Make one with --update.")
    try:
        _require(path.stat().st_size <= _LARGEST_FILE, "it is far too large")
        content = json.loads(path.read_bytes())
        version = content["format_version"]
        if type(version) is int and version > FORMAT_VERSION:
            raise _NewerFormat(
                f"{path} has format version {version}, but this release reads version "
                f"{FORMAT_VERSION}. Upgrade eos-models."
            )
        _require(
            type(version) is int and version == FORMAT_VERSION, "its format version is unknown"
        )
        _check_structure(content)
    except _NewerFormat:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        cause = f"it lacks {error}" if type(error) is KeyError else error
        raise BaselineError(
            f"The baseline {path} is damaged: {cause}. Restore it, or make a new one with --update."
        ) from None
    return content  # type: ignore[no-any-return]


def _require(condition: Any, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _check_structure(content: dict[str, Any]) -> None:
    states, names = content["states"], content["properties"]
    _require(states and names and content["models"], "it has no states, properties or models")
    _require(all(name in QUANTITIES for name in names), "it has an unknown property")
    _require(isinstance(content["versions"]["CoolProp"], str), "its versions are unreadable")
    make_request(tuple(states[0]))
    for state in states:
        _require(state.keys() == states[0].keys(), "its states have different inputs")
        _require(all(map(_is_number, state.values())), "a state is not made of numbers")
    for label, rows in (("the reference", content["reference"]), *content["models"].items()):
        _require(len(rows) == len(states), f"{label} does not have one entry for each state")
        for row in rows:
            values = [row["values"][name] for name in names]
            sound = isinstance(row["status"], str) and all(
                v is None or _is_number(v) for v in values
            )
            _require(sound, f"{label} has a value that is not a number")
