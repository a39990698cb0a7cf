"""The worked examples of ASHRAE and Lampinen are in harness/test_tables.py."""

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI

from eos_models import StateError, available_models, get_model, processes
from eos_models.errors import InputError

pytestmark = pytest.mark.usefixtures("extrapolating")
AIR = get_model("rp1485")
ROOM = AIR.state(T=298.15, p=101325.0, RH=0.5)
WITH_ENTHALPY = [name for name in available_models() if "h" in get_model(name).physics.offered]


def every_process(inlet, steamed_to=1.0):
    loads = {"sensible_heat": 9e3, "moisture": 1e-3}
    return [
        processes.heat(inlet, T=330.0, mass_flow=2.0),
        processes.heat(inlet, heat=5e3, mass_flow=2.0),
        processes.cool(inlet, T=280.0, mass_flow=2.0),
        processes.cool(inlet, T=265.0, bypass=0.2, mass_flow=2.0),
        processes.inject_water(inlet, T_water=290.0, RH=0.9, mass_flow=2.0),
        processes.inject_water(inlet, T_water=290.0, water=0.05, mass_flow=2.0),
        processes.inject_steam(inlet, T_steam=400.0, p_steam=1.5e5, RH=steamed_to, mass_flow=2.0),
        processes.room_load(inlet, **loads, mass_flow=2.0),
        processes.supply_air(inlet, **loads, T=293.0),
        processes.compress(inlet, p=8e5, T_cooler=303.15, efficiency=0.8, stages=2, mass_flow=2.0),
        processes.expand(inlet, p=8e4, efficiency=0.8, mass_flow=2.0),
    ]


@pytest.mark.parametrize("name", WITH_ENTHALPY)
def test_mass_and_energy_balances_close(name):
    air = get_model(name)

    def again(state):
        return air.state(T=state.T, p=state.p, W=state.W, supersaturated="fog")

    # Steaming to saturation takes three times the solves, so the next test alone does it.
    for process in every_process(air.state(T=np.array([298.15, 305.0]), p=101325.0, RH=0.5), 0.95):
        inlet, outlet = again(process.inlet), again(process.outlet)
        gained = process.heat + process.work + process.water_enthalpy
        assert process.mass_flow * (outlet.h - inlet.h) == pytest.approx(gained, abs=0.01)
        assert process.mass_flow * (outlet.W - inlet.W) == pytest.approx(process.water, abs=1e-12)


def test_targets_are_reached_and_floats_stay_floats():
    done = every_process(ROOM)
    assert (done[4].outlet.RH, done[6].outlet.RH) == pytest.approx((0.9, 1.0))
    assert done[6].outlet.condensate < 1e-12 < done[5].outlet.condensate
    assert done[8].inlet.T == pytest.approx(293.0, abs=1e-6)
    assert all(
        type(x) is float for p in done for x in (p.heat, p.work, p.water, p.mass_flow, p.outlet.T)
    )
    # Water at the wet bulb leaves the wet bulb as it is.
    assert processes.inject_water(ROOM, T_water=ROOM.T_wb, RH=1.0).outlet.T == pytest.approx(
        ROOM.T_wb, abs=1e-6
    )


def test_a_dry_coil_and_its_bypass():
    coil = processes.cool(ROOM, T=290.0, bypass=0.25)
    assert coil.condensate == 0.0
    assert (coil.outlet.T - 290.0) / (ROOM.T - 290.0) == pytest.approx(0.25, abs=1e-3)


def test_mixing_saturated_streams_makes_fog():
    cold, warm = (AIR.state(T=T, p=101325.0, RH=1.0) for T in (275.0, 315.0))
    mixed = processes.mix([cold, warm], [1.0, 3.0]).outlet
    assert mixed.condensate > 0.0
    again = AIR.state(T=mixed.T, p=101325.0, W=(cold.W + 3 * warm.W) / 4, supersaturated="fog")
    assert again.h == pytest.approx((cold.h + 3 * warm.h) / 4)


def test_compression_against_hapropssi():
    result = processes.compress(ROOM, p=8e5, T_cooler=303.15)
    T = HAPropsSI("T", "P", 8e5, "S", ROOM.s, "W", ROOM.W)
    assert result.work == pytest.approx(
        HAPropsSI("H", "T", T, "P", 8e5, "W", ROOM.W) - ROOM.h, rel=1e-6
    )
    assert result.condensate == pytest.approx(
        ROOM.W - HAPropsSI("W", "T", 303.15, "P", 8e5, "R", 1), rel=1e-6
    )
    assert result.pressure_dew_point == pytest.approx(303.15)
    assert result.discharge.T_dp == pytest.approx(
        HAPropsSI("D", "T", T, "P", 8e5, "W", ROOM.W), abs=1e-3
    )


