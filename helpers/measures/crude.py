"""Measures that need little data, and that age structure therefore distorts."""

from typing import Any

import numpy as np
import pandas as pd

from helpers.measures.ages import age_of
from helpers.measures.errors import BadInput
from helpers.measures.inputs import (
    ByAge,
    Total,
    between,
    by_age,
    checked_counts,
    checked_number,
    checked_rates,
    matched,
    result,
)
from helpers.measures.plausible import at_impossible_ages, warn

SAABR_WEIGHTS = {(15, 19): 1, (20, 24): 7, (25, 29): 7, (30, 34): 6, (35, 39): 4, (40, 44): 1}
HIGHEST_CBR = 100


def _is_by_age(counts: Any) -> bool:
    """Whether the counts are by age, and not totals for years or places. Their labels decide, not the index's name."""
    if not isinstance(counts, pd.Series) or counts.empty:
        return isinstance(counts, ByAge | dict)
    levels = [[age_of(label) for label in counts.index.unique(level)] for level in range(counts.index.nlevels)]
    return any(None not in ages or any(age and age.first != age.last for age in ages) for ages in levels)


def _same_labels(one: Any, other: Any) -> bool:
    return isinstance(one, pd.Series) and isinstance(other, pd.Series) and set(one.index) == set(other.index)


def _by_place_code(births: Any, population: Any) -> bool:
    """Whether whole numbers label places. As ages, the population would start at 0, and the births much later."""
    if not _same_labels(births, population) or not pd.api.types.is_integer_dtype(births.index):
        return False
    return 0 not in births.index or not _is_by_age(births) or bool(at_impossible_ages(by_age(births, "births")).any())


def total(counts: float | ByAge, what: str, per: Any = None) -> Total:
    """A count given whole or by age. Every age is added, the open and unknown ones too.

    Counts with the labels of `per`, the totals that they will be divided by, are totals already.
    """
    if _is_by_age(counts) and not _same_labels(counts, per):
        return result(checked_counts(counts, what).sum())
    return checked_number(counts, what)


def total_at_ages(counts: float | ByAge, what: str, first: int, last: int) -> Total:
    """The sum from age `first` to age `last`, of counts by age. Other counts are taken to be that sum."""
    return between(counts, what, first, last).sum() if _is_by_age(counts) else counts


def ratio(top: Total, bottom: Total, what: str, highest: float = 1000) -> Total:
    """`top` per 1,000 of `bottom`, which is the `what`. No real population passes `highest`."""
    rate = top / checked_number(bottom, what, positive=True) * 1000
    if isinstance(rate, pd.Series) and rate.isna().any():
        raise BadInput(f"Only one of the two tables has {rate.index[rate.isna()][0]}. Give both the same rows.")
    if np.max(rate) > highest:
        warn(
            f"A result of {np.max(rate):,.0f} per 1,000 is too high to be real. "
            f"Give the {what} second, and in persons, not thousands."
        )
    return rate


def cbr(births: float | ByAge, population: float | ByAge) -> Total:
    """Crude birth rate: a year's births per 1,000 people of all ages and both sexes, at mid-year.

    >>> cbr(300, 20_000)
    15.0
    """
    people = population if _by_place_code(births, population) else total(population, "population")
    return ratio(total(births, "births", per=people), people, "population", HIGHEST_CBR)


def gfr(births: float | ByAge, women: float | ByAge, ages: tuple[int, int] = (15, 49)) -> Total:
    """General fertility rate: all of a year's births per 1,000 women of childbearing age.

    >>> gfr(90, {"15-29": 600, "30-49": 900, "50+": 700})
    60.0
    """
    women = total_at_ages(women, "women", *ages)
    return ratio(total(births, "births", per=women), women, "number of women")


def child_woman_ratio(children: float | ByAge, women: float | ByAge) -> Total:
    """Children aged 0-4 per 1,000 women aged 15-49. Give each as a total, or by age.

    >>> child_woman_ratio(450, 1500)
    300.0
    """
    children, women = total_at_ages(children, "children", 0, 4), total_at_ages(women, "women", 15, 49)
    return ratio(checked_number(children, "children"), checked_number(women, "women"), "number of women", 1500)


def saabr(births: float | ByAge, women: ByAge) -> Total:
    """Sex-age adjusted birth rate: all births per 1,000 of a weighted sum of women aged 15-44.

    >>> saabr(52, dict.fromkeys(["15-19", "20-24", "25-29", "30-34", "35-39", "40-44"], 100))
    20.0
    """
    weighted = sum(weight * between(women, "women", *ages).sum() for ages, weight in SAABR_WEIGHTS.items())
    return ratio(total(births, "births", per=weighted), weighted, "number of women")


def expected_births(rates: ByAge, women: ByAge) -> Total:
    """The births that these women would have in a year at these rates: the core of direct standardisation.

    >>> expected_births({"20-24": 100.0, "25-29": 200.0}, {"20-24": 500, "25-29": 400})
    130.0
    """
    rates = checked_rates(rates)
    return result((rates * matched(women, "women", like=rates)).sum() / 1000)
