"""Two columns from Excel give the right TFR or a refusal, and never another figure."""

import re
from importlib.metadata import requires

import pandas as pd
import pytest
from notes import refused

import fertility_course as fc
import helpers as h

CHILE = h.load("chile_1983")
ROWS = list(zip(CHILE.index, CHILE["births"], CHILE["women"], strict=True))


def pasted(row="{births}\t{women}", mark="", rows=ROWS, end="\n"):
    def marked(count):
        return f"{count:,}".replace(",", mark)

    return end + end.join(row.format(age=age, births=marked(b), women=marked(w)) for age, b, w in rows) + end


def assert_is_chile(text):
    result = fc.pasted_tfr(text)
    assert result.table[["women", "births"]].equals(CHILE)
    assert round(result.tfr, 3) == 2.402


@pytest.mark.parametrize("mark", ["", ",", ".", " ", "\u00a0", "\u202f", "'", "’"])
@pytest.mark.parametrize(
    "row",
    ["{births}\t{women}", "\t {births} \t {women} \t", "{births};{women}", "{births}   {women}", "{births}, {women}"]
    + ["{age}\t{births}\t{women}", "De {age} años\t{births}\t{women}"],
)
def test_any_mark_between_thousands(row, mark):
    assert_is_chile(pasted(row, mark))
    assert_is_chile("Age\tBirths\tWomen" + pasted(row, mark, end="\r\n"))


def test_other_ways_to_give_the_same_counts():
    assert_is_chile(pasted("{births} {women}"))
    assert_is_chile(pasted("{births}.00\t{women}.00", ","))
    assert_is_chile("Femmes\tNaissances" + pasted("{women}\t{births}", " "))
    assert_is_chile(pasted(mark=",").replace("593,262", "5,93,262"))
    assert fc.pasted_tfr(pasted("{births}\t{women},5", ".")).table["women"].equals(CHILE["women"] + 0.5)
    assert fc.pasted_tfr(pasted().replace("512", "-")).table["births"].iloc[-1] == 0


@pytest.mark.parametrize(
    ("text", "code", "values"),
    [
        ("", "paste_rows", {"count": 0}),
        (pasted(rows=ROWS[:6]), "paste_rows", {"count": 6}),
        (pasted() + "243712\t3087315", "paste_rows", {"count": 8}),
        (pasted("{women}\t{births}"), "paste_more_births", {"births": 593262}),
        (pasted(rows=[(age, births, women // 1000) for age, births, women in ROWS]), "paste_more_births", {}),
        (
            pasted(rows=[(age, women // 1000, births) for age, births, women in ROWS]),
            "paste_late_peak",
            {},
        ),
        (pasted("{women}", " "), "paste_not_two", {"age": "15-19"}),
        (pasted("{births} {women}", " "), "paste_not_two", {"age": "15-19"}),
        (pasted(mark=" ").replace("512", ""), "paste_not_two", {"age": "45-49"}),
        (pasted("{age}\t{births}"), "paste_not_count", {"cell": "15-19", "what": "births"}),
        (pasted("{age}\t{births}\t{women}", rows=ROWS[::-1]), "paste_wrong_age", {"label": "45-49"}),
        (pasted("{births}\t{women}\t{women}"), "paste_not_two", {"age": "15-19"}),
        (pasted().replace("512", "5l2"), "paste_not_count", {"cell": "5l2", "age": "45-49"}),
        (pasted().replace("512", "-512"), "paste_not_count", {"cell": "-512"}),
        (pasted(mark=".").replace("4.929", "4.92"), "paste_two_readings", {"cell": "36.784"}),
        (pasted().replace("512", "5%"), "paste_not_count", {"cell": "5%"}),
    ],
)
def test_anything_else_is_refused_with_its_mend(text, code, values):
    with refused(code, **values):
        fc.pasted_tfr(text)


@pytest.mark.filterwarnings("ignore:.*calamine")  # pandas announces its next default.
def test_pandas_reads_both_kinds_of_excel_file():
    folder = h.datasets.COURSE / "tests" / "user_files"
    for name in ("workbook_births.xlsx", "french_women.xls"):
        assert sum(map(len, pd.read_excel(folder / name, sheet_name=None).values())) > 7
    needs = [need for need in requires("fertility-course") if "extra" not in need]
    assert {"openpyxl", "xlrd"} <= {re.match(r"\w+", need)[0] for need in needs}
