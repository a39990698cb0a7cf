"""Comparing, ranking and selecting against `best_estimate`, and the measurements that judge it."""

import re
import warnings
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import PropsSI
from matplotlib.figure import Figure
from support import largest

from eos_models import PiecewiseModel, get_model
from validation import (
    compare,
    compare_measurements,
    grid,
    plot_error_map,
    plot_error_vs_pressure,
    plot_measurements,
    select_models,
    summarize,
    summarize_measurements,
)


def fresh(T, p, count=3000):
    rng = np.random.default_rng(11)
    return {
        "T": rng.uniform(*T, count),
        "p": np.exp(rng.uniform(*np.log(p), count)),
        "RH": rng.random(count),
    }


def quiet_selection(*arguments, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "From .* Pa: ")
        return select_models(*arguments, **options)


@pytest.mark.parametrize(
    ("percent", "T", "p"), [(0.3, (278.0, 318.0), (1e5, 1e7)), (0.5, (250.0, 330.0), (1e5, 2e7))]
)
def test_the_default_selection_keeps_its_promise(percent, T, p):
    rows = select_models({"rho": f"{percent}%"}, T, p)
    assert list(rows.model) == ["ideal_gas", "hyland_wexler", "best_estimate"]
    assert (rows.p_min.iloc[0], rows.p_max.iloc[-1], set(rows.reference)) == (*p, {"best_estimate"})
    air, states = PiecewiseModel(rows), fresh(T, p)
    dry = air.state(T=states["T"], p=states["p"], W=0.0).rho
    assert (
        largest(dry / PropsSI("D", "T", states["T"], "P", states["p"], "Air") - 1) <= percent / 100
    )
    errors = compare(air, states, "rho", "best_estimate")
    bound = (errors.error.abs() + errors.reference_uncertainty) / errors.reference_value
    assert 0.8 * percent < 100 * largest(bound) <= 100 * rows.worst_rho.max() * 1.002 <= percent


def test_a_promise_of_the_dew_point():
    T, p = (278.0, 318.0), (1e5, 2e6)
    errors = compare(
        PiecewiseModel(select_models({"T_dp": 0.1}, T, p)), fresh(T, p), "T_dp", "best_estimate"
    )
    assert largest(errors.error.abs() + errors.reference_uncertainty) <= 0.1


@pytest.mark.parametrize(
    ("tolerance", "T"), [("0.03%", (278.0, 283.0)), ("0.1%", (273.15, 323.15))]
)
def test_no_model_wins_a_sliver_or_leaves_its_range(tolerance, T):
    rows = quiet_selection({"rho": tolerance}, T, (5e4, 1e7), RH=(0.0, 0.5)).dropna(subset="model")
    assert rows.model.is_unique and "lampinen" not in set(rows.model)
    for row in rows.itertuples():
        low, high = get_model(row.model).p_range
        assert low <= row.p_min < row.p_max / 1.2 and row.p_max <= high
        assert row.p_max == float(f"{row.p_max:.2g}")


def test_where_nothing_can_be_promised_it_says_what_could():
    with pytest.warns(UserWarning, match="could be promised for rho="):
        rows = select_models({"rho": "0.02%"}, (278.0, 318.0), (1e5, 1e7))
    assert rows.model.isna().tolist() == [False] * (len(rows) - 1) + [True]
    (offer,) = re.findall(r"rho=([\d.]+%)", rows.note.iloc[-1])
    assert select_models({"rho": offer}, (278.0, 318.0), (1e5, 1e7)).model.notna().all()
    beyond = quiet_selection({"rho": "5%"}, (278.0, 318.0), (1e7, 3e7))
    assert (beyond.p_min.iloc[-1], pd.isna(beyond.model.iloc[-1])) == (2e7, True)
    assert "outside the range of the reference" in beyond.note.iloc[-1]


def test_a_named_list_is_tried_in_its_order():
    rows = select_models(
        {"rho": "0.3%"}, (278.0, 318.0), (1e5, 1e7), models=["ashrae", "hyland_wexler"]
    )
    assert list(rows.model) == ["ashrae", "hyland_wexler"]
    assert rows.note.str.contains("outside the model's stated range").all()
    for p, within in ((rows.p_max[0], True), (1.01 * rows.p_max[0], False)):
        errors = compare(
            "ashrae", grid(T=[278.0, 318.0], p=p, RH=[0.0, 1.0]), "rho", "best_estimate"
        )
        bound = (errors.error.abs() + errors.reference_uncertainty) / errors.reference_value
        assert (largest(bound) <= 3e-3) == within


def test_transport_is_promised_no_tighter_than_the_reference_knows_it():
    T, p = (300.0, 353.15), (1e5, 2e5)
    with pytest.warns(UserWarning, match="could be promised for conductivity"):
        assert select_models({"conductivity": "0.5%"}, T, p).model.isna().all()
    rows = select_models({"conductivity": "10%"}, T, p)
    # Lemmon and Jacobsen state 2 % for dry air alone.
    assert list(rows.model) == ["ideal_gas"] and 0.02 < rows.worst_conductivity[0] < 0.1


