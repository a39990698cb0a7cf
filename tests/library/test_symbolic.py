import numpy as np
import pytest

from eos_models.symbolic import BLOCK, Kernel, derivative, root

FORMULAS = [
    lambda x: np.exp(x) * np.log(x) / np.sqrt(1 + x**2),
    lambda x: x**x + 2.0**x + x**-1.5,
    lambda x: np.tanh(x) + np.arctan(x) * np.sin(x) - np.cos(x),
    lambda x: np.log1p(x) * np.expm1(-x),
]


@pytest.mark.parametrize("formula", FORMULAS)
def test_derivatives_match_the_complex_step(formula):
    x = np.linspace(0.2, 3.0, 2 * BLOCK + 3)
    slope = Kernel(lambda x: derivative(formula, x))
    assert np.allclose(slope(x), formula(x + 1e-30j).imag / 1e-30, 1e-11, 1e-13)
    assert slope(0.2) == pytest.approx(slope(x)[0], rel=1e-13)


def test_branches_and_undefined_values():
    kernel = Kernel(lambda x: np.where(x > 1.0, np.log(x - 2.0), 1.0 / x))
    assert np.array_equal(
        kernel(np.array([0.0, 0.5, 1.5, 3.0])), [np.inf, 2.0, np.nan, 0.0], equal_nan=True
    )
    assert kernel(0.0) == np.inf
    assert np.isnan(kernel(1.5))


def test_a_root_has_exact_derivatives():
    def cube_root(y):
        return root(lambda x: x**3 - y, 1.0)

    second = Kernel(lambda y: derivative(lambda y: derivative(cube_root, y), y))
    assert second(8.0) == pytest.approx(-2 / 9 * 8.0 ** (-5 / 3), rel=1e-10)
