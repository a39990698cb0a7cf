"""The compiled back end gives what the other gives, and is used only when it should be."""

import gc
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import llvmlite.binding as llvm
import numpy as np
import pandas as pd
import pytest
from CoolProp.CoolProp import HAPropsSI
from support import using

import validation
from eos_models import (
    QUANTITIES,
    HelmholtzModel,
    PiecewiseModel,
    available_models,
    compat,
    get_model,
    processes,
)
from eos_models.compiled import machine
from eos_models.compiled.program import Program
from eos_models.models.ashrae import Ashrae
from eos_models.symbolic import Kernel
from eos_models.symbolic.expression import UNARY

SPECIAL = [0.0, -0.0, 1.0, -1.0, 0.5, np.pi, np.inf, -np.inf, np.nan, 1e-310, 1e300, -800.0, 800.0]
# Where the zero is arbitrary or a value can be zero, a difference is set against this size.
SIZES = {"h": 1e4, "u": 1e4, "s": 100.0, "condensate": 0.01}


def on_both(work):
    results = []
    for backend in ("numpy", "compiled"):
        with using(backend):
            results.append(work())
    return results


def assert_same(air, names, **inputs):
    slow, fast = on_both(lambda: air.state(errors="nan", **inputs).to_frame([*names, "status"]))
    assert list(fast.status) == list(slow.status)
    for name in names:
        size = SIZES.get(name.removesuffix("_ha"), 0.0)
        np.testing.assert_allclose(fast[name], slow[name], 1e-10, 1e-10 * size, err_msg=name)
    return slow


def wild_states(count=300):
    """Within and far beyond any range, with the exact edges."""
    rng = np.random.default_rng(14)
    T, p = rng.uniform(240.0, 660.0, count), 10.0 ** rng.uniform(2.5, 7.2, count)
    T[::2] = rng.uniform(250.0, 350.0, len(T[::2]))
    RH = np.where(rng.random(count) < 0.2, rng.integers(0, 2, count), rng.uniform(-0.1, 1.1, count))
    T[:6], p[6:10] = [273.16, 373.15, 647.096, np.nan, np.inf, 0.0], [0.0, -1.0, np.inf, np.nan]
    return {"T": T, "p": p, "RH": RH}


@pytest.mark.parametrize("name", UNARY)
def test_elementary_functions_are_numpys(name):
    rng, function = np.random.default_rng(0), getattr(np, name)
    x = [rng.uniform(-size, size, 3000) for size in (1e-3, 1.0, 4.0, 700.0)]
    x = np.concatenate([*x, 10.0 ** rng.uniform(-300, 300, 3000), SPECIAL])
    (ours,) = Program(Kernel(function), "d", "d").on_arrays(len(x), [x])
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(ours, function(x), rtol=4 * 2.0**-52, atol=3e-308)


@pytest.mark.parametrize("name", available_models())
def test_every_output_agrees(name, extrapolating):
    assert_same(get_model(name), QUANTITIES, **wild_states())


@pytest.mark.parametrize(
    ("pair", "options"),
    [
        *((pair, {}) for pair in ("T T_wb", "W h", "RH s", "T_dp v", "T_wb v", "RH T_dp")),
        ("T RH", {"below_freezing": "liquid"}),
        ("T W", {"supersaturated": "fog"}),
        ("W h", {"supersaturated": "fog"}),
    ],
)
def test_other_inputs_and_options_agree(pair, options, extrapolating):
    air, states = get_model("hyland_wexler"), wild_states()
    states["T"][10:30] = 473.15  # The end of its range, which a solved T must be inside on both.
    start = air.state(**states, errors="nan", supersaturated="metastable")
    given = {name: start[name] for name in pair.split()}
    found = assert_same(air, ["T", "h", "T_wb", "condensate"], p=states["p"], **given, **options)
    assert {"ok", "out_of_range", "missing"} <= set(found.status)


class Ornate(HelmholtzModel):
    def residual_helmholtz(self, T, rho, x_w):
        B = np.interp(T, [200.0, 300.0, 400.0], [-39e-6, -8e-6, 6e-6]) + 1e-6 * np.tanh(T / 300)
        B = B - 1e-5 * x_w * (T > 320.0) + np.where((T < 280) | (T > 340), 1e-7, 0.0)
        return np.log1p(B * rho) + 1e-9 * rho * np.cos(T) * np.arctan(x_w)


def test_plugins_mixtures_and_piecewise_models_agree(extrapolating):
    pieces = pd.DataFrame({"p_min": [1e4, 1e6], "p_max": [1e6, 5e6], "model": ["ashrae", "rp1485"]})
    flue_gas = get_model("peng_robinson_mixture", composition={"N2": 0.1, "CO2": 0.9})
    for air, status in (
        (Ornate(), "ok"),
        (PiecewiseModel(pieces), "not_covered"),
        (flue_gas, "dry_gas_condenses"),
    ):
        assert status in set(assert_same(air, ["h", "cp", "T_dp"], **wild_states()).status)


def test_a_state_does_not_depend_on_its_neighbours_or_its_strides(extrapolating):
    air, states = get_model("rp1485"), wild_states(61)
    with using("compiled"):
        together = air.state(**states, errors="nan").T_wb
        backwards = air.state(**{k: v[::-1] for k, v in states.items()}, errors="nan").T_wb
        rows = pd.DataFrame(states).to_dict("records")
        alone = [air.state(**row, errors="nan").T_wb for row in rows]
        assert air.state(T=np.empty((0, 3)), p=1e5, RH=0.5).h.shape == (0, 3)
    np.testing.assert_array_equal(backwards[::-1], together)
    np.testing.assert_array_equal(alone, together)