def test_a_property_with_no_uncertainty_is_not_exact():
    reference = get_model("best_estimate", transport="wilke")
    with pytest.warns(UserWarning, match="states no uncertainty for viscosity"):
        rows = select_models({"viscosity": "5%"}, 300.0, (1e5, 2e5), 0.5, "ideal_gas", reference)
    assert rows.model.isna().all()
    errors = compare("ideal_gas", grid(T=300.0, p=1e5, RH=0.5), ["rho", "viscosity"], reference)
    summary = summarize(errors)
    assert list(summary.n_without_uncertainty) == [0, 1]
    assert (
        list(summary["rank"].isna()) == list(summary.n_within_uncertainty.isna()) == [False, True]
    )


def test_compare_gives_the_references_uncertainty():
    states = grid(T=300.0, p=1e7, RH=1.0)
    errors = compare("rp1485", states, ["rho", "W", "viscosity"], "best_estimate")
    share = (errors.reference_uncertainty / errors.reference_value).tolist()
    assert share[:2] == pytest.approx([1e-3, 0.025], rel=0.1)
    assert 0.01 <= share[2] < 0.05  # Lemmon and Jacobsen state 1 % for dilute dry air.
    assert compare("rp1485", states, "rho").reference_uncertainty.isna().all()
    same = compare("rp1485", states, "W", "best_estimate", same_composition=True)
    assert (same.reference_uncertainty / same.reference_value).item() == pytest.approx(
        4e-5, rel=0.01
    )


def test_the_ranking_at_high_pressure_and_its_ties():
    models = ["ideal_gas", "hyland_wexler", "rp1485", "coolprop"]
    errors = compare(models, grid(T=[280.0, 320.0], p=[1e5, 1e7], RH=0.0), "rho", "best_estimate")
    low, high = (
        part.set_index("model") for _, part in summarize(errors, ["model", "p"]).groupby("p")
    )
    assert list(low["rank"]) == [4, 1, 1, 1]
    assert low.tied_with["rp1485"] == "hyland_wexler, coolprop"
    assert list(low.n_within_uncertainty[["ideal_gas", "rp1485"]]) == [0, 2]
    assert high["rank"]["hyland_wexler"] == 1 < high["rank"]["rp1485"] < high["rank"]["ideal_gas"]
    curves = plot_error_vs_pressure(errors, ax=Figure().add_subplot())
    assert len({line.get_color() for line in curves.lines}) == 4
    cells = plot_error_map(errors, "rp1485", ax=Figure().add_subplot())
    (marks,) = (line for line in cells.lines if "uncertainty" in line.get_label())
    assert list(marks.get_xdata()) == pytest.approx([0.1, 0.1])


@pytest.mark.parametrize(
    ("a", "b", "ranks"),
    [
        ([0.0], [1.9], [1, 1]),
        ([0.0], [2.1], [1, 2]),
        ([10.0], [10.1], [1, 2]),
        ([10.0], [-10.1], [1, 1]),
        ([5.0, 0.0], [0.0, 6.0], [1, 1]),
    ],
)
def test_a_tie_is_what_an_uncertainty_of_one_cannot_separate(a, b, ranks):
    rows = {"model": np.repeat(["a", "b"], len(a)), "state": [*range(len(a))] * 2, "error": a + b}
    fixed = {"property": "h", "rel_error": np.nan, "reference_value": 1.0, "status": "ok"}
    assert (
        list(summarize(pd.DataFrame(rows | fixed).assign(reference_uncertainty=1.0))["rank"])
        == ranks
    )


@pytest.fixture(scope="module")
def measured():
    return compare_measurements(["best_estimate", "peng_robinson_mixture"])


@pytest.fixture(scope="module")
def by_source(measured):
    return summarize_measurements(measured).set_index(["model", "gas", "source"])


@pytest.mark.parametrize(
    ("gas", "source", "count", "mean", "rms"),
    [  # From an independent implementation, in percent.
        ("O2", "wylie_fisher_1996_o2", 14, -1.0, 1.1),
        ("N2", "rigby_prausnitz_1968", 13, -0.3, 0.9),
        ("N2", "mohammadi_2005", 35, 0.7, 2.6),
        ("Ar", "rigby_prausnitz_1968", 12, -0.7, 1.2),
        ("CH4", "rigby_prausnitz_1968", 12, 1.2, 1.8),
        ("CO2", "meyer_harvey_2015", 58, 1.3, 2.2),
        ("H2", "devaney_1978", 6, 1.4, 4.4),
    ],
)
def test_measured_water_contents(by_source, gas, source, count, mean, rms):
    row = by_source.loc["best_estimate", gas, source]
    assert (row.n_compared, 100 * row.mean_rel, 100 * row.rms_rel) == pytest.approx(
        (count, mean, rms), abs=0.05
    )


def test_every_point_is_kept_and_only_able_models_are_scored(measured):
    assert measured.groupby("model").size().tolist() == [382, 382]
    assert set(measured[measured.flag != ""].status) == {"excluded"}
    assert "dry_gas_too_dense" in set(measured.query("model == 'best_estimate'").status)
    with pytest.raises(ValueError, match="no data for air"):
        compare_measurements("rp1485")
    with pytest.warns(UserWarning, match="rp1485 cannot take composition"):
        argon = compare_measurements(
            ["rp1485", get_model("peng_robinson_mixture", composition={"Ar": 1.0})]
        )
    assert set(argon[argon.status == "ok"].gas) == {"Ar"}
    ax = plot_measurements(measured, "O2", Figure().add_subplot())
    assert all(b > a > 1.0 for a, b in pairwise(sorted(ax.lines[0].get_ydata())))
