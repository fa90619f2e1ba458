"""The fertility rates of the chapter's year."""

import math
from collections.abc import Callable
from functools import partial

from fertility_course.analysis import GIRLS, Pair, Rates, Results
from fertility_course.model import Note, say
from fertility_course.report import charts
from fertility_course.report.content import Chapter, Figure, Formula, Heading, Row, Said, Table, dated
from fertility_course.report.sections.rate_columns import both_tfrs, interval_cells, interval_headings, link
from helpers.measures.ages import widths
from helpers.measures.estimates import Estimate, direction


def write(chapter: Chapter, results: Results) -> None:
    chapter.section(Note("fertility_rates"))
    _main_measures(chapter, results)
    _by_age(chapter, results)
    _adolescents(chapter, results)
    if results.pooled:
        _pooled(chapter, results.pooled)


def _main_measures(chapter: Chapter, results: Results) -> None:
    registered, best = results.now.registered, results.now.best
    ages, adjusted, crude = "{}-{}".format(*best.gfr_ages), best.adjusted, math.isfinite(best.cbr.value)
    tfr = Note("tfr_was", tfr=best.tfr, year=results.year, adjusted=adjusted)
    found = chapter.find("tfr", tfr, adjusted and Note("tfr_without_adjustment", tfr=registered.tfr.value))
    rates = {"gfr": best.gfr.value, "ages": ages, "cbr": best.cbr.value, "adjusted": adjusted, "crude": crude}
    chapter.find("crude", Note("gfr_was", **rates))
    if not crude:
        chapter.leave_out(Note("crude_birth_rate"), Note("give_population"))
    chapter.subsection(Note("level_of_fertility"))
    chapter.say(*found, Note("tfr_defined"))
    chapter.say(Note("gfr_was", **rates, table=chapter.next_table, cited=True), Note("crude_rates_depend"))
    total = registered.registered.sum()
    measures: list[tuple[str, Callable[[Rates], Estimate], float]] = [
        ("Crude birth rate (per 1,000 people)", lambda rates: rates.cbr, total),
        (say("gfr_row", ages=ages), lambda rates: rates.gfr, total),
        ("Mean age at childbearing (years)", lambda rates: rates.mean_age, total),
    ]
    for age in best.adolescent:
        measures.append((say("adolescent_row", ages=age), partial(_adolescent, age), registered.registered[age]))
    both = list(filter(None, results.now))
    rows: list[Row] = [["Total fertility rate (children per woman)", *both_tfrs(results.now, adjusted)]]
    for name, measure, births in measures:
        if math.isfinite(measure(best).value):
            rows.append([name, *(cell for rates in both for cell in interval_cells(measure(rates), 1, births))])
    caption = dated(Note("main_measures", adjusted=adjusted), results.year)
    chapter.add(Table(caption, ["Measure", *interval_headings(results.now, "Value")], rows, [Note("intervals")]))


def _adolescent(age: str, rates: Rates) -> Estimate:
    return rates.adolescent[age]


def _by_age(chapter: Chapter, results: Results) -> None:
    best = results.now.best
    estimates = best.asfr_estimates
    peak, second = sorted(estimates, key=lambda age: -estimates[age].value)[:2]
    clear = bool(direction(estimates[second], estimates[peak]))
    found = chapter.find(
        "age",
        Note("peak_age", age=peak, rate=estimates[peak].value, adjusted=best.adjusted),
        not clear and Note("peak_within_chance", age=second, rate=estimates[second].value),
        Note("mean_age_was", age=best.mean_age.value),
    )
    chapter.subsection(Note("fertility_by", column="age"))
    chapter.say(Note("asfr_defined", **chapter.next_two), *found)
    chapter.add(_asfr_table(chapter, results.now, dated(Note("asfrs"), results.year)))
    chart = charts.age_curve(Note("curve_title", age=peak, clear=clear), results.now)
    chapter.add(Figure(dated(Note("asfrs_of", adjusted=best.adjusted), results.year), chart, "asfr"))


def _asfr_table(chapter: Chapter, pair: Pair, caption: Note) -> Table:
    """In the workbook, each rate is a formula over the counts beside it, and the TFR over the rates above it."""
    own = pair.registered
    ages = [str(age) for age in own.asfr.index]
    rows: list[Row] = []
    for age in ages:
        births, women = ("shown births", own, age), ("shown women", own, age)
        row: Row = [age, chapter.count(own.women[age], women, link(own, "women", age))]
        row.append(chapter.count(own.births[age], births, link(own, "births", age)))
        for rates in filter(None, pair):
            formula = Formula("{}/{}*1000", (births, women))
            if rates.adjusted:
                formula = Formula("{}/{}/{}*1000", (births, (rates, "completeness", age), women))
            row += interval_cells(rates.asfr_estimates[age], 1, own.births[age], formula, ("shown asfr", rates, age))
        rows.append(row)
    sums: Row = ["Total"]
    for name, counts in (("shown women", own.women), ("shown births", own.births)):
        ends = (name, own, ages[0]), (name, own, ages[-1])
        sums.append(chapter.count(counts.sum(), formula=Formula("SUM({}:{})", ends)))
    rows.append(sums + [""] * (len(rows[0]) - len(sums)))
    total: Row = ["TFR", "", ""]
    for rates in filter(None, pair):
        terms = "+".join(f"{width:g}*{{}}" for width in widths(ages))
        formula = Formula(f"({terms})/1000", tuple(("shown asfr", rates, age) for age in ages))
        total += interval_cells(rates.tfr, 2, own.births.sum(), formula)
    headings: list[Heading] = ["Age", "Women", "Registered births", *interval_headings(pair, "ASFR")]
    notes: list[Said] = [Note("asfr_units"), Note("intervals"), bool(own.unknown) and Note("unstated_included")]
    notes += [Note("end_groups"), len(own.years) > 1 and Note("sums_of_years")]
    return Table(caption, headings, [*rows, total], notes, totals=2)


def _adolescents(chapter: Chapter, results: Results) -> None:
    best = results.now.best
    rates = best.adolescent
    if GIRLS not in rates:
        chapter.leave_out(Note("sdg_at", ages=GIRLS), Note("give_girls"))
    if "15-19" not in rates:
        chapter.leave_out(Note("sdg_at", ages="15-19"), Note("give_adolescents"))
        return
    found = chapter.find("adolescents", Note("adolescent_rate", rate=rates["15-19"], adjusted=best.adjusted))
    if GIRLS in rates:
        girls = Note("girls_rate", rate=rates[GIRLS].value, tiny=0 < rates[GIRLS].value < 0.05)
    else:
        mixed = any(label in results.births.by_age(results.year) for label in ("<20", "10-19"))
        girls = Note("no_girls_rate", joined=bool(best.under_15), mixed=mixed)
    chapter.subsection(Note("adolescent_births"))
    chapter.say(Note("sdg_defined"), *found, girls)


def _pooled(chapter: Chapter, pooled: Pair) -> None:
    best = pooled.best
    found = chapter.find("pooled", Note("pooled_tfr", years=best.years, tfr=best.tfr, adjusted=best.adjusted))
    chapter.subsection(Note("several_years"))
    chapter.say(Note("why_pool", table=chapter.next_table), *found)
    chapter.add(_asfr_table(chapter, pooled, Note("pooled_asfrs", years=best.years)))
