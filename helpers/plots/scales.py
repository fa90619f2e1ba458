"""Put several Series on one x axis, by their labels and never by their positions."""

import re

import numpy as np
import pandas as pd

from helpers.measures.ages import UNKNOWN, Age, age_of, parse_age, spans
from helpers.plots.panel import Axis, holds_ages, positions

OPEN_GROUP_YEARS = 5


def on_one_axis(series: dict[str, pd.Series], label: str | None) -> tuple[dict[str, pd.Series], Axis]:
    """The Series, labelled so that `positions` gives a label the same place in each, and their axis."""
    series = {name: _with_years_as_numbers(one) for name, one in series.items()}
    indexes = [one.index for one in series.values()]
    label = str(indexes[0].name or "").capitalize() if label is None else label
    if all(map(pd.api.types.is_numeric_dtype, indexes)):
        few_years = label == "Year" and len(indexes) == 1 and len(indexes[0]) <= 8
        return series, Axis(label, ticks=tuple(positions(indexes[0])) if few_years else ())
    worded = [age_of(one) for index in indexes if not pd.api.types.is_numeric_dtype(index) for one in index]
    if None in worded or UNKNOWN in worded:
        return _by_name(series, label)
    return _by_age(series, label or "Age", [str(age.label) for age in dict.fromkeys(worded) if age and not age.closed])


def _with_years_as_numbers(values: pd.Series) -> pd.Series:
    years = all(re.fullmatch(r"\s*\d{4}\s*", str(label)) for label in values.index)
    return values.set_axis(values.index.astype(int)) if years else values


def _by_age(series: dict[str, pd.Series], label: str, open_groups: list[str]) -> tuple[dict[str, pd.Series], Axis]:
    drawn = {}
    for name, one in series.items():
        if not pd.api.types.is_numeric_dtype(one.index):
            one = one.rename(lambda age: str(_closed(parse_age(age)).label))
        drawn[name] = one.iloc[np.argsort(positions(one.index), kind="stable")]
    grouped = [spans(one.index) for one in drawn.values() if holds_ages(one.index)]
    limits = np.concatenate([*(group.ravel() for group in grouped), *(positions(one.index) for one in drawn.values())])
    if open_groups:
        label += f" ({' and '.join(open_groups)} drawn as {OPEN_GROUP_YEARS} years)"
    return drawn, Axis(label, limits.min(), limits.max(), tuple(np.unique(limits[limits % 5 == 0])))


def _closed(age: Age) -> Age:
    if age.first is None and age.last is not None:
        return Age(max(age.last + 1 - OPEN_GROUP_YEARS, 0), age.last)
    return Age(age.first, age.first + OPEN_GROUP_YEARS - 1) if age.last is None and age.first is not None else age


def _by_name(series: dict[str, pd.Series], label: str) -> tuple[dict[str, pd.Series], Axis]:
    """Every name gets a place. A Series that lacks a name has a gap there."""
    series = {name: one.rename(str) for name, one in series.items()}
    first, *others = (one.index for one in series.values())
    names = list(first)
    if not all(first.equals(index) for index in others):
        if any(index.has_duplicates for index in (first, *others)):
            raise ValueError("A label stands twice in one of the Series, so they cannot be matched. Keep each once.")
        names = list(dict.fromkeys(name for index in (first, *others) for name in index))
        if all(map(age_of, names)):
            names.sort(key=lambda name: parse_age(name).span)
        series = {name: one.reindex(names) for name, one in series.items()}
    placed = {name: one.reset_index(drop=True) for name, one in series.items()}
    return placed, Axis(label, -0.6, len(names) - 0.4, tuple(names))
