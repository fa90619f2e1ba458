"""The rates of each area: its births over its own women, and never over any other's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from fertility_course.analysis.completeness import Completeness, matching_dimension
from fertility_course.analysis.grouping import common_groups, usable_births
from fertility_course.analysis.rates import FEW_BIRTHS, Pair, Population, Rates, pooled, rates_of, split
from fertility_course.analysis.years import Years
from fertility_course.model import BadInput, Counts, Dimension, Note, counterparts, note_of, rounded
from helpers.measures.estimates import Estimate

MOST_AREAS_IN_TREND = 5


class Inputs(NamedTuple):
    """What was read, and the years that were chosen from it."""

    years: Years
    births: Counts
    women: Counts
    population: Counts | None = None
    completeness: Completeness | None = None


class AreaRates(NamedTuple):
    """The rates under one of the births' dimensions, by year and then by area. `women` is the women's own dimension.

    `shown` are those that the chapter compares: of its own year, or of the years that were pooled on request.
    """

    births: Dimension
    women: Dimension
    by_year: Mapping[int, Mapping[str, Pair]]
    shown: Mapping[str, Pair]
    without_rates: Mapping[str, Note]  # Why an area is not among them.


def shared_areas(births: Counts, women: Counts) -> Iterator[tuple[Dimension, Dimension]]:
    """Each dimension of the births that gets rates, with that of the women."""
    seen = set()
    for theirs in women.dimensions.values():
        own = matching_dimension(births, theirs.stated)
        if own and own.may_be_residence and own.name not in seen:
            seen.add(own.name)
            yield own, theirs


def area_rates(inputs: Inputs, national: Mapping[int, Pair], own: Dimension, theirs: Dimension) -> AreaRates:
    main, names, known = inputs.years.main, counterparts(own.stated, theirs.labels), inputs.completeness
    whole, register, each = national[main].registered, bool(inputs.births.register), []
    shown = inputs.years.pool or [main]
    years = national if len(own.stated) <= MOST_AREAS_IN_TREND else shown
    absent = {
        label: Note("area_joined" if label in own.meaning("joined") else "area_not_in_both") for label in own.stated
    }
    found: dict[int, Any] = {year: dict(absent) for year in years}
    for year in years:
        parts, people = inputs.births.by_age_in(year, own.name), _populations(inputs.population, year, own.stated)
        for label in [label for label in names if label in parts or register]:
            share = known.of_area(year, own.name, label) if known and known.adjusts(year) else (None, 0)
            try:
                births = usable_births(parts[label] if label in parts else inputs.births.by_age(year) * 0)
                women = inputs.years.mid_year(inputs.women, year, (theirs.name, names[label]))
                each.append(
                    Population((year,), label, births, women, inputs.years.basis(year), people.get(label), *share)
                )
            except BadInput as problem:
                found[year][label] = note_of(problem)

    def groups(one: Population) -> list[str]:
        """The whole population's age groups, or wider ones if an area's figures need them."""
        return common_groups([whole.stated, one.births], [whole.women, one.women], register)

    for one, pair in zip(each, rates_of(each, groups), strict=True):
        found[one.years[0]][one.area] = pair
    now = found[main] if len(shown) == 1 else _pooled({label: [found[y][label] for y in shown] for label in own.stated})
    if own.name in inputs.births.without_ages:
        now, found = _only_tfrs(now), {year: _only_tfrs(areas) for year, areas in found.items()}
    return AreaRates(own, theirs, {year: split(found[year])[0] for year in years}, *split(now))


def _pooled(areas: Mapping[str, Sequence[Any]]) -> dict[str, Pair | Note]:
    """An area needs rates in every one of the years."""
    found = {label: next((one for one in years if isinstance(one, Note)), None) for label, years in areas.items()}
    whole = [label for label in areas if not found[label]]
    rates = dict(zip(whole, pooled([areas[label] for label in whole]), strict=True))
    return {label: found[label] or rates[label] for label in areas}


def _only_tfrs(areas: Mapping[str, Pair | Note]) -> dict[str, Pair | Note]:
    """Small counts by age could be worked out from a TFR with all its decimals, or from one of very few births."""

    def blurred(rates: Rates) -> Rates:
        return replace(rates, tfr=Estimate(*(float(rounded(end, 2)) for end in rates.tfr)), ages_hidden=True)

    found = dict(areas)
    for label, pair in split(areas)[0].items():
        few = pair.registered.total.value < FEW_BIRTHS
        found[label] = Note("area_too_small", limit=FEW_BIRTHS) if few else Pair(*map(blurred, filter(None, pair)))
    return found


def _populations(population: Counts | None, year: int, labels: list[str]) -> dict[str, float]:
    for people in (population.totals_in(year, name) for name in population.dimensions) if population else ():
        if theirs := counterparts(labels, people):
            return {label: people[other] for label, other in theirs.items()}
    return {}