@pytest.mark.parametrize(
    ("process", "options", "words"),
    [
        (processes.heat, {"T": 280.0}, "Use cool"),
        (processes.heat, {}, "exactly one of"),
        (processes.heat, {"T": 300.0, "mass_flow": -1}, "must be positive"),
        (processes.cool, {"T": 310.0}, "Use heat"),
        (processes.cool, {"T": 280.0, "bypass": 15}, "from 0 to 1"),
        (processes.inject_water, {"T_water": 290.0, "RH": 0.2}, "No amount"),
        (processes.inject_water, {"T_water": 290.0, "T_dp": 297.0}, "saturates before"),
        (processes.inject_water, {"T_water": 390.0, "water": 1e-3}, "boils"),
        (processes.inject_steam, {"T_steam": 380.0, "W": 0.001}, "already holds"),
        (processes.supply_air, {"sensible_heat": 1e3, "T": 305.0}, "cannot meet"),
        (processes.supply_air, {"sensible_heat": 1e2, "moisture": 0.1, "T": 290.0}, "Even dry air"),
        (processes.supply_air, {"sensible_heat": 1e3, "T": 280.0}, "supersaturated"),
        (processes.compress, {"p": 8.0}, "below the inlet"),
    ],
)
def test_impossible_processes_are_refused(process, options, words):
    with pytest.raises(StateError, match=words):
        process(ROOM, **options)


def test_streams_must_share_a_pressure():
    with pytest.raises(StateError, match="one pressure"):
        processes.mix([ROOM, AIR.state(T=300.0, p=2e5, RH=0.5)], [1, 1])


def test_the_psychrometer_against_lampinens_equation_42():
    # That form has a constant heat capacity, 0.1 % below the film's here.
    air = get_model("lampinen").state(T=293.15, p=1e5, p_w=620.0)
    for lewis, t_wick in ((1.151, 9.969), (1.0, 10.268)):
        assert processes.psychrometer_reading(air, lewis=lewis) - 273.15 == pytest.approx(
            t_wick, abs=0.01
        )


@pytest.mark.parametrize("phase", ["ice", "liquid"])
def test_the_psychrometer_both_ways(phase):
    T, RH = (
        np.array([255.0, 276.0, 300.0, 300.0, 300.0, 420.0]),
        np.array([0.5, 0.3, 0.0, 0.6, 1.0, 0.05]),
    )
    air = AIR.state(T=T, p=9e4, RH=RH, below_freezing=phase)
    reading = processes.psychrometer_reading(air)
    back = processes.psychrometer_state(AIR, T=T, T_wick=reading, p=9e4, below_freezing=phase)
    assert back.RH == pytest.approx(RH, abs=1e-8)
    with pytest.raises(StateError, match="colder than even dry air"):
        processes.psychrometer_state(AIR, T=320.0, T_wick=275.0, p=1e5)


def test_a_coil_frosts_whatever_the_convention_for_rh():
    inlet = AIR.state(T=275.15, p=101325.0, RH=0.9, below_freezing="liquid")
    coil = processes.cool(inlet, T=263.15)
    assert coil.heat == pytest.approx(-18775.0, abs=1.0)
    assert coil.outlet.W == pytest.approx(
        HAPropsSI("W", "T", 263.15, "P", 101325, "R", 1), rel=1e-5
    )
    assert (coil.outlet.below_freezing, round(coil.outlet.RH, 2)) == ("liquid", 0.91)


def test_a_coil_through_a_weather_year():
    year = AIR.state(T=np.array([300.0, 270.0, np.nan]), p=101325.0, RH=0.6)
    with pytest.raises(StateError, match=r"T = 283 K is warmer than the air at element 1\. Use"):
        processes.cool(year, T=283.0)
    hot = processes.cool(AIR.state(T=300.0, p=101325.0, RH=0.6), T=283.0).heat
    marked, passed = (
        processes.cool(year, T=283.0, **o) for o in ({"errors": "nan"}, {"colder_air": "pass"})
    )
    assert marked.heat == pytest.approx([hot, np.nan, np.nan], nan_ok=True)
    assert list(marked.outlet.status) == ["ok", "impossible_process", "missing"]
    assert passed.heat == pytest.approx([hot, 0.0, np.nan], nan_ok=True, abs=1e-6)
    assert (passed.outlet.T[1], passed.condensate[1]) == (270.0, 0.0)


