"""A copy that hides small counts, in the hands of someone who tries to get them back."""

import re
from itertools import combinations

import numpy as np
import openpyxl
import pandas as pd
import pytest
from notes import has, refused
from report_tools import AGES, BIRTHS, ISLAND, WOMEN, Draft, document_text, made_up_register, stacked

import fertility_course as fc
from fertility_course.report.content import Cell

LIMIT = 5


def everything_in(report):
    """All the words, numbers, formulas and pictures that a reader gets."""
    files = report.files
    cells = [
        [list(sheet.values) for sheet in openpyxl.load_workbook(files.workbook, data_only=stored)]
        for stored in (True, False)
    ]
    pictures = [path.read_bytes() for path in sorted(files.figures.glob("*.png"))]
    drawn = [
        re.findall(r' d="[^"]*"|>[^<]*</text', path.read_text("utf-8")) for path in sorted(files.figures.glob("*.svg"))
    ]
    return document_text(files.document), document_text(files.brief), cells, pictures, drawn


def island_with(girls):
    """The same number of mothers under 20 in 2023, of whom so many are under 15."""
    births = pd.read_csv(ISLAND[0], index_col=["Year", "Age of mother"])
    moved = girls - births.loc[(2023, "<15"), "Total"]
    births.loc[(2023, "<15"), ["1st birth", "Total"]] += moved
    births.loc[(2023, "15-19"), ["1st birth", "Total"]] -= moved
    return births.to_csv()


def test_without_hiding_the_one_mother_under_15_is_marked_wherever_she_can_be_found():
    draft = Draft(*ISLAND, project_women=True)
    women, births, rate = draft.table("asfrs").rows[0][1:4]
    assert round(women.value * rate.value / 1000) == 1 and "†" in births.mark and "†" in rate.mark
    assert "†" in next(row for name, row in draft.rows("main_measures").items() if "10-14" in name)[0]
    assert has(draft, "few_girls") and not has(draft, "girls_rate") and has(draft.cautions, "small_counts")


def test_the_published_files_are_the_same_whatever_the_small_count_is(tmp_path):
    none, one, three = (
        everything_in(fc.make_report(island_with(girls), ISLAND[1], tmp_path, project_women=True, hide_small=True))
        for girls in (0, 1, 3)
    )
    assert none == one == three and len(one[3]) == len(one[4]) > 2


def recovered(chapter):
    """Counts that follow from a cell, from a rate and its women, from a total, or from two tables of one thing."""
    for table in chapter.tables:
        counts = pd.DataFrame([[cell.value if is_count(cell) else np.nan for cell in row] for row in table.rows])
        yield from counts.to_numpy().ravel()
        if str(table.rows[-1][0]) == "Total":
            yield from counts.iloc[-1] - counts.iloc[:-1].sum(min_count=1)
        for place in [place for place, (_, name) in enumerate(table.columns) if name in ("Total", "All births")]:
            yield from counts[place] - counts.iloc[:, :place].sum(axis=1, min_count=1)
    workings = pd.DataFrame([[getattr(cell, "value", cell) for cell in row[:8]] for row in chapter.sheets[0].rows])
    workings = workings[workings[2] != "TFR"].set_index([0, 1, 2]).replace("", np.nan).astype(float)
    yield from [*workings[4], *(workings[6] * workings[7] / 1000)]
    for _, cells in workings[4].groupby([1, 2]):
        yield cells.iloc[0] - cells.iloc[1:].sum()  # The whole population, less its areas.
    for first, second in combinations(filter(None, map(births_below_each_age, chapter.tables)), 2):
        yield from (abs(one - other) for one in first for other in second)


def is_count(cell):
    return isinstance(cell, Cell) and not cell.digits


def births_below_each_age(table):
    if table.headings[0] != "Age of mother":
        return []
    column = next(place for place, (_, name) in enumerate(table.columns) if re.search("irths|As reg", name))
    column = -1 if table.headings[-1] == "All births" else column
    return list(np.cumsum([row[column].value for row in table.rows if re.match(r"\d|Under", row[0])]))


def small_ones(chapter):
    return [count for count in recovered(chapter) if 0.5 < count < LIMIT - 0.5]


@pytest.mark.parametrize(("seed", "size"), list(enumerate([90, 200, 200, 500, 1200, 3000, 3000, 9000])))
def test_no_small_count_can_be_worked_out(seed, size):
    rows = made_up_register(seed, size, years=[2021, 2022])
    ages = pd.concat([pd.Series({"10-14": 600_000}), WOMEN]) * size // 600_000
    women = stacked("year", dict.fromkeys([2021, 2022], stacked("area", dict.fromkeys(rows["area"].unique(), ages))))
    options = {"birth_date": "born", "mother_age": "mother_age", "by": list(rows.columns[2:]), "pool": 1 + seed % 2}
    plain, safe = (Draft(rows, women, hide_small=hide, **options) for hide in (False, True))
    assert small_ones(plain.chapter) and not small_ones(safe.chapter)
    assert safe.results.totals == plain.results.totals and not has(safe.cautions, "small_counts")


def test_nothing_changes_where_no_count_is_small():
    plain, safe = (Draft(hide_small=hide) for hide in (False, True))
    assert [plain.rows(code) for code in ("asfrs", "registered_by_age")] == [
        safe.rows(code) for code in ("asfrs", "registered_by_age")
    ]


def test_a_tfr_that_wider_groups_have_changed_is_told_to_the_author_alone():
    draft = Draft(pd.Series([20, 40, 40, 25, 9, 2, 0], AGES), WOMEN // 2000, hide_small=True)
    assert has(draft.cautions, "tfr_of_wider_groups") and not has(draft, "tfr_of_wider_groups")
    assert list(draft.best.asfr.index)[-2:] == ["35-44", "45-49"]


def test_areas_keep_their_completeness_which_gives_no_small_area_away():
    def safe(reef):
        few = pd.Series([0, reef, 0, 0, 0, 0, 0], AGES)
        parts = {"Capital": BIRTHS // 50, "Coast": BIRTHS // 80, "Hills": BIRTHS // 100 - few, "Reef": few}
        shares = {"Capital": 0.98, "Coast": 0.9, "Hills": 0.8, "Reef": 0.5}
        women = stacked("area", dict.fromkeys(parts, WOMEN // 60))
        return Draft(stacked("area", parts), women, year=2020, completeness=shares, hide_small=True)

    def figures(draft):
        tables = draft.chapter.tables + draft.chapter.sheets[:1]
        return [repr(cell.value) for table in tables for row in table.rows for cell in row if isinstance(cell, Cell)]

    capital = safe(1).results.areas["area"].shown["Capital"]
    assert capital.registered.tfr.value / capital.best.tfr.value == pytest.approx(0.98)
    assert figures(safe(1)) == figures(safe(2))


def test_a_hidden_count_of_unstated_ages_is_not_printed_as_0():
    rows = Draft(*ISLAND, project_women=True, hide_small=True).rows("summary_by_year")
    assert [rows[year][1] for year in ("2017", "2023")] == ["–", "2.7"]


def test_births_too_few_to_hide_are_refused():
    with refused("too_few_to_hide"):
        Draft(BIRTHS // 60_000, WOMEN // 60_000, hide_small=True)
