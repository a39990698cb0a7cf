"""Vapour pressures, enhancement factors and wet-bulb shortcuts, and their ranking."""

import pickle

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from iapws._iapws import _Sublimation_Pressure
from support import check_values, largest

import validation
from eos_models import RangeWarning, StateError, correlations, get_model
from eos_models.parts import SATURATION_CURVES

VAPOUR_PRESSURES = check_values("vapour_pressure")
NAMES = sorted({row["formula"] for row in VAPOUR_PRESSURES})


@pytest.mark.parametrize("name", NAMES)
def test_vapour_pressure_check_values(name, extrapolating):
    for row in (row for row in VAPOUR_PRESSURES if row["formula"] == name):
        formula = getattr(correlations, f"{name}_{row['phase']}")
        assert formula(float(row["T_K"])) == pytest.approx(float(row["p_Pa"]), rel=1e-9)
        assert getattr(SATURATION_CURVES[name], row["phase"]) is formula
        assert pickle.loads(pickle.dumps(formula)) is formula
        # A solver needs it to rise all the way between its limits.
        assert np.all(np.diff(formula(np.linspace(*formula.ranges["T"].limits, 300))) > 0.0)


def test_the_mixed_phase_of_the_ifs():
    T = np.array([240.0, 261.66, 280.0])
    ice, liquid = correlations.ifs_ice(T[:2]), correlations.ifs_liquid(T)
    expected = [ice[0], 0.75 * ice[1] + 0.25 * liquid[1], liquid[2]]
    assert correlations.ifs_mixed(T) == pytest.approx(expected, rel=1e-12)


def test_hardys_enhancement_factor(extrapolating):
    air = get_model("ideal_gas", saturation_curve="hardy", enhancement="hardy")
    for row in check_values("hardy_enhancement"):
        T, p = round(float(row["t_C"]) + 273.15, 6), float(row["p_Pa"])
        formula = getattr(correlations, f"hardy_enhancement_{row['phase']}")
        state = air.state(T=T, p=p, RH=1.0, below_freezing=row["phase"])
        assert [formula(T, p), state.enhancement_factor] == pytest.approx(
            [float(row["f"])] * 2, rel=1e-8
        )


@pytest.mark.parametrize(
    ("curve", "enhancement"), [("hardy", "hardy"), ("wmo", "wmo"), ("buck_1996", "buck")]
)
def test_a_model_with_these_parts_saturates_as_hapropssi_does(curve, enhancement):
    air, T = get_model("ideal_gas", saturation_curve=curve, enhancement=enhancement), [250.0, 290.0]
    state = air.state(T=T, p=1e5, RH=1.0)
    assert state.x_w == pytest.approx(HAPropsSI("Y", "T", T, "P", 1e5, "R", 1.0), rel=2.5e-3)
    assert air.state(T=300.0, p=1e5, W=state.W).T_dp == pytest.approx(T, abs=1e-6)


def test_a_model_takes_on_the_range_of_its_formulas():
    with pytest.warns(RangeWarning):
        get_model("ideal_gas", saturation_curve="bolton").state(T=320.0, p=1e5, RH=0.5)
    with pytest.warns(RangeWarning):
        get_model("ideal_gas", enhancement="wmo").state(T=300.0, p=1e6, RH=0.5)
    with pytest.warns(RangeWarning):
        air = get_model("ideal_gas", saturation_curve="huang")
        air.state(T=260.0, p=1e5, RH=0.5, below_freezing="liquid")


def test_wet_bulb_check_values(extrapolating):
    for row in check_values("wet_bulb_shortcuts"):
        T, p, RH = float(row["t_C"]) + 273.15, float(row["p_Pa"]), float(row["RH_percent"]) / 100
        found = {
            "davies_jones_C": correlations.davies_jones_wet_bulb(T, p, RH) - 273.15,
            "theta_e_K": correlations.equivalent_potential_temperature(T, p, RH),
            "stull_C": correlations.stull_wet_bulb(T, RH) - 273.15,
        }
        for name, value in found.items():
            assert not row[name] or value == pytest.approx(float(row[name]), abs=1e-6), name


