"""The harness with a model that gives only some properties, and with the newer quantities."""

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI

from validation import (
    audit_consistency,
    check_baseline,
    compare,
    error_budget,
    grid,
    select_models,
    summarize,
    write_baseline,
)

ROOM = grid(T=[290.0, 298.0], p=1e5, RH=0.5)


def test_a_model_is_neither_chosen_nor_ranked_for_what_it_lacks():
    models, region = ["cipm_2007", "hyland_wexler"], ((290.0, 298.0), (9e4, 1.05e5))
    rows = select_models({"rho": "0.1%"}, *region, models=models)
    assert list(rows.model) == ["cipm_2007"] and "only some properties" in rows.note[0]
    rows = select_models({"rho": "0.1%", "h": 500.0}, *region, models=models)
    assert list(rows.model) == ["hyland_wexler"]
    summary = summarize(compare(models, ROOM, "h", "best_estimate"))
    assert list(summary["rank"].isna()) == [True, False] and set(summary.tied_with) == {""}


def test_a_model_does_not_win_by_refusing_the_hard_states():
    errors = pd.DataFrame(
        {
            "model": ["picky", "picky", "whole", "whole"],
            "state": [0, 1, 0, 1],
            "error": [0.2, np.nan, 0.1, 5.0],
            "status": ["ok", "no_solution", "ok", "ok"],
        }
    ).assign(property="h", rel_error=np.nan, reference_value=1.0, reference_uncertainty=0.01)
    assert summarize(errors)["rank"][1] == 1


def test_the_budget_and_the_audit_of_a_partial_model():
    budget = error_budget("cipm_2007", ROOM[:1], ["rho", "speed_of_sound", "h"], "hyland_wexler")
    shares = budget[["saturation_curve", "enhancement_factor", "ideal_gas", "real_gas"]]
    assert shares.iloc[0].sum() == pytest.approx(budget.error[0])
    assert budget.remainder[1] == budget.error[1] and shares.iloc[2].isna().all()
    audit = audit_consistency("cipm_2007", ROOM[:1]).set_index("check")
    assert set(audit.status.drop("low_pressure")) == {"undefined"}
    assert audit.consistent.drop("low_pressure").isna().all()


def test_hapropssi_gives_the_outputs_that_follow_from_its_own():
    names = ["g", "molar_mass", "molar_density", "vapour_pressure_deficit"]
    errors = compare("rp1485", ROOM[:1], names).set_index("property")
    h, s = (HAPropsSI(key, "T", 290.0, "P", 1e5, "R", 0.5) for key in "HS")
    assert errors.reference_value["g"] == pytest.approx(h - 290.0 * s)
    assert errors.rel_error[names[1:]].abs().max() < 1e-5


@pytest.mark.parametrize(
    "inputs",
    [("T", "rho", "W"), ("T", "rho", "RH"), ("rho", "u_ha", "q"), ("T", "p", "absolute_humidity")],
)
def test_hapropssi_judges_states_that_it_cannot_be_given(inputs):
    T, p, RH = np.array([300.0, 350.0, 290.0]), np.array([1e5, 2e6, 5e5]), np.array([0.5, 0.9, 0.0])
    W, v, h = (HAPropsSI(key, "T", T, "P", p, "R", RH) for key in ("W", "Vha", "Hha"))
    q = W / (1.0 + W)
    known = {"T": T, "p": p, "RH": RH, "W": W, "q": q, "rho": 1.0 / v, "u_ha": h - p * v}
    known["absolute_humidity"] = q / v
    errors = compare("hyland_wexler", {name: known[name] for name in inputs}, ["p", "T", "W"])
    assert set(errors.status) == {"ok"}
    assert list(errors.reference_value) == pytest.approx(np.ravel([p, T, W], "F"), rel=1e-7)


def test_the_budget_the_audit_and_the_gate_need_no_pressure(tmp_path):
    states = {"T": [300.0], "rho": [11.6], "W": [0.001]}
    budget = error_budget("ideal_gas", states, "p", "hyland_wexler")
    assert budget.real_gas[0] + budget.ideal_gas[0] == pytest.approx(budget.error[0])
    assert audit_consistency("hyland_wexler", states).consistent.all()
    write_baseline(tmp_path / "base.json", "cipm_2007", states={**states, "rho": [1.16]})
    assert check_baseline(tmp_path / "base.json").passed
