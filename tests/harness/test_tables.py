import pytest
from support import ROOT

from eos_models import available_models
from validation import compare_tables, rank_transport, summarize_tables

# How many values of each table its own model must meet. Exclusions cannot grow unnoticed.
CHECKED = {
    "ashrae_table1_standard_atmosphere": 30,
    "ashrae_table2_saturated_moist_air": 1572,
    "ashrae_table3_saturated_water": 1412,
    "ashrae_table4_enhancement_factor": 6,
    "ashrae_chart_comparison": 8,
    "ashrae_examples": 41,
    "coban_table2_9_dry_air": 91,
    "coban_table4_2_water_steam": 40,
    "coban_humid_air_screens": 30,
    "lampinen_table1_mollier_875mbar": 49,
    "lampinen_examples": 73,
    "tsilingiris_table1_enhancement_compressibility": 11,
    "tsilingiris_table4_saturated_fits": 126,
}


@pytest.fixture(scope="module")
def tables():
    """Whatever produced a table always takes part, so one more model is enough here."""
    return compare_tables("ideal_gas")


@pytest.mark.parametrize(("name", "count"), CHECKED.items())
def test_the_model_that_produced_a_table_meets_it(tables, name, count):
    rows = tables[(tables.table == name) & tables.tolerance.notna()]
    assert len(rows) == count
    assert rows[~(rows.error.abs() <= rows.tolerance)].empty
    assert rows.within_tolerance.all()


def test_every_table_is_covered(tables):
    assert set(tables.table) == {path.stem for path in (ROOT / "data" / "tables").glob("*.csv")} ^ {
        "errata",
        "mohammadi_water_in_nitrogen",  # It is kept with the measurements.
    }


def test_by_default_every_model_takes_part():
    contestants = set(compare_tables(tables="ashrae_table4_enhancement_factor").model)
    assert contestants == {*available_models(), "coolprop"}


def test_errata_are_applied_and_exclusions_give_their_reason(tables):
    own = tables[tables.produced_it]
    cold = own.query(
        "row == 't_degC=-60;condensed_phase=ice' and column == 'W_s_kg_per_kg_da'"
    ).iloc[0]
    assert (cold.printed, cold.reference_value, cold.resolution) == (
        "0.000067",
        pytest.approx(6.7e-6),
        pytest.approx(1e-7),
    )
    cubic = own[own.row.str.startswith("model=air_PR;") & (own.property == "rho")]
    assert set(cubic.status) == {"excluded"}
    assert (tables[tables.status == "excluded"].note.str.len() > 10).all()


def test_measurements_are_marked(tables):
    summary = summarize_tables(tables)
    expected = {
        "mohammadi_water_in_nitrogen",
        "tsilingiris_table2_viscosity",
        "tsilingiris_table3_conductivity",
    }
    assert set(summary[summary.origin == "measured"].table) == expected


def test_transport_rules_against_the_data(tables):
    # The rms errors over all of Tsilingiris's points, from an independent implementation.
    rows = tables[
        tables.status.isin(["ok", "out_of_range"]) & tables.table.str.match("tsilingiris_table[23]")
    ]
    rms = (rows.rel_error**2).groupby([rows.property, rows.model]).mean() ** 0.5 * 100
    assert rms["viscosity", "transport: wilke"] == pytest.approx(3.9, abs=0.1)
    assert rms["viscosity", "transport: herning_friend"] == pytest.approx(2.2, abs=0.1)
    assert rms["conductivity", "transport: tondon_saxena"] == pytest.approx(2.9, abs=0.1)
    assert rms["conductivity", "coolprop"] == pytest.approx(5.3, abs=0.1)
    ranks = rank_transport(tables)
    is_kinetic = ranks.rule.isin(["default", "kinetic"])
    assert is_kinetic.groupby(ranks.property).first().all()
    best = ranks[~is_kinetic].groupby("property").rule.first()
    assert best.to_dict() == {"viscosity": "herning_friend", "conductivity": "tondon_saxena"}


def test_an_unknown_table():
    with pytest.raises(ValueError, match="Did you mean 'ashrae_examples'"):
        compare_tables(tables="ashrae_example")
