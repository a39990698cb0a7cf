"""The IAPWS releases' check values, each to its last digit."""

import re
from functools import partial

import pytest
from support import check_values, to_last_digit

from eos_models import correlations, get_model
from eos_models.constants import AIR_MOLAR_MASS as M_A
from eos_models.constants import WATER_MOLAR_MASS as M_W
from eos_models.parts import lemmon_air
from eos_models.parts.published import iapws_humid_air as g8
from eos_models.parts.published import rp1485
from eos_models.symbolic import derivative, evaluate, exp, log
from eos_models.water import iapws95, ice
from eos_models.water.potentials import from_helmholtz

pytestmark = pytest.mark.usefixtures("extrapolating")


def at(function, point, by=()):
    """The function, differentiated by the arguments at those positions, at a point."""

    def differentiated(f, i, *args):
        return derivative(lambda x: f(*args[:i], x, *args[i + 1 :]), args[i])

    for position in by:
        function = partial(differentiated, function, position)
    return evaluate(lambda *args: [function(*args)], *point)[0]


def positions(suffix, *names):
    return [i for i, name in enumerate(names) for _ in range(suffix.count(name))]


def test_iapws95_helmholtz_function():
    parts = {
        "a0": lambda tau, delta: iapws95.ideal_part(tau) + log(delta),
        "ar": iapws95.residual_part,
    }
    for row in check_values("iapws_95_helmholtz"):
        name, _, suffix = row["quantity"].partition("_")
        point = 647.096 / float(row["T_K"]), float(row["rho_kg_per_m3"]) / 322.0
        assert at(parts[name], point, positions(suffix, "tau", "delta")) == to_last_digit(
            row["value"]
        ), row


def test_ice():
    for row in check_values("iapws_ice_ih"):
        point = T, p = float(row["T_K"]), float(row["p_Pa"])
        g = {
            s: at(ice.gibbs, point, positions(s, "T", "p"))
            for s in ("", "T", "p", "TT", "Tp", "pp")
        }
        values = {f"g_{s}".rstrip("_"): value for s, value in g.items()}
        h = g[""] - T * g["T"]
        values |= {
            "h": h,
            "f": g[""] - p * g["p"],
            "u": h - p * g["p"],
            "s": -g["T"],
            "cp": -T * g["TT"],
        }
        values |= {
            "rho": 1 / g["p"],
            "alpha": g["Tp"] / g["p"],
            "beta": -g["Tp"] / g["pp"],
            "kappa_T": -g["pp"] / g["p"],
        }
        values["kappa_s"] = (g["Tp"] ** 2 - g["TT"] * g["pp"]) / (g["p"] * g["TT"])
        assert values[row["quantity"]] == to_last_digit(row["value"]), row


def test_sublimation_and_melting():
    curves = correlations.iapws_ice, correlations.melting_pressure
    for curve, row in zip(curves, check_values("iapws_sublimation_melting"), strict=True):
        assert curve(float(row["T_K"])) == to_last_digit(row["p_Pa"])


def air(T, rho):
    return lemmon_air.helmholtz(T, rho / M_A) / M_A


def mixing(A, T, rho):
    air, water = rho * A / M_A, rho * (1 - A) / M_W
    return g8.R * T * air * water * g8.cross_terms(T, air, water) / rho


def test_lemmon_air():
    for row in check_values("iapws_lemmon_air_eos"):
        T, p = float(row["T_K"]), float(row["p_Pa"])
        # Above 1 GPa or below 130 K the model refuses, so solve the equation itself.
        rho = float(row["rho_mol_per_m3"]) * M_A
        for _ in range(3):
            state = evaluate(partial(from_helmholtz, air), T, rho)
            rho += (p - state[0]) * state[4] / (state[5] * state[6] ** 2)
        values = [rho / M_A, state[5] * M_A, state[4] * M_A, state[6]]
        assert values == [to_last_digit(text) for text in list(row.values())[2:]]


def test_virial_coefficients():
    for row in check_values("iapws_g11_15_virial"):
        virials = evaluate(rp1485.virials, float(row["T_K"]))
        values = dict(zip(rp1485.Virials._fields, virials, strict=True))
        values["C_aww"] = at(g8.C_aww, [float(row["T_K"])])  # RP-1485 has a variant.
        assert values[row["quantity"]] == to_last_digit(row["value"]), row


@pytest.mark.parametrize("table", [13, 14, 15])
def test_humid_air_helmholtz_function(table):
    def mixture(A, T, rho):
        return (
            A * air(T, A * rho) + (1 - A) * iapws95.helmholtz(T, (1 - A) * rho) + mixing(A, T, rho)
        )

    checked = 0
    for row in check_values(f"iapws_g8_10_table{table}"):
        A, T, rho = (float(row[key]) for key in ("A_kg_per_kg", "T_K", "rho_kg_per_m3"))
        name, suffix = re.fullmatch(r"([BC]_[aw]+|[^_]+)_?(.*)", row["quantity"]).groups()
        functions = {
            "f": (mixture, (A, T, rho), ("A", "T", "rho")),
            "fmix": (mixing, (A, T, rho), ("A", "T", "rho")),
            "fA": (air, (T, A * rho), ("T", "rho")),
            "fV": (iapws95.helmholtz, (T, (1 - A) * rho), ("T", "rho")),
            "B_aw": (g8.B_aw, (T,), ("T",)),
            "C_aaw": (g8.C_aaw, (T,), ("T",)),
            "C_aww": (g8.C_aww, (T,), ("T",)),
        }
        if name in functions:
            function, point, variables = functions[name]
            assert at(function, point, positions(suffix, *variables)) == to_last_digit(
                row["value"]
            ), row
            checked += 1
    assert checked == {13: 30, 14: 36, 15: 57}[table]


@pytest.mark.parametrize("name", ["iapws_humid_air", "best_estimate"])
def test_the_model_meets_table_13_and_saturates_at_its_states(name):
    model, rows = get_model(name), check_values("iapws_g8_10_table13")
    for T, nominal in (("200", 1.0), ("300", 1e5), ("400", 1e6)):
        printed = {row["quantity"]: row["value"] for row in rows if row["T_K"] == T}
        row = next(row for row in rows if row["T_K"] == T)
        q = 1 - float(row["A_kg_per_kg"])
        state = model.state(T=float(T), p=float(printed["p"]), q=q, supersaturated="metastable")
        values = {"h": state.h_ha, "s": state.s_ha, "cp": state.cp_ha, "w": state.speed_of_sound}
        assert values == {name: to_last_digit(printed[name]) for name in values}
        if model.name == "best_estimate" and T != "200":
            continue  # Air dissolves in its liquid; test_best_estimate.py has that.
        saturated = model.state(T=float(T), p=nominal, RH=1.0)
        assert 1 - saturated.q == to_last_digit(row["A_kg_per_kg"])
        assert saturated.rho == to_last_digit(row["rho_kg_per_m3"])


def test_virial_fugacity():
    def fugacity(T, p, x):
        virials = rp1485.virials(T)._replace(C_aww=g8.C_aww(T))
        return x * p * exp(virials.ln_fugacity_coefficient(p / (8.314462 * T), x))

    for row in check_values("iapws_g11_15_fugacity"):
        *point, printed = row.values()
        assert at(fugacity, list(map(float, point))) == to_last_digit(printed)
