"""Fertility by area, where each area's own women are given."""

import math
from collections.abc import Mapping
from typing import Any

from fertility_course.analysis import AreaRates, Pair, Rates, Results
from fertility_course.model import Note, rounded
from fertility_course.report import charts
from fertility_course.report.content import Cell, Chapter, Figure, Heading, Row, Table, dated, rate
from fertility_course.report.sections.rate_columns import asfr_cell, both_tfrs, interval_headings, tfr_cell
from helpers.measures.estimates import direction

WHOLE_NAME = "Whole population"
MOST_DOTS, MOST_REASONS = 30, 3


def write(chapter: Chapter, results: Results) -> None:
    found = [one for one in results.areas.values() if one.by_year[results.year]]
    if not found:
        chapter.leave_out(Note("fertility_by", column="area"), Note("give_areas"))
    for one in found:
        name = one.births.name
        chapter.subsection(Note("fertility_by", column=name))
        _levels(chapter, results, one)
        _other_rates(chapter, results, name, one.by_year[results.year])
        if len(one.by_year) > 1:
            _by_year(chapter, results, name, one.by_year)
        chapter.prompt(Note("explain_areas"))


def _comparison(whole: Rates, areas: Mapping[str, Pair]) -> list[Note]:
    tfrs = {label: pair.best.tfr for label, pair in areas.items()}
    low, high = min(tfrs, key=tfrs.__getitem__), max(tfrs, key=tfrs.__getitem__)
    ends: dict[str, Any] = {"low": low, "high": high, "adjusted": whole.adjusted}
    ends |= {"lowest": tfrs[low].value, "highest": tfrs[high].value}
    if rounded(tfrs[low].value, 2) == rounded(tfrs[high].value, 2):
        return [Note("areas_equal", **ends, areas=tfrs)]
    if len(tfrs) == 2:
        return [Note("area_higher" if direction(tfrs[low], tfrs[high]) else "areas_within_chance", **ends)]
    # The highest and the lowest of many areas lie apart by chance, so each is compared with the whole.
    above = sum(tfr.low > whole.tfr.value for tfr in tfrs.values())
    below = sum(tfr.high < whole.tfr.value for tfr in tfrs.values())
    beyond = Note("areas_beyond", areas=len(tfrs), above=above, below=below, no_above=not above, no_below=not below)
    return [Note("areas_range", **ends), beyond]


def _levels(chapter: Chapter, results: Results, found: AreaRates) -> None:
    name, areas, known, best = found.births.name, found.by_year[results.year], results.completeness, results.now.best
    comparison = chapter.find("areas", *_comparison(best, areas))
    for label, why in list(found.without_rates.items())[:MOST_REASONS]:
        chapter.leave_out(Note("rates_for_area", area=label), why)
    chapter.say(
        Note("areas_own_women", year=results.year, table=chapter.next_table),
        *comparison,
        bool(found.without_rates) and Note("areas_without_rates", areas=found.without_rates),
        known.area != name and Note("areas_adjusted_alike") if known else Note("areas_unadjusted"),
    )
    rows: list[Row] = [
        [label, chapter.count(pair.registered.total.value), *both_tfrs(pair, best.adjusted)]
        for label, pair in [*areas.items(), (WHOLE_NAME, results.now)]
    ]
    headings: list[Heading] = ["Area", "Registered births", *interval_headings(results.now, "TFR")]
    chapter.add(Table(dated(Note("tfr_by", column=name), results.year), headings, rows, [Note("intervals")], totals=1))
    if len(areas) == 2:
        title = Note("two_areas_title", **comparison[0].values, differ=comparison[0].code == "area_higher")
        chart = charts.age_curves(title, {label: pair.best.asfr for label, pair in areas.items()})
        chapter.add(Figure(dated(Note("asfr_by", column=name, adjusted=best.adjusted), results.year), chart, "areas"))
    elif 1 < len(areas) <= MOST_DOTS:
        tfrs = {label: pair.best.tfr for label, pair in areas.items()}
        chart = charts.ranked(Note("tfr_by", column="area"), tfrs, best.tfr.value)
        chapter.add(Figure(dated(Note("ranked_by", column=name, adjusted=best.adjusted), results.year), chart, "areas"))


def _other_rates(chapter: Chapter, results: Results, name: str, areas: Mapping[str, Pair]) -> None:
    whole = results.now.best
    ages = list(whole.asfr.index)
    crude = any(math.isfinite(pair.best.cbr.value) for pair in areas.values())
    rows: list[Row] = []
    for label, rates in [*((label, pair.best) for label, pair in areas.items()), (WHOLE_NAME, whole)]:
        births = rates.registered.sum()
        row: Row = [label, *[rate(rates.cbr.value, 1, births)] * crude, rate(rates.gfr.value, 1, births)]
        rows.append(row + [asfr_cell(chapter, rates, age) if age in rates.asfr else Cell(math.nan) for age in ages])
    headings: list[Heading] = ["Area", *["CBR"] * crude, "GFR", *(("ASFR at ages", str(age)) for age in ages)]
    caption = dated(Note("rates_by", column=name, adjusted=whole.adjusted), results.year)
    chapter.say(Note("other_rates_in", table=chapter.next_table))
    chapter.add(Table(caption, headings, rows, [crude and Note("cbr_means"), Note("gfr_means")], totals=1))


def _by_year(chapter: Chapter, results: Results, name: str, years: Mapping[int, Mapping[str, Pair]]) -> None:
    labels = list(years[results.year])
    kinds = ["Unadjusted", "Adjusted"] if results.now.adjusted else ["TFR from registered births"]
    rows: list[Row] = []
    for year, areas in years.items():
        rates = [areas[label][kind] if label in areas else None for kind in range(len(kinds)) for label in labels]
        rows.append([str(year), *(tfr_cell(one) for one in rates)])
    headings: list[Heading] = ["Year", *((kind, label) for kind in kinds for label in labels)]
    chapter.say(Note("areas_by_year_in", table=chapter.next_table))
    chapter.add(Table(dated(Note("tfr_by_and_year", column=name), *years), headings, rows))
