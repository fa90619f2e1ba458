"""Lesson 02's "seven births and seven women": two columns pasted from Excel, and their TFR."""

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

import helpers as h
from fertility_course.model import Refusal, means, say
from fertility_course.reading.ages import spelled_age
from fertility_course.reading.numbers import decimal_evidence, digits, is_nil, read_number
from helpers.measures.ages import USUAL_GROUPS

if TYPE_CHECKING:
    from helpers.plots.chart import Chart


@dataclass(frozen=True, repr=False, eq=False)
class PastedTfr:
    """`table` has the births, the women and the ASFRs. A notebook shows it, and then the chart."""

    name: str
    table: pd.DataFrame
    tfr: float

    def __repr__(self) -> str:
        return say("pasted_tfr", name=self.name, tfr=self.tfr)

    def chart(self) -> "Chart":
        world = h.load("un_fertility", country="World", year=2021)["asfr"]
        curves = {"The world in 2021": world, self.name: self.table["asfr"]}
        note = "World: UN World Population Prospects 2022."
        return h.plots.lines(curves, repr(self), colour=["reference", "fertility"], note=note)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        display(self.table.round(1), self.chart())


def pasted_tfr(text: str, name: str = "Your figures") -> PastedTfr:
    """The rates and the TFR of births and women at ages 15-19 to 45-49, pasted as two columns.

    The numbers may have any mark between thousands. Headings, and a first column of ages, may come with them.

    >>> pasted_tfr("1.000;20.000\\n" * 7, "Made up")
    Made up: the TFR is 1.75 children per woman
    """
    rows = [_cells(line) for line in text.splitlines() if line.strip()]
    columns = ["births", "women"]
    if rows and not any(map(digits, rows[0])):
        first, second = ["", *rows.pop(0)][-2:]
        if means(second, "births") and not means(first, "births"):
            columns.reverse()
    if len(rows) != len(USUAL_GROUPS):
        raise Refusal("paste_rows", count=len(rows))
    cells = pd.DataFrame(map(_figures, rows, USUAL_GROUPS), USUAL_GROUPS, columns)
    table = pd.DataFrame({what: _counts(cells[what], what) for what in ("births", "women")})
    for age, births, women in table.itertuples():
        if births >= women:
            raise Refusal("paste_more_births", age=age, births=births, women=women)
    table["asfr"] = h.asfr(table["births"], table["women"])
    if table["asfr"].idxmax() == USUAL_GROUPS[-1]:
        raise Refusal("paste_late_peak", age=USUAL_GROUPS[-1])
    return PastedTfr(name, table, float(h.tfr(table["asfr"])))


def _cells(line: str) -> list[str]:
    """Excel puts a tab between cells. One space parts them only if it cannot be a mark between thousands."""
    cells = re.split(r"\t|;| {2,}|, ", line.strip())
    if len(cells) == 1 and not re.search(r"(?<![\d.,])\d{1,3} \d{3}(?!\d)", line):
        cells = line.split(" ")
    return [cell.strip() for cell in cells if cell.strip()]


def _figures(cells: list[str], age: str) -> list[str]:
    if len(cells) == 3 and (spelled := spelled_age(cells[0])):
        if spelled.age.label == age:
            return cells[1:]
        if spelled.form != "number":
            raise Refusal("paste_wrong_age", age=age, label=cells[0])
    if len(cells) != 2:
        raise Refusal("paste_not_two", age=age, row="   ".join(cells))
    return cells


def _counts(cells: pd.Series, what: str) -> pd.Series:
    """These are people, so a mark before three last digits parts thousands. A column that says otherwise is refused."""
    proved, _ = decimal_evidence(cells)
    counts = {}
    for age, cell in cells.items():
        if not is_nil(cell) and not (digits(cell) and re.fullmatch(r"[\d\s.,'’]+", cell)):
            raise Refusal("paste_not_count", cell=cell, what=what, age=age)
        count = max(read_number(cell, mark) or 0 for mark in ".,")
        if any((read_number(cell, mark) or 0) != count for mark in proved):
            raise Refusal("paste_two_readings", cell=cell, what=what, age=age)
        counts[age] = int(count) if count % 1 == 0 else count
    return pd.Series(counts, cells.index)
