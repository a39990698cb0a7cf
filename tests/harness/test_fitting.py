import numpy as np
import pytest

from eos_models import HelmholtzModel, get_model
from validation import fit_parameters, grid

R, M = 8.314462618, 0.02896546
DENSE = grid(T=300.0, p=np.linspace(1e6, 2e7, 12), W=0.0)
WIDE = grid(T=np.linspace(280.0, 340.0, 5), p=[1e6, 4e6, 8e6], W=0.0)


class Virial(HelmholtzModel):
    # The shortest parts, since each trial traces them. The density of dry gas needs none of them.
    enhancement, ideal_gas, condensed, saturation_curve = "none", "lampinen", "handbook", "huang"
    B, C, slope, curve, twin, decay = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0

    def residual_helmholtz(self, T, rho, x_w):
        B = self.B * np.exp(-self.decay / T) + self.twin + self.slope * T + self.curve * T**2
        return B * rho + self.C * rho**2 / 2


def measured(Z, states=WIDE):
    """States at the densities of perfect gases, with the pressures that Z(T, rho) gives."""
    rho = states.p / (R * states["T"])
    return states.assign(p=states.p * Z(states["T"], rho), rho=rho * M)


def fit(parameters, data, model=None, **options):
    model = model or Virial(air_molar_mass=M, gas_constant=R)
    return fit_parameters(model, parameters, data, "rho", data, **{"held_out": 0.0} | options)


AIR = measured(lambda T, rho: 1 - 8e-6 * rho + 1.5e-9 * rho**2)


def test_k_water_comes_out_near_one_half():
    states = grid(T=np.linspace(280.0, 440.0, 9), p=[1e6, 3e6, 5e6], RH=1.0)
    fit = fit_parameters("peng_robinson_mixture", {"k_water": 0.2}, states, "x_w")
    value, error = fit.parameters.loc["k_water", ["value", "standard_error"]]
    assert value == pytest.approx(0.5, abs=0.03) == fit.model.k_water
    assert 0.0 < error < 0.02
    held_out = fit.errors.set_index("sample").loc["held_out"]
    assert held_out.n == 7
    assert held_out.rms_after < held_out.rms_before / 5


def test_the_standard_error_is_that_of_a_mean():
    # A perfect gas's density is proportional to its molar mass, so the fit is a mean.
    states = grid(T=np.linspace(280.0, 330.0, 200), p=1e5, W=0.0)
    noise = np.random.default_rng(0).normal(0.0, 1e-3, 200)
    measured = states.assign(rho=get_model("ideal_gas").state(**states).rho * (1 + noise))
    fit = fit_parameters(
        "ideal_gas", {"air_molar_mass": 0.03}, measured, "rho", measured, held_out=0.0
    )
    value, error = fit.parameters.iloc[0][["value", "standard_error"]]
    assert value == pytest.approx(0.02896546 * (1 + noise.mean()), rel=5e-6)
    assert error == pytest.approx(0.02896546 * noise.std(ddof=1) / 200**0.5, rel=0.01)


def test_a_fit_that_cannot_work_says_why():
    dry = grid(T=[280.0, 300.0, 320.0], p=[1e6, 2e6], W=0.0)
    with pytest.raises(ValueError, match="cannot determine k_water"):
        fit_parameters("peng_robinson_pseudocritical", "k_water", dry, "rho")
    with pytest.raises(ValueError, match="scales="):
        fit_parameters("peng_robinson_pseudocritical", "k_water", dry, ["rho", "h"])
    with pytest.raises(ValueError, match="Did you mean 'k_water'"):
        fit_parameters("peng_robinson_pseudocritical", "kwater", dry, "rho")


def test_virial_coefficients_of_air_from_zero():
    start = Virial(ideal_gas="iapws")  # With the reference's molar mass.
    found = fit_parameters(start, ["B", "C"], DENSE, "rho", "iapws_humid_air", held_out=0.0)
    assert found.converged
    assert found.parameters.value.to_list() == pytest.approx([-7.90e-6, 1.54e-9], rel=0.01, abs=0)
    assert (found.parameters.standard_error < 0.05 * found.parameters.value.abs()).all()


@pytest.mark.parametrize(
    "start", [(0, 0), (1e-20, 1e-30), (1e-4, 0.0), (0.0, 1e-7), (-8e-6, 1.5e-9), (1e-2, 1e-4)]
)
def test_the_answer_does_not_depend_on_the_start(start):
    found = fit(dict(zip("BC", start, strict=True)), AIR)
    assert found.parameters.value.to_list() == pytest.approx([-8e-6, 1.5e-9], rel=1e-6, abs=0)


