from itertools import combinations

import numpy as np
import pytest
from CoolProp.CoolProp import HAProps_Aux as real_aux
from CoolProp.CoolProp import HAPropsSI as real
from CoolProp.CoolProp import PropsSI

from eos_models import RangeWarning, get_model
from eos_models.compat import KEYS, HAProps_Aux, HAPropsSI

STATES = [(298.15, 101325.0, 0.5), (255.0, 8e4, 0.7), (400.0, 9e5, 0.4)]
INPUTS = "T W R D B Y P_w H S V U Hha Sha Vha Uha".split()
ROOM = ("T", 298.15, "P", 101325.0, "R", 0.5)


@pytest.mark.parametrize("key", [key for keys in KEYS.values() for key in keys])
def test_every_key(key):
    is_transport = key in KEYS["viscosity"] + KEYS["conductivity"]
    for T, p, RH in STATES:
        given = ("T", T, "P", p, "R", 0.0 if is_transport else RH)  # Moist transport differs.
        assert HAPropsSI(key, *given) == pytest.approx(
            real(key, *given), rel=0.01 if is_transport else 5e-6
        )


@pytest.mark.parametrize("pair", list(combinations(INPUTS, 2)), ids="-".join)
def test_every_pair_that_the_real_one_solves(pair):
    for T, p, RH in STATES:
        first, second = ((key, real(key, "T", T, "P", p, "R", RH)) for key in pair)
        if set(pair) <= {"W", "D", "Y", "P_w"}:
            with pytest.raises(ValueError, match="not independent"):
                HAPropsSI("T", *first, *second, "P", p)
            continue
        try:
            ours = [HAPropsSI(key, *second, "P", p, *first) for key in ("T", "R")]
        except ValueError:
            with pytest.raises(ValueError):
                real("Z", *first, *second, "P", p)
        else:
            # Two lines that cross at a small angle, as H and B do, magnify any difference.
            loose = not set(pair) & {"T", "W", "R", "D", "Y", "P_w"}
            assert ours == pytest.approx([T, RH], rel=0.02 if loose else 1e-4)


@pytest.mark.parametrize(
    "T", [[290.0, 300.0], (290.0, 300.0), np.array([290.0, 300.0]), [290.0], 290]
)
def test_containers_come_back_as_the_real_one_gives_them(T):
    ours, theirs = (f("H", "T", T, "P", 1e5, "R", 0.5) for f in (HAPropsSI, real))
    assert type(ours) is type(theirs)
    assert ours == pytest.approx(theirs, rel=1e-6)


@pytest.mark.parametrize(
    "arguments",
    [
        ("h", *ROOM),
        ("H", "T", 298.15, "P", 101325.0, "R", 1.5),
        ("H", "T", 700.0, "P", 101325.0, "W", 0.01),
        ("H", "T", 300.0, "P", 2e7, "W", 0.0),
        ("H", "T", [300.0, np.nan], "P", 1e5, "R", 0.5),
        ("P", "T", 300.0, "W", 0.01, "Y", 0.016),
        ("R", "T", 293.15, "P", 101325.0, "W", 0.02),
        ("T", "Hha", 1e9, "P", 101325.0, "W", 0.01),
    ],
)
def test_failures_are_value_errors_in_both(arguments):
    for function in (HAPropsSI, real):
        with pytest.raises(ValueError):
            function(*arguments)


def test_deliberate_differences():
    with pytest.warns(RangeWarning, match="not as fog"):
        assert HAPropsSI("H", "T", 293.15, "P", 101325, "W", 0.02) == pytest.approx(70842, abs=1)
    with pytest.raises(ValueError, match="no dew point"):
        HAPropsSI("D", "T", 300, "P", 1e5, "W", 0)
    with pytest.raises(ValueError):
        HAPropsSI("T", "T", 9999, "P", -1, "R", 7)
    assert HAPropsSI("B", "T", 293.15, "P", 2e6, "R", 0.5) == pytest.approx(292.332, abs=1e-3)
    assert (
        HAPropsSI("W", "T", 300, "P", 1e5, "Vha", real("Vha", "T", 300, "P", 1e5, "W", 1e-6)) < 2e-6
    )
    assert (
        HAPropsSI("H", *ROOM, model="ashrae")
        == get_model("ashrae").state(T=298.15, p=101325.0, RH=0.5).h
    )


@pytest.mark.parametrize("other", ["T", "W", "R", "D"])
@pytest.mark.parametrize("key", "C Cha CV CVha M K Z speed_of_sound isentropic_exponent".split())
def test_any_output_as_an_input_gives_its_state_or_names_it_among_several(key, other):
    unknown = "R" if other == "T" else "T"  # With `other`, it fixes the state.
    for T, p, RH in STATES:
        given = [x for k in (key, other) for x in (k, HAPropsSI(k, "T", T, "P", p, "R", RH))]
        try:
            found = HAPropsSI(unknown, *given, "P", p)
        except ValueError as error:
            assert "More than one state" in str(error)
            assert other == "T" or f"T = {T:g} K" in str(error)
        else:
            assert found == pytest.approx(RH if other == "T" else T, rel=1e-6)


@pytest.mark.parametrize("keys", ["T V W", "T R W", "T B W", "H S W", "Vha Uha Y", "T Vha D"])
def test_the_pressure_is_solved_for(keys):
    T, p, RH = np.transpose(STATES)
    given = [x for key in keys.split() for x in (key, real(key, "T", T, "P", p, "R", RH))]
    assert HAPropsSI("P", *given) == pytest.approx(p, rel=2e-5)


