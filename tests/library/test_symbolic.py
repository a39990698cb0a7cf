from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec

import numpy as np
import pytest

from eos_models.symbolic import BLOCK, Kernel, derivative, gradient, root
from eos_models.symbolic.batched import batches_of
from eos_models.symbolic.expression import apply, slot
from eos_models.symbolic.newton import root_of_pair
from eos_models.symbolic.operations import operations_of
from eos_models.symbolic.subformulas import set_apart, subformula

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


def test_a_gradient_matches_the_complex_step():
    def formula(x, y):
        return FORMULAS[0](x * y) * FORMULAS[1](x) + FORMULAS[2](y) ** 2

    x, y = np.linspace(0.2, 3.0, 9), np.linspace(2.0, 0.5, 9)
    slopes = Kernel(lambda x, y: tuple(gradient(formula, [x, y])))(x, y)
    expected = formula(x + 1e-30j, y).imag, formula(x, y + 1e-30j).imag
    assert np.allclose(slopes, np.array(expected) / 1e-30, 1e-11, 1e-13)


def test_a_long_formula_has_the_same_bits_on_few_states_as_on_many():
    def formula(x):
        terms = [np.where(x > 0.1 * n, np.log(x - 0.5) / n, np.exp(n * x)) for n in range(1, 65)]
        while terms[1:]:
            terms = [np.maximum(a, b) + b for a, b in zip(terms[::2], terms[1::2], strict=True)]
        return terms[0] * root(lambda y: y**3 - x, 1.0), x > 1.0, 2.0, x

    kernel, x = Kernel(formula), np.linspace(-1.0, 7.0, 1000)
    assert batches_of(operations_of(1, formula(slot(0))))
    few = kernel(x[::20])
    many = np.array(kernel(x))[:, ::20]
    assert np.array_equal(few, many, equal_nan=True)
    assert 0 < np.isnan(few[0]).sum() < 20
    # So many calls with a handful of states that the later ones take one state at a time.
    handfuls = np.hstack([kernel(part) for part in np.split(x[::20], 50)])
    assert np.array_equal(handfuls, many, equal_nan=True)


def test_threads_and_loops_never_share_a_table():
    def wide(x, count):
        terms = [np.exp(x / n) / n for n in range(1, count + 1)]
        while terms[1:]:
            terms = [a + b for a, b in zip(terms[::2], terms[1::2], strict=True)]
        return terms[0]

    def formula(count, x):
        return root(lambda y: wide(y, count) - wide(x, count), 1.0)

    counts, sizes = (32, 256), range(9, 129, 7)  # The second formula needs more room.
    kernels = [Kernel(partial(formula, count)) for count in counts]
    jobs = [(kernel, np.linspace(0.5, 2.0, size)) for kernel in kernels for size in sizes]
    with ThreadPoolExecutor(4) as pool:
        for (_, x), found in zip(jobs, pool.map(lambda job: job[0](job[1]), jobs), strict=True):
            assert found == pytest.approx(x, rel=1e-12)


def test_a_long_chain_and_a_number_as_a_condition_on_every_path():
    def formula(x):
        total = sum(x / n for n in range(1, 1001))
        return np.where(x - 2.0, np.minimum(total * 2.0, np.sqrt(x) * 30.0) + 1.0, -total)

    harmonic = 7.485470860550345  # H_1000
    for found in on_every_path(formula, np.array([1.0, 2.0, 9.0, np.nan])):
        expected = [2.0 * harmonic + 1.0, -2.0 * harmonic, 91.0, np.nan]
        assert found == pytest.approx(expected, rel=1e-13, nan_ok=True)


@pytest.mark.parametrize("name", ["divide", "power"])
def test_constants_fold_as_numpy_computes_them(name):
    numbers = [0.0, -0.0, 1.0, -8.0, 1 / 3, -2.0, 1e300, np.inf, -np.inf, np.nan]
    with np.errstate(all="ignore"):
        expected = getattr(np, name).outer(numbers, numbers)
    np.testing.assert_allclose([[apply(name, a, b) for b in numbers] for a in numbers], expected)


