"""The methods: every choice that was made on the way from the files to the figures."""

import math
from collections.abc import Iterator

from fertility_course.analysis import END, FIRST, GIRLS, Results, stated, within
from fertility_course.model import NO_YEAR, Counts, Note, say
from fertility_course.model.wording import capital
from fertility_course.report.content import FEW_BIRTHS, Chapter, Row, Table, published
from helpers.measures.ages import parse_age, spans, widths


def write(chapter: Chapter, results: Results) -> None:
    chapter.section(Note("methods"))
    chapter.subsection(Note("sources"))
    chapter.say(*_sources(results))
    chapter.prompt(Note("name_the_office"))
    if register := results.births.register:
        rows: list[Row] = [["Counted as live births", chapter.count(register.rows_counted)]]
        rows += [[say("left_out_row", reason=why), chapter.count(n)] for why, n in register.left_out.items() if n]
        rows += [["All records", chapter.count(register.rows_read)]]
        chapter.add(Table(Note("register_records"), ["Records", "Number"], rows, totals=1))
    chapter.subsection(Note("ages"))
    chapter.say(*_groups(chapter, results), *_other_ages(results))
    chapter.subsection(Note("rates_and_adjustment"))
    best, pooled = results.now.best, results.pooled
    chapter.say(
        Note("rates_method", first=best.gfr_ages[0], last=best.gfr_ages[1]),
        math.isfinite(best.cbr.value) and Note("cbr_method", people=best.population),
        Note("mean_age_method"),
        Note("pooled_method", years=pooled.best.years) if pooled else None,
    )
    chapter.say(*_adjustment(results))
    chapter.subsection(Note("intervals_and_small"))
    chapter.say(Note("intervals_method"), "sex" in chapter.findings and Note("wilson"), Note("intervals_leave_out"))
    marked = chapter.small_count > 1 and Note("small_method", limit=chapter.small_count)
    chapter.say(Note("change_method", limit=FEW_BIRTHS), marked, Note("rounding_method"))
    if rows := [row for counts in (results.births, results.women) for row in _receipt_rows(counts)]:
        chapter.subsection(Note("how_files_were_read"))
        chapter.prompt(Note("table_is_a_record"))
        chapter.add(Table(Note("how_files_were_read"), ["Figures", "Step", "What was done"], rows))


def _sources(results: Results) -> Iterator[Note]:
    yield Note("births_source", register=bool(results.births.register))
    yield from (note for note in results.years.notes if note.level != "caution")
    if len(used := results.years.women[results.year]) == 1 and used[0] not in (NO_YEAR, results.year):
        yield Note("women_used_for", other=used[0], year=results.year)
    elif len(results.national) > 1:
        yield Note("own_years_women")
    if absent := [year for year in results.totals if year not in results.national]:
        yield Note("years_without_rates", years=absent)
    for counts in (results.births, results.women):
        if not counts.register and (names := counts.tables[0].index.names[1:-1]):
            yield Note("sum_of_rows", what=counts.what, columns=names)
    if results.areas:
        yield Note("area_is_residence")
    if results.benchmarks.un is not None:
        yield Note("un_method")


def _groups(chapter: Chapter, results: Results) -> Iterator[Note]:
    year, rates, births = results.year, results.now.registered, stated(results.births.by_age(results.year)).dropna()
    groups = [str(age) for age in rates.stated.index]
    yield Note("age_groups", groups=groups, first=groups[0], last=groups[-1], fives=set(widths(groups)) == {5})
    if GIRLS in groups:
        yield Note("girls_own_rate")
    elif rates.under_15:
        yield Note("young_joined", births=chapter.counted(rates.under_15), year=year, group=groups[0])
    if late := within(births, END, math.inf).sum():
        yield Note("old_joined", births=chapter.counted(late), year=year, group=groups[-1])
    for label, (first, end) in zip(births.index, spans(births.index), strict=True):
        if first < FIRST < end or first < END < end:
            yield Note("open_group", group=label, first=max(first, FIRST), last=min(end, END) - 1)


def _other_ages(results: Results) -> Iterator[Note]:
    for year in [] if results.births.register else results.national:
        last = parse_age(stated(results.births.by_age(year)).index[-1])
        if last.span[1] < spans(results.now.registered.stated.index).max():
            yield Note("no_older_rows", year=year, age=last.last)
    if any(pair.registered.unknown for pair in results.national.values()):
        yield Note("unstated_shared")
    women = results.women.by_age(results.years.women[results.year][0])
    if unknown := women.fillna(0).get("unknown"):
        shared = abs(results.now.best.all_women.sum() - stated(women).sum()) > 1e-6
        yield Note("unstated_women", women=unknown, shared=shared)


def _adjustment(results: Results) -> Iterator[Note]:
    if not (known := results.completeness):
        yield Note("no_adjustment")
        return
    if known.independent:
        yield Note("completeness_method")
    yield Note("adjustment_method", column=known.area, areas=bool(known.area))
    yield Note("adjustment_limit")
    if absent := [year for year in results.national if year not in known.years]:
        yield Note("years_not_adjusted", years=absent)


def _receipt_rows(counts: Counts) -> list[Row]:
    notes = sorted(published(counts.receipt.at("step")), key=lambda note: note.topic == "Left out")
    return [["" if place else capital(counts.what), note.topic, str(note)] for place, note in enumerate(notes)]