def test_a_parameter_that_has_no_effect_until_another_moves():
    data = measured(lambda T, rho: 1 - 3e-6 * np.exp(400 / T) * rho)
    values = fit(["B", "decay"], data).parameters.value
    assert values.to_list() == pytest.approx([-3e-6, -400.0], rel=1e-6, abs=0)


def test_correlated_parameters_have_the_errors_of_linear_regression():
    noise = np.random.default_rng(1).normal(0.0, 1e-5, len(WIDE))
    data = measured(lambda T, rho: 1 + (-1e-4 + 5e-7 * T - 6e-10 * T**2) * rho + noise)
    found = fit(["B", "slope", "curve"], data)
    # To first order, the relative error in density is the error in Z over d(rho Z)/d(rho).
    T, rho = data["T"].to_numpy(), data.rho.to_numpy() / M
    Z = data.p.to_numpy() / (rho * R * T)
    values, covariance = np.polyfit(T, (Z - 1) / rho, 2, w=rho / (2 * Z - 1), cov=True)
    errors = np.sqrt(np.diag(covariance))[::-1]
    assert (abs(found.parameters.value - values[::-1]) < 0.02 * errors).all()
    assert found.parameters.standard_error.to_list() == pytest.approx(errors, rel=0.01, abs=0)
    assert found.correlations.B.slope == pytest.approx(
        covariance[1, 2] / errors[0] / errors[1], 1e-5
    )
    assert "B and slope are strongly correlated" in found.message


def test_parameters_with_one_effect_are_named():
    with pytest.raises(ValueError, match="cannot determine B, twin:"):
        fit(["B", "C", "twin"], AIR)


@pytest.mark.parametrize("C", [0.0, 1e-9])
def test_a_bound_that_binds(C):
    with pytest.warns(UserWarning, match="C stopped at its bound, 1e-09"):
        found = fit({"B": 0.0, "C": C}, AIR, bounds={"C": (None, 1e-9)})
    fixed = fit("B", AIR, Virial(air_molar_mass=M, gas_constant=R, C=1e-9)).parameters.loc["B"]
    table = found.parameters
    assert (found.converged, found.model.C, table.at_bound.to_list()) == (True, 1e-9, [False, True])
    assert table.value.B == pytest.approx(fixed.value, abs=0.02 * fixed.standard_error)
    assert table.standard_error.B == pytest.approx(fixed.standard_error, rel=0.01, abs=0)
    assert np.isnan(table.standard_error.C)


def test_a_start_on_a_bound_that_does_not_bind():
    found = fit(["B", "C"], AIR, bounds={"B": (-1.0, 0.0), "C": (0.0, None)})
    assert found.parameters.value.to_list() == pytest.approx([-8e-6, 1.5e-9], rel=1e-6, abs=0)
    assert not found.parameters.at_bound.any()


@pytest.mark.parametrize(
    ("bounds", "cause"),
    [
        ({"B": (1.0, 2.0)}, "outside its bounds"),
        ({"B": (1.0, -1.0)}, "lowest, highest"),
        ({"B": 1.0}, "lowest, highest"),
        ({"b": (0.0, 1.0)}, "Did you mean 'B'"),
    ],
)
def test_bad_bounds(bounds, cause):
    with pytest.raises(ValueError, match=cause):
        fit("B", AIR, bounds=bounds)


class Fragile(Virial):
    """It has no state above 330 K if B is negative."""

    air_molar_mass, gas_constant = M, R

    def residual_helmholtz(self, T, rho, x_w):
        return np.where((T > 330.0) & (self.B < 0.0), np.nan, self.B) * rho


def test_a_fit_that_would_have_to_lose_states_is_not_converged():
    with pytest.raises(
        ValueError, match=r"did not converge.* lose 3 state\(s\), such as T = 340 K"
    ):
        fit("B", AIR, Fragile())
    with pytest.warns(UserWarning, match="did not converge"):
        assert not fit({"B": 1e-5}, AIR, Fragile(), errors="warn").converged


def test_states_that_the_start_cannot_answer_join_the_fit():
    data = measured(lambda T, rho: 1 + (1e-5 + 1e-5 * (T > 330.0)) * rho)
    poor, good = (fit({"B": start}, data, Fragile()) for start in (-1e-5, 1e-5))
    assert poor.errors.n[0] == len(data)
    assert poor.model.B == pytest.approx(good.model.B, abs=0.02 * good.parameters.standard_error.B)


def test_a_held_out_state_that_is_lost_is_reported():
    data = AIR[:13]  # Only the last is above 330 K.
    seed = next(s for s in range(99) if np.random.default_rng(s).permutation(13)[0] == 12)
    with pytest.warns(UserWarning, match="no answer for 1 of"):
        found = fit("B", data, Fragile(), held_out=0.25, seed=seed)
    assert found.errors.n_lost.to_list() == [0, 1]
