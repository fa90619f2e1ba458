"""The user says where things are, and the drawing shows what became of each figure."""

import io
import random
import re
from collections import Counter

import pandas as pd
import pytest
from notes import has, refused
from report_tools import AGES, BIRTHS, FILES, WOMEN

import fertility_course as fc

B = BIRTHS.to_dict()


def lines(rows):
    return "\n".join("\t".join(map(str, row)) for row in rows) + "\n"


def marked(reading, mark):
    sheet = reading.drawing.sheets[0]
    return [sheet.rows[r][c] for (r, c), its in sorted(sheet.marks.items()) if its == mark]


def strange_table(seed):
    """Two years of two areas among other columns of numbers, under words that mean nothing."""
    chance = random.Random(seed)
    names = ["ages", "year", "area", "births", "decoy", "serial"]
    chance.shuffle(names)
    rows, right = [], Counter()
    for year, area, age in ((year, area, age) for year in (2020, 2021) for area in ("Qel", "Wum") for age in AGES):
        row = {"ages": age, "year": year, "area": area, "serial": len(rows) + 1}
        row |= {"births": chance.choice([2020, 2021, chance.randrange(9000)]), "decoy": chance.randrange(9000)}
        rows.append([row[name] for name in names])
        right[age] += row["births"] * (year == 2021)
    above = [[chance.randrange(1900, 2030) for _ in names] for _ in range(chance.randrange(3))]
    heading = [[f"xq{letter}" for letter in "abcdef"]] * chance.randrange(2)
    letter, top = dict(zip(names, "ABCDEF", strict=True)), len(above + heading)
    places = {
        "ages_in": letter["ages"],
        "heading_rows": top if heading else "none",
        "figures": f"{letter['births']}{top + 1}:{letter['births']}{top + len(rows)}",
        "columns": {letter["year"]: "year", letter["area"]: "residence"}
        | dict.fromkeys((letter["decoy"], letter["serial"]), "ignore"),
    }
    return lines(above + heading + rows + [[chance.randrange(99) for _ in names]]), places, dict(right)


@pytest.mark.parametrize("seed", range(60))
def test_pointing_reads_a_table_of_unknown_words_in_any_order(seed):
    text, places, right = strange_table(seed)
    reading = fc.read_table(text, "births", year=2021, **places)
    assert reading.values.to_dict() == right
    assert reading.breakdowns["area of residence"].values == ("Qel", "Wum")


def test_pointing_at_ages_that_run_across():
    text = lines([["xq", *range(1, 8)], ["zor", *AGES], ["Qel", *WOMEN], ["Wum", *BIRTHS], ["Vex", *BIRTHS * 2]])
    reading = fc.read_table(text, "births", ages_in=2, heading_rows=2, figures="B4:H4")
    assert reading.values.to_dict() == B
    assert len(marked(reading, "used")) == 7 and set(map(str, WOMEN)) <= set(marked(reading, "unread"))


def test_ages_in_unknown_words_are_asked_about_once():
    words = ["satu", "dua", "tiga", "empat", "lima", "enam", "tujuh"]
    text = lines([["kumpulan", "bilangan"], *zip(words, BIRTHS, strict=True)])
    with refused("no_table"):
        fc.read_table(text, "births")
    with refused("unknown_age_label") as asked:
        fc.read_table(text, "births", ages_in="A")
    first = next(iter(asked.value.choices.values()))
    assert fc.read_table(text, "births", ages_in="A", **first).values.to_dict() == B


@pytest.mark.parametrize(
    ("places", "code"),
    [
        ({"ages_in": "A:B"}, "bad_place"),
        ({"ages_in": "the first"}, "bad_place"),
        ({"heading_rows": "B"}, "bad_place"),
        ({"figures": "B2:9"}, "bad_place"),
        ({"figures": "Z"}, "empty_cells"),
        ({"ages_in": "A", "figures": "A"}, "figures_are_ages"),
        ({"heading_rows": "1:3", "figures": "B2:B8"}, "figures_in_heading"),
        ({"columns": {"B": "babies"}}, "bad_meaning"),
        ({"columns": {"Region": "residence"}}, "no_such_heading"),
        ({"columns": ["B"]}, "bad_columns"),
        ({"subtotals": {"Nrth": "skip"}}, "no_such_subtotal"),
    ],
)
def test_a_place_that_cannot_be_is_refused(places, code):
    with refused(code):
        fc.read_table(lines([["Age", "Births"], *B.items()]), "births", **places)


