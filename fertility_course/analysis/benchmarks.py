"""What the rates are compared with: the UN's estimates for the country, and the user's own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

import helpers as h
from fertility_course.model import NO_YEAR, Note, say
from helpers.datasets import known_place

FURTHEST_UN_YEAR = 10


class Benchmark(NamedTuple):
    """A TFR from a census, a survey or the UN."""

    source: str
    year: int
    tfr: float


@dataclass(frozen=True, eq=False)
class Benchmarks:
    """`country` is the UN's name for it, and `un` the UN's TFR by year. Without that, `why_no_un` says why not."""

    place: str
    country: str | None
    un: pd.Series | None
    why_no_un: Note | None
    others: Sequence[Benchmark]

    def nearest_un(self, year: int) -> tuple[int, float]:
        assert self.un is not None
        nearest = min(self.un.index, key=lambda one: abs(one - year))
        return int(nearest), float(self.un[nearest])


def find_benchmarks(typed: str, part: Sequence[str], year: int, others: Iterable[Benchmark]) -> Benchmarks:
    """`typed` is the country as the user or a file names it, and `part` any areas that the figures are limited to."""
    name, why = known_place(typed) if typed else None, None
    country = name if name and len(typed) == 3 else typed
    place = say("place", part=part, country=country, whole=not part, unnamed=not country)
    un = pd.Series(h.tfr(h.load("un_fertility", country=name)["asfr"])) if name else None
    if un is None:
        why = Note("no_un_country", country=typed, unnamed=not typed)
    elif year == NO_YEAR or part:
        why = Note("no_un_for_part", year=year)
    elif min(abs(un.index - year)) > FURTHEST_UN_YEAR:
        why = Note("no_un_year", first=un.index.min(), last=un.index.max(), year=year)
    return Benchmarks(place, name, None if why else un, why, sorted(others, key=lambda other: other.year))
