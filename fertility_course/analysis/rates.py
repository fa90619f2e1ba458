"""The rates of one population in one period, each with its interval."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

import helpers as h
from fertility_course.analysis.grouping import END, FIRST, GIRLS, births_in, covers, within, women_in
from fertility_course.model import Refusal
from helpers.measures.ages import spans
from helpers.measures.estimates import NO_ESTIMATE, Estimate, count_estimate, mean_age_estimate


@dataclass(frozen=True, eq=False)
class Rates:
    """`stated` are the registered births whose mother's age is known, and `women` has the same age groups.

    `under_15` of those births have joined the youngest group. With `completeness`, a share for each group,
    every rate is adjusted.
    """

    years: tuple[int, ...]
    area: str
    stated: pd.Series
    unknown: float
    under_15: float
    women: pd.Series
    all_women: pd.Series
    population: float = math.nan
    completeness: pd.Series | None = None

    @classmethod
    def of(
        cls, year: int, area: str, births: pd.Series, women: pd.Series, groups: list[str], *, main: bool = False
    ) -> "Rates":
        """Without births the rates are 0, unless it is the `main` year. Leaving a year out would raise a pool."""
        young = 0.0 if GIRLS in groups else within(births, 0, FIRST).sum()
        unknown = float(births.get("unknown", 0))
        rates = cls((year,), area, births_in(births, groups), unknown, young, women_in(women, groups), women)
        if not rates.women.gt(0).all():
            raise Refusal("no_women_at_age", age=rates.women.idxmin())
        if not rates.stated.sum() > 0 and (unknown or main):
            raise Refusal("no_births_by_age", year=year, main=main)
        if rates.registered.sum() > rates.women.sum():
            raise Refusal("more_births_than_women")
        rates.asfr  # noqa: B018 (It refuses figures that cannot be right.)
        return rates

    @classmethod
    def pooled(cls, years: Sequence["Rates"]) -> "Rates":
        """Several years as one period: their births over their years of women."""

        def across(part: Callable[[Rates], pd.Series]) -> pd.DataFrame:
            return pd.DataFrame({rates.years[0]: part(rates) for rates in years})

        stated, women = h.pool_years(across(lambda rates: rates.stated), across(lambda rates: rates.women))
        unknown, young = sum(rates.unknown for rates in years), sum(rates.under_15 for rates in years)
        period = tuple(rates.years[0] for rates in years)
        pool = cls(period, years[0].area, stated, unknown, young, women, women)
        if years[0].completeness is None:
            return pool
        shares = across(lambda rates: rates.registered).sum(axis=1) / across(lambda rates: rates.births).sum(axis=1)
        return replace(pool, completeness=shares.fillna(years[-1].completeness))

    @property
    def adjusted(self) -> bool:
        return self.completeness is not None

    @cached_property
    def registered(self) -> pd.Series:
        """The registered births, with those of unknown age shared out."""
        return h.spread_unknown(pd.concat([self.stated, pd.Series({"unknown": self.unknown})]))

    @cached_property
    def births(self) -> pd.Series:
        """The births that the rates rest on."""
        if self.completeness is None:
            return self.registered
        return h.adjust_for_completeness(self.registered, self.completeness)

    @cached_property
    def total(self) -> Estimate:
        return count_estimate(self.registered.sum(), self.births.sum())

    @cached_property
    def asfr(self) -> pd.Series:
        return h.asfr(self.births, self.women)

    @cached_property
    def asfr_estimates(self) -> dict[str, Estimate]:
        low, high = h.asfr_interval(self.registered, self.women, adjusted=self.births)
        return {str(age): Estimate(self.asfr[age], low[age], high[age]) for age in self.asfr.index}

    @cached_property
    def tfr(self) -> Estimate:
        return Estimate(h.tfr(self.asfr), *h.tfr_interval(self.registered, self.women, adjusted=self.births))

    @cached_property
    def mean_age(self) -> Estimate:
        return mean_age_estimate(self.asfr, self.stated)

    @cached_property
    def cbr(self) -> Estimate:
        if not self.population > 0:
            return NO_ESTIMATE
        return Estimate(*(h.cbr(end, self.population) for end in self.total))

    @cached_property
    def gfr_ages(self) -> tuple[int, int]:
        """15 to 49 if the women allow it, and otherwise the ages of the rates."""
        if covers(within(self.all_women, FIRST, END), END - FIRST):
            return FIRST, END - 1
        limits = spans(self.women.index)
        return max(int(limits.min()), FIRST), int(limits.max()) - 1

    @cached_property
    def gfr(self) -> Estimate:
        return Estimate(*(h.gfr(end, self.all_women, self.gfr_ages) for end in self.total))

    @cached_property
    def adolescent(self) -> dict[str, Estimate]:
        """SDG indicator 3.7.2. Unlike the age-specific rate at 15-19, it never includes births under 15."""
        found = {age: rate for age, rate in self.asfr_estimates.items() if age in (GIRLS, "15-19")}
        if self.under_15 and "15-19" in found:
            own = 1 - self.under_15 / self.stated["15-19"]
            registered, births = (counts[["15-19"]] * own for counts in (self.registered, self.births))
            ends = h.asfr_interval(registered, self.women, adjusted=births)
            found["15-19"] = Estimate(*(part.item() for part in (h.asfr(births, self.women), *ends)))
        return found


class Pair(NamedTuple):
    """The rates from registered births, and the same adjusted for completeness if that is known."""

    registered: Rates
    adjusted: Rates | None = None

    @property
    def best(self) -> Rates:
        return self.adjusted or self.registered

    @classmethod
    def of(cls, rates: Rates, completeness: float | pd.Series | None) -> "Pair":
        if completeness is None:
            return cls(rates)
        return cls(rates, replace(rates, completeness=pd.Series(completeness, rates.stated.index)))
