import numpy as np
import pandas as pd
import pytest
from seeded import given
from seeded import strategies as st

from eos_models import QUANTITIES, ModelError, RangeWarning, StateError, get_model
from eos_models.quantities import INPUTS

AIR = get_model("hyland_wexler")
GOOD = {"T": 293.15, "p": 101325.0, "RH": 0.5}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"RH": 50}, "looks like percent"),
        ({"T": 25}, "looks like Celsius"),
        ({"T": 313.15, "p": 101.325}, "looks like kPa"),
        ({"RH": -0.1}, "RH cannot be negative"),
        ({"RH": 1.001}, "at most 1"),
        ({"p": -1.0}, "p must be positive"),
        ({"p": 0}, "p must be positive"),
        ({"T": np.inf}, "T must be finite"),
        ({"T": "warm"}, "not text"),
        ({"T": "293.15"}, "not text"),
        ({"T": True}, "not bool"),
        ({"T": 1j}, "not complex"),
        ({"T": [[290.0], [291.0, 292.0]]}, "rectangular"),
        ({"T": [290.0, 291.0], "RH": [0.1, 0.2, 0.3]}, r"T has shape \(2,\)"),
        ({"RH": [0.5, 0.6, 1.7]}, "at element 2"),
        ({"RH": None}, "Too few"),
        ({"p": None}, "pressure p is missing"),
        ({"W": 0.01}, "Too many"),
        ({"RH": None, "W": 0.02}, r"at most W = 0\.0147"),
        ({"RH": None, "T": None, "W": 0.01, "T_dp": 280.0}, "not independent"),
        ({"RH": None, "Twb": 285.0}, "Did you mean 'T_wb'"),
        ({"RH": None, "cp": 1.2}, "output only"),
        ({"errors": "ignore"}, "Choose from: raise, nan"),
        ({"T": pd.Series([290.0], ["a"]), "RH": pd.Series([0.5], ["b"])}, "different indexes"),
    ],
)
def test_the_message_names_the_cause(change, words):
    with pytest.raises(StateError, match=words):
        AIR.state(**GOOD | change)


def test_misspelt_names_get_their_near_match():
    with pytest.raises(ValueError, match="Did you mean 'hyland_wexler'"):
        get_model("hyland_wexlr")
    with pytest.raises(AttributeError, match="Did you mean 'rho'"):
        _ = AIR.state(**GOOD).density
    with pytest.raises(ValueError, match="Did you mean 'T_wb'"):
        AIR.state(**GOOD).to_frame(["t_wb"])
    with pytest.raises(ModelError, match="Did you mean 'k_water'"):
        get_model("peng_robinson_mixture", kwater=0.4)


@pytest.mark.parametrize(
    "options",
    [
        {"composition": {"N2": 0.5}},
        {"composition": {"Xx": 1.0}},
        {"steam": "ideal"},
        {"k_water": np.nan},
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match=r"composition|Xx|steam|k_water"):
        get_model("peng_robinson_mixture", **options)


def test_empty_arrays_give_empty_results():
    state = AIR.state(T=np.array([]), p=1e5, RH=0.5)
    assert state.T_wb.shape == (0,)
    assert state.to_frame().shape == (0, len(QUANTITIES) + 1)


def test_bad_elements_leave_the_others_untouched():
    state = AIR.state(
        T=[293.15, np.nan, 293.15, -5.0], p=101325.0, RH=[0.5, 0.5, 2.0, 0.5], errors="nan"
    )
    assert list(state.status) == ["ok", "missing", "supersaturated", "invalid_input"]
    assert state.h[0] == pytest.approx(AIR.state(**GOOD).h, rel=1e-12)
    assert np.isnan(state.to_frame(QUANTITIES).iloc[1:]).all(axis=None)


def test_missing_data_is_no_error():
    assert np.isnan(AIR.state(**GOOD | {"T": np.nan}).h)


def test_out_of_range_answers_and_warns_once():
    with pytest.warns(RangeWarning, match="2 of 3 states") as caught:
        state = AIR.state(T=300.0, p=[1e5, 6e6, 8e6], RH=0.5)
        assert np.isfinite(state.rho).all()
    assert len(caught) == 1
    assert list(state.status) == ["ok", "out_of_range", "out_of_range"]


NUMBERS = st.floats() | st.floats(0.0, 2.0) | st.floats(100.0, 700.0) | st.floats(1e3, 1e7)


@pytest.mark.usefixtures("extrapolating")
@given(
    st.lists(st.sampled_from(INPUTS[1:]), min_size=2, max_size=2, unique=True),
    NUMBERS,
    NUMBERS,
    NUMBERS,
)
def test_any_numbers_give_a_true_state_or_a_state_error(names, a, b, p):
    try:
        state = AIR.state(p=p, **dict(zip(names, (a, b), strict=True)))
    except StateError as error:
        assert str(error)
        return
    if state.status != "missing":
        assert -1e-15 <= state.x_w <= 1.0  # An input is echoed, with its rounding error.
        assert AIR.T_limits[0] - 1e-5 <= state.T <= AIR.T_limits[1] + 1e-5
        assert state.rho >= 0.0
