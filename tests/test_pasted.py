"""Two columns from Excel give the right TFR or a refusal, and never another figure."""

import re
from importlib.metadata import requires

import pandas as pd
import pytest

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
    ("text", "message"),
    [
        ("", "0 rows"),
        (pasted(rows=ROWS[:6]), "6 rows"),
        (pasted() + "243712\t3087315", "8 rows.*\nLeave out a total"),
        (pasted("{women}\t{births}"), "593,262 births and 36,784 women"),
        (pasted(rows=[(age, births, women // 1000) for age, births, women in ROWS]), "not in thousands"),
        (
            pasted(rows=[(age, women // 1000, births) for age, births, women in ROWS]),
            "highest rate would be at ages 45",
        ),
        (pasted("{women}", " "), "15-19 should hold two numbers"),
        (pasted("{births} {women}", " "), "15-19 should hold two numbers"),
        (pasted(mark=" ").replace("512", ""), "45-49 should hold two numbers"),
        (pasted("{age}\t{births}"), "'15-19', for the births at ages 15-19, is not a count"),
        (pasted("{age}\t{births}\t{women}", rows=ROWS[::-1]), "labelled '45-49'"),
        (pasted("{births}\t{women}\t{women}"), "15-19 should hold two numbers"),
        (pasted().replace("512", "5l2"), "'5l2'.*45-49"),
        (pasted().replace("512", "-512"), "'-512'"),
        (pasted(mark=".").replace("4.929", "4.92"), "'36.784'.*two ways"),
        (pasted().replace("512", "5%"), "'5%'"),
    ],
)
def test_anything_else_is_refused_with_its_mend(text, message):
    with pytest.raises(ValueError, match=message):
        fc.pasted_tfr(text)


@pytest.mark.filterwarnings("ignore:.*calamine")  # pandas announces its next default.
def test_pandas_reads_both_kinds_of_excel_file():
    folder = h.datasets.COURSE / "tests" / "user_files"
    for name in ("workbook_births.xlsx", "french_women.xls"):
        assert sum(map(len, pd.read_excel(folder / name, sheet_name=None).values())) > 7
    needs = [need for need in requires("fertility-course") if "extra" not in need]
    assert {"openpyxl", "xlrd"} <= {re.match(r"\w+", need)[0] for need in needs}
