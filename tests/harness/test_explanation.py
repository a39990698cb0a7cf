import pandas as pd
import pytest
from support import largest

from eos_models import PiecewiseModel, get_model
from validation import audit_consistency, error_budget, grid

PARTS = ["saturation_curve", "enhancement_factor", "ideal_gas", "real_gas"]
STATES = grid(T=[260.0, 320.0], p=[1e5, 1e6], RH=[0.5, 1.0])
NAMES = ["rho", "W", "h", "s", "T_dp"]


def test_the_budget_sums_to_the_error():
    pieces = PiecewiseModel(
        pd.DataFrame(
            {"p_min": [1e4, 5e5], "p_max": [5e5, 2e6], "model": ["ashrae", "hyland_wexler"]}
        )
    )
    budget = error_budget(["ideal_gas", pieces], STATES, NAMES)
    assert budget[[*PARTS, "remainder"]].sum(axis=1).to_numpy() == pytest.approx(
        budget.error.to_numpy()
    )
    assert largest(budget.remainder / budget.reference_value) < 1e-5


@pytest.mark.parametrize(
    ("option", "part"),
    [
        ({"saturation_curve": "lampinen"}, "saturation_curve"),
        ({"enhancement": "poynting"}, "enhancement_factor"),
        ({"ideal_gas": "hyland_wexler", "gas_constant": 8.314462618}, "ideal_gas"),
        ({"equation": "hyland_wexler"}, "real_gas"),
    ],
)
def test_a_swapped_part_gets_all_the_blame(option, part):
    budget = error_budget(get_model("ideal_gas", **option), STATES, NAMES, reference="ideal_gas")
    assert largest(budget.error) > 1.0
    assert budget[part].to_numpy() == pytest.approx(budget.error.to_numpy(), rel=1e-5, abs=1e-5)


def test_the_audit_rediscovers_hapropssis_entropy_defect():
    consistent = "rp1485(entropy='consistent')"
    audit = (
        audit_consistency(["coolprop", consistent, "ideal_gas"])
        .set_index(["model", "check", "T", "W"])
        .sort_index()
    )
    deviation = audit.deviation
    assert deviation["coolprop", "entropy", 473.0, 0.25] == pytest.approx(-0.034, abs=0.002)
    assert deviation["coolprop", "entropy", 353.15, 0.5] == pytest.approx(-0.006, abs=0.001)
    assert abs(deviation["coolprop", "entropy", 298.15, 0.0]) < 1e-5
    assert largest(deviation[consistent, "entropy"]) < 2e-5
    assert audit.loc["coolprop"].loc[["cp", "low_pressure"]].consistent.all()
    assert audit.consistent.notna().all()
    # Saturated steam at 150 C has Z = 0.957, which a perfect gas cannot square with its p_ws.
    assert abs(deviation["coolprop", "clausius_clapeyron", 298.15, 0.01]) < 1e-3
    assert abs(deviation["coolprop", "clausius_clapeyron", 253.15, 0.0005]) < 1e-3
    assert deviation["ideal_gas", "clausius_clapeyron", 423.15, 0.2] > 0.02
