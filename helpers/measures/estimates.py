"""Figures with their 95% intervals, and whether two of them differ by more than chance."""

import math
from statistics import NormalDist
from typing import NamedTuple

import pandas as pd

from helpers.measures.age_specific import mean_age
from helpers.measures.ages import midpoints, spans, widths
from helpers.measures.intervals import count_interval

Z = NormalDist().inv_cdf(0.975)


class Estimate(NamedTuple):
    """A figure and its 95% interval."""

    value: float
    low: float
    high: float


NO_ESTIMATE = Estimate(math.nan, math.nan, math.nan)


def direction(before: Estimate, after: Estimate) -> int:
    """1 or -1 if `after` is higher or lower by more than chance, and otherwise 0.

    The margin of the difference comes from the two margins that face each other, added as squares.

    >>> direction(Estimate(10, 7, 13), Estimate(16, 12, 20)), direction(Estimate(10, 7, 13), Estimate(14, 10, 18))
    (1, 0)
    """
    lower, higher = sorted((before, after))
    if not higher.value - lower.value > math.hypot(lower.high - lower.value, higher.value - higher.low):
        return 0
    return 1 if after.value > before.value else -1


def widened(estimate: Estimate, margin: float) -> Estimate:
    """With a second source of error, of this share of the figure. The two margins are added as squares.

    >>> widened(Estimate(10, 7, 13), 0.4)
    Estimate(value=10, low=5.0, high=15.0)
    """
    value, low, high = estimate
    if not margin:
        return estimate
    below, above = (math.hypot(gap, margin * value) for gap in (value - low, high - value))
    return Estimate(value, max(value - below, 0), value + above)


def stands_out(estimate: Estimate, whole: float, among: int) -> int:
    """1 or -1 if one of many figures is above or below the whole by more than chance, and otherwise 0.

    Some of many always look extreme. So each interval is stretched, until all of them together have the 5% risk of
    one (Bonferroni's rule). That is done on square roots, where the margins of a count are nearly even.

    >>> stands_out(Estimate(4, 3.2, 4.9), 3, among=1), stands_out(Estimate(4, 3.2, 4.9), 3, among=47)
    (1, 0)
    """
    stretch = NormalDist().inv_cdf(1 - 0.025 / among) / Z
    value, low, high, middle = map(math.sqrt, (*estimate, whole))
    return int(value - middle > stretch * (value - low)) - int(middle - value > stretch * (high - value))


def count_estimate(registered: float, adjusted: float | None = None) -> Estimate:
    """A count of births, with the exact Poisson interval."""
    value = float(registered if adjusted is None else adjusted)
    return Estimate(value, *count_interval(float(registered), adjusted=value))


def completeness_estimate(registered: float, expected: float, error: float) -> Estimate:
    """Registered over expected births. `error` is the standard error that a survey's sample gives the expected births.

    The births that took place also differ from the expected ones by chance, as a Poisson count does.

    >>> [round(end, 3) for end in completeness_estimate(8000, 10_000, 300)]
    [0.8, 0.753, 0.853]
    """
    if not expected:
        return NO_ESTIMATE
    margin = Z * math.sqrt(error**2 + expected)
    high = math.inf if margin >= expected else registered / (expected - margin)
    return Estimate(registered / expected, registered / (expected + margin), high)


def sex_ratio_estimate(boys: float, girls: float) -> Estimate:
    """Boys per 100 girls, with Wilson's interval for the share of boys.

    >>> [round(end) for end in sex_ratio_estimate(1050, 1000)]
    [105, 96, 114]
    """
    if not girls > 0 or not boys >= 0:
        return NO_ESTIMATE
    births = boys + girls
    middle, margin = boys + Z**2 / 2, Z * math.sqrt(boys * girls / births + Z**2 / 4)
    low, high = (100 * end / (births + Z**2 - end) for end in (middle - margin, middle + margin))
    return Estimate(100 * boys / girls, max(low, 0), high)


def mean_age_estimate(rates: pd.Series, births: pd.Series) -> Estimate:
    """The mean age at childbearing, with a normal interval from the registered births of stated age.

    Births in a single age group show no spread, so they give no interval.
    """
    weights, some = rates.to_numpy() * widths(rates.index), births.to_numpy() > 0
    if not weights.sum() > 0:
        return NO_ESTIMATE
    mean, limits = float(mean_age(rates)), spans(rates.index)
    if some.sum() < 2:
        return Estimate(mean, math.nan, math.nan)
    pull = weights / weights.sum() * (midpoints(rates.index) - mean)
    margin = Z * math.sqrt((pull[some] ** 2 / births.to_numpy()[some]).sum())
    return Estimate(mean, max(mean - margin, limits.min()), min(mean + margin, limits.max()))
