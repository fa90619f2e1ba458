"""Every sample table gives the figures in user_files/expected.json."""

import json
from pathlib import Path

import pytest
from notes import has, refused
from table_cases import AGES, B2, BOTH, OLD_B, RATES, SINGLE, WIVES, B, W

import fertility_course as fc
import helpers as h

FILES = Path(__file__).parent / "user_files"
EXPECTED = json.loads((FILES / "expected.json").read_text(encoding="utf-8"))
WHAT = {
    "asfr_per_1000": "rates",
    "brides": "first_marriages",
    "women_married": "married",
    "women_never_married": "never_married",
    "percent_married": "married",
    "percent_consensual_union": "married",
}
# The words of the choices that a user would take, question by question.
ANSWERS = {
    ("wpp_births.xlsx", "births"): ["5 years"],
    ("wpp_women.csv", "women"): ["Chile"],
    ("wonder_births_3yr.txt", "births"): ["3 years"],
    ("workbook_births.xlsx", "births"): ["Our figures", "means 20-24"],
    ("scb_marital.csv", "women"): ["kvinnor"],
    ("scb_marital.csv", "women_married"): ["kvinnor", "gifta"],
    ("scb_marital.csv", "women_never_married"): ["kvinnor", "ogifta"],
    ("wmd_marital_percent.csv", "percent_married"): ["No", "per cents"],
    ("wmd_marital_percent.csv", "percent_consensual_union"): ["per cents"],
}
OPTIONS = {
    ("eurostat_women.tsv", "women"): {"counted_in": "january"},
    ("wmd_marital_percent.csv", "percent_consensual_union"): {"where": {"Marital status": "Consensual union"}},
}
TABLES = [(name, key) for name, about in EXPECTED.items() if "records" not in name for key in about["counts"]]


def grouped(values, right):
    """The figures under the ages of `right`. A file keeps its own ages, which may be narrower."""
    if not set(right) <= set(values.index):
        values = h.regroup(values, [age for age in right if age[0].isdigit() and "-" in age])
    return {age: None if values.isna()[age] else values[age] for age in right}


@pytest.mark.parametrize(("name", "key"), TABLES)
def test_sample(name, key):
    arguments = {"year": 1983} | OPTIONS.get((name, key), {})
    answers = ANSWERS.get((name, key), [])
    assert not (answers and EXPECTED[name]["unaided"])
    for words in answers:
        with pytest.raises(fc.Question) as asked:
            fc.read_table(FILES / name, WHAT.get(key, key), **arguments)
        choice = min((choice for choice in asked.value.choices if words in choice), key=len)
        arguments = asked.value.answered(choice, arguments)
    reading = fc.read_table(FILES / name, WHAT.get(key, key), **arguments)
    right = EXPECTED[name]["counts"][key]
    assert grouped(reading.values, right) == pytest.approx(right)
    if key == "births":
        assert reading.values.sum() == pytest.approx(sum(filter(None, right.values())))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "counts_1982" in EXPECTED[name]])
def test_the_other_year(name):
    table = fc.open_table(FILES / name)
    assert table.years("births") == [1982, 1983]
    assert table.read("births", year=1982).values.to_dict() == EXPECTED[name]["counts_1982"]["births"]
    with refused("which_year"):
        table.read("births")


def test_counts_on_1_january_are_given_as_printed_with_the_way_to_mid_year():
    printed = EXPECTED["eurostat_women.tsv"]["as_printed"]
    reading = fc.read_table(FILES / "eurostat_women.tsv", "women", year=1984)
    assert reading.values[AGES].to_dict() == printed["1984"]
    assert has(reading.receipt, "taken_as_mid_year")
    with refused("no_such_year", year=1982):
        fc.read_table(FILES / "eurostat_women.tsv", "women", year=1982)
    with refused("mid_year_needs_two"):
        fc.read_table(FILES / "eurostat_women.tsv", "women", year=1984, counted_in="january")


