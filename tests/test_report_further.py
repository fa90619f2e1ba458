"""The measures beyond the chapter."""

import pandas as pd
import pytest
from notes import refused
from report_tools import BIRTHS, FILES, WOMEN, stacked

import fertility_course as fc
import helpers as h
from helpers.datasets import DATA


def test_births_and_women_allow_little_and_say_what_is_missing():
    found = fc.further_measures(BIRTHS, WOMEN)
    assert list(found.values.index) == ["GRR", "If"]
    assert found.values["GRR"] == pytest.approx(2.402 / 2.05, abs=1e-3)
    assert "married=" in found.missing["TMFR"] and "first_marriages=" in found.missing["aTFR"]
    assert found.missing["NRR"] in repr(found).replace("\n  ", " ")


def test_module_23_s_published_values():
    table = h.load("module_23")
    married = table["married"].replace(195_900, 208_733)
    values = fc.further_measures(table["births"], table["women"], married=married).values
    assert values[["If", "Ig", "Im"]].tolist() == pytest.approx([0.1562, 0.2212, 0.7061], abs=1e-4)
    assert values["TMFR"] == pytest.approx(2.387, abs=1e-3)
    assert "Ih" not in values


def test_japan_s_atfr_and_smam():
    japan, marriages = h.load("japan", year=1990), h.load("japan_first_marriages", year=1990)
    women = pd.Series(1e6, [*japan.index, "50-54"])
    married = japan["share_married"] * 1e6
    found = fc.further_measures(
        japan["asmfr"] * married / 1000,
        women,
        married=married,
        never_married=h.load("japan_never_married", year=1990).iloc[:, 0] * 1e6,
        first_marriages=marriages.iloc[:, 0] * 1000,
    )
    assert found.values[["TMFR", "SMAM", "aTFR"]].tolist() == pytest.approx([3.5635, 26.87, 1.460], abs=5e-3)


def test_marital_births_come_from_the_births_own_labels():
    births = stacked("status", {"Married": BIRTHS * 0.6, "Not married": BIRTHS * 0.2, "Not stated": BIRTHS * 0.2})
    found = fc.further_measures(births, WOMEN, married=WOMEN / 2)
    assert found.marital_rates.tolist() == pytest.approx((h.asfr(BIRTHS, WOMEN) * 1.5).tolist())
    index = found.values
    assert index["If"] == pytest.approx(index["Ig"] * index["Im"] + index["Ih"] * (1 - index["Im"]))
    assert index["Ig"] == pytest.approx(3 * index["Ih"])


def test_a_report_and_the_women_s_own_file_are_enough(tmp_path):
    women = h.load("practice_women", year=2023).groupby("age").sum()
    report = fc.make_report(women["women"] / 15, DATA / "practice_women.csv", tmp_path, year=2023, country="Peru")
    values = fc.further_measures(report).values
    assert values["SMAM"] == pytest.approx(h.smam((women["never_married"] / women["women"])["15-19":]))
    assert 0.9 * values["GRR"] < values["NRR"] < values["GRR"]


def test_a_file_of_all_women_does_not_pass_for_married_women():
    assert {"TMFR", "SMAM"} <= fc.further_measures(BIRTHS, FILES / "plain.csv").missing.keys()


def test_married_women_of_another_year_are_refused():
    with refused("of_other_years", years=(1970,), wanted=(1983,)):
        fc.further_measures(BIRTHS, stacked("year", {1983: WOMEN}), married=stacked("year", {1970: WOMEN / 2}))
