from pathlib import Path

import numpy as np
import psychrolib
import pytest
from CoolProp.CoolProp import HAPropsSI
from matplotlib.figure import Figure

from eos_models import ModelError, StateError, get_model, processes
from eos_models.charts import mollier_diagram, psychrometric_chart
from eos_models.charts.gases import DEFAULT_MODEL, model_for

AIR = get_model("rp1485")


def axes():
    return Figure().add_subplot()


def line_called(ax, start):
    return next(line for line in ax.lines if line.get_label().startswith(start)).get_data()


@pytest.mark.parametrize("p", [6e4, 101325.0, 5e6])
def test_the_saturation_line_is_the_models(p):
    ax = psychrometric_chart(AIR, p, ax=axes())
    t, W = line_called(ax, "saturation")
    assert W == pytest.approx(1e3 * HAPropsSI("W", "T", t + 273.15, "P", p, "R", 1.0), rel=1e-5)
    assert "50%" in [text.get_text() for text in ax.texts]
    assert "°C" in ax.get_xlabel()
    assert "g/kg" in ax.get_ylabel()


def test_an_overlay_shows_the_enhancement_factor():
    ax = psychrometric_chart(AIR, 1e6, overlay="ideal_gas", ax=axes())
    real, ideal = (
        np.interp(20.0, *line_called(ax, label)) for label in ("saturation", "ideal_gas")
    )
    assert real / ideal == pytest.approx(
        AIR.state(T=293.15, p=1e6, W=0.0).enhancement_factor, rel=1e-3
    )


