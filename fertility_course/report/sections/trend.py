"""The TFR over time, beside the UN's estimates and any from a census or a survey."""

import math

from fertility_course.analysis import Benchmark, Rates, Results
from fertility_course.model import NO_YEAR, Note, rounded, say
from fertility_course.report import charts
from fertility_course.report.content import Cell, Chapter, Figure, Heading, Row, Table, dated, rate
from fertility_course.report.sections.rate_columns import asfr_cell, both_tfrs, change, interval_headings, tfr_cell

MOST_SENTENCES = 3  # About other sources. The table has them all.


def write(chapter: Chapter, results: Results) -> None:
    several, benchmarks, best = len(results.national) > 1, results.benchmarks, results.now.best
    compared = (benchmarks.un is not None or bool(benchmarks.others)) and results.year != NO_YEAR
    if not several:
        chapter.leave_out(Note("trend"), Note("give_years"))
    elif absent := [year for year in results.totals if year not in results.years.women]:
        chapter.leave_out(Note("rates_for_years", years=absent), Note("give_their_women"))
    if not benchmarks.country:
        chapter.leave_out(Note("un_comparison"), Note("give_country"))
    if not benchmarks.others:
        chapter.leave_out(Note("survey_comparison"), Note("give_benchmarks"))
    if not (several or compared):
        return
    chapter.section(Note("trend", several=several, compared=compared))
    title = _trend(chapter, results) if several else None
    if compared:
        _comparison(chapter, results)
    title = title or Note("tfr_title", tfr=best.tfr.value, year=results.year, adjusted=best.adjusted)
    chapter.add(Figure(Note("tfr_figure", compared=compared), charts.trend(title, results.national, benchmarks), "tfr"))
    if several:
        _by_age(chapter, results)
    chapter.prompt(Note("explain_trend", several=several, compared=compared))


def _series(results: Results) -> dict[int, Rates]:
    """The years that can be compared with the chapter's: all adjusted, or all unadjusted."""
    adjusted = {year: pair.adjusted for year, pair in results.national.items() if pair.adjusted}
    return adjusted if len(adjusted) > 1 else {year: pair.registered for year, pair in results.national.items()}


def _trend(chapter: Chapter, results: Results) -> Note | None:
    """Returns a title for the figure, if the TFR has changed."""
    series, year, known, un = _series(results), results.year, results.completeness, results.benchmarks.un
    years, now, caveat = list(series), series[year], None
    subject = "adjusted_tfr" if now.adjusted else "registered_tfr"
    whole = change(subject, series[years[0]].tfr, now.tfr, (years[0], year), 2)
    if not now.adjusted:
        caveat = Note("trend_of_registered", one_year=bool(known))
    elif known and known.same_every_year:
        caveat = Note("trend_assumes")
    chapter.find("trend", whole, caveat)
    chapter.say(
        whole,
        len(years) > 2 and change("it", series[years[-2]].tfr, now.tfr, (years[-2], year), 2),
        caveat,
        results.awaits_registrations and not (known and known.independent) and Note("births_may_be_late", year=year),
        Note("each_year_in", **chapter.next_two),
    )
    if not caveat:
        registered = results.national[years[0]].registered.tfr, results.now.registered.tfr
        chapter.say(change("unadjusted_tfr", *registered, (years[0], year), 2), Note("unadjusted_moves"))
    rows: list[Row] = [
        [str(one), *both_tfrs(pair, results.now.best.adjusted)]
        + ([] if un is None else [Cell(un.get(one, math.nan), 2)])
        for one, pair in results.national.items()
    ]
    headings: list[Heading] = ["Year", *interval_headings(results.now, "TFR"), *["UN estimate"] * (un is not None)]
    caption = dated(Note("tfr_table", adjusted=bool(results.now.adjusted)), *results.national)
    chapter.add(Table(caption, headings, rows, [Note("intervals"), un is not None and Note("un_credit")]))
    return Note("change_title", **whole.values, rose=whole.code == "rose") if whole.code in ("rose", "fell") else None


def _comparison(chapter: Chapter, results: Results) -> None:
    benchmarks, national = results.benchmarks, results.national
    others = list(benchmarks.others)
    if benchmarks.un is not None:
        year, tfr = benchmarks.nearest_un(results.year)
        others.insert(0, Benchmark(say("un_source"), year, tfr))
        estimate = Note("un_estimates", tfr=tfr, place=benchmarks.place, year=year, nearest=year != results.year)
        chapter.say(estimate, _beside(national.get(year, results.now).best, tfr), Note("un_not_independent"))
    for other in benchmarks.others[-MOST_SENTENCES:]:
        beside = other.year in national and _beside(national[other.year].best, other.tfr)
        chapter.say(Note("other_source", **other._asdict()), beside)
    years = sorted(national.keys() & {results.year, *(other.year for other in others)})
    own = [national[year].best for year in years]
    rows: list[Row] = [[say("this_chapter", adjusted=one.adjusted), str(one.years[0]), tfr_cell(one)] for one in own]
    rows += [[other.source, str(other.year), Cell(other.tfr, 2)] for other in others]
    chapter.say(bool(benchmarks.others) and Note("surveys_have_errors"), Note("side_by_side", **chapter.next_two))
    chapter.add(Table(Note("several_sources"), ["Source", "Year", "TFR"], sorted(rows, key=lambda row: str(row[1]))))


def _beside(rates: Rates, other: float) -> Note:
    """The gap is that of the rounded figures, so that it matches the reader's own arithmetic."""
    gap = float(rounded(rates.tfr.value, 2) - rounded(other, 2))
    code = "own_same" if not gap else "own_within_chance" if rates.tfr.low <= other <= rates.tfr.high else "own_differs"
    return Note(code, year=rates.years[0], tfr=rates.tfr.value, gap=abs(gap), higher=gap > 0, adjusted=rates.adjusted)


def _by_age(chapter: Chapter, results: Results) -> None:
    series = _series(results)
    first, now = min(series), series[results.year]
    ages = list(now.asfr.index)
    texts = [
        change(name, before, after, (first, results.year), 1)
        for name, before, after in (
            ("mean_age", series[first].mean_age, now.mean_age),
            ("adolescent_rate", series[first].adolescent.get("15-19"), now.adolescent.get("15-19")),
        )
        if before and after and math.isfinite(before.low + after.low)
    ]
    chapter.say(Note("rates_by_age_in", table=chapter.next_table, adjusted=now.adjusted), *texts)
    rows: list[Row] = []
    for year, rates in series.items():
        mean_age = rate(rates.mean_age.value, 1, rates.registered.sum())
        rows.append([str(year), *(asfr_cell(chapter, rates, age) for age in ages), mean_age])
    headings: list[Heading] = ["Year", *(("Births per 1,000 women aged", str(age)) for age in ages), "Mean age"]
    chapter.add(Table(dated(Note("asfrs_of", adjusted=now.adjusted), *series), headings, rows))
