"""Moving counts between ages, so that births and women match. No count is lost on the way.

Each function takes a Series by age, or a table with the ages down the side.
"""

from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd

from helpers.measures.ages import UNKNOWN, Age, parse_age
from helpers.measures.errors import BadInput
from helpers.measures.inputs import ByAge, by_age, checked_counts, refuse
from helpers.measures.plausible import warn

FIRST_AGE, LAST_AGE = 15, 49


def spread_unknown(counts: ByAge) -> ByAge:
    """Share the counts of unknown age among the known ages, in proportion.

    >>> spread_unknown({"20-24": 30, "25-29": 10, "unknown": 4}).to_dict()
    {'20-24': 33.0, '25-29': 11.0}
    """
    counts = checked_counts(counts, "counts")
    known = counts.drop("unknown", errors="ignore")
    unknown = counts.sum() - known.sum()
    if known.empty or np.any((unknown > 0) & (known.sum() == 0)):
        raise BadInput("Every age is unknown, so there is no pattern to follow. Pool years or areas first.")
    return by_age(known + (known * unknown / known.sum()).fillna(0), "counts")


def fold_ends(births: ByAge, *, keep_10_14: bool = False) -> ByAge:
    """Bring all births inside ages 15-49. Use it on births only, never on women.

    Births under 15 join the youngest group, and births at 50 and over join the oldest. `<20` becomes
    15-19 and `40+` becomes 40-49. With `keep_10_14`, births under 15 form their own group, 10-14.

    >>> fold_ends({"<15": 1, "15-19": 20, "20-39": 300, "40+": 9}).to_dict()
    {'15-19': 21.0, '20-39': 300.0, '40-49': 9.0}
    """
    births = checked_counts(births, "births")
    ages = [parse_age(label) for label in births.index]
    inside = {age: _cut(age) for age in ages if age.span[1] > FIRST_AGE and age.span[0] <= LAST_AGE}
    youngest = next((age for age in inside.values() if age.span[0] < 20), Age(15, 19))
    oldest = next((age for age in reversed(inside.values()) if age.span[1] > 45), Age(45, 49))
    if keep_10_14:
        mixed = [age.span[0] < FIRST_AGE < age.span[1] for age in ages]
        refuse(mixed, births, "The group {age} does not show births under 15 on their own. Leave out keep_10_14.")
        youngest = Age(10, 14)
    ends = {age: youngest if age.span[0] < FIRST_AGE else oldest for age in ages if age not in (*inside, UNKNOWN)}
    if births[[age in ends for age in ages]].to_numpy().sum() > 20 + births.to_numpy().sum() / 5:
        warn("Very many of these births are under 15 or over 49. Are they women, not births?")
    groups = [(inside | ends).get(age, UNKNOWN) for age in ages]
    return _added(births, groups, groups)


def regroup(counts: ByAge, ages: Iterable[Hashable] | None = None, *, fill_gaps: bool = False) -> ByAge:
    """Add counts into wider age groups: the `ages` that you name, or else five-year groups.

    Unknown ages are kept. Ages below or above the named ones are kept too, as open groups.
    An age from 15 to 49 that has no row is refused, unless `fill_gaps` says that its count is 0.

    >>> regroup({14: 1, "15-17": 5, "18-19": 9, "unknown": 2}).to_dict()
    {'10-14': 1.0, '15-19': 14.0, 'unknown': 2.0}
    """
    counts = checked_counts(counts, "counts", missing=True)
    rows = [parse_age(label) for label in counts.index]
    known = [row for row in rows if row != UNKNOWN]
    wanted = _five_year_groups(known) if ages is None else _named_groups(ages)
    groups = [_group_of(row, wanted) for row in rows]
    if not fill_gaps:
        _refuse_gaps(known, wanted, groups)
    return _added(counts, groups, wanted + groups)


def _added(counts: ByAge, groups: list[Age], wanted: list[Age]) -> ByAge:
    """Add each row to its group. A missing value makes its group missing."""
    sums = counts.groupby(pd.Index([group.label for group in groups], dtype=object), sort=False).sum(skipna=False)
    return by_age(sums.reindex([group.label for group in set(wanted)], fill_value=0), "counts")


def _cut(age: Age) -> Age:
    return Age(int(max(age.span[0], FIRST_AGE)), int(min(age.span[1] - 1, LAST_AGE)))


def _five_year_groups(rows: list[Age]) -> list[Age]:
    """Five-year groups from the first row to the last. A row that is open or wider keeps its width."""
    wide = []
    for row in rows:
        group = Age(row.first and row.first // 5 * 5, None if row.last is None else row.last // 5 * 5 + 4)
        if not row.closed or (group == row and row.span[1] - row.span[0] > 5):
            wide.append(group)
    limits = [limit for row in rows for limit in row if limit is not None]
    fives = [Age(first, first + 4) for first in range(min(limits, default=0) // 5 * 5, max(limits, default=-1) + 1, 5)]
    groups = wide + [five for five in fives if not any(_holds(group, five) for group in wide)]
    return sorted(groups, key=lambda group: group.span)


def _named_groups(ages: Iterable[Hashable]) -> list[Age]:
    labels = [ages] if isinstance(ages, str) else list(ages)
    labels = [label for label in labels if parse_age(label) != UNKNOWN]
    if not labels:
        raise BadInput("Name the new age groups in a list, such as ['15-19', '20-24'].")
    return [parse_age(label) for label in by_age(pd.Series(0, index=labels), "new age groups").index]


def _holds(group: Age, row: Age) -> bool:
    return group.span[0] <= row.span[0] and row.span[1] <= group.span[1]


def _group_of(row: Age, wanted: list[Age]) -> Age:
    if row == UNKNOWN:
        return row
    first, last = wanted[0].first, wanted[-1].last
    outside = ([Age(None, first - 1)] if first else []) + ([] if last is None else [Age(last + 1, None)])
    for group in wanted + outside:
        if _holds(group, row):
            return group
    raise BadInput(
        f"Age {row.label} does not fit inside one of the new groups ({', '.join(str(age.label) for age in wanted)}). "
        "Counts can be joined but not split: name wider groups."
    )


def _refuse_gaps(rows: list[Age], wanted: list[Age], groups: list[Age]) -> None:
    """Outside 15-49 a register has few births, so there a group may be partly without rows."""
    present = {age for row in rows for age in range(int(row.span[0]), int(min(row.span[1], LAST_AGE + 1)))}
    for group in wanted:
        needed = range(int(max(group.span[0], FIRST_AGE)), int(min(group.span[1], LAST_AGE + 1)))
        absent: list[Hashable] = [age for age in needed if age not in present]
        if group not in groups and group in (wanted[0], wanted[-1]):
            absent = [group.label]
        if absent:
            raise BadInput(
                f"The counts have no row for age {absent[0]}. Add the row. "
                "If an age without a row has a count of 0, as in a register, add fill_gaps=True to h.regroup."
            )
