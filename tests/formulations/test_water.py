import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from iapws import IAPWS97
from support import check_values, to_last_digit

from eos_models import StateError
from eos_models.water import get_water, if97

IF97, IAPWS95 = get_water("if97"), get_water("iapws95")
COLUMNS = {
    "p_MPa": ("p", 1e6),
    "v_m3_per_kg": ("v", 1.0),
    "h_kJ_per_kg": ("h", 1e3),
    "u_kJ_per_kg": ("u", 1e3),
    "s_kJ_per_kg_K": ("s", 1e3),
    "cp_kJ_per_kg_K": ("cp", 1e3),
    "w_m_per_s": ("speed_of_sound", 1.0),
}


@pytest.mark.parametrize("region", ["1", "2", "2_metastable", "3", "5"])
def test_if97_check_values(region):
    for row in check_values(f"if97_region{region}"):
        T, p = float(row["T_K"]), float(row["p_MPa"]) * 1e6
        if region == "3":
            state = IF97.state(T=T, rho=float(row["rho_kg_per_m3"]))
            assert IF97.state(T=T, p=state.p).rho == pytest.approx(state.rho, rel=5e-9)
        else:
            state = (IF97.metastable_vapour if "meta" in region else IF97.state)(T=T, p=p)
        for column in set(row) & set(COLUMNS):
            name, unit = COLUMNS[column]
            assert getattr(state, name) == pytest.approx(float(row[column]) * unit, rel=5e-9)


def test_if97_saturation_line_and_boundary():
    for row in check_values("if97_region4"):
        T, p = float(row["T_K"]), float(row["p_MPa"]) * 1e6
        ratio = (
            IF97.saturation_pressure(T) / p
            if row["given"] == "T"
            else IF97.saturation_temperature(p) / T
        )
        assert ratio == pytest.approx(1.0, rel=5e-9)
    ((T, p),) = [map(float, row.values()) for row in check_values("if97_b23")]
    assert if97.boundary_23_pressure(T) == pytest.approx(p * 1e6, rel=5e-9)


def test_if97_in_every_region_against_the_iapws_package():
    rng = np.random.default_rng(0)
    T = np.concatenate(
        [rng.uniform(274, 1070, 100), rng.uniform(624, 680, 150), rng.uniform(1080, 2200, 10)]
    )
    p = np.concatenate(
        [np.geomspace(1e3, 9.9e7, 100), rng.uniform(1.7e7, 3.5e7, 150), rng.uniform(1e5, 4e7, 10)]
    )
    assert set(IF97.region(T, p)) == {1, 2, 3, 5}
    expected = [IAPWS97(T=a, P=b / 1e6).rho for a, b in zip(T, p, strict=True)]
    assert IF97.state(T=T, p=p).rho == pytest.approx(expected, rel=1e-7)


def test_iapws95_check_values():
    for row in check_values("iapws_95_single_phase"):
        state = IAPWS95.state(T=float(row["T_K"]), rho=float(row["rho_kg_per_m3"]))
        expected = [to_last_digit(text) for text in list(row.values())[2:]]
        assert [state.p, state.cv, state.speed_of_sound, state.s] == expected
    for row in check_values("iapws_95_saturation"):
        f, g = (IAPWS95.state(T=float(row["T_K"]), quality=x) for x in (0, 1))
        assert [f.p, f.rho, g.rho, f.h, g.h, f.s, g.s] == [
            to_last_digit(t) for t in list(row.values())[1:]
        ]


def test_iapws95_against_coolprop_up_to_the_critical_point():
    T = np.array([280.0, 400.0, 600.0, 640.0, 646.0, 646.9])
    for quality in (0.0, 0.3, 1.0):
        expected = PropsSI("D", "T", T, "Q", quality, "Water")
        assert IAPWS95.state(T=T, quality=quality).rho == pytest.approx(expected, rel=1e-6)
    T, p = (x.ravel() for x in np.meshgrid(np.linspace(280, 1200, 47), np.geomspace(1e3, 5e8, 30)))
    assert IAPWS95.state(T=T, p=p).rho == pytest.approx(
        PropsSI("D", "T", T, "P", p, "Water"), rel=1e-7
    )


@pytest.mark.parametrize("name", ["if97", "iapws95", "keenan1969"])
def test_the_saturation_line_is_whole(name):
    water, T = get_water(name), np.linspace(273.16, 646.5, 200)
    liquid, vapour = (water.state(p=water.saturation_pressure(T), quality=x) for x in (0, 1))
    assert liquid.T == pytest.approx(T, abs=1e-6)
    assert np.all(np.diff(vapour.rho) > 0)
    assert np.all(liquid.rho > vapour.rho)


@pytest.mark.parametrize(
    "inputs",
    [
        {"T": 25.0, "p": 1e5},
        {"T": 1500.0, "p": 8e7},
        {"T": 700.0, "quality": 0.5},
        {"p": 1e5, "quality": 1.2},
        {"T": 300.0},
    ],
)
def test_outside_its_range_water_refuses(inputs):
    with pytest.raises(StateError):
        IF97.state(**inputs)


@pytest.mark.parametrize("gap", [0.5, 0.096, 0.01, 1e-3, 4e-4])
def test_iapws95_has_two_phases_up_to_the_critical_point(gap):
    from CoolProp.CoolProp import PropsSI

    T, water = 647.096 - gap, get_water("iapws95")
    p, rho = PropsSI("P", "T", T, "Q", 0, "Water"), PropsSI("D", "T", T, "Q", [0, 1], "Water")
    for state in (water.state(T=T, quality=[0.0, 1.0]), water.state(p=p, quality=[0.0, 1.0])):
        assert state.rho == pytest.approx(rho, abs=2e-3)
        assert (state.T[0], state.p[0]) == pytest.approx((T, p), rel=1e-9)


@pytest.mark.parametrize("name", ["iapws95", "if97", "keenan1969"])
def test_the_saturation_line_has_no_gap_at_its_top(name):
    water = get_water(name)
    T = water.critical_temperature - np.append(np.geomspace(1.0, 1e-7, 60), 0.0)
    for given in ({"T": T}, {"p": water.saturation_pressure(T)}):
        liquid, vapour = (water.state(**given, quality=x).rho for x in (0.0, 1.0))
        assert np.all(liquid[:-10] > vapour[:-10] + 1e-3)
        assert np.all(np.diff(liquid[:-1]) <= 1e-3) and np.all(np.diff(vapour[:-1]) >= -1e-3)
    if name == "iapws95":
        assert water.state(p=22.064e6, quality=0.0).rho == pytest.approx(322.0, abs=0.01)
