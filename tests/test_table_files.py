"""Files of every kind and size, the spelling of ages and numbers, questions, and the read command."""

import gzip
import io
import math
import shlex
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from notes import has, refused
from table_cases import AGES, B1, B2, FR, B, W, across, down, part

import fertility_course as fc
from fertility_course.cli import main
from fertility_course.cli.flags import as_flags
from fertility_course.reading.ages import spelled_age
from fertility_course.reading.tables import grid

FILES = Path(__file__).parent / "user_files"
PLAIN = "age,births\n" + down(AGES, B)


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return content.getvalue()


def workbook(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        fill(book.add_worksheet())
    return content.getvalue()


@pytest.mark.parametrize(
    ("label", "spellings"),
    [
        ("15-19", "15 à 19 ans|De 15 a 19 años|15 até 19|15 to under 20|Y15T19|age15_19|[15,20)|03. 15—19|15-19 (1)"),
        ("<15", "Under 15|14 and under|Moins de 15 ans|Menores de 15|Até 14 anos|Y_LT15|≤14|14-"),
        ("50+", "50 and over|Over 49|Over 50|50 ans ou plus|50 y más|50 anos ou mais|Y_GE50|>=50"),
        ("10-14", "Oct-14|14-Oct|14-oct.|out/14|14/10/2023|10/14/2023|2014-10-01"),
        ("unknown", "Not stated|Non déclaré|No especificada|Idade ignorada|UNK"),
        (15, "15|15.0|15 años|Age 15|Y15"),
    ],
)
def test_spelled_ages(label, spellings):
    assert {spelled_age(text).age.label for text in spellings.split("|")} == {label}


@pytest.mark.parametrize("text", ["1980-85", "1 073", "2S-29", "Age of Mother 9", "22-27 weeks", "Region 5", "19-15"])
def test_not_ages(text):
    assert spelled_age(text) is None


def test_ages_are_read_in_the_light_of_each_other():
    assert list(fc.read_table("age,births\n-19,1\n20-24,2\n25-29,3\n30-,4\n", "births").values.index) == [
        "<20", "20-24", "25-29", "30+"
    ]  # fmt: skip
    singles = "age,births\n" + "".join(f"{age},{100 - age}\n" for age in [*range(15, 50), 99])
    assert fc.read_table(singles, "births").values["unknown"] == 1


def test_an_open_group_is_kept_when_its_parts_leave_births_out():
    text = "age,births\nUnder 20,100\nof which under 18,30\n20-24,200\n25-29,150\n"
    assert fc.read_table(text, "births").values.to_dict() == {"<20": 100, "20-24": 200, "25-29": 150}


@pytest.mark.parametrize(
    ("cell", "below", "value"),
    [
        ("-", "", 0),
        ("..", "", math.nan),
        ("<5", "", math.nan),
        ("#DIV/0!", "", math.nan),
        ("", "", math.nan),
        ("", f"Total,{sum(B) - 512}\n", 0),
        ("-", "\n- not available\n", math.nan),
        ("512 e", "", 512),
    ],
)
def test_nil_differs_from_missing(cell, below, value):
    reading = fc.read_table(PLAIN.replace("512", cell) + below, "births")
    assert reading.values["45-49"] == pytest.approx(value, nan_ok=True)
    assert bool(reading.receipt.warnings) == math.isnan(value)


def test_a_missing_part_makes_the_sum_missing():
    text = "area,age,births\n" + down("Urban", AGES, B1) + down("Rural", AGES, [*B2[:6], "x"])
    assert fc.read_table(text, "births").values.isna().tolist() == [False] * 6 + [True]


def test_a_total_that_differs_is_a_warning():
    assert has(fc.read_table(PLAIN + "Total,250000\n", "births").receipt.at("warning"), "sum_differs", total=250000)


def test_a_total_of_every_row_with_its_subtotals_is_not_trusted():
    text = (
        across("", AGES) + across("Chile", B) + across("Coast", B1) + across("Hills", B2) + across("Total", part(B, 2))
    )
    with pytest.raises(fc.Question):
        fc.read_table(text, "births")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman"])
def test_encodings(encoding):
    text = "Région;Âge de la mère;Naissances\n" + down("Côte", FR, B1, sep=";") + down("Forêt", FR, B2, sep=";")
    assert fc.read_table(text.encode(encoding), "births", where={"région": "foret"}).values.tolist() == B2


@pytest.mark.parametrize(
    ("encoding", "place"),
    [
        *(("cp1252", place) for place in ("Thiès", "Bogotá", "São Tomé", "Sud côte", "Zürich")),
        ("cp1251", "Город"), ("cp1256", "القاهرة"), ("cp932", "東京都"), ("cp949", "서울특별시"), ("cp874", "กรุงเทพ"),
        ("gb18030", "北京市"),
    ],
)  # fmt: skip
def test_one_name_among_many_figures_shows_the_encoding(encoding, place):
    reading = fc.read_table(("area,age,births\n" + down(place, AGES, B)).encode(encoding), "births")
    assert has(reading.receipt, "encoding", encoding=encoding) and has(
        reading.receipt, "labels", labels=(place, "births")
    )


@pytest.mark.parametrize("text", ["age,births\n" + down(FR, B), "Año,age,births\n" + down(1983, AGES, B)])
def test_a_western_table_with_one_accent_is_not_taken_for_another_script(text):
    reading = fc.read_table(text.encode("cp1252"), "births")
    assert has(reading.receipt, "encoding", encoding="cp1252") and reading.values.tolist() == B


def test_a_named_encoding_overrules():
    reading = fc.read_table(("area,age,births\n" + down("Łódź", AGES, B)).encode("cp1250"), "births", encoding="cp1250")
    assert has(reading.receipt, "encoding", encoding="cp1250") and has(
        reading.receipt, "labels", labels=("Łódź", "births")
    )


@pytest.mark.parametrize(
    "content",
    [
        zipped(births_csv=PLAIN, readme_txt="About"),
        gzip.compress(PLAIN.encode()),
        zipped(births_xlsx=workbook(lambda sheet: sheet.write_column(0, 0, PLAIN.splitlines()))),
    ],
    ids=["zip", "gzip", "lines in one column of a zipped workbook"],
)
def test_packed_files(content):
    assert fc.read_table(("upload", content), "births").values.tolist() == B


def test_a_zip_with_two_tables_is_asked_about():
    content = zipped(births_csv=PLAIN, women_csv="age,women\n" + down(AGES, W))
    with refused("which_member") as asked:
        fc.read_table(content, "women")
    assert fc.read_table(content, "women", **asked.value.choices["women.csv"]).values.tolist() == W


@pytest.mark.parametrize(
    ("source", "code"),
    [
        (b"", "empty_file"),
        (b"\xef\xbb\xbf\r\n", "empty_file"),
        (b"%PDF-1.7\n", "other_kind"),
        (b"<!DOCTYPE html><p>Not found", "page_without_table"),
        (bytes(range(256)), "not_text"),
        (zipped(births_csv=PLAIN)[:-30], "damaged"),
        ((FILES / "wpp_births.xlsx").read_bytes()[:3000], "damaged"),
        ((FILES / "french_women.xls").read_bytes()[:3000], "damaged_workbook"),
        (workbook(lambda sheet: (sheet.write("A1", 1), sheet.write("XFD1048576", 1))), "sheet_too_large"),
        ("no_such_file.csv", "no_such_file"),
        (FILES, "is_folder"),
        (42, "not_a_file"),
    ],
    ids=range(12),
)
def test_refusals_name_the_cause(source, code):
    with refused(code):
        fc.read_table(source, "births")


def test_limits(monkeypatch):
    with refused("file_too_large", megabytes=50):
        fc.read_table(zipped(big_csv=b"0" * (grid.MOST_BYTES + 1)), "births")
    monkeypatch.setattr(grid, "MOST_CELLS", 10)
    with refused("table_too_large", most=10):
        fc.read_table(PLAIN, "births")


@pytest.mark.parametrize("row", ["1983-06-{0:02},{1},3200", "20,1,3200"], ids=["dates", "equal rows"])
def test_a_register_is_sent_to_tabulate(row):
    text = "a,age,c\n" + "".join(row.format(n % 28 + 1, 15 + n % 30) + "\n" for n in range(200))
    with refused("list_of_records"):
        fc.read_table(text, "births")


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ({"what": "deaths"}, "bad_what"),
        ({"year": 83}, "bad_year"),
        ({"where": {"Area": "Urban"}}, "no_such_column"),
        ({"where": {"column": []}}, "empty_where"),
        ({"encoding": "utf-16"}, "wrong_encoding"),
        ({"where": "Urban"}, "bad_where"),
        ({"cells": "A1"}, "bad_cells"),
        ({"cells": "F20:G30"}, "empty_cells"),
        ({"unit": "per_1000"}, "bad_unit"),
        ({"ages": {"15-19": "young"}}, "bad_age_answer"),
        ({"divide_by": 0}, "bad_divisor"),
        ({"counted_in": "january"}, "bad_counted_in"),
        ({"encoding": "klingon"}, "bad_encoding"),
    ],
)
def test_bad_arguments(arguments, code):
    with refused(code):
        fc.read_table(PLAIN, **{"what": "births"} | arguments)


