"""A researcher's daily work in a notebook."""

import pickle

import numpy as np
import pytest
from scipy import interpolate
from support import PLUGIN

from eos_models import ComposedModel, HelmholtzModel, ModelError, get_model, load_plugin, register
from eos_models.symbolic import spline

DENSE = {"T": 300.0, "p": 5e6, "W": 0.0}


def define(base=HelmholtzModel, **members):
    members = {"name": "mine", "__module__": __name__, **members}
    return type(base)("Mine", (base,), members)


def second_virial(**members):
    return define(B=-8e-6, residual_helmholtz=lambda self, T, rho, x: self.B * rho, **members)


@pytest.mark.parametrize("edit", ["attribute", "list", "method"])
def test_an_edit_after_first_use_never_mixes_two_models(edit):
    table = [1.0]
    cls = define(B=-8e-6, residual_helmholtz=lambda self, T, rho, x: table[0] * self.B * rho)
    model, expected = cls(), cls().state(**DENSE).to_frame()
    _ = model.state(**DENSE).Z
    if edit == "list":
        table[0] = 4.0
    else:
        setattr(
            cls,
            *{
                "attribute": ("B", -32e-6),
                "method": ("residual_helmholtz", lambda s, T, rho, x: -32e-6 * rho),
            }[edit],
        )
    assert model.state(**DENSE).to_frame().equals(expected)
    assert model.B == -8e-6
    assert cls().state(**DENSE).Z < expected.Z[0] - 0.04


def test_a_plugins_class_can_be_edited_and_its_file_loaded_again(plugin_file):
    load_plugin(plugin_file)
    old = get_model("van_der_waals")
    Z = old.state(**DENSE).Z
    type(old).a_air = 0.2
    new = get_model("van_der_waals")
    assert new.state(**DENSE).Z < Z - 0.01
    for model in (old, new):
        assert pickle.loads(pickle.dumps(model)).state(**DENSE).cp == model.state(**DENSE).cp
    plugin_file.write_text(PLUGIN.replace("0.1358", "0.1"))
    assert load_plugin(plugin_file) == ["van_der_waals"]
    assert get_model("van_der_waals").a_air == 0.1
    plugin_file.write_text(PLUGIN + "\nraise RuntimeError")
    with pytest.raises(ModelError):
        load_plugin(plugin_file)
    assert get_model("van_der_waals").a_air == 0.1


def test_a_cell_can_be_run_again_but_another_class_cannot_take_the_name():
    register(second_virial())
    register(second_virial(description="second edition"))
    assert get_model("mine").description == "second edition"
    with pytest.raises(ModelError, match="already registered"):
        register(second_virial(__module__="elsewhere"))


@pytest.mark.parametrize(
    ("members", "meant"),
    [
        ({"enhancment": "none"}, "enhancement"),
        ({"t_range": (250.0, 300.0)}, "T_range"),
        ({"saturation_curves": "lampinen"}, "saturation_curve"),
        ({"enhancement_facter": lambda self, T, p, ice: 1.0}, "enhancement_factor"),
    ],
)
def test_a_misspelt_member_is_caught(members, meant):
    with pytest.raises(ModelError, match=f"Did you mean '{meant}'"):
        register(second_virial(**members))


def test_a_similar_name_that_is_used_is_no_slip():
    register(
        define(
            gas_constants=1.0, residual_helmholtz=lambda s, T, rho, x: s.gas_constants * 1e-5 * rho
        )
    )
    assert get_model("mine").gas_constants == 1.0


@pytest.mark.parametrize(
    ("residual", "words"),
    [
        (lambda self, T, rho, x: np.log(rho) - 8e-6 * rho, "must vanish"),
        (lambda self, T, rho, x: 1.0 - 8e-6 * rho, "must vanish"),
        (lambda self, T, rho, x: 8.314 * T * 8e-6 * rho, "gives Z"),
        (lambda self, T, rho, x: 8.0 * rho, "gives Z"),
    ],
)
def test_what_is_no_residual_is_caught(residual, words):
    with pytest.raises(ModelError, match=words):
        register(define(residual_helmholtz=residual))


def test_a_vapour_pressure_in_the_wrong_unit_is_caught():
    def in_kilopascals(self, T, ice):
        return 0.6112 * np.exp(17.62 * (T - 273.15) / (T - 30.03))

    with pytest.raises(ModelError, match=r"vapour pressure of 3\.5"):
        register(define(ComposedModel, saturation_pressure=in_kilopascals))


KNOTS, B = (
    np.array([200.0, 250.0, 300.0, 350.0, 400.0]),
    1e-6 * np.array([-39.0, -19.5, -7.7, 0.5, 6.3]),
)


@pytest.mark.parametrize(
    "table",
    [
        interpolate.CubicSpline(KNOTS, B),
        interpolate.PchipInterpolator(KNOTS, B),
        interpolate.make_interp_spline(KNOTS, B),
        interpolate.InterpolatedUnivariateSpline(KNOTS, B),
        None,
    ],
    ids=lambda table: type(table).__name__,
)
def test_a_tabulated_virial_coefficient(table):
    plain = table or (lambda T: np.interp(T, KNOTS, B))
    traced = spline(table) if table else plain
    model = register(define(residual_helmholtz=lambda self, T, rho, x: traced(T) * rho))()
    T = np.linspace(201.0, 399.0, 12)
    state = model.state(T=T, p=1e6, W=0.0)
    assert state.Z - 1.0 == pytest.approx(plain(T) * state.rho / model.air_molar_mass, rel=1e-9)
    if table:
        assert model.state(T=450.0, p=1e6, W=0.0, errors="nan").status == "no_solution"
        with pytest.raises(ModelError, match=r"symbolic\.spline"):
            register(define(residual_helmholtz=lambda self, T, rho, x: table(T) * rho))
