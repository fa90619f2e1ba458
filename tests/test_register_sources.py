"""Registers in several files and other programs' formats, and rows that are not simply one live birth."""

import io
import zipfile
from datetime import date, timedelta

import pandas as pd
import pyreadstat
import pytest
import xlsxwriter
from notes import has, refused, warned

import fertility_course as fc

COLUMNS = {"birth_date": "born", "mother_age": "age"}


def births(year=2021, size=120, first=1):
    days = [date(year, 1, 1) + timedelta(3 * n) for n in range(size)]
    ids = [f"A{first + n}" for n in range(size)]
    return pd.DataFrame({"id": ids, "born": days, "age": [20 + n % 15 for n in range(size)]})


def as_csv(table, name="register.csv"):
    return name, table.to_csv(index=False).encode()


def by_year(source, **options):
    return fc.tabulate(source, **(COLUMNS | options)).counts.groupby("year")["births"].sum().to_dict()


def workbook(**sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        for name, table in sheets.items():
            table.to_excel(book, sheet_name=name, index=False)
    return "register.xlsx", content.getvalue()


EARLY = births(2020)
LATE = pd.concat([EARLY.tail(4), births(2021, first=500)])  # Four records are in both.


def test_yearly_files_are_one_register_with_duplicates_found_across_them():
    other_form = LATE[["age", "id", "born"]].rename(columns=str.upper)
    result = fc.tabulate([as_csv(EARLY, "a.csv"), workbook(one=other_form)], id="id", **COLUMNS)
    assert result.counts.groupby("year")["births"].sum().to_dict() == {2020: 120, 2021: 120}
    assert (result.rows_read, result.left_out["duplicate"]) == (244, 4)


def test_all_the_sheets_or_all_the_files_of_a_zip_are_offered_as_one():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(*as_csv(EARLY, "a.csv"))
        archive.writestr(*as_csv(LATE, "b.csv"))
    for source, argument in ((("all.zip", content.getvalue()), "member"), (workbook(a=EARLY, b=LATE), "sheet")):
        with pytest.raises(fc.Question) as asked:
            by_year(source)
        assert {argument: "*"} in asked.value.choices.values()
        assert by_year(source, id="id", **{argument: "*"}) == {2020: 120, 2021: 120}


def test_a_file_given_twice_or_without_a_column_is_refused():
    with refused("same_records"):
        by_year([as_csv(EARLY, "a.csv"), as_csv(EARLY, "copy.csv")])
    with refused("file_lacks_column", file="b.csv", column="id"):
        by_year([as_csv(EARLY, "a.csv"), as_csv(LATE.drop(columns="id"), "b.csv")], id="id")


def test_a_sheet_of_codes_or_notes_is_passed_over():
    codes = pd.DataFrame({"born": ["the date of birth", "as on the form"], "age": ["of the mother", "99 = unknown"]})
    assert by_year(workbook(codes=codes, notes=pd.DataFrame({"Notes": ["Draft"]}), data=EARLY)) == {2020: 120}


@pytest.mark.parametrize("order", ["d+m+y", "y+m+d", "m+d+y"])
def test_a_date_in_three_columns(order):
    days = pd.to_datetime(EARLY["born"]).dt
    table = EARLY.assign(d=days.day, m=days.month, y=days.year, registered=EARLY["born"] + timedelta(30))
    result = fc.tabulate(as_csv(table), birth_date=order, mother_age="age", registration_date="registered")
    assert result.timeliness.loc[2020].to_dict() == {"current": 120, "late": 0, "delayed": 0, "unknown": 0}


def test_a_cell_that_is_merged_down_belongs_to_each_row():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for r, row in enumerate([["born", "age", "area"], *EARLY[["born", "age"]].astype(str).head(5).to_numpy()]):
            sheet.write_row(r, 0, row)
        sheet.merge_range("C2:C4", "Coast")
        sheet.merge_range("C5:C6", "Hills")
    counts = fc.tabulate(("register.xlsx", content.getvalue()), by="area", **COLUMNS).counts
    assert counts.groupby("area")["births"].sum().to_dict() == {"Coast": 3, "Hills": 2}


@pytest.mark.parametrize(("form", "number"), [("%tm", 12 * 61 + 2), ("%ty", 2021), ("%tq", 4 * 61)])
def test_a_stata_month_or_year_is_no_exact_day(tmp_path, form, number):
    table = pd.DataFrame({"born": [float(number)] * 9, "age": 25.0, "registered": "2021-12-01"})
    pyreadstat.write_dta(table, tmp_path / "r.dta", variable_format={"born": form})
    result = fc.tabulate(tmp_path / "r.dta", registration_date="registered", **COLUMNS)
    assert result.timeliness.loc[2021].to_dict() == {"current": 0, "late": 0, "delayed": 0, "unknown": 9}


def test_an_encoding_applies_to_an_old_stata_file():
    content = io.BytesIO()
    area = "Север".encode("cp1251").decode("latin-1")
    EARLY.astype({"born": str}).assign(area=area).to_stata(content, write_index=False, version=114)
    counts = fc.tabulate(("r.dta", content.getvalue()), by="area", encoding="cp1251", **COLUMNS).counts
    assert set(counts["area"]) == {"Север"}


def test_spss_dates_and_labels(tmp_path):
    table, labels = EARLY.assign(v7=[2.0] * 3 + [1.0] * 117), {"v7": {1: "Live birth", 2: "Stillbirth"}}
    pyreadstat.write_sav(table, tmp_path / "r.sav", variable_value_labels=labels)
    assert by_year(tmp_path / "r.sav") == {2020: 117}


@pytest.mark.parametrize(
    ("heading", "live", "still"),
    [
        ("Stillbirth (Yes/No)", "No", "Yes"),
        ("Outcome of births", "Live", "Still"),
        ("Q17", "Live birth", "Stillbirth"),
        ("Live birth?", "Y", "N"),
    ],
)
def test_an_outcome_is_used_under_any_heading(heading, live, still):
    assert by_year(as_csv(EARLY.assign(**{heading: [live] * 117 + [still] * 3}))) == {2020: 117}


def test_an_outcome_in_an_unknown_language_gets_a_question_or_a_warning():
    values = ["Lahir hidup"] * 114 + ["Lahir mati"] * 6
    with refused("which_stillbirths") as asked:
        by_year(source := as_csv(EARLY.assign(Status=values)))
    assert by_year(source, **next(iter(asked.value.choices.values()))) == {2020: 114}
    table = EARLY.assign(sonuc=[1] * 114 + [2] * 6, nationality=["A"] * 114 + ["B"] * 6, cinsiyet=[1, 2] * 60)
    assert has(fc.tabulate(as_csv(table), **COLUMNS).receipt, "may_mark_stillbirths", columns=("sonuc",))


def test_a_stillbirth_far_down_a_column_about_something_else_is_asked_about():
    table = pd.concat([EARLY] * 20).assign(sex=["Male", "Female"] * 1199 + ["Male", "Stillbirth"])
    with refused("which_stillbirths", columns=("sex",)):
        by_year(as_csv(table))


def test_one_odd_outcome_can_be_answered_either_way():
    source = as_csv(EARLY.assign(outcome=["Live birth"] * 116 + ["Stillbirth"] * 3 + ["Pending"]))
    with refused("which_stillbirths") as asked:
        by_year(source)
    assert {116, 117} <= {by_year(source, **answer)[2020] for answer in asked.value.choices.values()}


@pytest.mark.parametrize("filler", ["0", "0000", "Inconnu", "9999999", "TEMP-1"])
def test_an_id_that_stands_for_none_drops_no_birth(filler):
    table = pd.concat([EARLY, EARLY.tail(1)])
    table.iloc[:10, 0] = filler
    result = fc.tabulate(as_csv(table), id="id", **COLUMNS)
    assert (result.counts["births"].sum(), result.left_out["duplicate"]) == (120, 1)
    assert has(result.receipt, "rows_without_id", count=10)


def test_a_weight_is_asked_about_and_a_babys_weight_is_not():
    assert by_year(as_csv(EARLY.assign(weight=[3.1, 2.9] * 60))) == {2020: 120}
    survey = as_csv(EARLY.assign(sample_weight=[10.5, 20] * 60))
    with refused("which_weight"):
        by_year(survey)
    assert (by_year(survey, weight="sample_weight"), by_year(survey, one_each=True)) == ({2020: 1830}, {2020: 120})
    with refused("bad_weight", row=2):
        by_year(as_csv(EARLY.assign(sample_weight=["many"] + [1] * 119)), weight="sample_weight")


@pytest.mark.parametrize("heading", ["Mother's name", "when"])
def test_names_and_exact_dates_are_never_printed(heading):
    values = [f"Person {n % 30}" if "name" in heading else f"2020-05-{n % 30 + 1:02}" for n in range(120)]
    result = fc.tabulate(as_csv(EARLY.assign(**{heading: values})), by=heading, **COLUMNS)
    assert values[7] not in repr(result) + result.counts.to_csv() and "personal_column" in warned(result.receipt)
    assert result.counts["births"].sum() == 120


def test_births_after_the_day_on_the_laptops_clock_are_counted():
    next_year = date.today().year + 1
    assert by_year(as_csv(births(next_year))) == {next_year: 120}