def test_temperature_from_the_speed_of_sound():
    T = np.array([[250.0, 300.0], [400.0, 600.0]])
    speed = real("speed_of_sound", "T", T.ravel(), "P", 1e5, "W", 1e-4).reshape(2, 2)
    assert HAPropsSI("T", "speed_of_sound", speed, "P", 1e5, "W", 1e-4) == pytest.approx(T, 1e-5)
    dry = HAPropsSI("speed_of_sound", "T", 300, "P", 1e5, "W", 0)
    assert HAPropsSI("W", "speed_of_sound", dry, "P", 1e5, "T", 300) == 0.0
    with pytest.raises(ValueError, match=r"No state .* element 1"):
        HAPropsSI("T", "speed_of_sound", [340.0, 3400.0], "P", 1e5, "W", 0.0)


def test_a_root_just_before_the_states_end():
    given = "C", real("C", "T", 380.0, "P", 1e5, "R", 0.72), "P", 1e5, "R", 0.72
    assert HAPropsSI("T", *given) == pytest.approx(380.0, abs=1e-3)


def test_a_heat_capacity_that_two_temperatures_share():
    # CoolProp gives 138.06 K for the room's own cp and RH.
    with pytest.raises(ValueError, match=r"T = 138\.0\d+ K and T = 298\.1"):
        HAPropsSI("T", "Cha", real("Cha", *ROOM), "P", 101325.0, "R", 0.5)


def percent_above_coolprop(key, T, p, humidity=("W", 0.0), **model):
    given = key, "T", T, "P", p, *humidity
    return 100.0 * (HAPropsSI(*given, **model) / real(*given) - 1.0)


@pytest.mark.parametrize("key", ["M", "K"])
def test_dry_transport_is_as_close_as_the_docs_say(key):
    """The limits are measured differences, rounded up: the test holds the page to them."""
    for low, p, limit in [(140.0, 1e3, 0.002), (140.0, 1e6, 0.002), (250.0, 1e7, 0.3)]:
        assert abs(percent_above_coolprop(key, np.linspace(low, 620.0, 20), p)).max() < limit
    assert 1.0 < abs(percent_above_coolprop(key, 200.0, 1e7)) < 1.3
    assert abs(percent_above_coolprop(key, 142.0, 6.8e6)) > 5.0
    assert abs(percent_above_coolprop(key, 300.0, 1e5)) < 1e-4


@pytest.mark.parametrize(
    ("T", "humidity", "percentages", "digits"),
    [
        (298.15, ("R", 0.5), [0.3, 0.2], 1),
        (353.15, ("R", 1.0), [9, 6], 0),
        (473.15, ("Y", 0.5), [25, 27], 0),
    ],
)
def test_moist_transport_differs_as_the_docs_say(T, humidity, percentages, digits):
    found = [percent_above_coolprop(key, T, 101325.0, humidity) for key in "MK"]
    assert [round(percent, digits) for percent in found] == percentages


@pytest.mark.parametrize("key", ["M", "K"])
def test_dry_transport_of_the_other_recipes_is_close_to_coolprop(key):
    def apart(T, p, transport="wilke"):
        return abs(percent_above_coolprop(key, T, p, model=f"rp1485(transport={transport!r})"))

    for low, p in [(250.0, 1e7), (200.0, 1e6), (200.0, 1e3)]:
        assert apart(np.linspace(low, 620.0, 20), p).max() < 1.0
    assert apart(142.0, 6.8e6) > 10.0
    assert apart(300.0, 1e5, "lemmon_jacobsen") < 1e-4


VIRIALS = "Baa Baw Bww Caaa Caaw Caww Cwww".split()
AUXILIARY = [*VIRIALS, *(f"d{key}" for key in VIRIALS), "Bm", "Cm", "hvirial"]
AUXILIARY += "hbaro_a hbaro_w f p_ws vbar_ws".split()


@pytest.mark.parametrize(
    ("T", "p", "W", "more"),
    [
        (270.0, 5e6, 1e-6, "kT psub_Ice g_Ice h_Ice s_Ice rho_Ice"),
        (273.16, 611.657, 0.0, "h_Ice s_Ice rho_Ice"),
        (300.0, 1e5, 0.01, "beta_H"),
        (450.0, 1e5, 0.3, "beta_H"),
        (550.0, 1e7, 0.1, "beta_H"),
    ],
)
def test_auxiliary_quantities(T, p, W, more):
    for key in AUXILIARY + more.split():
        value, unit = real_aux(key, T, p, W)
        # CoolProp takes water's virials at a small density, and not in the limit. That shows
        # more in colder air, as the docs say.
        assert HAProps_Aux(key, T, p, W) == (pytest.approx(value, rel=1e-4, abs=0), unit), key


def test_the_compressibility_of_liquid_is_that_of_water():
    water = PropsSI("isothermal_compressibility", "T", 300.0, "P", 1e5, "Water")
    assert HAProps_Aux("kT", 300.0, 1e5, 0.0)[0] == pytest.approx(water, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("baa", 300, 1e5, 0), "Did you mean 'Baa'"),
        (("h_Ice", 300, 1e5, 0), "no ice"),
        (("beta_H", 250, 1e5, 0), "in ice"),
        (("Baa", 25, 1e5, 0), "T must be"),
        (("Bm", 300, 1e5, np.nan), "finite"),
        (("f", [300, 310], 1e5, 0), "one state"),
    ],
)
def test_auxiliary_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        HAProps_Aux(*arguments)
