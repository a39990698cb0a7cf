"""The dry gas is part of the question: no verdict across gases, and `composition=` everywhere."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI

from eos_models import ComposedModel, PiecewiseModel, get_model
from eos_models.parts import DryGas
from validation import (
    audit_consistency,
    compare,
    error_budget,
    grid,
    load_selection,
    parsing,
    select_models,
    summarize,
)

CO2 = {"CO2": 1.0}
CUBIC = "peng_robinson_mixture"
STATES = grid(T=[310.0, 340.0], p=[2e5], RH=[0.0, 0.5])


@pytest.mark.parametrize(
    ("fractions", "is_air"),
    [
        ({"N2": 0.79, "O2": 0.21}, True),
        ({"N2": 0.78, "O2": 0.21, "Ar": 0.01}, True),
        ({"N2": 0.7812, "O2": 0.2096, "Ar": 0.0092}, True),  # Lemmon et al. (2000)
        ({"N2": 0.780848, "O2": 0.20939, "Ar": 0.009332, "CO2": 0.00043}, True),  # CIPM-2007
        ({"N2": 0.773, "O2": 0.2075, "Ar": 0.0095, "CO2": 0.01}, False),
        ({"N2": 0.78, "O2": 0.21, "H2": 0.01}, False),
        ({"N2": 0.78, "O2": 0.22}, False),
        ({"N2": 1.0}, False),
    ],
)
def test_air_in_all_but_name(fractions, is_air):
    gas = DryGas(fractions)
    assert gas.is_same_gas(DryGas()) == DryGas().is_same_gas(gas) == (str(gas) == "air") == is_air


def test_the_same_gas_allows_for_rounding_only():
    thirds = DryGas({"N2": 1 / 3, "CO2": 2 / 3})
    assert thirds.is_same_gas(DryGas({"CO2": 0.6667, "N2": 0.3333}))
    assert not thirds.is_same_gas(DryGas({"CO2": 0.67, "N2": 0.33}))
    assert not DryGas({"N2": 1.0}).is_same_gas(DryGas({"CO": 1.0}))  # Of one molar mass.
    assert not DryGas({"H2": 1.0}).is_same_gas(
        DryGas({"H2": 0.99991, "CO2": 9e-5})
    )  # 0.2 % denser.


def test_a_composition_as_typed():
    assert parsing.composition("CO2") == CO2
    assert parsing.composition(" Air") is None
    for text in ("N2=0.7,CO2=0.3", "N2 = 70 %, CO2=300000ppm"):
        assert parsing.composition(text) == {"N2": 0.7, "CO2": 0.3}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("co2", "Did you mean 'CO2'"),
        ("N2,CO2", "write it like"),
        ("N2=70,CO2=30", "sum to 100"),
        ("N2=0.5,N2=0.5", "twice"),
        ("N2=most", "mole fraction of N2"),
        ("N2=nan", "finite"),
        ("H2O", "dry gas"),
    ],
)
def test_a_bad_composition_names_its_fault(text, cause):
    with pytest.raises(ValueError, match=cause):
        parsing.composition(text)


def test_no_verdict_across_gases():
    models = [get_model(CUBIC, composition=CO2), "ideal_gas"]
    with pytest.warns(UserWarning, match="coolprop is air, but .* is CO2"):
        errors = compare(models, STATES, "rho")
    assert list(errors.status) == ["other_gas"] * 4 + ["ok"] * 4
    assert errors.rel_error[0] == pytest.approx(44.01 / 28.966 - 1, abs=0.02)
    summary = summarize(errors)
    assert list(summary.n_compared) == [0, 4] and list(summary.n_other_gas) == [4, 0]
    assert list(summary.n_failed) == [0, 0] and np.isnan(summary.max_rel[0])


def test_a_composition_applies_to_models_and_reference():
    with pytest.warns(UserWarning) as caught:
        errors = compare([CUBIC, "ideal_gas"], STATES, "rho", composition=CO2)
    said = " ".join(str(warning.message) for warning in caught)
    assert "Left out: ideal_gas" in said and "reference for CO2 is best_estimate" in said
    assert errors.attrs["left_out"] == {"ideal_gas": "made for air alone"}
    assert set(errors.model) == {CUBIC} and set(errors.status) == {"ok"}
    pure = PropsSI("D", "T", 310.0, "P", 2e5, "CO2")
    assert errors.reference_value[0] == pytest.approx(pure, rel=1e-4)
    assert errors.value[0] == pytest.approx(pure, rel=2e-3)


def test_what_cannot_take_the_gas_is_an_error():
    with pytest.raises(ValueError, match=r"coolprop cannot take CO2.*best_estimate"):
        compare(CUBIC, STATES, "rho", "coolprop", composition="CO2")
    with pytest.raises(ValueError, match=r"No model takes CO2.*made for N2"):
        compare(get_model(CUBIC, composition={"N2": 1.0}), STATES, "rho", composition="CO2")
    with pytest.raises(ValueError, match="best_estimate cannot take He: no constants for He"):
        compare(CUBIC, STATES, "rho", composition="He")


class Perfect(ComposedModel):
    """A plugin as they were written before models had `known_gases`."""

    name = "perfect"


@pytest.mark.parametrize(
    ("attributes", "gas", "is_co2"),
    [
        ({"composition": CO2, "air_molar_mass": 0.04401}, "CO2", True),
        ({"composition": "CO2", "air_molar_mass": 0.04401}, "CO2", True),
        ({"air_molar_mass": 0.044}, "a gas of 44 g/mol", True),
        ({"air_molar_mass": 0.028013}, "a gas of 28.013 g/mol", False),
        ({"composition": {"C2H6": 0.9, "CH4": 0.1}}, "C2H6=0.9,CH4=0.1", False),
        ({"composition": {"N2": 0.79, "O2": 0.21}, "air_molar_mass": 0.02885}, "air", False),
        ({"air_molar_mass": 0.029}, "air", False),
    ],
)
def test_a_plugins_gas_is_what_it_says(attributes, gas, is_co2):
    model = type("Plugin", (Perfect,), attributes)()
    assert str(model.dry_gas) == gas
    assert model.dry_gas.is_same_gas(DryGas()) == (gas == "air")
    assert model.dry_gas.is_same_gas(DryGas(CO2)) == is_co2
    assert (model.physics.transport is None) == (gas not in ("air", "CO2"))


def test_a_plugin_of_another_gas_is_judged_by_that_gas():
    model = type("Plugin", (Perfect,), {"composition": CO2, "air_molar_mass": 0.04401})()
    with pytest.warns(UserWarning, match="that of perfect is CO2"):
        assert set(compare(model, STATES, "rho").status) == {"other_gas"}
    errors = compare(model, STATES, ["rho", "viscosity"], CUBIC, composition="CO2")
    assert set(errors.status) == {"ok"} and errors.rel_error.abs().max() < 0.02


def test_a_piecewise_model_has_its_members_gas():
    rows = pd.DataFrame({"p_min": [1e5, 3e5], "p_max": [3e5, 1e6]})
    co2 = f"{CUBIC}(composition={CO2})"
    model = PiecewiseModel(rows.assign(model=[co2, f"soave_redlich_kwong(composition={CO2})"]))
    assert pickle.loads(pickle.dumps(model)).dry_gas == model.physics.dry_gas == DryGas(CO2)
    with pytest.warns(UserWarning, match="ideal_gas is a model of air, .* of CO2"):
        joined = PiecewiseModel(rows.assign(model=["ideal_gas", co2]))
    for reference in ("ideal_gas", co2):
        with pytest.warns(UserWarning, match="air or CO2"):
            assert set(compare(joined, STATES, "rho", reference).status) == {"other_gas"}


def test_the_budget_and_the_audit_of_another_gas():
    names = ["rho", "viscosity"]
    budget = error_budget(CUBIC, STATES, names, "soave_redlich_kwong", composition=CO2)
    dry = budget[budget.RH == 0.0]
    assert set(budget.status) == {"ok"} and dry.saturation_curve.abs().max() < 1e-12
    rho = dry[dry.property == "rho"]
    assert list(rho.real_gas + rho.ideal_gas) == pytest.approx(list(rho.error))
    with pytest.warns(UserWarning, match="no verdict across gases"):
        across = error_budget(get_model(CUBIC, composition=CO2), STATES, "rho", "ideal_gas")
    assert across.real_gas.isna().all() and across.error.notna().all()
    audit = audit_consistency(CUBIC, STATES[-1:], composition=CO2).set_index("check")
    assert audit.consistent[["cp", "entropy", "maxwell", "low_pressure"]].all()
    assert audit.left["cp"] == pytest.approx(PropsSI("C", "T", 340, "P", 2e5, "CO2"), rel=0.05)


@pytest.mark.parametrize(
    ("gas", "T", "p"), [("CO2", (300.0, 350.0), (1e5, 4e6)), ("H2", (280.0, 350.0), (1e5, 1e7))]
)
def test_a_selection_holds_on_fresh_states_and_against_the_pure_fluid(gas, T, p):
    choice = select_models({"rho": "0.5%"}, T, p, composition=gas)
    assert choice.model.notna().all() and set(choice.gas) == {gas}
    assert choice.attrs["left_out"]["ideal_gas"] == "made for air alone"
    model, rng = PiecewiseModel(choice), np.random.default_rng(3)
    states = {"T": rng.uniform(*T, 1000), "p": np.exp(rng.uniform(*np.log(p), 1000))}
    moist = states | {"RH": rng.uniform(0.0, 1.0, 1000)}
    errors = compare(model, moist, "rho", "best_estimate", composition=gas)
    assert set(errors.status) == {"ok"} and errors.rel_error.abs().max() <= 5e-3
    pure = PropsSI("D", "T", states["T"], "P", states["p"], gas)
    assert model.state(**states, RH=0.0).rho == pytest.approx(pure, rel=5e-3)


def test_a_selection_stops_where_the_gas_condenses(cli):
    run = cli(
        *("select", "--tolerance", "rho=3%", "--T", "260K..300K", "--p", "1bar..60bar"),
        *("--composition", "CO2", "--out", "co2.csv"),
    )
    said = " ".join(run.out.split())
    assert "CO2, itself condenses" in said and "Left out: ideal_gas" in said
    choice = load_selection("co2.csv")
    boiling = PropsSI("P", "T", 260.0, "Q", 1.0, "CO2")
    assert 0.9 * boiling < choice.dropna(subset="model").p_max.max() <= boiling


def test_a_selection_offers_only_models_of_the_references_gas():
    request, co2 = ({"T_dp": 0.5}, (310.0, 330.0), (1e5, 2e5)), get_model(CUBIC, composition=CO2)
    with pytest.warns(UserWarning) as caught:
        rows = select_models(*request, models=["ideal_gas"], reference=co2)
    assert rows.model.isna().all() and "that of ideal_gas is air" in str(caught[0].message)


def test_a_chart_of_another_gas(cli):
    assert cli("chart", "--composition", "CO2", "--model", CUBIC, "-o", "c.svg").code == 0
    assert "CO2" in Path("c.svg").read_text(encoding="utf-8")
    refused = cli("chart", "--composition", "CO2", "--model", "rp1485")
    assert refused.code == 2 and "rp1485 cannot take CO2" in refused.err


def test_the_gate_records_and_checks_one_gas(cli, remembered_answers):
    check = "check", "--baseline", "base.json"
    mixture = "--composition", "N2=0.7,CO2=0.3"
    assert cli(*check, "--update", "--models", CUBIC, *mixture).code == 0
    content = json.loads(Path("base.json").read_text())
    (entry,) = content["models"].values()
    assert (entry["gas"], entry["largest_errors"]) == ("N2=0.7,CO2=0.3", {})
    assert cli(*check, "--models", CUBIC, "--composition", "CO2=30%,N2=70%").code == 0
    assert "no model of H2" in cli(*check, "--composition", "H2").err
    entry["gas"] = "CO2=0.3,N2=0.7"
    Path("base.json").write_text(json.dumps(content))
    assert cli(*check).code == 0
    entry["gas"] = "air"
    Path("base.json").write_text(json.dumps(content))
    run = cli(*check, *mixture)
    assert run.code == 1 and "its dry gas was air and is N2=0.7,CO2=0.3" in run.out


def test_a_frame_of_measurements_has_one_gas():
    co2, frame = get_model(CUBIC, composition=CO2), pd.DataFrame({"T": [310.0], "p": 2e5})
    measured = frame.assign(W=0.005, rho=3.4)
    errors = compare(CUBIC, measured, ["rho", "x_w"], measured, composition=CO2)
    assert set(errors.status) == {"ok"}
    assert errors.reference_value[1] == pytest.approx(0.005 / (0.005 + 18.015 / 44.01), rel=1e-4)
    for gas, statuses in (({}, ["other_gas", "ok"]), ({"gas": "CO2"}, ["ok", "other_gas"])):
        data = measured.assign(**gas)
        with pytest.warns(UserWarning, match="dry gas of the measurements"):
            assert list(compare([co2, "ideal_gas"], data, "rho", data).status) == statuses


def test_the_report_command_takes_a_gas(cli):
    run = cli("report", "--composition", "CO2", "--reference", "coolprop", "--jobs", "1")
    assert run.code == 2 and "coolprop cannot take CO2" in run.err


@pytest.mark.parametrize("judge", [compare, error_budget])
def test_states_that_name_their_gas_get_no_verdict_as_air(judge):
    states = STATES.assign(gas=["CO2", "air", "bottle 7", None])
    with pytest.warns(UserWarning, match="The dry gas of the states is CO2"):
        errors = judge(CUBIC, states, "rho", "rp1485")
    assert list(errors.status) == ["other_gas", "ok", "ok", "ok"]
    errors = judge(CUBIC, states[:1], "rho", "soave_redlich_kwong", composition=CO2)
    assert list(errors.status) == ["ok"]
