"""Completeness from a census's or a survey's rates: the registered births over those that its rates would give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import helpers as h
from fertility_course.analysis.areas import Inputs, shared_areas
from fertility_course.analysis.completeness import Completeness, FromRates, share_of
from fertility_course.analysis.grouping import births_in, common_groups, usable_births, women_in
from fertility_course.model import (
    WHOLE,
    Counts,
    Dimension,
    IndependentRates,
    Note,
    Question,
    Refusal,
    Schedule,
    counterparts,
    is_part,
)
from helpers.measures.ages import USUAL_GROUPS
from helpers.measures.estimates import NO_ESTIMATE, Estimate, Z, completeness_estimate, widened
from helpers.measures.survey import standard_error

UNCERTAIN = 0.25  # With a standard error above this share of the expected births, an age gets no completeness.


class _Expected(NamedTuple):
    """One area's expected births by age, and its women. A survey's file gives the births `without` each cluster."""

    births: pd.Series
    women: pd.Series
    without: pd.DataFrame | None


def from_rates(inputs: Inputs, source: IndependentRates) -> Completeness:
    """Each year that the rates refer to has its own share. A later chapter may take the last of them."""
    years, births, source = _years(inputs, source), inputs.births, _of_the_part(source, inputs.births)
    own, theirs, schedules = _areas(inputs, source)
    expected, shares, margins = (dict[tuple[int, str], float]() for _ in range(3))
    estimates: dict[tuple[int, str], Estimate] = {}
    for year in years:
        parts, doubt = {}, inputs.years.basis(year).margin
        for label, (name, schedule) in schedules.items():
            women = inputs.years.mid_year(inputs.women, year, (theirs.name, name) if theirs else None)
            parts[label] = _expected(schedule, women_in(women, USUAL_GROUPS))
        registered = births.totals_in(year, own.name if own else None) | {WHOLE: births.total(year)}
        for label, some in ({label: [one] for label, one in parts.items()} | {WHOLE: list(parts.values())}).items():
            key, count, (births_expected, error) = (year, label), registered.get(label, 0), _added(some, ["15-49"])
            expected[key], shares[key] = births_expected.item(), share_of(count, births_expected.item(), *key)
            estimate = completeness_estimate(count, expected[key], error.item())
            estimates[key], margins[key] = widened(estimate, doubt), np.nan_to_num(Z * error.item() / expected[key])
    for label in [*parts, WHOLE]:
        now, last = (inputs.years.main, label), (years[-1], label)
        shares[now], margins[now], estimates[now] = shares[last], margins[last], estimates[last]
    ages = _by_age(births.by_age(years[-1]), list(parts.values()))
    total = h.tfr(h.asfr(sum(one.births for one in parts.values()), sum(one.women for one in parts.values())))
    rates = FromRates(source, years[-1], float(total), estimates, margins, ages)
    return Completeness(own.name if own else None, shares, expected=expected, rates=rates)


def _years(inputs: Inputs, source: IndependentRates) -> list[int]:
    main = inputs.years.main
    years = [one for one in inputs.years.births if one in source.years and one in inputs.years.women]
    if years and all(map(is_part, years)):
        raise Refusal("rates_need_whole_year", years=source.years)
    if not (years := [year for year in years if not is_part(year)]):
        raise Refusal("rates_of_other_years", years=source.years, year=main, earlier=0 < main < source.years[0])
    if years[-1] != main and not inputs.years.carries:
        choices = {Note("write_about", year=years[-1]): {"year": int(years[-1])}}
        choices[Note("carry", year=main, measured=years[-1])] = {"carry_completeness": True}
        raise Question(Note("rates_are_older", years=source.years, year=main), choices)
    return years


def _areas(
    inputs: Inputs, source: IndependentRates
) -> tuple[Dimension | None, Dimension | None, dict[str, tuple[str, Schedule]]]:
    """The first areas that the births, the women and the rates all have, and no other. Failing those, the whole.

    Under the births' label stand the women's label and the rates.
    """
    for division in source.divisions:
        for own, theirs in shared_areas(inputs.births, inputs.women):
            women, rates = counterparts(own.stated, theirs.stated), counterparts(own.stated, division)
            if 1 < len(own.stated) == len(women) == len(theirs.stated) == len(rates) == len(division):
                return own, theirs, {label: (women[label], division[rates[label]]) for label in own.stated}
    if not source.whole:
        raise Refusal("rates_lack_whole", labels=source.divisions[0])
    return None, None, {WHOLE: (WHOLE, source.whole)}


def _of_the_part(source: IndependentRates, births: Counts) -> IndependentRates:
    """If the births are of one area, and the source has that area's rates, then only those."""
    for division in source.divisions if len(births.part) == 1 else ():
        for label in counterparts(births.part, division).values():
            return replace(source, whole=division[label], divisions=[], part=births.part)
    return source


def _expected(schedule: Schedule, women: pd.Series) -> _Expected:
    without = None if schedule.without is None else (schedule.without * women / 1000).T
    return _Expected(schedule.rates * women / 1000, women, without)


def _added(parts: Sequence[_Expected], groups: list[str]) -> tuple[Any, Any]:
    """The births of these areas in these age groups, with their standard errors. No cluster is in two areas."""
    births = [h.regroup(part.births, groups) for part in parts]
    variances = [
        own * math.nan if part.without is None else standard_error(own, h.regroup(part.without, groups).T) ** 2
        for own, part in zip(births, parts, strict=True)
    ]
    return sum(births), sum(variances) ** 0.5


def _by_age(births: pd.Series, parts: Sequence[_Expected]) -> Mapping[str, tuple[float, float, Estimate]]:
    """The registered births, the expected births and the completeness. The end groups keep those beyond them."""
    births = usable_births(births)
    groups = common_groups([births, parts[0].births], [parts[0].births])
    registered = h.spread_unknown(pd.concat([births_in(births, groups), births[births.index == "unknown"]]))
    figures = zip(groups, registered, *_added(parts, groups), strict=True)
    return {
        age: (own, count, NO_ESTIMATE if error > UNCERTAIN * count else completeness_estimate(own, count, error))
        for age, own, count, error in figures
    }