def test_two_files_give_chiles_tfr():
    births = fc.read_table(FILES / "ine_births.csv", "births")
    women = fc.read_table(FILES / "undata_women.csv", "women")
    by_group = h.regroup(h.fold_ends(h.spread_unknown(births.values)))
    women_by_group = h.regroup(h.spread_unknown(women.values), by_group.index)
    assert h.tfr(h.asfr(by_group, women_by_group)) == pytest.approx(2.40, abs=0.005)
    assert (births.year, women.year, women.place) == (1983, 1983, "Chile")


def test_the_parts_of_a_breakdown_add_up_to_its_total():
    table = fc.open_table(FILES / "ine_births.csv")
    whole = table.read("births")
    assert whole.breakdowns == {"Región": ("area", ("01 Norte", "02 Sur"), "Total Nacional")}
    parts = [table.read("births", where={"Región": label}).values for label in whole.breakdowns["Región"].values]
    assert sum(parts).equals(whole.values)


@pytest.mark.parametrize(
    ("name", "what", "code", "values"),
    [
        ("infoshare_births.csv", "births", "added", {"labels": ("North Region", "South Region")}),
        ("infoshare_births.csv", "births", "notes", {"cut": False}),
        ("excel_dates.csv", "births", "age_was_date", {"label": "Oct-14", "age": "10-14"}),
        ("ine_births.csv", "births", "sum_agrees", {"sum": 243756}),
        ("wonder_births.txt", "births", "no_figure", {"ages": ("50+",)}),
        ("undata_women.csv", "women", "ages_covered", {}),
        ("dosm_marriages.csv", "first_marriages", "first_not_named", {}),
        ("french_women.xls", "women", "read", {"sheets": ("1983",), "first": 6, "last": 14}),
        ("french_women.xls", "women", "unit_read", {"scale": 1000}),
        ("estat_births.csv", "births", "encoding", {"encoding": "cp932"}),
    ],
)
def test_the_receipt_says_what_was_done(name, what, code, values):
    assert has(fc.read_table(FILES / name, what, year=1983).receipt, code, **values)


@pytest.mark.parametrize("name", ["french_women.xls", "french_women.ods"])
def test_workbooks_saved_by_libreoffice(name):
    """Each has a sheet for each year, merged headings, thousands, a formula, and 10-14 stored as a date."""
    reading = fc.read_table(FILES / name, "women", year=1983)
    assert reading.values.to_dict() == {"10-14": 602300} | dict(zip(AGES, W, strict=True))
    assert not reading.receipt.warnings


def test_naming_the_cells():
    reading = fc.read_table(
        FILES / "workbook_births.xlsx", "births", sheet="missing ages", cells="A17:B27", ages={"19-24": "20-24"}
    )
    assert reading.values.to_dict() == EXPECTED["workbook_births.xlsx"]["counts"]["births"]


@pytest.mark.parametrize(
    ("what", "year", "right"),
    [
        ("births", 1983, B),
        ("births", 1982, OLD_B),
        ("women", 1983, W),
        ("married", 1983, WIVES),
        ("never_married", 1983, SINGLE),
        ("population", 1983, BOTH),
        ("first_marriages", 1983, B2),
        ("rates", 1983, RATES),
    ],
)
def test_a_template_filled_in_with_the_first_release_still_opens(what, year, right):
    assert fc.read_table(FILES / "filled_template.xlsx", what, year=year).values[AGES].tolist() == right


def test_todays_template_can_be_filled_in(tmp_path):
    import openpyxl

    book = openpyxl.load_workbook(h.datasets.DATA / "template.xlsx")
    for row, value in enumerate([0, *B, 0], 2):
        book["Births"].cell(row, 4, value)
    for row, value in enumerate(W, 3):
        book["Women"].cell(row, 4, value)
    book.save(tmp_path / "mine.xlsx")
    table = fc.open_table(tmp_path / "mine.xlsx")
    rates = h.asfr(h.fold_ends(table.read("births").values), table.read("women").values)
    assert h.tfr(rates) == pytest.approx(2.402, abs=0.0005)
    with refused("no_table"):
        fc.open_table(h.datasets.DATA / "template.xlsx")


def test_the_practice_census():
    table = fc.open_table(h.datasets.DATA / "practice_census.xlsx")
    urban, rural = (table.read("women", year=2012, where={"Area": area}).values for area in ("Urban", "Rural"))
    assert (urban + rural).equals(table.read("women", year=2012).values)
