from itertools import combinations

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI as real

from eos_models import RangeWarning, get_model
from eos_models.compat import KEYS, HAPropsSI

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
        ("H", "T", 300.0, "W", 0.01, "R", 0.5),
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
