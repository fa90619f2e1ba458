"""Adjustments for imperfect data: mid-year women, incomplete registration and small numbers."""

from collections.abc import Hashable, Iterable
from datetime import date
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from helpers.measures.ages import parse_age
from helpers.measures.errors import BadInput
from helpers.measures.inputs import ByAge, checked_counts, checked_number
from helpers.measures.plausible import warn

Numbers: TypeAlias = float | pd.Series | pd.DataFrame
YEARS_BEYOND_A_CENSUS = 5


def mid_year(
    before: Numbers, after: Numbers, dates: tuple[date | str, date | str] | None = None, year: int | None = None
) -> Numbers:
    """The population at mid-year, on a straight line between two counts.

    Give the counts at the start and the end of a year. Or give two censuses, their `dates`, and the `year`.

    >>> mid_year({"20-24": 100}, {"20-24": 110}).to_dict()
    {'20-24': 105.0}
    >>> round(mid_year(1000, 2000, dates=("2010-07-01", "2020-07-01"), year=2018))
    1800
    """
    before, after = _same_rows(before, "first counts", after, "second counts")
    share = 0.5 if dates is None and year is None else _share_of_time(dates, year)
    estimate = before + share * (after - before)
    if np.any(estimate < 0):
        raise BadInput(f"The line through the two censuses is below 0 in {year}. Use an official estimate instead.")
    return estimate


def completeness(registered: Numbers, expected: Numbers) -> Numbers:
    """The share of births that were registered. `expected` comes from a source that is independent of the register.

    Give two numbers, or two tables with the same rows, such as years and areas.

    >>> completeness(900, 1000)
    0.9
    """
    registered, expected = _same_rows(registered, "registered births", expected, "expected births")
    if np.any(expected == 0):
        raise BadInput("The expected births must be more than 0. Check your figures.")
    share = registered / expected
    if np.any(share > 1):
        warn(
            "More births were registered than expected, so completeness is above 1. "
            "Look for duplicates, and check that both counts cover the same year and area."
        )
    return share


def adjust_for_completeness(births: Numbers, completeness: Numbers) -> Numbers:
    """The births that took place: registered births divided by completeness, a share from 0 to 1.

    Completeness is one number, or a Series by year, area or age, which is matched to the births by its labels.

    >>> adjust_for_completeness({"20-24": 80, "25-29": 40}, 0.8).to_dict()
    {'20-24': 100.0, '25-29': 50.0}
    """
    births, shares = checked_values(births, "births"), checked_values(completeness, "completeness")
    if np.any(shares == 0) or np.any(shares > 1):
        raise BadInput(
            f"Completeness must be more than 0 and at most 1, but it is {np.max(shares) * np.all(shares):g}. "
            "Divide per cents by 100. If more births were registered than expected, use 1."
        )
    return births / lined_up(shares, "completeness", like=births)


def overall_completeness(registered: pd.Series, shares: pd.Series) -> float:
    """The completeness of several areas together, from the registered births and the completeness of each.

    >>> overall_completeness(pd.Series({"A": 50, "B": 100}), pd.Series({"A": 0.5, "B": 1}))
    0.75
    """
    births = pd.Series(adjust_for_completeness(registered, shares)).sum()
    return float(registered.sum() / births) if births else 1.0


def completeness_by_age(births: pd.Series, overall: float, by_area: pd.DataFrame, shares: pd.Series) -> pd.Series:
    """The completeness at each age, when each area has its own and the areas' mothers differ in age.

    Count the unregistered births for each registered one. The areas give the pattern by age, and `overall` the level.

    >>> by_area = pd.DataFrame({"A": [50, 0], "B": [0, 100]}, ["20-24", "25-29"])
    >>> completeness_by_age(by_area.sum(axis=1), 0.75, by_area, pd.Series({"A": 0.5, "B": 1})).round(3).tolist()
    [0.5, 1.0]
    """
    level = 1 / overall - 1
    pattern = (by_area @ (1 / shares - 1) / by_area.sum(axis=1)).fillna(level)
    if not pattern @ births > 0:
        return pd.Series(overall, births.index)
    return 1 / (1 + pattern * level * births.sum() / (pattern @ births))


