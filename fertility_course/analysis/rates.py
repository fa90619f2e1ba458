"""The rates of one population in one period, each with its interval."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import pandas as pd

import helpers as h
from fertility_course.analysis.basis import Basis, weakest
from fertility_course.analysis.grouping import END, FIRST, GIRLS, births_in, covers, within, women_in
from fertility_course.model import BadInput, Note, Refusal, note_of
from helpers.measures.ages import spans
from helpers.measures.estimates import NO_ESTIMATE, Estimate, count_estimate, mean_age_estimate, widened

FEW_BIRTHS = 20


@dataclass(frozen=True, eq=False)
class Rates:
    """`stated` are the registered births whose mother's age is known, and `women` has the same age groups.

    `under_15` of those births have joined the youngest group. In `registered`, the `unknown` ages are shared out.
    `births` are those that the rates rest on: with `completeness`, a share for each group, they are adjusted.
    `adolescent` is SDG indicator 3.7.2. Unlike the age-specific rate at 15-19, it never includes births under 15.
    The intervals of the rates have the margin of their `basis`, and that of a survey's `sampling` if it gave the
    completeness. `by_chance` has those by age without these.
    """

    years: tuple[int, ...]
    area: str
    stated: pd.Series
    unknown: float
    under_15: float
    women: pd.Series
    all_women: pd.Series
    population: float
    completeness: pd.Series | None
    registered: pd.Series
    births: pd.Series
    total: Estimate
    asfr: pd.Series
    asfr_estimates: Mapping[str, Estimate]
    adolescent: Mapping[str, Estimate]
    tfr: Estimate
    mean_age: Estimate
    cbr: Estimate
    gfr: Estimate
    gfr_ages: tuple[int, int]
    basis: Basis
    by_chance: Mapping[str, Estimate]
    sampling: float
    ages_hidden: bool = False

    @property
    def adjusted(self) -> bool:
        return self.completeness is not None


class Pair(NamedTuple):
    """The rates from registered births, and the same adjusted for completeness if that is known."""

    registered: Rates
    adjusted: Rates | None = None

    @property
    def best(self) -> Rates:
        return self.adjusted or self.registered


class Population(NamedTuple):
    """The counts of one area in one period, by their own ages. `completeness` is one share, or one for each group."""

    years: tuple[int, ...]
    area: str
    births: pd.Series
    women: pd.Series
    basis: Basis
    people: float | None = None
    completeness: float | pd.Series | None = None
    sampling: float = 0


def rates_of(populations: Sequence[Population], groups: Callable[[Population], list[str]]) -> list[Pair | Note]:
    """The rates of each, or why it has none. Those with the same ages are computed at once, as a table's columns."""
    alike: dict[object, dict[str, Population]] = defaultdict(dict)
    for place, one in enumerate(populations):
        alike[tuple(one.births.index), tuple(one.women.index), one.completeness is None][f"#{place}"] = one
    found: dict[str, Pair | Note] = {}
    for batch in (batches := list(alike.values())):
        try:
            found |= _pairs(batch, groups(next(iter(batch.values()))))
        except BadInput as problem:  # Find which of them it is about.
            found |= dict.fromkeys(batch, note_of(problem))
            batches += [{key: one} for key, one in batch.items() if len(batch) > 1]
    return [found[f"#{place}"] for place in range(len(populations))]


def _pairs(batch: dict[str, Population], groups: list[str]) -> dict[str, Pair]:
    """A year or an area without births has rates of 0. Leaving it out would raise a pooled rate."""
    births = pd.DataFrame({key: one.births for key, one in batch.items()})
    all_women = pd.DataFrame({key: one.women for key, one in batch.items()})
    stated, women, unknown = births_in(births, groups), women_in(all_women, groups), births[births.index == "unknown"]
    if not women.gt(0).all(axis=None):
        raise Refusal("no_women_at_age", age=women.min(axis=1).idxmin())
    if (unknown.any() & ~stated.any()).any():
        raise Refusal("no_births_by_age", year=next(iter(batch.values())).years[0])
    if (births.sum() > women.sum()).any():
        raise Refusal("more_births_than_women")
    registered, unknown = h.spread_unknown(pd.concat([stated, unknown])), unknown.sum()
    young, ages = within(births, 0, 0 if GIRLS in groups else FIRST).sum(), _gfr_ages(all_women, women)

    def rates(shares: pd.DataFrame | None) -> Iterator[Rates]:
        best = pd.DataFrame(registered if shares is None else h.adjust_for_completeness(registered, shares))
        asfr, by_age = h.asfr(best, women), _by_age(registered, best, women)
        tfr = _estimates(h.tfr(asfr), *h.tfr_interval(registered, women, adjusted=best))
        totals = pd.DataFrame(map(count_estimate, registered.sum(), best.sum()), best.columns)
        gfr = _estimates(*(h.gfr(ends, all_women, ages) for _, ends in totals.items()))
        teenagers = _without_girls(young[young > 0], stated, registered, best, women)
        for (key, one), total in zip(batch.items(), map(Estimate._make, totals.to_numpy()), strict=True):
            people = one.people if one.people and one.people > women[key].sum() else math.nan
            sampling = 0 if shares is None else one.sampling
            margin, total = math.hypot(one.basis.margin, sampling), widened(total, sampling)
            adolescent = {age: rate for age, rate in by_age[key].items() if age in (GIRLS, "15-19")}
            wide, adolescent = (
                {age: widened(rate, margin) for age, rate in own.items()}
                for own in (by_age[key], adolescent | teenagers.get(key, {}))
            )
            yield Rates(
                years=one.years, area=one.area, stated=stated[key], unknown=unknown[key], under_15=young[key],
                women=women[key], all_women=one.women, population=people, registered=registered[key], births=best[key],
                completeness=None if shares is None else shares[key], total=total, asfr=asfr[key], gfr_ages=ages,
                tfr=widened(tfr[key], margin), gfr=widened(gfr[key], margin), asfr_estimates=wide, basis=one.basis,
                by_chance=by_age[key], adolescent=adolescent, mean_age=mean_age_estimate(asfr[key], stated[key]),
                cbr=Estimate(*(h.cbr(end, people) for end in total)) if people > 0 else NO_ESTIMATE, sampling=sampling,
            )  # fmt: skip

    shares = {key: one.completeness for key, one in batch.items() if one.completeness is not None}
    both = [rates(None), *([rates(pd.DataFrame(shares, stated.index))] if shares else [])]
    return dict(zip(batch, map(Pair, *both), strict=True))