def outcome(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call()
        except ValueError as error:
            return type(error), str(error)
    return type(result), [str(w.message) for w in caught], pytest.approx(result, rel=1e-10)


@pytest.mark.parametrize("model", [None, "rp1485"])
def test_the_drop_in_gives_the_same_errors_and_warnings(model):
    wet = [0.01, 0.05]
    for call in (
        *(("H", "T", T, "P", 101325, "R", 0.5) for T in (300, np.float64(250), 700.0, np.nan, -1)),
        *(("H", "P", 1e5, "W", W, "T", 300.0) for W in (0.01, 0.05, wet, np.array(wet), [0.0], [])),
        *(("M", "T", T, "P", 1e5, "W", 0.0) for T in (140.0, 300.0, 620.0)),
        *((key, "T", 300.0, "P", 1e5, "R", RH) for key in "BDT" for RH in (0.0, 1.0, 1.1)),
        ("H", "T", True, "P", 1e5, "R", 0.5),
        ("H", "W", 0.01, "P", 1e5, "D", 280.0),
        ("H", [300.0], "T", "P", 1e5, "R", 0.5),
    ):
        slow, fast = on_both(lambda: outcome(lambda: compat.HAPropsSI(*call, model=model)))  # noqa: B023
        assert fast[:2] == slow[:2], call
        assert len(slow) == 2 or np.all(fast[2].expected == slow[2]), call


def test_the_compiled_drop_in_is_hapropssi():
    call = "B", "T", np.linspace(290.0, 330.0, 10), "P", 1e5, "R", 0.5
    with using("compiled"):
        assert compat.HAPropsSI(*call) == pytest.approx(HAPropsSI(*call), abs=1e-3)


def test_only_repeated_or_huge_work_is_compiled():
    def is_compiled(air, size):
        air.state(T=np.full(size, 300.0), p=1e5, RH=0.5)
        return bool(air._solver.programs._ready)

    with using("auto"):
        air = Ashrae()
        assert [is_compiled(air, 60_000) for _ in range(3)] == [False, False, True]
        assert is_compiled(Ashrae(), 3_000_000)
        inlet = (air := Ashrae()).state(T=np.full(10_000, 300.0), p=1e5, RH=0.2)
        processes.inject_water(inlet, T_water=290.0, RH=0.8)  # It solves many times over.
        assert max(air._solver.programs._work.values()) > 200_000
        assert not air._solver.programs._ready


def test_threads_may_compile_at_once_and_workers_give_the_serial_result():
    air, states = Ornate(), validation.grid(T=[280.0, 320.0], p=[1e5, 1e6], RH=[0.2, 0.9])
    with using("compiled"):
        with ThreadPoolExecutor(4) as pool:
            found = set(pool.map(lambda _: air.state(T=300.0, p=1e5, RH=0.5).T_wb, range(8)))
        request = "hyland_wexler", states, ["h", "T_dp"], "ideal_gas"
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            parallel = validation.compare(*request, executor=pool)
        pd.testing.assert_frame_equal(parallel, validation.compare(*request), check_exact=True)
    assert len(found) == 1


@pytest.mark.parametrize(("made", "checked"), [("numpy", "compiled"), ("compiled", "numpy")])
def test_a_baseline_made_on_one_passes_on_the_other(tmp_path, made, checked):
    with using(made):
        validation.write_baseline(tmp_path / "base.json", ["hyland_wexler"])
    with using(checked):
        result = validation.check_baseline(tmp_path / "base.json")
    assert result.passed, list(result.findings.message)


def test_a_model_without_ice_goes_on_working_in_the_warm():
    class NoIce(Ashrae):
        def saturation_pressure(self, T, ice):
            if ice:
                raise NotImplementedError("no ice")
            return super().saturation_pressure(T, ice)

    air, T = NoIce(), np.full(60_000, 300.0)
    with using("auto"):
        found = {air.state(T=T, p=1e5, RH=0.5).W[0] for _ in range(4)}
    assert found == {Ashrae().state(T=T, p=1e5, RH=0.5).W[0]}
    with using("compiled"), pytest.raises(NotImplementedError, match="no ice"):
        air.state(T=T, p=1e5, RH=0.5)


class Lifted(Ashrae):
    lift = 0.0

    def saturation_pressure(self, T, ice):
        return super().saturation_pressure(T, ice) + self.lift


def test_code_is_freed_with_its_model(quick_collection):
    def engines():
        return sum(type(item) is llvm.ExecutionEngine for item in gc.get_objects())

    alive, contexts = [], set(machine._contexts)
    for lift in (1.0, 2.0, 3.0):
        with using("compiled"):
            air = Lifted(lift=lift)
            # IAPWS-95 gives 3536.8 Pa.
            assert air.state(T=300.0, p=1e5, RH=1.0).p_w == pytest.approx(3536.8 + lift, abs=1.0)
        with_model = engines()
        del air
        gc.collect()
        alive.append(engines())
        assert alive[-1] < with_model
    assert len(set(alive)) == 1
    assert machine._contexts.keys() <= contexts


def test_models_share_a_solvers_code_and_keep_their_own_numbers():
    models = [Ashrae(air_molar_mass=molar_mass) for molar_mass in (0.004, 0.044)]
    for air in models:
        with using("compiled"):
            x_w = air.state(T=300.0, p=1e5, W=0.01).x_w
        assert x_w == pytest.approx(0.01 / (0.01 + 0.018015268 / air.air_molar_mass), rel=1e-4)
    light, heavy = (next(iter(air._solver.programs._ready.values()))._solver for air in models)
    assert light._code[0] is heavy._code[0]