def test_a_handful_of_states_may_divide_by_zero_or_give_a_number_as_a_condition():
    quotient, both = Kernel(lambda x: 1.0 / x), Kernel(lambda a, x: a & (x > 0.0))
    for _ in range(40):
        assert list(quotient([0.0, -0.0, 2.0])) == [np.inf, -np.inf, 0.5]
        assert list(both([1.0, 0.0], 2.0)) == [1.0, 0.0]


def on_every_path(formula, *arrays):
    """The results on floats, on a few states, on many, and as machine code where there is some."""
    kernel, size = Kernel(formula), len(arrays[0])
    yield np.array([kernel(*map(float, state)) for state in zip(*arrays, strict=True)])
    yield kernel(*arrays)
    yield kernel(*(np.tile(array, 200) for array in arrays))[:size]
    if find_spec("llvmlite"):
        from eos_models.compiled.program import Program

        yield Program(kernel, "d" * len(arrays), "d").on_arrays(size, arrays)[0]


def sides_of_rectangle(difference, area):
    def excess(long, short):
        return long - short - difference, long * short - area

    return root_of_pair(excess, (1.0, 1.0))


def test_a_pair_of_roots_and_its_derivatives():
    difference, area = np.array([1.0, 0.1, 30.0, 2.0, 1.0]), np.array([6.0, 1.0, 5.0, 900.0, -4.0])
    radical = np.sqrt(np.where(area > 0.0, difference**2 + 4.0 * area, np.nan))

    def curvature(difference, area):
        def slope(area):
            return derivative(lambda area: sides_of_rectangle(difference, area)[0], area)

        return derivative(slope, area)

    for short in on_every_path(lambda *x: sides_of_rectangle(*x)[1], difference, area):
        assert short == pytest.approx((radical - difference) / 2.0, rel=1e-12, nan_ok=True)
    for second in on_every_path(curvature, difference, area):
        assert second == pytest.approx(-2.0 / radical**3, rel=1e-11, nan_ok=True)


def test_a_root_is_not_sought_past_a_turning_point():
    """x (3 - x)^2 rises to 4 at x = 1, falls, and reaches 5 only beyond x = 4."""

    def formula(y):
        return root(lambda x: x * (3.0 - x) ** 2 - y, 0.1)

    for x in on_every_path(formula, np.array([2.0, 5.0])):
        assert x == pytest.approx([2.0 - np.sqrt(3.0), np.nan], rel=1e-12, nan_ok=True)


def test_a_subformula_is_traced_once_and_has_exact_derivatives():
    calls = []

    @subformula
    def product(x, y):
        calls.append(x)
        return FORMULAS[0](x) * FORMULAS[1](x * y)

    x = np.linspace(0.2, 1.5, 5)
    shifted = x + 1e-30j
    expected = (FORMULAS[0](shifted**2) * FORMULAS[1](shifted**2 / (1.0 + shifted))).imag / 1e-30
    for slope in on_every_path(lambda x: derivative(lambda x: product(x * x, 1 / (1 + x)), x), x):
        assert slope == pytest.approx(expected, rel=1e-11)
    assert product(2.0, 0.5) == pytest.approx(FORMULAS[0](2.0) * FORMULAS[1](1.0), rel=1e-14)
    assert len(calls) == 1


def test_a_part_set_apart_keeps_its_value_and_its_slope():
    def formula(x):
        cube_root = set_apart(root(lambda y: y**3 - x, 1.0))
        return np.where(x > 1.0, set_apart(x * cube_root, given=[cube_root]), x)

    x = np.array([-1.0, 8.0, 0.5, 27.0])
    for value in on_every_path(formula, x):
        assert value == pytest.approx([-1.0, 16.0, 0.5, 81.0], rel=1e-13)
    for slope in on_every_path(lambda x: derivative(formula, x), x):
        assert slope == pytest.approx([1.0, 8.0 / 3.0, 1.0, 4.0], rel=1e-13)
