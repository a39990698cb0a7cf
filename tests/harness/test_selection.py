import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from support import ROOT, largest

from eos_models import (
    ComposedModel,
    ModelError,
    PiecewiseModel,
    RangeWarning,
    StateError,
    get_model,
    processes,
)
from validation import compare, load_selection, save_selection, select_models

T, P = (280.0, 330.0), (1e5, 3e6)
NARROW = (1e5, 3e5)  # HAPropsSI is slow to give T_dp, and the search asks at every step of p.


@pytest.fixture(scope="module")
def choice():
    models = ["ideal_gas", "hyland_wexler"]
    return select_models({"rho": "0.1%", "T_dp": 0.1}, T, NARROW, (0, 1), models, "coolprop")


def test_the_promise_holds_on_fresh_states(choice):
    assert len(choice) > 1 and list(choice.p_min[1:]) == list(choice.p_max[:-1])
    rng, n = np.random.default_rng(7), 4000
    states = {
        "T": rng.uniform(*T, n),
        "p": np.exp(rng.uniform(*np.log(NARROW), n)),
        "RH": rng.uniform(0, 1, n),
    }
    errors = compare(PiecewiseModel(choice), states, ["rho", "T_dp"])
    assert set(errors.status) <= {"ok", "reference_doubtful"}
    errors = errors[errors.status == "ok"]
    assert (
        0.9e-3
        < largest(errors[errors.property == "rho"].rel_error)
        <= choice.worst_rho.max()
        <= 1e-3
    )
    assert largest(errors[errors.property == "T_dp"].error) <= 0.1


def test_naming_hapropssi_gives_the_released_answer():
    stored = load_selection(ROOT / "tests" / "stored" / "selection_1.csv")
    request = {"rho": "0.3%"}, (278.15, 318.15), (1e5, 2e6)
    every = select_models(*request, reference="HAPropsSI")
    assert list(every.model) == ["ideal_gas", "lampinen", "hyland_wexler"]
    assert list(every.p_max) == [574600.0, 828700.0, 2e6]
    rows = select_models(*request, models=list(stored.model), reference="HAPropsSI")
    assert list(rows) == list(stored)
    assert (list(rows.model), list(rows.p_max)) == (list(stored.model), list(stored.p_max))
    assert list(rows.worst_rho) == pytest.approx(list(stored.worst_rho), rel=1e-4)


def test_a_boundary_is_found_to_one_percent():
    with pytest.warns(UserWarning, match="No model meets"):
        rows = select_models(
            {"rho": "0.3%"},
            T=(278.0, 318.0),
            p=(1e5, 2e6),
            models=["ideal_gas"],
            reference="coolprop",
        )
    edge = rows.p_max[0]
    assert 5e5 < edge < 6e5
    assert rows.model.isna().tolist() == [False, True]
    for p, within in ((edge, True), (1.01 * edge, False)):
        states = {"T": np.repeat([278.0, 318.0], 2), "p": p, "RH": [0.0, 1.0] * 2}
        assert (largest(compare("ideal_gas", states, "rho").rel_error) <= 3e-3) == within


def test_a_peak_at_the_edge_of_boiling_is_found():
    # At this pressure the error in cp peaks in a sharp corner, in the wettest air there is.
    T, RH = (260.0, 450.0), (0.05, 0.9)
    rows = select_models({"cp": "1%"}, T, (5.6e4, 5.7e4), RH, ["hyland_wexler"], "coolprop")
    edge = {"T": np.linspace(355.0, 362.0, 701), "p": 5.6e4, "RH": 0.9}
    assert rows.worst_cp[0] >= 0.998 * compare("hyland_wexler", edge, "cp").rel_error.abs().max()


class Bump(ComposedModel):
    """A perfect gas, but for an error in a narrow band of pressure and temperature."""

    name = "bump"

    def gas(self, T, p, x_w):
        gas = super().gas(T, p, x_w)
        return gas._replace(
            v=gas.v
            * (1 + 0.01 * np.exp(-((np.log(p / 3.55e5) / 0.03) ** 2) - ((T - 301.7) / 8) ** 2))
        )


@pytest.mark.filterwarnings("ignore:.*finer than the references")
def test_an_error_that_rises_and_falls_again():
    rows = select_models(
        {"rho": "0.1%"}, T, (1e5, 1e6), models=[Bump(), "ideal_gas"], reference="ideal_gas"
    )
    assert list(rows.model) == ["bump", "ideal_gas", "bump"]
    half_width = 0.03 * np.sqrt(np.log(10.0))
    assert [rows.p_min[1], rows.p_max[1]] == pytest.approx(
        3.55e5 * np.exp([-half_width, half_width]), rel=0.01
    )
    assert PiecewiseModel(rows).state(T=300.0, p=2e5, RH=0.5).status == "ok"
    with pytest.raises(ModelError, match="could not be rebuilt"):
        save_selection(rows, "unused.csv")


