"""The women of a later year, from one census."""

import numpy as np
import pandas as pd

from helpers.measures.ages import parse_age, single_ages, spans, widths
from helpers.measures.errors import BadInput
from helpers.measures.inputs import checked_counts

MOST_YEARS = 15  # After that, the youngest mothers were not yet born at the census.


def project_women(census: pd.Series, years: int, survival: pd.Series | None = None) -> pd.Series:
    """The women so many `years` after a census: each cohort is older, and has lost those who died. Nobody migrates.

    The women of a group are spread evenly over its ages. `survival` is the share of newborn girls who are alive at
    each age, as for `nrr`; without it, nobody dies. The result has those of the census's groups that can be filled.

    >>> project_women({"10-14": 600, "15-19": 500, "20-24": 400}, 2).to_dict()
    {'15-19': 540.0, '20-24': 440.0}
    >>> project_women({"10-14": 600, "15-19": 500}, 5, survival={"10-14": 0.9, "15-19": 0.81}).round(6).to_dict()
    {'15-19': 540.0}
    """
    if np.ndim(years) or years not in range(MOST_YEARS + 1):
        raise BadInput(f"Give the whole years since the census, from 0 to {MOST_YEARS}, and not {years!r}.")
    census = _closed(census, "women")
    women = single_ages(census / widths(census.index))
    women.index += int(years)
    if survival is not None:
        alive = single_ages(_closed(survival, "survival"))
        if not alive.between(0, 1, inclusive="right").all():
            raise BadInput("Survival is a share: more than 0, and at most 1. Divide per cents by 100.")
        women = (women * alive / alive.set_axis(alive.index + int(years))).dropna()
    ages = zip(census.index, spans(census.index).astype(int), strict=True)
    groups = {label: women.loc[first : end - 1].sum() for label, (first, end) in ages if _has(women, first, end)}
    if not groups:
        raise BadInput(f"No age group can be filled. Give the women, and any survival, from {years} years younger.")
    return pd.Series(groups, name="women").rename_axis("age")


def _closed(values: pd.Series, what: str) -> pd.Series:
    """Without an open group such as 65+, or an unknown age."""
    values = checked_counts(values, what)
    if values.ndim > 1 or values.index.nlevels > 1:
        raise BadInput(f"Give the {what} of one place and one year, by age.")
    return values[[parse_age(age).closed for age in values.index]]


def _has(women: pd.Series, first: int, end: int) -> bool:
    return set(range(first, end)) <= set(women.index)
