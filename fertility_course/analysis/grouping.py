"""Bring births and women into the same age groups: five-year groups, or the nearest that both allow."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import pandas as pd

import helpers as h
from fertility_course.model import Refusal
from helpers.measures.ages import UNKNOWN, Age, parse_age, spans
from helpers.measures.inputs import ByAge

FIRST, END = 15, 50
GIRLS = "10-14"


def stated(counts: ByAge) -> Any:
    """Without the unknown age, which is last."""
    return counts.iloc[:-1] if "unknown" in counts.index[-1:] else counts


def within(counts: ByAge, first: float, end: float) -> Any:
    """The rows that lie wholly between two exact ages."""
    starts, stops = spans(counts.index).T
    return counts[(starts >= first) & (stops <= end) & (counts.index != "unknown")]


def usable_births(births: pd.Series) -> pd.Series:
    """Births with a figure at every age from their first row to their last. Outside 15-49 one may be missing."""
    ages = [parse_age(label) for label in births.index]
    inside = [age for age in ages if age.span[1] > FIRST and age.span[0] < END]
    if not inside:
        raise Refusal("no_mothers_ages")
    if missing := [age.label for age, absent in zip(ages, births.isna(), strict=True) if absent and age in inside]:
        raise Refusal("births_missing", ages=missing)
    for one, other in pairwise(inside):
        if one.span[1] != other.span[0]:
            gap = Age(int(one.span[1]), int(other.span[0]) - 1).label
            raise Refusal("births_gap", age=gap)
    return births.dropna()


def usable_women(women: pd.Series) -> pd.Series:
    """Women of unknown age are shared out only if the table has every age, since they may be of any."""
    women, known = women.dropna(), stated(women)
    if known.empty:
        raise Refusal("women_without_ages")
    limits = spans(known.index)
    whole = limits[0, 0] == 0 and limits[-1, 1] > 60 and known.notna().all()
    return h.spread_unknown(women) if whole else stated(women)


def has_every_age(people: pd.Series) -> bool:
    """Whether these are a whole population: from birth to old age, with no gap."""
    limits = spans((ages := stated(people)).index)
    unbroken = (limits[1:, 0] == limits[:-1, 1]).all() and not ages.hasnans
    return bool(unbroken and limits[0, 0] == 0 and limits[-1, 1] > 80)


def common_groups(births: Sequence[pd.Series], women: Sequence[pd.Series], register: bool = False) -> list[str]:
    """The groups that every one of these tables can be added into.

    >>> births = pd.Series({"<20": 1, "20-29": 1, "30+": 1})
    >>> common_groups([births], [pd.Series(1, range(10, 60))])
    ['15-19', '20-29', '30-49']
    """
    folded = [h.fold_ends(pd.Series(0, ages)).index for ages in {tuple(stated(table).index) for table in births}]
    first, end = min(spans(ages).min() for ages in folded), max(spans(ages).max() for ages in folded)
    edges = set.intersection(*(_edges(table.index) for table in women))
    inside = {age for ages in folded for start, stop in spans(ages) for age in range(int(start) + 1, int(stop))}
    cuts = {edge for edge in edges - inside if FIRST <= edge <= END}
    fives = {cut for cut in cuts if cut % 5 == 0}
    cuts = fives if len(fives) > 3 else cuts
    start, stop = max((c for c in cuts if c <= first), default=0), min((c for c in cuts if c >= end), default=0)
    limits = [int(cut) for cut in sorted(cuts) if start <= cut <= stop]
    if not start or not stop or len(limits) < 3:
        own, theirs = (stated(tables[-1]).index for tables in (births, women))
        raise Refusal("ages_do_not_match", births=own, women=theirs, first=first, last=end - 1)
    groups = [str(Age(low, high - 1).label) for low, high in pairwise(limits)]
    return [GIRLS, *groups] if start == FIRST and _girls_apart(births, women, register) else groups


def _girls_apart(births: Sequence[pd.Series], women: Sequence[pd.Series], register: bool) -> bool:
    """Whether births under 15 can have their own rate."""
    girls_known = all(covers(within(table, 10, FIRST), 5) for table in women)
    mixed = any(start < FIRST < stop for table in births for start, stop in spans(table.index))
    births_known = not mixed and (register or all(len(within(table, 0, FIRST)) for table in births))
    return girls_known and births_known


def births_in(births: ByAge, groups: list[str]) -> Any:
    """The births of stated age, in the groups. Those beyond the ends join the end groups."""
    folded = h.fold_ends(stated(births), keep_10_14=GIRLS in groups)
    return h.regroup(folded, groups, fill_gaps=True)


def women_in(women: ByAge, groups: Iterable[str], what: str = "women") -> Any:
    labels = [parse_age(group).label for group in groups]
    limits = spans(labels)
    rows = within(women.dropna(), limits.min(), limits.max())
    for label, (first, end) in zip(labels, limits, strict=True):
        if not covers(within(rows, first, end), end - first):
            raise Refusal("people_missing", what=what, age=label)
    return h.regroup(rows, labels)


def for_display(births: pd.Series) -> pd.Series:
    """Births in five-year groups where the rows allow it, with one row under 15 and one from 50."""
    starts = [parse_age(label).span[0] for label in births.index]
    fives = {start for start in starts if start % 5 == 0}
    groups: dict[float, list[Age]] = {}
    for label, start in zip(births.index, starts, strict=True):
        age = parse_age(label)
        opening = max((five for five in fives if five <= start), default=start) if len(fives) > 2 else start
        key = 0 if age.span[1] <= FIRST else start if age == UNKNOWN else min(opening, END)
        groups.setdefault(key, []).append(age)
    rows = {}
    for key, ages in groups.items():
        group = Age(ages[0].first, ages[-1].last)
        if group != UNKNOWN and group.span[1] <= FIRST:
            group = Age(None, FIRST - 1)
        group = Age(END, None) if key == END else group
        rows[group.label] = births.loc[[age.label for age in ages]].sum(skipna=False)
    return pd.Series(rows)


def _edges(ages: pd.Index) -> set[float]:
    return set(spans(ages).ravel())


def covers(rows: ByAge, years: float) -> bool:
    starts, stops = spans(rows.index).T
    return bool((stops - starts).sum() == years)
