"""Everything that is computed for a chapter, once, before any of it is put into words."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

import pandas as pd

from fertility_course.analysis.benchmarks import Benchmark, Benchmarks, find_benchmarks
from fertility_course.analysis.completeness import Completeness, matching_dimension
from fertility_course.analysis.grouping import common_groups, usable_births
from fertility_course.analysis.rates import Pair, Population, pooled, rates_of
from fertility_course.analysis.years import Years
from fertility_course.model import WHOLE, BadInput, Counts, Dimension, Note, Refusal, counterparts, note_of, printable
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
    population: Counts | None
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
    def areas_now(self) -> list[Pair]:
        return [pair for one in self.areas.values() for pair in one.by_year[self.year].values()]

    @property
    def awaits_registrations(self) -> bool:
        """Whether the register was extracted less than a year after the chapter's year ended."""
        last = self.births.register.last_registration if self.births.register else None
        return last is not None and last < date(self.year, 12, 31) + timedelta(365)

    def totals_in(self, year: int, name: str | None) -> dict[str, float]:
        """The registered births under each label of a dimension, and in the WHOLE population."""
        return self.births.totals_in(year, name) | {WHOLE: self.totals[year]}


def analyse(inputs: Inputs, country: str | None, others: Iterable[Benchmark]) -> Results:
    years, births, women = inputs[:3]
    totals = {year: births.total(year) for year in years.births if year in births.years}
    national, without_rates = _split(_national(inputs, [year for year in totals if year in years.women]))
    areas: dict[str, AreaRates] = {}
    for theirs in women.dimensions.values():
        own = matching_dimension(births, theirs.stated)
        if own and own.may_be_residence and own.name not in areas:
            areas[own.name] = _areas(inputs, national, own, theirs)
    sex_ratios = {year: sex_ratio_estimate(*births.boys_and_girls(year)) for year in totals}
    typed = printable(str(country or "").strip() or births.country or women.country or "")
    benchmarks = find_benchmarks(typed, births.part, years.main, others)
    pool = _pooled(national, years.main)
    return Results(*inputs, national, without_rates, areas, pool, totals, sex_ratios, benchmarks)


def _national(inputs: Inputs, years: list[int]) -> dict[int, Pair | Note]:
    """Each year's rates, or why it has none. All share one set of age groups, which the later years decide."""
    births: dict[int, pd.Series] = {}
    women: dict[int, pd.Series] = {}
    found: dict[int, Pair | Note] = {}
    groups, known, people = [], inputs.completeness, inputs.population
    for year in reversed(years):
        try:
            one = usable_births(inputs.births.by_age(year)), inputs.years.mid_year(inputs.women, year)
            groups = common_groups([*births.values(), one[0]], [*women.values(), one[1]], bool(inputs.births.register))
            births[year], women[year] = one
        except BadInput as problem:
            found[year] = note_of(problem)
    sizes = {year: people.total(year) for year in people.years} if people else {}
    shares = {year: known.by_age(inputs.births, year, groups) for year in births if known and year in known.years}
    each = [Population((y,), WHOLE, births[y], women[y], sizes.get(y, math.nan), shares.get(y)) for y in births]
    found |= zip(births, rates_of(each, lambda _: groups), strict=True)
    _refuse_unusable(found, inputs.years.main, sizes)
    return dict(sorted(found.items()))


def _refuse_unusable(found: Mapping[int, Pair | Note], main: int, people: Mapping[int, float]) -> None:
    if isinstance(now := found[main], Note):
        raise Refusal(now)
    if not now.registered.stated.any():
        raise Refusal("no_births_by_age", year=main, main=True)
    for year, pair in _split(found)[0].items():
        if year in people and math.isnan(pair.registered.population):
            raise Refusal("population_too_small", people=people[year])


def _areas(inputs: Inputs, national: Mapping[int, Pair], own: Dimension, theirs: Dimension) -> AreaRates:
    """Each area's births over its own women, and never over any other's."""
    main, names, known = inputs.years.main, counterparts(own.stated, theirs.labels), inputs.completeness
    whole, register, each = national[main].registered, bool(inputs.births.register), []
    years = national if len(own.stated) <= MOST_AREAS_IN_TREND else [main]
    found: dict[int, Any] = {year: dict.fromkeys(own.stated, Note("area_not_in_both")) for year in years}
    for year in years:
        parts, people = inputs.births.by_age_in(year, own.name), _populations(inputs.population, year, own.stated)
        for label in [label for label in names if label in parts or register]:
            share = known.of_area(year, own.name, label) if known and year in known.years else None
            try:
                births = usable_births(parts[label] if label in parts else inputs.births.by_age(year) * 0)
                women = inputs.years.mid_year(inputs.women, year, (theirs.name, names[label]))
                each.append(Population((year,), label, births, women, people.get(label, math.nan), share))
            except BadInput as problem:
                found[year][label] = note_of(problem)
    # The whole population's age groups, or wider ones if an area's figures need them.
    rates = rates_of(each, lambda one: common_groups([whole.stated, one.births], [whole.women, one.women], register))
    for one, pair in zip(each, rates, strict=True):
        found[one.years[0]][one.area] = pair
    return AreaRates(own, theirs, {year: _split(found[year])[0] for year in years}, _split(found[main])[1])


def _split(found: Mapping[Any, Pair | Note]) -> tuple[dict[Any, Pair], dict[Any, Note]]:
    rates = {key: one for key, one in found.items() if isinstance(one, Pair)}
    return rates, {key: one for key, one in found.items() if isinstance(one, Note)}


def _populations(population: Counts | None, year: int, labels: list[str]) -> dict[str, float]:
    for people in (population.totals_in(year, name) for name in population.dimensions) if population else ():
        if theirs := counterparts(labels, people):
            return {label: people[other] for label, other in theirs.items()}
    return {}


def _pooled(national: Mapping[int, Pair], year: int) -> Pair | None:
    recent = [pair for one, pair in national.items() if one > year - POOL_YEARS]
    return pooled(recent) if len(recent) > 1 and national[year].registered.total.value < POOL_BELOW else None
