"""`--uncertainty`, in `calc` and `state`."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI

SENSOR = ("--uncertainty", "T=0.36F", "--uncertainty", "RH=2%")
STATE = ("state", "--T", "25C", "--RH", "50%", "--p", "1atm", "--models", "rp1485")


def dew_point_uncertainty():
    """In K, for 0.2 K and two points, from differences of HAPropsSI."""
    T, RH = 298.15 + np.array([0.1, -0.1, 0, 0]), 0.5 + np.array([0, 0, 0.001, -0.001])
    a, b, c, d = HAPropsSI("D", "T", T, "P", 101325.0, "R", RH)
    return np.hypot(a - b, 10.0 * (c - d))


def test_calc_puts_each_uncertainty_beside_its_property(cli):
    Path("log.csv").write_text("T [degC],RH [%]\n25,50\n25,0\n25,\n")
    run = cli("calc", "log.csv", "--p", "1atm", "--units", "ip", "--properties", "T_dp,T", *SENSOR)
    table = pd.read_csv(io.StringIO(run.out))
    assert list(table)[2:6] == ["T_dp [degF]", "u_T_dp [degF]", "T [degF]", "u_T [degF]"]
    expected = [1.8 * dew_point_uncertainty(), np.nan, np.nan]
    assert list(table["u_T_dp [degF]"]) == pytest.approx(expected, rel=1e-4, nan_ok=True)
    assert list(table["u_T [degF]"][:2]) == [0.36, 0.36]
    assert "u_T = 0.2 K, u_RH = 0.02" in run.err


def test_state_shows_them(cli):
    table = pd.read_csv(io.StringIO(cli(*STATE, *SENSOR, "--units", "engineering", "--csv").out))
    assert table["u_T_dp [degC]"][0] == pytest.approx(dew_point_uncertainty(), rel=1e-4)
    shown = cli(*STATE, "--properties", "T", "--uncertainty", "T=20mK").out
    assert "u_T [K]" in shown and "0.02" in shown


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("T", "T=0.2K"),
        ("T_dp=1K", "not an input here"),
        ("RH=2", "looks like percent"),
        ("T=-1K", "not negative"),
        ("p=1%", "percentage"),
        ("T=1bar", "not a unit"),
        ("T=0.2K,RH=2%", "once for each input"),
    ],
)
def test_a_bad_uncertainty_stops_before_any_output(cli, typed, words):
    Path("log.csv").write_text("T [degC],RH [%]\n25,50\n")
    for command in (STATE, ("calc", "log.csv", "--p", "1atm")):
        run = cli(*command, "--uncertainty", typed)
        assert (run.code, run.out) == (2, "") and words in " ".join(run.err.split())