@pytest.mark.parametrize(
    ("process", "options"),
    [
        (processes.heat, {"T": [310.0, 280.0]}),
        (processes.heat, {"T": 310.0, "mass_flow": [1.0, -1.0]}),
        (processes.compress, {"p": [5e5, 5e4], "T_cooler": 300.0}),
        (processes.throttle, {"p": [5e4, 5e5]}),
        (processes.inject_water, {"T_water": 290.0, "RH": [0.8, 0.2]}),
        (processes.inject_water, {"T_water": [290.0, 390.0], "water": 1e-3}),
        (processes.inject_steam, {"T_steam": [380.0, 700.0], "water": 1e-3}),
        (processes.room_load, {"sensible_heat": 1e3, "moisture": [0.0, -1.0]}),
        (processes.supply_air, {"sensible_heat": 1e3, "T": [295.0, 305.0]}),
    ],
)
def test_a_refused_element_spoils_no_other(process, options):
    with pytest.raises(StateError, match="element 1"):
        process(ROOM, **options)
    first = process(ROOM, **{name: np.ravel(value)[0] for name, value in options.items()})
    both = process(ROOM, **options, errors="nan")
    assert both.outlet.h == pytest.approx([first.outlet.h, np.nan], nan_ok=True)
    assert both.outlet.status[1] not in ("ok", "out_of_range")


def test_throttling_gives_the_atmospheric_dew_point():
    line = AIR.state(T=298.15, p=8e5, T_dp=276.15)
    free = processes.throttle(line, p=101325.0).outlet
    assert free.T == pytest.approx(HAPropsSI("T", "P", 101325, "H", line.h, "W", line.W), abs=1e-3)
    assert free.T_dp == pytest.approx(HAPropsSI("D", "T", 296, "P", 101325, "W", line.W), abs=2e-3)


def test_steam_must_be_at_the_airs_pressure():
    assert processes.inject_steam(ROOM, T_steam=373.15, water=1e-3).water == 1e-3
    for steam in ({"T_steam": 373.15}, {"T_steam": 500.0, "p_steam": 2e5}):
        with pytest.raises(StateError, match="cannot enter"):
            processes.inject_steam(AIR.state(T=330.0, p=8e5, RH=0.1), **steam, water=1e-3)


def test_dry_air_expands_as_coolprop_has_it():
    inlet = get_model("rp1485").state(T=330.0, p=4e5, W=0.0)
    turbine = processes.expand(inlet, p=1e5, efficiency=0.8, mass_flow=2.0)
    h, s = (PropsSI(key, "T", 330.0, "P", 4e5, "Air") for key in "HS")
    work = 0.8 * (PropsSI("H", "P", 1e5, "S", s, "Air") - h)
    # The report's entropy is not quite that of Lemmon's equation.
    assert turbine.work == pytest.approx(2.0 * work, rel=1e-3)
    assert turbine.outlet.T == pytest.approx(PropsSI("T", "P", 1e5, "H", h + work, "Air"), abs=0.1)


@pytest.mark.parametrize(("p", "freezes"), [(2.5e5, False), (1e5, True)])
def test_an_expansion_condenses_or_freezes_water_reversibly(p, freezes):
    inlet = get_model("hyland_wexler").state(T=310.0, p=4e5, RH=0.95)
    turbine = processes.expand(inlet, p=p)
    outlet = turbine.outlet
    assert (outlet.T < 273.16, outlet.condensate > 0.0, turbine.work < 0.0) == (freezes, True, True)
    assert (outlet.s, outlet.W) == pytest.approx((inlet.s, inlet.W))
    back = processes.compress(outlet, p=4e5)
    assert (back.outlet.T, back.work) == pytest.approx((310.0, -turbine.work))
    assert processes.expand(inlet, p=p, efficiency=0.0).outlet.T == pytest.approx(
        processes.throttle(inlet, p=p).outlet.T
    )
    with pytest.raises(StateError, match="Use compress"):
        processes.expand(inlet, p=5e5)


def test_streams_of_different_dry_gases_are_not_mixed():
    gases = [get_model("peng_robinson_mixture", composition={gas: 1.0}) for gas in ("N2", "Ar")]
    with pytest.raises(InputError, match="one dry gas; one is N2, and another is Ar"):
        processes.mix([gas.state(T=300.0, p=1e5, W=0.005) for gas in gases], [1.0, 1.0])
