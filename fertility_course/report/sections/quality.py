"""Data quality: timeliness, completeness and unknown ages."""

import math

import pandas as pd

from fertility_course.analysis import MOST_AREAS_IN_TREND, Completeness, Results, joined_name
from fertility_course.model import NOT_STATED, WHOLE, Note, Tabulation, rounded
from fertility_course.model.wording import capital, years_text
from fertility_course.report import charts
from fertility_course.report.content import Cell, Chapter, Figure, Heading, Row, Said, Table, dated
from fertility_course.report.sections import sources

WIDEST = 7  # Years across a page.
TIMINGS = {"current": "Current", "late": "Late", "delayed": "Delayed", "unknown": "Not known"}
MOST_LINES = 3  # Areas in the chart of completeness.


def write(chapter: Chapter, results: Results) -> None:
    chapter.section(Note("data_quality"))
    if results.births.register and results.births.register.timeliness is not None:
        _timeliness(chapter, results, results.births.register)
    else:
        chapter.leave_out(Note("timeliness_gap"), Note("give_registration_date"))
    chapter.subsection(Note("completeness_heading"))
    if results.completeness and results.completeness.is_full:
        chapter.say(Note("completeness_defined"), *chapter.find("completeness", Note("taken_as_complete")))
        chapter.prompt(Note("name_the_source"))
    elif results.completeness:
        _completeness(chapter, results, results.completeness)
    else:
        chapter.say(Note("completeness_defined"), *chapter.find("completeness", Note("completeness_unknown")))
        chapter.leave_out(Note("adjusted_figures"), Note("give_completeness"))
    _unknown_ages(chapter, results)


def _timeliness(chapter: Chapter, results: Results, register: Tabulation) -> None:
    assert register.timeliness is not None and register.registration_years is not None
    counts = register.timeliness.loc[years := list(results.totals)]
    groups = chapter.groups(counts.T)
    whole, source = len(groups) == len(counts.columns), sources.of_births(results, years)
    shares = (counts.loc[results.year] / counts.loc[results.year].sum()).to_dict()
    plain = whole and not any(map(chapter.is_small, counts.loc[results.year]))
    chapter.subsection(Note("timeliness_heading"))
    chapter.say(
        Note("timing_defined", late_after=register.late_after, delayed_after=register.delayed_after),
        Note("timing_was", year=results.year, **shares, table=chapter.next_table, plain=plain),
        plain and shares["unknown"] > 0 and Note("timing_unknown", share=shares["unknown"]),
        len(years) > 1 and Note("recent_years_look_current"),
    )
    rows: list[Row] = []
    for year in years:
        cells, total = [counts.loc[year, group].sum() for group in groups], counts.loc[year].sum()
        rows.append([str(year), *map(chapter.count, [*cells, total]), chapter.share(cells[0], total)])
    names = [joined_name([TIMINGS[str(one)] for one in group]) for group in groups]
    table = Table(
        dated(Note("registered_by", column="timeliness"), *years),
        ["Year of birth", *names, "Total", f"Per cent {names[0].lower()}"],
        rows,
    )
    chapter.add(table.without_zeros("Not known") if "Not known" in names else table, source)

    grid = register.registration_years[years := years[-WIDEST:]]
    grid = grid[grid.sum(axis=1) > 0].rename(index={"unknown": "Not known"})
    if chapter.hides:  # Beside the table of timeliness, even its large counts may give away a small one.
        chapter.leave_out(Note("by_both_years"), Note("would_disclose"))
        return
    chapter.say(Note("when_registered", table=chapter.next_table))
    rows = [[str(year), *map(chapter.count, row)] for year, row in [*grid.iterrows(), ("Total", grid.sum())]]
    headings: list[Heading] = ["Year of registration", *(("Year of birth", str(year)) for year in years)]
    chapter.add(Table(Note("by_both_years"), headings, rows, totals=1), source)