def _without_girls(
    young: pd.Series, stated: pd.DataFrame, registered: pd.DataFrame, best: pd.DataFrame, women: pd.DataFrame
) -> dict[str, dict[str, Estimate]]:
    """The rate at 15-19 without the `young` births, under 15, that have joined that group."""
    if young.empty or "15-19" not in best.index:
        return {}
    own = 1 - young / stated.loc["15-19", young.index]
    return _by_age(registered.loc[["15-19"], young.index] * own, best.loc[["15-19"], young.index] * own, women)


def split(found: Mapping[Any, Pair | Note]) -> tuple[dict[Any, Pair], dict[Any, Note]]:
    """Those that have rates, and the reasons of the others."""
    rates = {key: one for key, one in found.items() if isinstance(one, Pair)}
    return rates, {key: one for key, one in found.items() if isinstance(one, Note)}


def pooled(areas: Sequence[Sequence[Pair]]) -> list[Pair | Note]:
    """For each area, several years as one period: their births over their years of women."""
    alike = [len({tuple(pair.registered.stated.index) for pair in pairs}) == 1 for pairs in areas]
    each = [_added(pairs) for pairs, same in zip(areas, alike, strict=True) if same]
    rates = iter(rates_of(each, lambda one: list(map(str, one.women.index))))
    return [next(rates) if same else Note("ages_differ_by_year") for same in alike]


def _added(pairs: Sequence[Pair]) -> Population:
    years = [pair.registered for pair in pairs]
    stated = pd.DataFrame({one.years[0]: one.stated for one in years})
    women = pd.DataFrame({one.years[0]: one.women for one in years})
    births, women = h.pool_years(stated, women)
    groups, births["unknown"] = list(map(str, births.index)), sum(one.unknown for one in years)
    if young := sum(one.under_15 for one in years):
        births[groups[0]] -= young
        births = pd.concat([pd.Series({"<15": young}), births])
    shares = None
    if all(pair.adjusted for pair in pairs):
        shares = pd.Series(sum(one.births for one in years) / sum(pair.best.births for pair in pairs))
        shares = shares.fillna(pairs[-1].best.completeness)
    span, basis = tuple(one.years[0] for one in years), weakest(one.basis for one in years)
    sampling = max(pair.best.sampling for pair in pairs)  # The years share one survey, so pooling does not lessen it.
    return Population(span, years[0].area, births, women, basis, completeness=shares, sampling=sampling)


def _estimates(*parts: pd.Series) -> dict[str, Estimate]:
    """From the values and the two ends."""
    return {str(label): Estimate(*three) for label, *three in zip(parts[0].index, *parts, strict=True)}


def _by_age(registered: pd.DataFrame, births: pd.DataFrame, women: pd.DataFrame) -> dict[str, dict[str, Estimate]]:
    parts = h.asfr(births, women), *h.asfr_interval(registered, women, adjusted=births)
    return {area: _estimates(*(part[area] for part in parts)) for area in births.columns}


def _gfr_ages(all_women: pd.DataFrame, women: pd.DataFrame) -> tuple[int, int]:
    """15 to 49 if the women allow it, and otherwise the ages of the rates."""
    if covers(within(all_women, FIRST, END), END - FIRST):
        return FIRST, END - 1
    return max(int(spans(women.index).min()), FIRST), int(spans(women.index).max()) - 1
