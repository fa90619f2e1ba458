"""Registered births: by year, sex, residence, mother's age, marital status and any other breakdown."""

import math

import pandas as pd

from fertility_course.analysis import Results, for_display
from fertility_course.model import NOT_STATED, WHOLE, Dimension, Note, Role
from fertility_course.model.wording import age_label, capital, column_words
from fertility_course.report import charts
from fertility_course.report.content import Cell, Chapter, Figure, Heading, Row, Said, Table, dated, rate, share
from fertility_course.report.sections.rate_columns import change, interval_cells, tfr_cell
from helpers.measures.estimates import NO_ESTIMATE, count_estimate

MOST_COLUMNS, MOST_SHARES = 6, 4


def write(chapter: Chapter, results: Results) -> None:
    births, sex = results.births, results.births.sex
    others = [one for one in births.dimensions.values() if one is not sex]
    if personal := [one.name for one in others if one.personal]:
        chapter.leave_out(Note("births_by_columns", columns=personal), Note("too_personal"))
    others = [one for one in others if not one.personal and len(births.by(results.year, one.name))]
    homes = [one for one in others if one.name in results.areas or one.role == Role.RESIDENCE]
    chapter.section(Note("registered_births"))
    _by_year(chapter, results)
    _by_sex(chapter, results)
    for one in homes:
        chapter.subsection(Note("births_by_residence", column=one.name, several=len(homes) > 1))
        _breakdown(chapter, results, one, sex, home=True)
    if not homes:
        chapter.leave_out(Note("births_by_residence"), Note("give_residence"))
    _by_age(chapter, results, births.with_role(Role.STATUS))
    for one in [one for one in others if one not in homes]:
        chapter.subsection(Note("births_by", column=one.name))
        _breakdown(chapter, results, one, births.with_role(Role.ATTENDANT) if one.role == Role.DELIVERY else None)


def _by_year(chapter: Chapter, results: Results) -> None:
    totals, years, year = results.totals, list(results.totals), results.year
    found = chapter.find("births", chapter.counted(totals[year], "births_were", year=year))
    if len(years) == 1:
        chapter.say(*found)
        return
    chapter.subsection(Note("births_by", column="year"))
    earlier = [one for one in dict.fromkeys((years[0], years[-2])) if not chapter.is_small(totals[one])]
    changes = [
        change(subject, count_estimate(totals[one]), count_estimate(totals[year]), (one, year), 0)
        for subject, one in zip(("registered_births", "they"), earlier, strict=False)
        if not chapter.is_small(totals[year])
    ]
    late = results.awaits_registrations and Note("figure_may_be_late", year=year)
    chapter.say(*found, *changes, late, Note("counts_move"), Note("each_year_in", **chapter.next_two))
    chapter.add(_summary_table(chapter, results))
    lines = {"Registered": pd.Series(totals)}
    if known := results.completeness:
        lines = {"Adjusted": pd.Series({one: totals[one] / known.shares[one, WHOLE] for one in known.years})} | lines
    chart = charts.by_year(chapter.counted(totals[year], "births_title", year=year), "Live births", lines)
    chapter.add(Figure(dated(Note("live_births_by_year"), *years), chart, "births-by-year"))


def _summary_table(chapter: Chapter, results: Results) -> Table:
    shares = results.completeness.shares if results.completeness else {}
    adjusted = bool(results.now.adjusted)
    cbr, tfr = ("Adjusted CBR", "Adjusted TFR") if adjusted else ("Unadjusted CBR", "Unadjusted TFR")
    cells = []
    for year, total in results.totals.items():
        rates = results.national[year][adjusted] if year in results.national else None
        part = shares.get((year, WHOLE), math.nan)
        cells.append({
            "Registered births": chapter.count(total),
            "Age not stated (%)": share(results.births.by_age(year).get("unknown", 0), total),
            "Boys per 100 girls": rate(results.sex_ratios[year].value, 1, total),
            "Completeness (%)": Cell(100 * part, 1),
            "Adjusted births": chapter.count(total / part),
            cbr: rate((rates.cbr if rates else NO_ESTIMATE).value, 1, total),
            tfr: tfr_cell(rates),
        })  # fmt: skip
    shown = [heading for heading in cells[0] if not all(row[heading].is_blank for row in cells)]
    years = zip(results.totals, cells, strict=True)
    rows: list[Row] = [[str(year), *(row[heading] for heading in shown)] for year, row in years]
    notes = cbr in shown and Note("cbr_means"), Note("tfr_means")
    return Table(dated(Note("summary_by_year"), *results.totals), ["Year", *shown], rows, notes)


