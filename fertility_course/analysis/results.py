"""Everything that is computed for a chapter, once, before any of it is put into words."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

import pandas as pd

from fertility_course.analysis.benchmarks import Benchmark, Benchmarks, find_benchmarks
from fertility_course.analysis.completeness import Completeness, matching_dimension
from fertility_course.analysis.grouping import common_groups, usable_births
from fertility_course.analysis.rates import Pair, Rates
from fertility_course.analysis.years import Years
from fertility_course.model import WHOLE, Counts, Dimension, Note, Refusal, counterparts, note_of
from fertility_course.model.wording import printable
from helpers.measures.errors import BadInput
from helpers.measures.estimates import Estimate, sex_ratio_estimate

POOL_BELOW, POOL_YEARS = 200, 5
MOST_AREAS_IN_TREND = 5


class Inputs(NamedTuple):
    """What was read, and the years that were chosen from it."""

    years: Years
    births: Counts
    women: Counts
    population: Counts | None = None
    completeness: Completeness | None = None


class AreaRates(NamedTuple):
    """The rates under one of the births' dimensions, by year and then by area. `women` is the women's own dimension."""

    births: Dimension
    women: Dimension
    by_year: Mapping[int, Mapping[str, Pair]]
    without_rates: Mapping[str, Note]  # Why an area has none in the chapter's year.


@dataclass(frozen=True, eq=False)
class Results:
    """`national` has each year with both births and women. `without_rates` says why such a year has none after all."""

    years: Years
    births: Counts
    women: Counts
    completeness: Completeness | None
    national: Mapping[int, Pair]
    without_rates: Mapping[int, Note]
    areas: Mapping[str, AreaRates]
    pooled: Pair | None
    totals: Mapping[int, float]  # The registered births of each year.
    sex_ratios: Mapping[int, Estimate]
    benchmarks: Benchmarks

    @property
    def year(self) -> int:
        return self.years.main

    @property
    def now(self) -> Pair:
        return self.national[self.year]

    @property
    def awaits_registrations(self) -> bool:
        """Whether the register was extracted less than a year after the chapter's year ended."""
        last = self.births.register.last_registration if self.births.register else None
        return last is not None and last < date(self.year, 12, 31) + timedelta(365)


def analyse(inputs: Inputs, country: str | None, others: Iterable[Benchmark]) -> Results:
    years, births, women, _, completeness = inputs
    totals = {year: births.total(year) for year in years.births if year in births.years}
    national, without_rates = _national(inputs, [year for year in totals if year in years.women])
    areas: dict[str, AreaRates] = {}
    for theirs in women.dimensions.values():
        own = matching_dimension(births, theirs.stated)
        if own and own.may_be_residence and own.name not in areas:
            areas[own.name] = _areas(inputs, national, own, theirs)
    sex_ratios = {year: sex_ratio_estimate(*births.boys_and_girls(year)) for year in totals}
    typed = printable(str(country or "").strip() or births.country or women.country or "")
    benchmarks = find_benchmarks(typed, births.part, years.main, others)
    pooled = _pooled(national, years.main)
    return Results(
        years, births, women, completeness, national, without_rates, areas, pooled, totals, sex_ratios, benchmarks
    )


def _national(inputs: Inputs, years: list[int]) -> tuple[dict[int, Pair], dict[int, Note]]:
    """All the years share one set of age groups. A year that does not fit with the later ones has no rates."""
    births: dict[int, pd.Series] = {}
    women: dict[int, pd.Series] = {}
    national, without_rates, groups, known = {}, {}, [], inputs.completeness
    for year in reversed(years):
        try:
            one = usable_births(inputs.births.by_age(year)), inputs.years.mid_year(inputs.women, year)
            wider = common_groups([*births.values(), one[0]], [*women.values(), one[1]], bool(inputs.births.register))
            Rates.of(year, WHOLE, *one, wider, main=year == inputs.years.main)
        except BadInput as problem:
            if year == inputs.years.main:
                raise Refusal(note_of(problem)) from None
            without_rates[year] = note_of(problem)
        else:
            births[year], women[year], groups = *one, wider
    for year in sorted(births):
        rates = Rates.of(year, WHOLE, births[year], women[year], groups)
        if inputs.population and year in inputs.population.years:
            if not (people := inputs.population.total(year)) > rates.women.sum():
                raise Refusal("population_too_small", people=people)
            rates = replace(rates, population=people)
        shares = known.by_age(inputs.births, year, groups) if known and year in known.years else None
        national[year] = Pair.of(rates, shares)
    return national, without_rates


def _areas(inputs: Inputs, national: Mapping[int, Pair], own: Dimension, theirs: Dimension) -> AreaRates:
    """Each area's births over its own women, and never over any other's."""
    main, names = inputs.years.main, counterparts(own.stated, theirs.labels)
    by_year: dict[int, dict[str, Pair]] = {}
    without_rates: dict[str, Note] = {}
    for year in national if len(own.stated) <= MOST_AREAS_IN_TREND else [main]:
        by_year[year], people = {}, _populations(inputs.population, year, own.stated)
        known = inputs.completeness if national[year].adjusted else None
        for label in own.stated:
            try:
                rates = _area(
                    inputs, national[main].registered, year, (own.name, label), (theirs.name, names.get(label))
                )
            except BadInput as problem:
                without_rates |= {label: note_of(problem)} if year == main else {}
                continue
            if people.get(label, math.nan) > rates.women.sum():
                rates = replace(rates, population=people[label])
            by_year[year][label] = Pair.of(rates, known.of_area(year, own.name, label) if known else None)
    return AreaRates(own, theirs, by_year, without_rates)


def _area(inputs: Inputs, whole: Rates, year: int, own: tuple[str, str], theirs: tuple[str, str | None]) -> Rates:
    """In the whole population's age groups, or wider ones if the area's figures need them."""
    births, register = inputs.births.by_age_in(year, own[0]).get(own[1]), bool(inputs.births.register)
    if theirs[1] is None or (births is None and not register):
        raise Refusal("area_not_in_both")
    births = usable_births(inputs.births.by_age(year) * 0 if births is None else births)
    women = inputs.years.mid_year(inputs.women, year, (theirs[0], theirs[1]))
    return Rates.of(year, own[1], births, women, common_groups([whole.stated, births], [whole.women, women], register))


def _populations(population: Counts | None, year: int, labels: list[str]) -> dict[str, float]:
    for people in (population.totals_in(year, name) for name in population.dimensions) if population else ():
        if theirs := counterparts(labels, people):
            return {label: people[other] for label, other in theirs.items()}
    return {}


def _pooled(national: Mapping[int, Pair], year: int) -> Pair | None:
    recent = [pair for one, pair in national.items() if one > year - POOL_YEARS]
    if len(recent) < 2 or national[year].registered.total.value >= POOL_BELOW:
        return None
    adjusted = [pair.adjusted for pair in recent if pair.adjusted]
    registered = Rates.pooled([pair.registered for pair in recent])
    return Pair(registered, Rates.pooled(adjusted) if len(adjusted) == len(recent) else None)
