"""The synthetic practice country, as counts, for the explorers and the exercises' keys."""

from functools import cache

import numpy as np
import pandas as pd

from helpers.datasets import load
from helpers.measures.adjust import adjust_for_completeness, completeness
from helpers.measures.regrouping import fold_ends, regroup, spread_unknown

AREAS = ("Urban", "Rural")
# How each group's births are divided among its five ages, from 10-14 to 50-54.
_SLOPES = [[0, 0, 1, 4, 15], [3, 6, 10, 14, 17], [9, 10, 10, 11, 11], [1, 1, 1, 1, 1], [12, 11, 10, 9, 8]]
_SLOPES += [[13, 12, 10, 8, 7], [15, 12, 10, 8, 5], [20, 14, 8, 5, 3], [12, 5, 2, 1, 0]]
WITHIN_GROUP = np.array(_SLOPES) / np.sum(_SLOPES, axis=1, keepdims=True)


def dated_rows() -> pd.DataFrame:
    """The whole register, with real dates. An impossible date of birth is empty."""
    rows = load("practice_register")
    rows["born"] = pd.to_datetime(rows["date_of_birth"], format="%Y-%m-%d", errors="coerce")
    rows["registered"] = pd.to_datetime(rows["date_of_registration"], format="%Y-%m-%d")
    return rows


def has_possible_age(rows: pd.DataFrame) -> pd.Series:
    return rows["mother_age"].between(10, 59) | (rows["mother_age"] == 99)


@cache
def records() -> pd.DataFrame:
    """The register without its duplicates and impossible rows, as lesson 09 cleans it. Stillbirths remain."""
    rows = dated_rows()
    rows = rows[rows["born"].notna() & has_possible_age(rows)].drop_duplicates("record_id")
    return rows.assign(year=rows["born"].dt.year, year_registered=rows["registered"].dt.year)


def live_births(**wanted: object) -> pd.DataFrame:
    """The live births with these values, such as year=2020, area="Rural"."""
    rows = records()
    for column, value in {"outcome": "Live birth", **wanted}.items():
        rows = rows[rows[column] == value]
    return rows


def births_by_age(**wanted: object) -> pd.Series:
    """Those births in five-year groups, with the unknown ages apart."""
    return regroup(live_births(**wanted)["mother_age"].value_counts().rename({99: "unknown"}), fill_gaps=True)


def mended_births(**wanted: object) -> pd.Series:
    return fold_ends(spread_unknown(births_by_age(**wanted)))


def share_registered(year: int, area: str | None = None) -> float:
    registered = live_births(year=year) if area is None else live_births(year=year, area=area)
    return completeness(len(registered), load("practice_health_births", year=year, area=area)["births"].sum())


def adjusted_births(year: int, areas: tuple[str, ...] = AREAS) -> pd.Series:
    """Births at ages 15-49, with each area adjusted by its own completeness."""
    return sum(
        adjust_for_completeness(mended_births(year=year, area=one), share_registered(year, one)) for one in areas
    )


def women(year: int, area: str | None = None) -> pd.Series:
    return load("practice_women", year=year, area=area)["women"].groupby("age").sum()


def by_month_of_age(rates: np.ndarray) -> np.ndarray:
    """From rates per 1,000 at 10-14 to 50-54, to the births of one woman in each month from her tenth birthday."""
    return np.repeat((5 * rates[..., np.newaxis] * WITHIN_GROUP).reshape(*rates.shape[:-1], -1), 12, axis=-1) / 12_000