@pytest.mark.parametrize("total", ["Total", "Jumlah"])
def test_every_figure_is_accounted_for(total):
    rows = [[age, 5, count, 7] for age, count in B.items()]
    heading = ["Age", "Births 1982", "Births 1983", "Deaths 1983"]
    reading = fc.read_table(lines([heading, *rows, [total, 35, BIRTHS.sum(), 49]]), "births", year=1983)
    assert marked(reading, "used") == list(map(str, BIRTHS)) and marked(reading, "total") == [str(BIRTHS.sum())]
    assert marked(reading, "other_year") == ["5"] * 7 + ["35"] and marked(reading, "other_label") == ["7"] * 7 + ["49"]
    assert has(reading.receipt, "account", figures=24, used=7, totals=1, left_out=16)


def test_a_large_sheet_is_drawn_in_part_and_its_text_stays_text():
    rows = [[f"<i>{area}", year, age, B[age] + area] for area in range(40) for year in (2020, 2021) for age in AGES]
    text = lines([["District", "Year", "Age", "Births"], *rows])
    drawn = fc.read_table(text, "births", year=2021, where={"District": "<i>31"}).drawing._repr_html_()
    assert drawn.count("<tr") < 45 and re.findall(r"bold[^>]*>(\d+)<", drawn) == list(map(str, BIRTHS + 31))
    assert ">District<" in drawn and "&lt;i&gt;31" in drawn and "<i>" not in drawn


@pytest.mark.parametrize("name", ["women.txt", "pasted-women.txt", "femmes_2019.csv", "table.csv"])
def test_the_name_of_a_file_is_no_evidence(name):
    with refused("wanted_not_found"):
        fc.read_table((name, lines([["Age", "Population"], *WOMEN.items()]).encode()), "women")
    assert fc.read_table((name, lines([["Age", "Women"], *WOMEN.items()]).encode()), "women").year is None


@pytest.mark.parametrize(("answer", "times"), [("skip", 3), ("use", 3), ("no", 6)])
def test_a_row_that_only_equals_its_neighbours_is_asked_about(answer, times):
    text = lines([["District", *AGES], ["Qel", *BIRTHS], ["Wum", *BIRTHS * 2], ["Vex", *BIRTHS * 3]])
    with refused("doubtful_subtotals", labels=("Vex",)):
        fc.read_table(text, "births")
    assert fc.read_table(text, "births", subtotals={"Vex": answer}).values.to_dict() == (BIRTHS * times).to_dict()


@pytest.mark.parametrize("label", ["kati yao: Kibaha", "– Kibaha", "в том числе город"])
def test_a_row_that_is_written_like_of_which_is_asked_about(label):
    rows = {"Qel": BIRTHS * 5, "Wum": BIRTHS * 3, label: BIRTHS, "Vex": BIRTHS * 7, "Zor": BIRTHS * 6}
    text = lines([["Region", *AGES], *([name, *values] for name, values in rows.items())])
    with refused("may_be_part", label=label, whole="Wum") as asked:
        fc.read_table(text, "births")
    sums = [fc.read_table(text, "births", **answer).values.sum() for answer in asked.value.choices.values()]
    assert sums == [21 * BIRTHS.sum(), 22 * BIRTHS.sum()]


def test_small_figures_in_an_unknown_unit_may_be_answered_as_thousands():
    text = lines([["Umur", "Ribu jiwa"], *(WOMEN / 1000).round(1).items()])
    with refused("seem_rates") as asked:
        fc.read_table(text, "women")
    assert {"unit": "thousands"} in asked.value.choices.values()


def test_a_web_page_is_read_with_its_merged_cells():
    heading = "<tr><th rowspan=2>Age<th colspan=2>Population<tr><th>Male<th>Female"
    body = "".join(f"<tr><td>{age}<td>1<td>{women:,}" for age, women in WOMEN.items())
    page = f"<html><body><table>{heading}{body}</table></body></html>".encode()
    assert fc.read_table(("census.xls", page), "women").values.to_dict() == WOMEN.to_dict()


def test_a_workbook_of_several_sheets_asks_which_is_pointed_at():
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        for name, values in (("one", WOMEN), ("two", BIRTHS)):
            values.rename("xq").to_excel(book, sheet_name=name)
    with refused("sheet_of_cells"):
        fc.read_table(("t.xlsx", content.getvalue()), "births", ages_in="A")
    assert fc.read_table(("t.xlsx", content.getvalue()), "births", ages_in="A", sheet="two").values.to_dict() == B


def test_the_chapter_takes_the_places_of_each_input(tmp_path):
    text = lines([["xq", "xw", "xe"], *zip(WOMEN, AGES, BIRTHS, strict=True)])
    places = {"births_ages_in": "B", "births_figures": "C", "women_ages_in": "B", "women_figures": "A"}
    plain = fc.make_report(FILES / "plain.csv", FILES / "plain.csv", year=1983, out=tmp_path)
    assert fc.make_report(text, text, year=1983, out=tmp_path, **places).tfr == plain.tfr