def _completeness(chapter: Chapter, results: Results, known: Completeness) -> None:
    year, years, counted = results.year, results.years_of_completeness, bool(known.independent)
    now, source = known.shares[year, WHOLE], sources.of_births(results, years)
    source.append(Note("source_of_completeness", counted=counted))
    areas = {area: value for (when, area), value in known.shares.items() if when == year and area != WHOLE}
    level = Note("completeness_was", year=year, share=now, counted=counted)
    chapter.say(
        Note("completeness_defined"),
        counted and Note("completeness_counted"),
        *chapter.find("completeness", level, now < 1 and Note("all_births", births=results.now.best.total.value)),
        len(years) > 1 and Note("earlier_completeness", first=years[0], share=known.shares[years[0], WHOLE]),
        _range_of_areas(year, areas),
        Note("adjusted_defined", table=chapter.next_table),
    )
    chapter.add(_completeness_table(chapter, results, known, list(areas)), source)
    if len(years) > 1:
        shares = pd.Series(known.shares).unstack() * 100
        shown = [area for area in shares if area == WHOLE or len(areas) <= MOST_LINES]
        lines = {area or "Whole population": shares[area].dropna() for area in shown}
        chart = charts.by_year(Note("completeness_title", share=now, year=year), "Per cent", lines, 105)
        chapter.say(Note("completeness_drawn", figure=chapter.next_two["figure"]))
        chapter.add(Figure(dated(Note("completeness_figure"), *years), chart, "completeness"), source)
    _completeness_by_sex(chapter, results, known, source)
    chapter.prompt(Note("name_the_source", counted=counted), results.benchmarks.un is not None and Note("circular"))


def _range_of_areas(year: int, shares: dict[str, float]) -> Said:
    if len({rounded(100 * value, 1) for value in shares.values()}) < 2:
        return None
    low, high = min(shares, key=shares.__getitem__), max(shares, key=shares.__getitem__)
    ends = {"low": low, "high": high, "lowest": shares[low], "highest": shares[high]}
    return Note("completeness_range", year=year, **ends, many=len(shares) > 2)


def _completeness_table(chapter: Chapter, results: Results, known: Completeness, areas: list[str]) -> Table:
    rows: list[Row] = []
    for year in results.years_of_completeness:
        registered = results.totals_in(year, known.area)
        shown = areas if len(areas) <= MOST_AREAS_IN_TREND or year == results.year else []
        for area in [area for area in (*shown, WHOLE) if (year, area) in known.shares]:
            count, part = registered.get(area, math.nan), known.shares[year, area]
            row: Row = [capital(years_text([year])), *[area or "Total"] * bool(areas), chapter.count(count)]
            row += [chapter.count(known.expected[year, area])] if known.independent else []
            rows.append([*row, Cell(100 * part, 1), chapter.count(count / part)])
    headings: list[Heading] = ["Year", *["Area"] * bool(areas), "Registered births"]
    headings += [*["Independent count"] * bool(known.independent), "Completeness (%)", "Adjusted births"]
    return Table(dated(Note("completeness_table"), *results.years_of_completeness), headings, rows)


def _completeness_by_sex(chapter: Chapter, results: Results, known: Completeness, source: list[Note]) -> None:
    if results.births.sex and known.independent and known.independent.sex:
        pairs = zip(*(one.boys_and_girls(results.year) for one in (results.births, known.independent)), strict=True)
        sexes = zip(("Boys", "Girls"), pairs, strict=True)
        rows: list[Row] = [[sex, *map(chapter.count, both), chapter.share(*both)] for sex, both in sexes]
        chapter.say(Note("sexes_compared", table=chapter.next_table))
        headings: list[Heading] = ["Sex", "Registered births", "Independent count", "Completeness (%)"]
        chapter.add(Table(dated(Note("completeness_by_sex"), results.year), headings, rows), source)


def _unknown_ages(chapter: Chapter, results: Results) -> None:
    rates = results.now.registered
    chapter.subsection(Note("age_not_stated"))
    if not rates.unknown and chapter.hides:
        chapter.say(Note("few_ages_unstated", year=results.year, limit=chapter.small_count))
        return
    if not rates.unknown:
        counted = results.births.register or "unknown" in results.births.by_age(results.year).dropna()
        chapter.say(Note("all_ages_stated", year=results.year) if counted else Note("no_row_for_unstated"))
        return
    total, unknown = rates.registered.sum(), chapter.counted(rates.unknown)
    part = None if (small := chapter.is_small(rates.unknown)) else rates.unknown / total
    found = Note("ages_unstated", births=unknown, year=results.year, share=part, small=small)
    chapter.say(found, Note("shared_out", table=chapter.next_table))
    rows: list[Row] = [
        [str(age), chapter.count(count), Cell(after - count, 1), chapter.count(after, digits=1)]
        for (age, count), after in zip(rates.stated.items(), rates.registered, strict=True)
    ]
    rows += [
        [NOT_STATED, chapter.count(rates.unknown), Cell(-rates.unknown, 1, chapter.mark(rates.unknown)), Cell(0, 1)]
    ]
    rows += [["Total", chapter.count(total), Cell(0, 1), Cell(total, 1)]]
    headings: list[Heading] = ["Age of mother", "As registered", "Moved", "After sharing out"]
    table = Table(dated(Note("before_and_after"), results.year), headings, rows, [Note("end_groups")], totals=1)
    chapter.add(table, sources.of_births(results))
