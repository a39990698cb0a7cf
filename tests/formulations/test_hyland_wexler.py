"""ASHRAE's Tables 2 to 4 are in harness/test_tables.py."""

import numpy as np
import pytest
from support import largest, to_last_digit

import validation
from eos_models import get_model

pytestmark = pytest.mark.usefixtures("extrapolating")
AIR = get_model("hyland_wexler")


@pytest.mark.parametrize(
    ("T", "p", "printed"),
    [
        (173.15, 5e6, "1.820 0.007951 -135.547 -1.72380"),
        (273.15, 1e5, "1.0039 0.78846 9.602 0.04070"),
        (273.15, 5e6, "1.191 0.015331 -12.929 -1.15924"),
        (373.15, 1e6, "1.0295 0.11942 293.17 0.21676"),
        (373.15, 5e6, "1.1082 0.022073 132.42 -0.71331"),
        (423.15, 1e6, "1.0288 0.23281 1788.8 4.0478"),
        (473.15, 5e6, "1.116 0.0402 1113 1.642"),
    ],
)
def test_the_tables_of_1983(T, p, printed):
    state = AIR.state(T=T, p=p, RH=1.0, below_freezing="liquid" if T > 273 else "ice")
    values = [state.enhancement_factor, state.v, state.h / 1e3, state.s / 1e3]
    # Rounded as printed, each is within one unit.
    assert values == [to_last_digit(text, 1.5) for text in printed.split()]


def test_the_last_row_of_table_4_is_for_90_degrees():
    f = AIR.state(T=363.15, p=[1e5, 5e5, 1e6], W=0.0).enhancement_factor
    assert f == pytest.approx([1.0039, 1.0180, 1.0284], abs=5e-5)


# The two models' real differences, as found with an independent implementation, plus half.
@pytest.mark.parametrize(
    ("T", "p", "differences"),
    [
        ((233.15, 323.15), (6e4, 1.1e5), (2.5e-4, 6.6e-5, 8, 0.51, 9.3e-4, 0.004, 0.005)),
        ((173.15, 233.15), (1e4, 101325), (1.7e-3, 5e-5, 10, 0.05, 6.6e-4, 0.005, 0.001)),
        ((323.15, 473.15), (1e4, 101325), (2.9e-4, 6.4e-5, 340, 7.3, 5e-3, 0.003, 0.005)),
        ((173.15, 473.15), (2e5, 1e6), (1.9e-2, 1.2e-3, 1200, 29, 8.7e-3, 0.063, 0.022)),
        ((273.15, 473.15), (2e6, 5e6), (9e-3, 3.5e-3, 2400, 39, 6.9e-3, 0.23, 0.13)),
    ],
)
def test_agreement_with_hapropssi(T, p, differences):
    states = validation.grid(T=np.arange(T[0], T[1] + 1, 10.0), p=p, RH=[0.0, 0.5, 1.0])
    x_w = validation.compare("ideal_gas", states, "x_w")["reference_value"]
    states = states[(x_w <= 0.9).to_numpy()]
    saturation = validation.compare(AIR, states[states.RH == 1.0], "W")
    assert largest(saturation.rel_error) < 1.5 * differences[0]

    W = validation.compare("ideal_gas", states, "W")["reference_value"].to_numpy()
    names = ["v", "h_ha", "s_ha", "cp", "T_dp", "T_wb"]
    ours = AIR.state(T=states["T"], p=states.p, W=W, supersaturated="metastable")
    for name, limit in zip(names, differences[1:], strict=True):
        theirs = validation.compare("rp1485", states, name)
        usable = theirs.reference_value.notna() & ((theirs.status == "ok") | (name[0] != "T"))
        error = ours[name] - theirs.reference_value
        error = error / theirs.reference_value if name in ("v", "cp") else error
        assert largest(error[usable]) < 1.5 * limit if usable.any() else name == "T_dp", name
