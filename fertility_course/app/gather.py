"""Read the user's inputs for the years that the chapter needs, and hand their counts to the analysis."""

import gc
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from fertility_course import analysis
from fertility_course.analysis import Benchmark, Given, Inputs, Results, Years
from fertility_course.model import NO_YEAR, Answer, Counts, Refusal, printable
from fertility_course.reading.frames import with_sexes_named
from fertility_course.reading.independent.rates import read_rates
from fertility_course.reading.inputs import Figures, Input
from fertility_course.reading.numbers import read_decimal
from fertility_course.reading.without_ages import Totals, read_shares, read_totals
from fertility_course.reading.years import given_year
from helpers.measures.plausible import MOST_CHILDREN

YEAR_OPTIONS = ("year", "women_year")


@contextmanager
def at_work() -> Iterator[None]:
    """Silence the measures' warnings, which speak to a programmer: the chapter has cautions for the same faults.

    Also rest the garbage collector, which would go through every cell of a large table again and again.
    """
    collecting = gc.isenabled()
    gc.disable()
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    finally:
        if collecting:
            gc.enable()


def gather(births: Any, women: Figures, options: Answer) -> tuple[Results, Input]:
    """`options` are the arguments of `make_report`. The women's input comes back too, for what else it may hold."""
    year, women_year = (None if options.get(one) is None else given_year(options[one]) for one in YEAR_OPTIONS)
    births_input, women_input = Input(births, "births", options, year), Input(women, "women", options, year)
    asked = {**options, "year": year, "women_year": women_year}
    years = analysis.choose_years(births_input.years, women_input.years, births_input.partial_years, asked)
    wanted = ([NO_YEAR], []) if births_input.years == [NO_YEAR] else ([years.main], years.births)
    counts = births_input.counts(*wanted).dated(years.main)
    if options.get("sex_codes") is not None:
        counts = with_sexes_named(counts, options["sex_codes"])
    known = [year for year in years.births if year in counts.years]
    people = women_input.counts(years.women[years.main], years.of_women)
    population = _population(options.get("population"), women_input, years, known)
    inputs, others = Inputs(years, counts, people, population), map(_benchmark, options.get("compare", ()))
    hide_below = options["small_count"] if options.get("hide_small") else 0
    return analysis.analyse(
        inputs, _completeness(options, known), options.get("country"), others, hide_below
    ), women_input


def _completeness(options: Answer, years: list[int]) -> Given:
    shares, count, rates = ways = [
        options.get(one) for one in ("completeness", "independent_births", "independent_rates")
    ]
    if sum(way is not None for way in ways) > 1:
        raise Refusal("completeness_and_count")
    if rates is not None:
        return read_rates(rates, options)
    for name in [name for name in options if name.startswith(("rates_", "census_", "carry_")) and options[name]]:
        raise Refusal("rates_options_alone", argument=name)
    if count is not None:
        return read_totals(count, "independent_births", "births", years)
    return None if shares is None else read_shares(shares)


def _population(source: Totals | None, women: Input, years: Years, known: list[int]) -> Counts | None:
    """As given, or else from the women's file, if that has both sexes at every age in the chapter's own year."""
    if source is not None:
        people = read_totals(source, "population", "population", known)
        if years.main not in people.years:
            raise Refusal("population_of_other_years", years=people.years)
        return people
    used = years.women[years.main]
    beside = women.beside("population", used, years.of_women) if used in ([years.main], [NO_YEAR]) else None
    return beside.dated(years.main) if beside and analysis.has_every_age(beside.by_age(used[0])) else None


def _benchmark(entry: Any) -> Benchmark:
    parts = list(entry) if isinstance(entry, Iterable) and not isinstance(entry, str) else []
    if len(parts) != 3 or (tfr := read_decimal(str(parts[2]))) is None:
        raise Refusal("bad_benchmark")
    if not 0 < tfr < MOST_CHILDREN:
        raise Refusal("bad_benchmark_tfr", source=parts[0], tfr=tfr)
    return Benchmark(printable(parts[0]), given_year(parts[1]), tfr)