def pool_years(births: ByAge, women: ByAge, years: Iterable[int] | None = None) -> tuple[pd.Series, pd.Series]:
    """Add up several years of births, and the same years of women. Their rates are then yearly averages.

    Both tables have ages down and years across. Without `years`, all the years of the births are pooled.

    >>> births, women = pool_years(pd.DataFrame({2020: [3], 2021: [5]}, index=["20-24"]),
    ...                            pd.DataFrame({2020: [40], 2021: [42]}, index=["20-24"]))
    >>> births.to_dict(), women.to_dict()
    ({'20-24': 8.0}, {'20-24': 82.0})
    """
    tables = {"births": checked_counts(births, "births"), "women": checked_counts(women, "women", missing=True)}
    chosen = list(dict.fromkeys(getattr(tables["births"], "columns", []) if years is None else years))
    for what, table in tables.items():
        if table.ndim == 1 or not chosen:
            raise BadInput(f"To pool years, give the {what} with ages down and one column for each year.")
        if absent := [year for year in chosen if year not in table.columns]:
            raise BadInput(f"The {what} have nothing for {absent[0]}. Each pooled year needs its births and women.")
    births, women = (checked_counts(table[chosen], what).sum(axis=1).rename(what) for what, table in tables.items())
    return births, women


def checked_values(values: Any, what: str) -> Any:
    """A number, or a Series or table with any labels, in which nothing is negative or missing."""
    values = pd.Series(values) if isinstance(values, dict) else values
    if not isinstance(values, ByAge):
        return checked_number(values, what)
    if values.index.has_duplicates:
        raise BadInput(f"{values.index[values.index.duplicated()][0]} appears twice in the {what}. Keep it once.")
    checked_number(pd.Series(values.to_numpy().ravel()), what)
    return values.astype(float)


def lined_up(values: Any, what: str, like: Any) -> Any:
    """The value that belongs to each cell of `like`, found by its labels and never by position."""
    if not isinstance(values, ByAge):
        return values
    if values.ndim > np.ndim(like):
        raise BadInput(f"There are more rows or columns in the {what} than in the other figures. Choose one of them.")
    if values.ndim == 2:
        rows, columns = _positions(values.index, like.index, what), _positions(values.columns, like.columns, what)
        return values.to_numpy()[np.ix_(rows, columns)]
    if like.ndim == 1:
        return values.to_numpy()[_positions(values.index, like.index, what)]
    if values.index.name == "age" or set(values.index) & set(like.index):
        return values.to_numpy()[_positions(values.index, like.index, what), np.newaxis]
    return values.to_numpy()[_positions(values.index, like.columns, what)]


def _positions(labels: pd.Index, wanted: pd.Index, what: str) -> list[int]:
    """Where each of `wanted` is among `labels`, which may have fewer levels: (year, area) for (year, area, age)."""
    if None not in labels.names and set(labels.names) <= set(wanted.names):
        levels = [wanted.names.index(name) for name in labels.names]
    elif labels.nlevels == wanted.nlevels:
        levels = list(range(wanted.nlevels))
    else:
        raise BadInput(
            f"The labels of the {what} are {list(labels.names)}, but the other figures have {list(wanted.names)}. "
            "Give both the same names, for example with .rename_axis(['year', 'area'])."
        )
    places = {key: place for place, key in enumerate(_keys(labels, range(labels.nlevels)))}
    keys = _keys(wanted, levels)
    if absent := [key for key in keys if key not in places]:
        raise BadInput(f"There is no value for {', '.join(absent[0])} in the {what}. Give both the same labels.")
    return [places[key] for key in keys]


def _keys(index: pd.Index, levels: Iterable[int]) -> list[tuple[str, ...]]:
    return list(zip(*(map(_spelling, index.get_level_values(level)) for level in levels), strict=True))


def _spelling(label: Hashable) -> str:
    try:
        return str(parse_age(label).label)
    except ValueError:  # A year or an area.
        return str(label)


def _same_rows(one: Any, what: str, other: Any, other_what: str) -> tuple[Any, Any]:
    one, other = checked_values(one, what), checked_values(other, other_what)
    lined_up(one, what, like=other)
    return one, one * 0 + lined_up(other, other_what, like=one)


def _share_of_time(dates: Any, year: int | None) -> float:
    """How far 1 July of the year is along the way from the first census to the second."""
    try:
        first, second = (date.fromisoformat(str(day)[:10]) for day in dates)
        middle = date(int(year or 0), 7, 1)
    except (TypeError, ValueError):
        raise BadInput("Give both dates and the year, like dates=('2012-10-14', '2022-10-16'), year=2020.") from None
    if second <= first:
        raise BadInput(f"The second census ({second}) must be later than the first ({first}). Change their order.")
    if max(first - middle, middle - second).days > 365.25 * YEARS_BEYOND_A_CENSUS:
        warn(f"{year} is far outside the two censuses. Use an official estimate if you can.")
    return (middle - first) / (second - first)
