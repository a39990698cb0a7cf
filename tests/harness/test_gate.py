import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import PLUGIN, ROOT

from eos_models import get_model
from eos_models.parts.published import hyland_wexler
from eos_models.parts.virial import VirialEquation, Virials
from eos_models.registry import store
from validation import check_baseline
from validation.references import coolprop

CHECK = ("check", "--baseline", "base.json")


@pytest.fixture
def baseline(cli):
    assert cli(*CHECK, "--update", "--models", "ideal_gas,hyland_wexler").code == 0
    return Path("base.json")


def edit(path, change):
    content = json.loads(path.read_text())
    change(content)
    path.write_text(json.dumps(content))


def test_it_passes_on_rounding_and_writes_only_with_update(cli, baseline):
    def round_differently(content):
        for row in content["models"]["hyland_wexler"]:
            row["values"] = {name: v and v * (1 + 1e-9) for name, v in row["values"].items()}

    first = baseline.read_text()
    assert cli(*CHECK, "--update", "--models", "ideal_gas").code == 0
    assert baseline.read_text() == first
    edit(baseline, round_differently)
    before = baseline.read_bytes()
    assert cli(*CHECK).code == 0
    assert baseline.read_bytes() == before


@pytest.mark.parametrize("coefficient", Virials._fields)
def test_it_catches_a_slip_in_any_virial_coefficient(baseline, coefficient):
    def slipped(T):
        virials = hyland_wexler.virials(T)
        return virials._replace(**{coefficient: 1.001 * getattr(virials, coefficient)})

    model = get_model(
        "hyland_wexler", name="hyland_wexler", equation=VirialEquation(slipped, hyland_wexler.R)
    )
    result = check_baseline(baseline, model)
    assert not result.passed
    assert set(zip(result.findings.model, result.findings.kind, strict=True)) == {
        ("hyland_wexler", "moved")
    }


def test_a_state_that_stopped_solving(baseline):
    result = check_baseline(
        baseline, get_model("ideal_gas", name="ideal_gas", T_limits=(130.0, 450.0))
    )
    (finding,) = result.findings.itertuples()
    assert finding.kind == "stopped_solving"
    assert "T = 470 K" in finding.message


def test_a_users_model_that_moves_and_then_vanishes(cli, plugin_file):
    assert cli(*CHECK, "--update", "--plugin", plugin_file, "--models", "van_der_waals").code == 0
    del store.classes["van_der_waals"]
    vanished = cli(*CHECK)
    assert vanished.code == 1
    assert "van_der_waals is in the baseline but is no longer available" in vanished.out

    plugin_file.write_text(PLUGIN.replace("0.1358", "0.1359"))
    run = cli(*CHECK, "--plugin", plugin_file, "--junit", "out.xml", "--markdown", "out.md")
    assert run.code == 1
    assert "CoolProp" not in run.out
    failure = ElementTree.parse("out.xml").find(".//testcase[@name='van_der_waals']/failure")
    assert "van_der_waals rho at T = 300 K, p = 8000000 Pa, RH = 0.5: moved from" in failure.text
    assert "FAILED" in Path("out.md").read_text()


def test_a_changed_coolprop_is_told_from_a_changed_model(cli, baseline, monkeypatch):
    call = coolprop.call
    monkeypatch.setattr(
        coolprop, "call", lambda name, **inputs: call(name, **inputs) + (name == "h")
    )
    run = cli(*CHECK)
    assert run.code == 1
    assert "No model changed" in run.out
    assert cli(*CHECK, "--allow-reference-change").code == 0


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda path: path.write_text(""),
        lambda path: path.write_text("[]"),
        lambda path: path.write_bytes(path.read_bytes()[:900]),
        lambda path: edit(path, lambda c: c.update(format_version=2)),
        lambda path: edit(path, lambda c: c.update(models={})),
        lambda path: edit(path, lambda c: c["models"]["ideal_gas"].pop()),
        lambda path: edit(path, lambda c: c["models"]["ideal_gas"][0]["values"].pop("h")),
        lambda path: edit(
            path, lambda c: c["models"]["ideal_gas"][0]["values"].update(h=float("nan"))
        ),
    ],
)
def test_an_unusable_baseline_is_never_a_pass(cli, baseline, damage):
    damage(baseline)
    run = cli(*CHECK, "--junit", "out.xml")
    assert (run.code, run.out) == (2, "")
    assert ElementTree.parse("out.xml").find(".//error") is not None


def test_update_spares_other_files_and_newer_baselines(cli):
    for text in ("my notes", '{"format_version": 99}'):
        Path("base.json").write_text(text)
        assert cli(*CHECK, "--update").code == 2
        assert Path("base.json").read_text() == text


def test_a_stored_baseline_of_format_1_opens():
    result = check_baseline(ROOT / "tests" / "stored" / "baseline_1.json")
    assert result.models == ["ashrae(edition=2001)"]
    assert set(result.findings.model) <= {"coolprop"}