def test_it_says_what_it_cannot_promise():
    with pytest.warns(UserWarning, match="finer than the references agree"):
        rows = select_models(
            {"rho": "0.0001%"}, T, (1e5, 2e5), models=["rp1485"], reference="coolprop"
        )
    assert "Not independent" in rows.note[0]
    with pytest.warns(UserWarning, match="cannot be checked"):
        rows = select_models(
            {"viscosity": "5%"},
            T,
            (1e5, 2e5),
            RH=(0.5, 1.0),
            models=["rp1485"],
            reference="coolprop",
        )
    assert rows.model.isna().all()


def test_workers_give_the_same_selection():
    arguments = {"rho": "0.3%"}, T, P, (0, 1), ["ideal_gas", "hyland_wexler"]
    with ThreadPoolExecutor(2) as executor:
        pd.testing.assert_frame_equal(
            select_models(*arguments, executor=executor), select_models(*arguments)
        )


def test_joined_selections_keep_their_common_range_when_pickled():
    rows = {"p_min": [1e4, 1e5], "p_max": [1e5, 1e6], "model": ["ideal_gas", "rp1485"]}
    air = PiecewiseModel(pd.DataFrame(rows).assign(T_min=[250.0, 280.0], T_max=[350.0, 320.0]))
    assert pickle.loads(pickle.dumps(air)).T_range == air.T_range == (280.0, 320.0)


def test_a_selection_saves_and_loads(choice, tmp_path):
    save_selection(choice, tmp_path / "choice.csv")
    choice.to_csv(tmp_path / "plain.csv")
    air = PiecewiseModel(choice)
    for frame in (load_selection(tmp_path / "choice.csv"), pd.read_csv(tmp_path / "plain.csv")):
        assert PiecewiseModel(frame) == air
    assert pickle.loads(pickle.dumps(air)) == air
    choice.assign(format_version=3).to_csv(tmp_path / "newer.csv")
    with pytest.raises(ModelError, match="format version 3"):
        load_selection(tmp_path / "newer.csv")


def test_a_piecewise_model():
    rows = pd.DataFrame(
        {
            "p_min": [1e5, 5e5, 1e6],
            "p_max": [5e5, 1e6, 2e6],
            "model": ["ideal_gas", "hyland_wexler", None],
        }
    )
    air, inputs = PiecewiseModel(rows), {"h": 5e4, "RH": 0.5}
    expected = [
        get_model(name).state(p=p, **inputs).T_wb
        for name, p in (("ideal_gas", 5e5), ("hyland_wexler", 6e5))
    ]
    assert air.state(p=[5e5, 6e5], **inputs).T_wb == pytest.approx(expected, rel=1e-12)
    assert air.state(p=6e5, **inputs).T_wb == expected[1]
    for p in (9e4, 1.5e6):
        with pytest.raises(StateError, match="does not cover"):
            air.state(p=p, **inputs)
    (jump,) = air.jumps("rho").itertuples()
    below, above = (
        get_model(name).state(T=jump.T, p=5e5, RH=jump.RH).rho for name in rows.model[:2]
    )
    assert jump.jump == pytest.approx(above - below)


def test_a_process_across_a_boundary_warns():
    rows = {"p_min": [1e5, 5.7e5], "p_max": [5.7e5, 2e6], "model": ["ideal_gas", "hyland_wexler"]}
    air = PiecewiseModel(pd.DataFrame(rows))
    low, high = (air.state(T=300.0, p=p, RH=0.5) for p in (5.5e5, 6e5))
    assert processes.compress(low, p=5.6e5).work > 0.0
    for process, inlet, p in ((processes.compress, low, 6e5), (processes.throttle, high, 5.5e5)):
        with pytest.warns(RangeWarning, match="Use one of them for the whole process"):
            process(inlet, p=p)


def test_beyond_what_was_verified_a_piecewise_model_warns(choice):
    with pytest.warns(RangeWarning, match="280 to 330 K"):
        PiecewiseModel(choice).state(T=350.0, p=2e5, RH=0.5)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"tolerance": {"h": "1%"}}, "arbitrary zero"),
        ({"tolerance": {"rho": -1}}, "positive"),
        ({"tolerance": {}}, "A tolerance is like"),
        ({"T": (0.0, 60.0)}, "kelvins"),
        ({"p": (5e6, 1e5)}, "lowest, highest"),
        ({"RH": (0, 100)}, "not percent"),
    ],
)
def test_bad_input(change, words):
    with pytest.raises(ValueError, match=words):
        select_models(**{"tolerance": {"rho": "1%"}, "T": T, "p": P} | change)
