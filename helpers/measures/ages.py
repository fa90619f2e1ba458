"""What an age label means: "15-19", 15, "<15", "50+" or "unknown"."""

import re
from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers.measures.errors import BadInput


class Age(NamedTuple):
    """Completed years from `first` to `last`. An open end is None; an unknown age has two open ends."""

    first: int | None
    last: int | None

    @property
    def label(self) -> str | int:
        """The course's spelling of this age: a whole number for a single age, otherwise text."""
        if self.first is None:
            return "unknown" if self.last is None else f"<{self.last + 1}"
        if self.last is None:
            return f"{self.first}+"
        return self.first if self.first == self.last else f"{self.first}-{self.last}"

    @property
    def span(self) -> tuple[float, float]:
        """Exact ages from and up to. Sorting by it puts the unknown age last."""
        if self == UNKNOWN:
            return np.inf, np.inf
        return self.first or 0, np.inf if self.last is None else self.last + 1

    @property
    def closed(self) -> bool:
        return None not in self


UNKNOWN = Age(None, None)
USUAL_GROUPS = pd.Index([f"{age}-{age + 4}" for age in range(15, 50, 5)], name="age")


@lru_cache(maxsize=4096)
def parse_age(label: Hashable) -> Age:
    """Read one label.

    >>> parse_age("15-19"), parse_age("<15")
    (Age(first=15, last=19), Age(first=None, last=14))
    """
    text = re.sub(r"\s*[-\u2010-\u2015\u2212]\s*", "-", str(label).strip().lower()).removesuffix(".0")
    if text == "unknown":
        return UNKNOWN
    if found := re.fullmatch(r"<\s*(\d{1,3})", text):
        return Age(None, int(found[1]) - 1)
    if found := re.fullmatch(r"(\d{1,3})\s*\+", text):
        return Age(int(found[1]), None)
    if (found := re.fullmatch(r"(\d{1,3})(?:-(\d{1,3}))?", text)) and int(found[1]) <= int(found[2] or found[1]):
        return Age(int(found[1]), int(found[2] or found[1]))
    raise BadInput(
        f"'{label}' is not an age. Label each row like '15-19' or 15, and leave out any row that holds a total."
    )


@lru_cache(maxsize=4096)
def age_of(label: Hashable) -> Age | None:
    """Like `parse_age`, but None for a label that is not an age."""
    try:
        return parse_age(label)
    except ValueError:
        return None


def spans(ages: Iterable[Hashable]) -> np.ndarray:
    """One row for each label: the exact ages at which it starts and stops."""
    return np.array([parse_age(age).span for age in ages], dtype=float).reshape(-1, 2)


def widths(ages: Iterable[Hashable]) -> np.ndarray:
    """The years that a woman spends at each age.

    >>> widths(["15-19", 20]).tolist()
    [5.0, 1.0]
    """
    return np.diff(spans(ages)).ravel()


def midpoints(ages: Iterable[Hashable]) -> np.ndarray:
    """The middle of each age, in exact years.

    >>> midpoints(["15-19", 20]).tolist()
    [17.5, 20.5]
    """
    return spans(ages).mean(axis=1)


def single_ages(values: pd.Series) -> pd.Series:
    """Repeat each group's rate or share at every age in the group. Not for counts.

    >>> single_ages(pd.Series({"20-21": 80.0, "22-23": 90.0})).to_dict()
    {20: 80.0, 21: 80.0, 22: 90.0, 23: 90.0}
    """
    limits = spans(values.index)
    if not all(parse_age(age).closed for age in values.index):
        raise BadInput("An open or unknown age has no single ages. Use h.fold_ends or h.spread_unknown first.")
    ages = np.concatenate([np.arange(start, stop, dtype=int) for start, stop in limits])
    repeated = np.repeat(values.to_numpy(), widths(values.index).astype(int))
    return pd.Series(repeated, index=pd.Index(ages, name="age"), name=values.name).sort_index()
