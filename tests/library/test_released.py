"""What was written against a release, or stored by it, keeps working."""

import ast
import importlib
import inspect
import json
from functools import reduce

import pytest
import released
from support import ROOT

from eos_models import PiecewiseModel, load_plugin
from validation import check_baseline, load_selection

STORED = ROOT / "tests" / "stored"
# Defaults that gave a wrong result, and were corrected.
CORRECTED = {("validation:select_models", "reference")}
# Users do not call these: the library makes the first, and the second is a type.
NOT_CALLED = {"eos_models:State", "eos_models.symbolic:Num"}


@pytest.fixture(params=sorted(STORED.glob("interface_*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text())


def breaks(name, before, after):
    """The ways in which a call that suited one signature could fail, or change, with the other."""
    old, new = ([(*text.split(" ", 2), "")[:3] for text in texts] for texts in (before, after))
    now = {parameter: (position, *rest) for position, (parameter, *rest) in enumerate(new)}
    kinds = {kind for _, kind, _ in new}
    for position, (parameter, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            if kind not in kinds:
                yield f"{name} lost *{parameter}"
        elif parameter not in now:
            if not (kind == "KEYWORD_ONLY" and "VAR_KEYWORD" in kinds):
                yield f"{name} lost {parameter}"
        else:
            place, new_kind, new_default = now[parameter]
            if kind != "KEYWORD_ONLY" and (place, new_kind) != (position, kind):
                yield f"{name} moved {parameter}"
            if default and default != new_default and (name, parameter) not in CORRECTED:
                yield f"{name} changed the default of {parameter}"
    for parameter, kind, default in new:
        if not (default or kind.startswith("VAR_") or parameter in [p for p, _, _ in old]):
            yield f"{name} now needs {parameter}"


def test_every_name_is_where_it_was_with_its_arguments(release):
    found = []
    for name, before in release["names"].items():
        module, _, path = name.partition(":")
        value = reduce(getattr, path.split("."), importlib.import_module(module))
        if before and name not in NOT_CALLED:
            found += breaks(name, before, released.parameters(value))
    assert found == []


@pytest.mark.parametrize("section", ["flags", "choices"])
def test_every_flag_option_and_choice_remains(release, section):
    now = getattr(released, section)()
    lost = {name: set(old) - set(now[name]) for name, old in release[section].items()}
    assert not any(lost.values()), lost


def unexplained(result):
    """What changed, other than HAPropsSI and the transport that version 0.2.0 corrected."""
    return list(result.findings.query("cause == '' and model != 'coolprop'").message)


@pytest.mark.parametrize("version", [1, 2])
def test_plugins_give_the_values_that_they_gave(version):
    assert len(load_plugin(STORED / "plugin_60c2f5f.py")) == 3
    result = check_baseline(STORED / f"baseline_{version}_plugins.json")
    assert unexplained(result) == []
    assert "old_parts" not in set(result.findings.model)  # It has a transport of its own.


def test_the_models_give_the_values_that_they_gave():
    result = check_baseline(STORED / "baseline_1_models.json", allow_reference_change=True)
    assert len(result.models) == 10
    assert unexplained(result) == []
    assert set(result.models) - set(result.findings.model) == {"tsilingiris"}


def test_a_stored_selection_means_what_it_meant():
    selection = load_selection(STORED / "selection_1.csv")
    air = PiecewiseModel(selection)
    assert [(low, high, model.label) for low, high, model in air.pieces] == [
        (1e5, 574600.0, "ideal_gas"),
        (574600.0, 2e6, "hyland_wexler"),
    ]
    assert (air.T_range, set(selection.reference)) == ((278.15, 318.15), {"coolprop"})


def test_the_harness_imports_only_exported_names():
    """import-linter holds the modules, and this the names in them."""
    private = []
    for path in (ROOT / "validation").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("eos_models"):
                module = importlib.import_module(node.module)
                private += [
                    f"{path.name}: {node.module}.{alias.name}"
                    for alias in node.names
                    if alias.name not in getattr(module, "__all__", ())
                    and not inspect.ismodule(getattr(module, alias.name))
                ]
    assert private == []