def test_a_long_question_is_shortened_but_keeps_its_choices():
    question = fc.Question("Which?", {str(year): {"year": year} for year in range(1900, 2000)})
    lines = question._render_traceback_()
    assert len(lines) == 22 and "80 more" in lines[16] and lines[-1] == "  1999: add year=1999"
    assert len(question.choices) == 100
    assert question.with_choices(as_flags).endswith("--year 1999")


def test_the_notebook_shows_figures_and_receipt_and_text_stays_text():
    html = fc.read_table("<b>Births</b>\n" + PLAIN, "births")._repr_html_()
    assert "36,784" in html and "&lt;b&gt;Births" in html and "<b>" not in html


def test_the_command_prints_csv_and_a_receipt(capsys):
    assert main(["read", str(FILES / "wonder_births.txt"), "--as", "births", "--year", "1983"]) == 0
    out, err = capsys.readouterr()
    assert out == "age,births\n<15,41\n" + down(AGES, B) + "50+,\n"
    assert "1983" in err


@pytest.mark.parametrize(
    ("name", "what", "choices", "line"),
    [
        ("workbook_births.xlsx", "births", ["Our figures", "means 20-24"], "20-24,81213"),
        ("wmd_marital_percent.csv", "married", ["Yes", "per cents;"], "15-19,11.7"),
        ("wpp_births.xlsx", "births", ["5 years"], "45-49,600"),
    ],
)
def test_the_flags_in_a_question_answer_it(capsys, name, what, choices, line):
    command = ["read", str(FILES / name), "--as", what]
    for words in choices:
        assert main(command) == 2
        out, err = capsys.readouterr()
        assert not out
        command += shlex.split(next(text for text in err.splitlines()[1:] if words in text).partition(": add ")[2])
    assert main(command) == 0
    assert line in capsys.readouterr().out.splitlines()


@pytest.mark.parametrize("row", [",NA,12", ",(blank),12", "Missing,System,12"], ids=["R", "Excel", "SPSS"])
def test_births_whose_age_a_program_marks_as_missing_are_kept(row):
    text = ",Age,Frequency\n" + down(["Valid", *[""] * 6], AGES, B) + f",Total,{sum(B)}\n{row}\n"
    reading = fc.read_table(text, "births")
    assert reading.values.to_dict() == dict(zip(AGES, B, strict=True)) | {"unknown": 12}
    assert has(reading.receipt, "sum_without_unknown")


def test_a_zip_whose_list_of_contents_points_before_its_start():
    content = bytearray(zipped(births_csv=PLAIN))
    content[-6:-2] = (10**6).to_bytes(4, "little")
    with refused("damaged_workbook", file="births.zip"):
        fc.read_table(("births.zip", bytes(content)), "births")


def test_a_breakdown_with_one_part_left_empty_gets_a_warning():
    reading = fc.read_table("Age,Urban,Rural\n" + down(AGES, B1, ""), "births")
    assert has(reading.receipt.at("warning"), "only_for", label="Urban")
    assert not fc.read_table("Age,Urban,Rural\n" + down(AGES, B1, B2), "births").receipt.warnings