def _by_sex(chapter: Chapter, results: Results) -> None:
    counts = {year: both for year in results.totals if sum(both := results.births.boys_and_girls(year)) > 0}
    if results.year not in counts:
        mend = Note("give_both_sexes", year=results.year) if results.births.sex else Note("give_sex")
        chapter.leave_out(Note("sex_ratio"), mend)
        return
    boys, girls = map(chapter.counted, counts[results.year], ("boys_count", "girls_count"))
    ratio = results.sex_ratios[results.year]
    chapter.subsection(Note("sex_ratio"))
    chapter.say(
        Note("boys_and_girls", year=results.year, boys=boys, girls=girls, table=chapter.next_table),
        *(chapter.find("sex", Note("sex_ratio_was", ratio=ratio)) if math.isfinite(ratio.value) else []),
    )
    rows: list[Row] = []
    for year, both in counts.items():
        cells = map(chapter.count, [*both, max(results.totals[year] - sum(both), 0), results.totals[year]])
        rows.append([str(year or NOT_STATED), *cells, *interval_cells(results.sex_ratios[year], 1, sum(both))])
    headings: list[Heading] = ["Year", "Boys", "Girls", "Other or not stated", "Total"]
    headings += [("Boys per 100 girls", name) for name in ("Ratio", "Low", "High")]
    table = Table(dated(Note("registered_by", column="sex"), *counts), headings, rows, [Note("intervals")])
    chapter.add(table.without_zeros("Other or not stated"))


def _by_age(chapter: Chapter, results: Results, status: Dimension | None) -> None:
    counts, parts = for_display(results.births.by_age(results.year)), {}
    known = counts.drop("unknown", errors="ignore").dropna()
    if not status:
        chapter.leave_out(Note("births_by_status"), Note("give_status"))
    elif len(status.labels) <= MOST_COLUMNS:
        split = results.births.by_age_in(results.year, status.name)
        parts = {label: for_display(split[label]) for label in status.labels if label in split}
        parts = parts if all(part.index.equals(counts.index) for part in parts.values()) else {}
    ages, most = known.index[known == known.max()], known.max() / known.sum()
    chapter.subsection(Note("births_by_age"))
    chapter.say(Note("most_births", ages=ages, share=most, several=len(ages) > 1, **chapter.next_two))
    rows: list[Row] = []
    for age, count in counts.items():
        cells = map(chapter.count, [*(part[age] for part in parts.values()), count])
        rows.append([age_label(age), *cells, share(count, known.sum() if age != "unknown" else 0)])
    rows.append(["Total", *(chapter.count(part.sum()) for part in (*parts.values(), counts)), share(1, 1)])
    headings: list[Heading] = ["Age of mother", *(("Marital status", _shown(label)) for label in parts)]
    headings += ["All births" if parts else "Births", "Per cent"]
    caption = dated(Note("registered_by_age", status=bool(parts)), results.year)
    chapter.add(Table(caption, headings, rows, ["unknown" in counts and Note("shares_of_stated")], totals=1))
    chart = charts.births_by_age(Note("most_births_title", ages=ages), (100 * known / known.sum()).rename(str))
    chapter.add(Figure(dated(Note("shares_by_age"), results.year), chart, "births-by-age"))


def _shown(label: str) -> str:
    return NOT_STATED if label == "unknown" else label


def _breakdown(
    chapter: Chapter, results: Results, down: Dimension, across: Dimension | None, *, home: bool = False
) -> None:
    births, year, total = results.births, results.year, results.totals[results.year]
    counts = births.by(year, down.name).reindex(down.labels, fill_value=0 if births.register else math.nan)
    grid, other = pd.DataFrame(index=down.labels), across.name if across else ""
    if across and births.has(down.name, other) and len(across.labels) <= MOST_COLUMNS:
        grid = births.by(year, down.name, other).unstack(fill_value=0).reindex(down.labels, columns=across.labels)
        grid = grid.fillna(0) if births.register else grid
    intro = Note("births_at_home" if home else "births_divided", table=chapter.next_table, year=year, column=down.name)
    chapter.say(intro, _largest_shares(chapter, counts[down.stated].dropna(), total, home))
    cells = {label: map(chapter.count, [*grid.loc[label], count]) for label, count in counts.items()}
    rows: list[Row] = [[_shown(label), *cells[label], share(count, total)] for label, count in counts.items()]
    rows.append(["Total", *map(chapter.count, [*grid.sum(skipna=False), total]), share(1, 1)])
    words = column_words(down.name)
    headings: list[Heading] = [capital(words) if words.isalpha() or words != down.name else words]
    headings += [(capital(column_words(other)), _shown(label)) for label in grid]
    headings.append("All births" if grid.size else "Births")
    caption = dated(Note("registered_by", column=down.name, other=other, two=bool(grid.size)), year)
    differs = abs(counts.sum() - total) >= 1 and Note("rows_differ", sum=counts.sum())
    chapter.add(Table(caption, [*headings, "Per cent"], rows, [differs], totals=1))


def _largest_shares(chapter: Chapter, counts: pd.Series, total: float, home: bool) -> Said:
    largest = counts.sort_values(ascending=False, kind="stable").head(MOST_SHARES - (len(counts) > MOST_SHARES))
    safe = {label: count for label, count in largest.items() if not chapter.is_small(count)}
    shown = [Note("share_of", share=count / total, label=label, home=home) for label, count in safe.items()]
    return bool(shown) and Note("shares_were", shares=shown, count=len(shown), largest=len(shown) < len(counts))
