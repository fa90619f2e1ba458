"""The register tabulator: its rules, its questions and its refusals."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
from notes import has, refused, warned

import fertility_course as fc
import helpers as h
from fertility_course.cli import main
from fertility_course.model import Question, Refusal, say
from fertility_course.reading.registers import csv_file
from fertility_course.reading.registers import opening as register_files
from fertility_course.reading.registers.dates import IMPOSSIBLE, MISSING, read_date

FILES = Path(__file__).parent / "user_files"
EXPECTED = json.loads((FILES / "expected.json").read_text("utf-8"))
PRACTICE = Path(__file__).parents[1] / "data" / "practice_register.csv.zip"


def count(*lines, **options):
    """Tabulate lines of CSV whose first two columns are `born` and `age`, unless the options say otherwise."""
    return fc.tabulate("\n".join(lines).encode() + b"\n", **{"birth_date": "born", "mother_age": "age", **options})


def question(*lines, **options):
    with pytest.raises(Question) as asked:
        count(*lines, **options)
    return asked.value


def left_out(result):
    assert result.rows_read == result.rows_counted + result.left_out.sum()
    return result.left_out[result.left_out > 0].to_dict()


def with_column(heading, values):
    return [f"born,age,{heading}", *(f"2021-03-15,25,{value}" for value in values)]


def groups(births):
    return h.regroup(births, ["15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45-49"])


def test_the_register_with_ddmmyyyy_dates_and_codes():
    expected = EXPECTED["sinasc_records.csv.zip"]["counts"]
    result = fc.tabulate(FILES / "sinasc_records.csv.zip", birth_date="DTNASC", mother_age="IDADEMAE", by="ESTCIVMAE")
    assert groups(result.by_age(1983)).to_dict() == expected["births"]
    for code, name in ((2, "births_married"), (5, "births_consensual_union")):
        assert groups(result.by_age(1983, {"ESTCIVMAE": code}))["15-19":"45-49"].to_dict() == expected[name]


def test_the_register_whose_headings_are_codes():
    expected, path = EXPECTED["uneca_records.csv.zip"], FILES / "uneca_records.csv.zip"
    options = {"birth_date": "birth1a", "mother_age": "birth3b", "registration_date": "birth1b"}
    with refused("which_stillbirths", columns=("birth1j",)) as asked:
        fc.tabulate(path, **options)
    options = asked.value.answered(next(iter(asked.value.choices)), options)
    result = fc.tabulate(path, **options)
    assert groups(result.by_age(1983)).to_dict() == expected["counts"]["births"]
    excluded = expected["excluded"]
    assert left_out(result) == {"stillbirth": excluded["stillbirths"], "impossible age": excluded["impossible_age"]}
    assert result.by_age(1982).sum() == excluded["occurred_1982"]
    assert result.registration_years.loc[1984, 1983] / result.by_age(1983).sum() == pytest.approx(0.1, abs=0.001)
    assert 1982 in result.partial_years
    from_dates = fc.tabulate(path, **options | {"mother_age": None, "mother_birth_date": "birth3a"})
    assert from_dates.by_age().drop("unknown").equals(result.by_age().drop("unknown"))


def test_the_practice_register_agrees_with_plain_pandas():
    options = {"birth_date": "date_of_birth", "mother_age": "mother_age", "registration_date": "date_of_registration"}
    result = fc.tabulate(PRACTICE, **options, id="record_id", by="area")
    rows = pd.read_csv(PRACTICE)
    assert left_out(result) == {
        "stillbirth": (rows["outcome"] == "Stillbirth").sum(),
        "impossible date": 18,
        "impossible age": 30,
        "duplicate": rows["record_id"].duplicated().sum(),
    }
    rows = rows.drop_duplicates().query("outcome == 'Live birth' and mother_age == 25 and area == 'Rural'")
    years = pd.to_datetime(rows["date_of_birth"], errors="coerce").dt.year
    assert result.by_age(where={"area": "Rural"}).loc[25].to_dict() == years.value_counts().to_dict()
    assert (result.partial_years, result.last_registration) == ([], date(2024, 3, 31))
    assert warned(result.receipt) == ["register_ends"] and has(result.receipt, "register_ends", years=(2023,))
    assert has(fc.tabulate(PRACTICE, **options).receipt, "unused_id", column="record_id")


@pytest.mark.parametrize(
    "text",
    [
        "2021-03-15", "2021/3/15", "2021-03-15T23:30:00-05:00", "2021-03-15 00:00:00.000", "20210315", "20210315.0",
        "15032021", "15.03.2021", "15/3/21", "15/03/2021 2:05 PM", "15-Mar-21", "15mar2021", "15MAR2021:00:00:00",
        "March 15, 2021", "Monday, March 15th, 2021", "martes, 15 de marzo de 2021", "15 mars 2021 à 14h05",
        "2021年3月15日", "44270", "44270.75", "١٥/٠٣/٢٠٢١", "20210315143000",
    ],
)  # fmt: skip
def test_forms_of_a_date(text):
    assert read_date(text, "dmy")[:3] == (2021, 3, 15)


def test_dates_that_are_missing_or_impossible():
    missing = ["", "NA", ".", "Unknown", "99/99/9999", "0000-00-00", "1900-01-01", "30/12/1899", "99999"]
    assert {read_date(text, "dmy") for text in missing} == {MISSING}
    impossible = ["29/02/2021", "2021-13-01", "15/03/2921", "15/03/0221", "tomorrow", "25", "150321", "00/03/2021"]
    assert {read_date(text, "dmy") for text in impossible} == {IMPOSSIBLE}


def test_day_and_month_that_cannot_be_told_apart():
    lines = ["born,mother", "03/05/2020,04/04/2000", "01/02/2020,01/01/1990"]
    options = {"mother_age": None, "mother_birth_date": "mother"}
    asked = question(*lines, **options)
    ages = [count(*lines, **options, **answer).counts["age"].tolist() for answer in asked.choices.values()]
    assert ages == [[20, 30], [19, 30]]


def test_one_late_row_or_another_column_settles_the_order():
    early = ["born,age,reg", *["03/05/2020,25,04/05/2020"] * 3000]
    result = count(*early, "05/25/2020,25,05/06/2020", registration_date="reg")
    assert result.timeliness.loc[2020].tolist() == [0, 3000, 0, 1]


def test_dates_in_mixed_orders_are_asked_about():
    assert question("born,age", *["25/05/2020,25"] * 2500, *["05/25/2020,25"] * 2500).note.values["mixed"]
    assert not question("born,age", *["2020-05-25,25"] * 2500, "05/06/2020,25").note.values["mixed"]
    assert left_out(count("born,age", *["25/05/2020,25"] * 9, "25/13/2020,25", "05/13/2020,25")) == {
        "impossible date": 2
    }


def test_two_digit_years():
    assert count("born,age", "15/03/21,25", "20/04/21,25").counts["year"].tolist() == [2021]
    assert {"date_order": "ymd"} in question("born,age", "21/03/15,25", "21/04/20,25").choices.values()


def test_age_is_in_completed_years():
    lines = [
        "2020-06-14,2000-06-15",
        "2020-06-15,2000-06-15",
        "2021-02-28,1996-02-29",
        "2020-06-15,",
        "2020-06-15,1990",
    ]
    lines += ["2020-06-15,2020-06-15"]
    result = count("born,mother", *lines, mother_age=None, mother_birth_date="mother")
    assert result.counts.to_numpy().tolist() == [[2020, 19, 1], [2020, 20, 1], [2020, "unknown", 2], [2021, 24, 1]]
    assert left_out(result) == {"impossible age": 1}


def test_her_date_of_birth_fills_in_for_an_age_that_is_not_stated():
    lines = [f"2020-06-15,{age},1990-01-01" for age in (25, 99, 3)]
    assert count("born,age,mother", *lines, mother_birth_date="mother").by_age(2020)[[25, 30]].tolist() == [1, 2]


def test_ages_unknown_and_impossible():
    ages = ["24", "024", "24.9", '"24,0"', "24 years", "10", "59", "99", "999", "-9", "", "NA", "Not stated", "9", "60"]
    result = count("born,age", *(f"2021-03-15,{age}" for age in ages))
    assert result.counts.set_index("age")["births"].to_dict() == {10: 1, 24: 5, 59: 1, "unknown": 6}
    assert left_out(result) == {"impossible age": 2}


def test_a_common_impossible_age_may_be_a_code():
    lines = ["born,age", *["2021-03-15,25"] * 200, *["2021-03-15,88"] * 20]
    assert [count(*lines, **answer).rows_counted for answer in question(*lines).choices.values()] == [220, 200]


def test_age_groups():
    ages = ["Under 15", "20-24", "20 to 24 years", "22", "45+", "Unknown"]
    births = count("born,age", *(f"2021-03-15,{age}" for age in ages)).by_age(2021)
    assert births.index.tolist() == ["<15", "15-19", "20-24", "25-29", "30-34", "35-39", "40-44", "45+", "unknown"]
    assert births.tolist() == [1, 0, 3, 0, 0, 0, 0, 1, 1]


def test_a_few_births_are_ready_for_the_measures():
    births = h.regroup(count("born,age", "2021-03-15,22", "2021-03-15,31").by_age(2021))
    assert h.tfr(h.asfr(births, births * 0 + 10)) == 1


@pytest.mark.parametrize(
    ("heading", "live", "still"),
    [
        ("Outcome", "Live birth", "Stillbirth"),
        ("v7", "1 - Nacido vivo", "2 - Nacido muerto"),
        ("Issue", "Né vivant", "Mort-né"),
        ("status", "live", "still"),
        ("stillbirth", "0", "1"),
        ("IsStillborn", "", "Y"),
        ("live_birth", "TRUE", "FALSE"),
        ("Stillbirth?", "No", "Yes"),
    ],
)
def test_a_clear_stillbirth_column_is_found(heading, live, still):
    lines = with_column(heading, [live] * 2500 + [still])
    result = count(*lines)
    assert left_out(result) == {"stillbirth": 1}
    assert has(result.receipt, "stillbirth_rows", column=heading, codes=(still,))
    assert count(*lines, all_live=True).rows_counted == 2501


@pytest.mark.parametrize(
    ("heading", "live", "still"),
    [("outcome", "1", "2"), ("stillbirth", "2", "1"), ("status", "L", "S"), ("q12", "", "1"), ("x", "Live birth", "D")],
)
def test_unclear_stillbirth_codes_are_asked_about(heading, live, still):
    lines = with_column(heading, [live] * 40 + [still] * 2)
    counted = [count(*lines, **answer).rows_counted for answer in question(*lines).choices.values()]
    assert (counted[0], counted[-1]) == (40, 42)


@pytest.mark.parametrize(
    ("heading", "usual", "rare"),
    [
        ("previous_stillbirths", "0", "1"),
        ("Outcome of last pregnancy", "Live birth", "Stillbirth"),
        ("father_status", "Alive", "Dead"),
        ("type_of_birth", "Single", "Twin"),
        ("twin", "0", "1"),
        ("live birth order", "1", "2"),
    ],
)
def test_other_columns_are_not_taken_for_the_outcome(heading, usual, rare):
    assert count(*with_column(heading, [usual] * 40 + [rare])).rows_counted == 41


def test_a_child_who_is_dead_may_have_been_born_alive():
    asked = question(*with_column("vital_status", ["Alive"] * 9 + ["Dead"]))
    assert next(iter(asked.choices.values())) == {"outcome": "vital_status", "stillbirth": ["Dead"]}


def test_a_column_that_is_empty_until_the_first_stillbirth():
    assert question(*with_column("remark", [""] * 2500 + ["Stillborn"])).note.values["columns"] == ("remark",)
    assert count(*with_column("remark", [""] * 2500 + ["Twin", "NA"])).rows_counted == 2502


def test_named_stillbirth_codes():
    lines = with_column("kind", ["1", "1", "02", "3", ""])
    assert left_out(count(*lines, outcome="kind", stillbirth=[2, 3])) == {"stillbirth": 2}
    assert warned(count(*lines, outcome="kind", stillbirth=7).receipt) == ["stillbirth_code_unused"]
    assert question(*lines, stillbirth=2).note.values["holds"] == "outcome"


def test_duplicates(monkeypatch):
    monkeypatch.setattr(csv_file, "CHUNK_CELLS", 15)
    long = "x" * 70
    result = count(
        *with_column("no", ["7", "07", "", "", "NA", "NA", f"{long}a", f"{long}b", "7 ", f"{long}a"]), id="no"
    )
    assert left_out(result) == {"duplicate": 2}
    assert has(result.receipt, "rows_left_out", rows=(10, 11))


def test_an_id_much_longer_than_the_first_ones_is_not_cut_short():
    ids = [*range(2500), "x" * 60 + "a", "x" * 60 + "b"]
    assert count(*with_column("no", ids), id="no").rows_counted == 2502


def test_the_mended_copy_of_a_record_is_counted():
    result = count("born,age,no", "2021-02-30,25,1", "2021-02-28,25,1", "2021-02-28,25,2", id="no")
    assert (result.rows_counted, left_out(result)) == (2, {"impossible date": 1})


def test_numbers_that_start_again_each_year():
    lines = ["born,age,no", *(f"{year}-03-15,25,{no}" for year in (2020, 2021) for no in (1, 2, 3, 4, 4))]
    answers = question(*lines, id="no").choices.values()
    assert [count(*lines, **{"id": "no", **answer}).rows_counted for answer in answers] == [8, 4]


def test_timeliness():
    days = ["2021-01-01", "2021-01-31", "2021-02-01", "2022-01-01", "2022-01-02", "", "2020-12-31"]
    lines = ["born,age,reg", *(f"2021-01-01,25,{day}" for day in days)]
    result = count(*lines, registration_date="reg")
    assert result.timeliness.loc[2021].to_dict() == {"current": 2, "late": 2, "delayed": 1, "unknown": 2}
    assert result.registration_years[2021].to_dict() == {2021: 3, 2022: 2, "unknown": 2}
    assert has(result.receipt.at("warning"), "registered_early", count=1)
    other = count(*lines, registration_date="reg", late_after=0, delayed_after=30)
    assert other.timeliness.loc[2021].tolist() == [1, 1, 3, 2]


def test_half_a_year_is_flagged():
    days = pd.date_range("2020-01-01", "2021-06-30").strftime("%Y-%m-%d")
    result = count("born,age", *(f"{day},25" for day in days for _ in range(2)))
    assert result.partial_years == [2021]
    assert has(result.receipt.at("warning"), "short_year", last=date(2021, 6, 1), early=True, late=False)


def test_a_large_file_shows_its_progress_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(csv_file, "MB", 100)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    for progress in (True, False):
        count("born,age", *["2021-03-15,25"] * 300, progress=progress)
        assert ("Counting" in capsys.readouterr().err) == progress


def test_text_stays_text():
    areas = ["01", "1", "NA", "=1+1", "<b>x</b>", "true", "Ñuble", "서울"]
    result = count(*with_column("<i>area</i>", [*areas, ""]), by="<i>area</i>")
    assert result.counts["<i>area</i>"].tolist() == sorted([*areas, "unknown"])
    assert "<i>" not in count(*with_column("<i>no</i>", [1]), id="<i>no</i>")._repr_html_()
    assert count(*with_column("code", ["01", "02"]), by="code").counts["code"].tolist() == ["01", "02"]
    assert warned(count(*with_column("area", ["Urban", "URBAN"]), by="area").receipt) == ["spelt_alike"]


def test_many_breakdowns_at_once():
    columns = {f"c{place}": [str(row * (place + 1) % 41) for row in range(300)] for place in range(14)}
    table = pd.DataFrame({"born": "2021-03-15", "age": 25, **columns})
    counts = fc.tabulate(table, birth_date="born", mother_age="age", by=list(columns)).counts
    assert counts.set_index(list(columns))["births"].to_dict() == table.groupby(list(columns)).size().to_dict()


def test_a_stray_comma_does_not_shift_a_row_into_the_counts():
    lines = ["born,town,age,area", "2021-03-15,Ely,25,A", "2021-03-15,Ward 3,12,31,A", '2021-03-15,"Top,\nEly",25,A,']
    result = count(*lines, by="area")
    assert (result.counts.to_numpy().tolist(), left_out(result)) == ([[2021, 25, "A", 2]], {"too many cells": 1})


@pytest.mark.parametrize("before", [2, 2500])
@pytest.mark.parametrize("last", ['"Ann"', "Ann"])
def test_an_open_quotation_mark_does_not_swallow_rows(before, last):
    with refused("row_quote_open", row=before + 2):
        count(*with_column("name", ["Ann"] * before + ['"Ann', "Ann", "Ann", last]))


def test_questions_about_columns_lead_to_a_reading():
    text, options = "Sex,Age of father,Age of mother,DOB\nF,41,25,2021-03-15\nM,38,31,2021-04-15", {"by": ["sx"]}
    for _ in range(3):
        with pytest.raises(Question) as asked:
            fc.tabulate(text, **options)
        options = asked.value.answered(next(iter(asked.value.choices)), options)
    assert options == {"birth_date": "DOB", "mother_age": "Age of mother", "by": ["Sex"]}
    assert fc.tabulate(text, birth_date="dob", mother_age="age_of_mother").counts["age"].tolist() == [25, 31]
    assert len(question("born,age,age", "2021-03-15,25,41").choices) == 3


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ([], {}),
        (["born,age,name"], {"birth_date": "name"}),
        (["born,age,name"], {"mother_age": "name"}),
        (["born,age,name"], {"mother_age": "born"}),
        (["born,age,name"], {"outcome": "name"}),
        (["born,age,name"], {"by": "name"}),
        (["born,age,name"], {"id": "nmae"}),
    ],
)
def test_no_message_shows_a_record(header, options):
    with pytest.raises(Refusal) as refused:
        count(*header, *(f"2019-07-23,25,Secret {chr(97 + n % 26)}{chr(97 + n // 26)}" for n in range(60)), **options)
    assert "Secret" not in str(refused.value)
    assert "2019" not in str(refused.value)


@pytest.mark.parametrize(("encoding", "area"), [("cp1251", "Город"), ("cp1252", "Thiès"), ("utf-8", "Thiès")])
def test_the_first_accent_may_come_after_a_megabyte(encoding, area):
    content = ("born,age,area\n" + "2021-03-15,25,Dakar\n" * 60_000 + f"2021-03-15,25,{area}\n").encode(encoding)
    result = fc.tabulate(content, birth_date="born", mother_age="age", by="area")
    assert result.counts["area"].tolist() == ["Dakar", area] and has(result.receipt, "encoding", encoding=encoding)


def test_a_row_with_many_more_cells_far_down_is_named():
    with refused("overfull_row", row=2502):
        count("born,age", *["2021-03-15,25"] * 2500, "2021-03-15,25,,,,,,7")


def test_sheets(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"Notes": ["Confidential"]}).to_excel(book, sheet_name="Notes")
        for year in (2020, 2021):
            pd.DataFrame({"born": [date(year, 3, 15)], "age": [25]}).to_excel(book, sheet_name=str(year), index=False)
    with pytest.raises(Question) as asked:
        fc.tabulate(tmp_path / "a.xlsx", birth_date="born", mother_age="age")
    assert list(asked.value.choices) == ["2020", "2021", say("all_as_one")]
    assert fc.tabulate(tmp_path / "a.xlsx", birth_date="born", mother_age="age", sheet="2021").by_age(2021)[25] == 1


def test_stata_labels(tmp_path):
    table = pd.DataFrame({"born": pd.to_datetime(["2021-03-15"] * 3), "age": [25, 99, 31], "b3": [1, 1, 2]})
    labels = {"b3": {1: "Live birth", 2: "Stillbirth"}, "age": {99: "Not stated"}}
    table.to_stata(tmp_path / "a.dta", convert_dates={"born": "td"}, value_labels=labels)
    result = fc.tabulate(tmp_path / "a.dta", birth_date="born", mother_age="age")
    assert (result.counts["age"].tolist(), left_out(result)) == ([25, "unknown"], {"stillbirth": 1})


@pytest.mark.parametrize(
    ("content", "options", "code"),
    [
        (b"", {}, "empty_file"),
        (b"born,age\n", {}, "no_records"),
        (b"%PDF-1.7 born,age", {}, "other_kind"),
        (b"born\n2021-03-15\n", {}, "no_columns"),
        (b"born,age,sex\n2021-03-15,25,F\n2021-03-15,2", {}, "last_row_cut"),
        (b"born,age,sex\n2021-03-15,25,F\n2021-0", {}, "last_row_cut"),
        (PRACTICE.read_bytes()[:100_000], {}, "damaged"),
        (b"born,age\n2021-03-15,3\n2021-03-15,4\n", {}, "not_mothers_ages"),
        (b"born,age\n2021-03-15,99\n", {}, "no_ages"),
        (b"born,age\n1,2021-03-15,25\n", {}, "rows_too_long"),
        (b"born,age,outcome\n2021-03-15,25,Stillbirth\n", {}, "no_live_births"),
        (b"born,age\n2021-03-15,25\n", {"date_order": "day"}, "bad_date_order"),
        (b"born,age\n2021-03-15,25\n", {"encoding": "utf-16"}, "wrong_encoding"),
        (b"born,age\n2021-03-15,25\n", {"late_after": 400}, "bad_delays"),
        (b"born,age\n2021-03-15,25\n", {"unknown_ages": ["x"]}, "bad_age_code"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, options, code):
    with refused(code):
        fc.tabulate(content, birth_date="born", mother_age="age", **options)


def test_the_size_limit_applies_to_the_unpacked_file(monkeypatch):
    monkeypatch.setattr(register_files, "LIMIT", 1_000_000)
    with refused("file_too_large"):
        fc.tabulate(PRACTICE)


def test_picking_what_is_not_there():
    result = count(*with_column("area", ["Urban"]), by="area")
    cases = {"no_such_birth_year": None, "not_counted_by": {"sex": "F"}, "no_such_value": {"area": "x"}}
    for code, where in cases.items():
        with refused(code):
            result.by_age(2021 if where else 1999, where)


def test_the_command(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("no;born;age;area\n1;05/03/2021;25;A, B\n1;05/03/2021;25;A, B\n2;06/03/2020;99;C\n", "utf-8")
    command = ["tabulate", str(path), "--birth-date", "born", "--mother-age", "age", "--by", "area", "--id", "no"]
    assert main(command) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert "add --date-order dmy" in err
    assert main([*command, "--date-order", "dmy"]) == 0
    out, err = capsys.readouterr()
    assert out == 'year,age,area,births\n2020,unknown,C,1\n2021,25,"A, B",1\n'
    assert say("rows", rows=3, counted=2, left_out=1) in err


@pytest.mark.parametrize(("separator", "quote"), [(" ", '"'), (",", '"'), ("\t", "")])
def test_rows_with_names_as_r_writes_them(separator, quote):
    rows = [f"{quote}{n}{quote}{separator}2021-03-15{separator}{24 + n}" for n in (1, 2, 3)]
    result = count(f"{quote}born{quote}{separator}{quote}age{quote}", *rows)
    assert result.counts.to_numpy().tolist() == [[2021, 25, 1], [2021, 26, 1], [2021, 27, 1]]


@pytest.mark.parametrize(("program", "start"), [("stata", date(1960, 1, 1)), ("r", date(1970, 1, 1))])
def test_day_numbers_that_may_not_be_those_of_excel(program, start):
    lines = ["born,mother", f"{(date(2021, 3, 15) - start).days},{(date(1985, 3, 16) - start).days}"]
    options = {"mother_age": None, "mother_birth_date": "mother"}
    asked = question(*lines, **options)
    assert asked.choices[next(choice for choice in asked.choices if "2021" in choice)] == {"day_numbers": program}
    assert count(*lines, **options, day_numbers=program).counts.to_numpy().tolist() == [[2021, 35, 1]]


@pytest.mark.parametrize("late", ["a" * 300, '"Upper\nHills"', "Côte " * 9 + "Est", " Hills"])
def test_an_unusual_cell_far_below_the_first_rows(late, monkeypatch):
    monkeypatch.setattr(csv_file, "SAMPLE_ROWS", 5)
    monkeypatch.setattr(csv_file, "CHUNK_CELLS", 12)
    result = count(*with_column("area", ["North"] * 9 + [late] * 5), "", "2021-02-30,25,North", by="area")
    assert dict(result.counts[["area", "births"]].to_numpy()) == {"North": 9, " ".join(late.strip('"').split()): 5}
    assert has(result.receipt, "rows_left_out", reason="impossible date", rows=(17,))


def test_ages_in_scientific_notation():
    assert count("born,age", "2021-03-15,2.50E+01").counts.to_numpy().tolist() == [[2021, 25, 1]]