def test_each_line_of_an_overlay_has_one_round_humidity_or_enthalpy():
    ax = psychrometric_chart("ideal_gas", 1e6, overlay=AIR, ax=axes())
    humidities, enthalpies = [], []
    for twin in (line for line in ax.lines if (line.get_ls(), line.get_lw()) == (":", 1.1)):
        t, W = twin.get_xydata()[[1, len(twin.get_xdata()) // 2, -2]].T
        RH, h = (HAPropsSI(key, "T", t + 273.15, "P", 1e6, "W", W / 1e3) for key in "RH")
        if np.ptp(RH) < 1e-4:
            humidities.append(RH[0])
        elif np.isfinite(t).all():
            assert h == pytest.approx(round(h[0], -3), abs=1.0)
            enthalpies.append(h[0])
    assert humidities[:9] == pytest.approx(np.arange(1, 10) / 10, abs=1e-4)
    assert len(enthalpies) > 5 and np.all(np.diff(enthalpies) > 0.0)


def test_molliers_isotherm_at_freezing_is_flat_and_paths_are_drawn():
    coil = processes.cool(AIR.state(T=300.0, p=101325.0, RH=0.6), T=283.0)
    frost = AIR.state(T=273.15, p=101325.0, RH=[0.1, 0.9])
    ax = mollier_diagram(AIR, states={"0 C": frost}, processes=coil, ax=axes())
    assert ax.lines[-1].get_ydata() == pytest.approx([0.0, 0.0], abs=0.01)
    (arrow,) = (text for text in ax.texts if getattr(text, "arrow_patch", None))
    assert arrow.xy[0] == pytest.approx(1e3 * coil.outlet.W)


def test_a_state_at_another_pressure_is_refused():
    with pytest.raises(StateError, match="does not belong"):
        psychrometric_chart(AIR, states=AIR.state(T=300.0, p=8e5, RH=0.5), ax=axes())


@pytest.mark.parametrize(
    ("name", "start"), [("c.png", b"\x89PNG"), ("c.pdf", b"%PDF"), ("c.svg", b"<?xml")]
)
def test_the_command(cli, name, start):
    states = "--state", "T=86F,RH=50%,label=$in", "--state", "T=20C,W=8g/kg", "--path"
    assert cli("chart", "--altitude", "1500m", "--units", "ip", *states, "--out", name).code == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize("draw", [psychrometric_chart, mollier_diagram])
def test_the_axes_widen_for_states_and_paths(draw, recwarn):
    coil = processes.cool(AIR.state(T=353.15, p=101325.0, W=0.08), T=290.0)
    others = AIR.state(T=[243.15, 275.0], p=101325.0, W=[1e-4, 0.04], supersaturated="fog")
    ax = draw(AIR, states=iter([others]), processes=iter([coil]), ax=axes())
    points = np.concatenate([line.get_xydata() for line in ax.lines if line.get_marker() == "o"])
    assert ax.viewLim.count_contains(points) == len(points) == 4
    assert not recwarn.list


def test_limits_that_are_given_stay_and_cut_the_arrow():
    coil = processes.cool(AIR.state(T=333.15, p=101325.0, W=0.01), T=295.0)
    with pytest.warns(UserWarning, match="off the chart"):
        ax = psychrometric_chart(AIR, T=(273.15, 313.15), W_max=0.02, processes=coil, ax=axes())
    assert [*ax.get_xlim(), *ax.get_ylim()] == pytest.approx([0.0, 40.0, 0.0, 20.0])
    (arrow,) = filter(None, (getattr(text, "arrow_patch", None) for text in ax.texts))
    assert arrow.get_clip_box().bounds == ax.bbox.bounds


def test_the_legend_does_not_hide_a_state():
    fog = AIR.state(T=268.0, p=101325.0, W=0.035, supersaturated="fog")
    ax = psychrometric_chart(AIR, states=fog, ax=axes())
    assert not ax.get_legend().get_window_extent().overlaps(ax.bbox)


def test_the_inch_pound_title_and_datum():
    psychrolib.SetUnitSystem(psychrolib.IP)
    ax = psychrometric_chart(AIR, units="ip", ip_datum=True, ax=axes())
    assert "14.696 psia" in ax.get_title()
    labels = [text for text in ax.texts if text.get_color() == "0.4"]
    assert len(labels) > 5
    for label in labels:
        t, grains = label.get_position()
        # The handbook's perfect gases are within 0.1 Btu/lb of real air here.
        assert float(label.get_text()) == pytest.approx(
            psychrolib.GetMoistAirEnthalpy(t, grains / 7000), abs=0.1
        )
    with pytest.raises(StateError, match="I-P units"):
        psychrometric_chart(AIR, ip_datum=True, ax=axes())


def test_the_command_widens_and_takes_a_gauge_pressure_and_the_datum(cli):
    options = "--p 30psig --ambient 14.5psi --units ip --ip-datum --state h=2Btu/lb,W=0 -o c.svg"
    assert cli("chart", *options.split()) == (0, "", "Wrote c.svg.\n")
    picture = Path("c.svg").read_text()
    assert "44.5 psia" in picture
    assert "dry air at 0 °F" in picture


def test_a_composition_makes_the_model_and_the_overlay_for_that_gas():
    cubics = {"model": "peng_robinson_mixture", "overlay": "soave_redlich_kwong"}
    ax = psychrometric_chart(**cubics, composition={"CH4": 1.0}, ax=axes())
    p_w = 2339.2  # Pa at 20 C, from the steam tables
    perfect = 1e3 * (18.015 / 16.043) * p_w / (101325.0 - p_w)
    for label in ("saturation", "soave"):  # The enhancement factor adds under 1 %.
        assert np.interp(20.0, *line_called(ax, label)) == pytest.approx(perfect, rel=0.01)


@pytest.mark.parametrize(
    ("composition", "name"),
    [(None, "rp1485"), ({"N2": 0.79, "O2": 0.21}, "rp1485"), ({"N2": 1.0}, "best_estimate")],
)
def test_the_default_model_suits_the_gas(composition, name):
    assert model_for(DEFAULT_MODEL, composition).name == name


@pytest.mark.parametrize("draw", [psychrometric_chart, mollier_diagram])
def test_another_gas_is_refused_or_warned_of(draw):
    argon = get_model("peng_robinson_mixture", composition={"Ar": 1.0})
    for models in ({"model": "ashrae"}, {"model": argon}, {"overlay": "ashrae"}):
        with pytest.raises(ModelError, match="cannot take N2"):
            draw(**models, composition={"N2": 1.0}, ax=axes())
    with pytest.warns(UserWarning, match="The chart is of air") as caught:
        draw("ashrae", overlay=argon, states=argon.state(T=293.15, p=101325.0, RH=0.5), ax=axes())
    assert [str(warning.message).partition("but ")[2] for warning in caught] == [
        "a state on it is of Ar.",
        "its overlay is of Ar.",
    ]


def test_the_axes_of_another_gas_do_not_say_air():
    ax = mollier_diagram("peng_robinson_mixture", composition={"CO2": 1.0}, ax=axes())
    assert "of dry gas" in ax.get_xlabel() and "of dry gas" in ax.get_ylabel()