def test_davies_jones_converges_wherever_he_has_a_value(extrapolating):
    T, p, RH = np.meshgrid(np.linspace(223.15, 333.15, 23), [1e4, 3e4, 1e5, 2e5], [0, 0.2, 0.6, 1])
    kept = RH * correlations.bolton_liquid(T) < 0.5 * p
    T, p, RH = T[kept], p[kept], RH[kept]
    depression = T - correlations.davies_jones_wet_bulb(T, p, RH)
    assert largest(depression[RH == 1.0]) < 1e-6 and np.all(depression[RH < 1.0] > 0.0)


def test_arguments_that_are_wrong_only_together():
    with pytest.warns(RangeWarning, match="cold and dry"):
        correlations.stull_wet_bulb(255.0, 0.1)
    with pytest.raises(StateError, match=r"at element 1\. p is below the vapour pressure"):
        correlations.hardy_enhancement_liquid([300.0, 370.0], 5e4)
    with pytest.raises(StateError, match="half of p"):
        correlations.davies_jones_wet_bulb(323.0, 2e4, 1.0)


def test_the_ranking_against_outside_values():
    ranking = validation.rank_formulas(T=(253.15, 273.15), reference="rp1485")
    rows = ranking.set_index(["kind", "formula"])
    row = rows.loc["over_ice", "murray"]
    exact = 1e6 * _Sublimation_Pressure(253.15)
    assert (row.T_at_max, row["rank"]) == (253.15, len(rows.loc["over_ice"]))
    assert row.max_error == pytest.approx(correlations.murray_ice(253.15) / exact - 1.0, rel=1e-6)
    assert "bolton" not in rows.loc["over_ice"].index
    assert "murphy_koop" not in rows.loc["over_liquid"].index  # It is the reference here.
    assert not rows.loc["over_liquid"].iloc[-1].complete
    assert (
        not rows.loc["over_liquid", "huang"].in_range and not rows.loc["wet_bulb", "stull"].in_range
    )

    ranking = validation.rank_formulas(T=(280.0, 323.15), reference="rp1485")
    rows = ranking.set_index(["kind", "formula"])
    exact = PropsSI("P", "T", 323.15, "Q", 0, "Water")
    expected = correlations.ambaum_liquid(323.15) / exact - 1.0
    assert rows.max_error["over_liquid", "ambaum"] == pytest.approx(expected, rel=1e-6)
    p_ws = PropsSI("P", "T", 323.15, "Q", 0, "IF97::Water")  # RP-1485's own.
    f = HAPropsSI("P_w", "T", 323.15, "P", 101325.0, "R", 1.0) / p_ws
    assert rows.max_error["enhancement_factor", "none"] == pytest.approx(1 / f - 1.0, rel=1e-3)
    T = rows.T_at_max["wet_bulb", "davies_jones"]
    bulb = HAPropsSI("B", "T", T, "P", 101325.0, "R", 0.05)
    expected = correlations.davies_jones_wet_bulb(T, 101325.0, 0.05) - bulb
    assert rows.max_error["wet_bulb", "davies_jones"] == pytest.approx(expected, abs=1e-3)
    for _, group in ranking.groupby("kind"):
        assert group.max_error.abs().is_monotonic_increasing


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"T": (0.0, 50.0)}, "kelvins"),
        ({"T": (300.0, 280.0)}, "lowest, highest"),
        ({"T": (300.0, 700.0)}, "must end by"),
        ({"p": (1e5, 2e5)}, "one pressure"),
    ],
)
def test_a_bad_range_is_refused(given, words):
    with pytest.raises(StateError, match=words):
        validation.rank_formulas(**given)


def test_the_plot_has_a_row_for_each_formula_with_the_best_on_top():
    errors = validation.compare_formulas(T=(280.0, 320.0), reference="rp1485")
    ax = validation.plot_formulas(errors, "wet_bulb")
    assert [label.get_text().split()[0] for label in ax.get_yticklabels()] == [
        "davies_jones",
        "stull",
    ]
    assert ax.yaxis_inverted()
    with pytest.raises(ValueError, match="Unknown kind"):
        validation.plot_formulas(errors, "over_ice")
