"""Which year the chapter is about, and which women each year's births are divided by."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

import helpers as h
from fertility_course.analysis.grouping import usable_women
from fertility_course.model import NO_YEAR, Counts, Note, Question, Refusal


@dataclass(frozen=True)
class Years:
    """`women` gives, for each year that has rates, the one or two years of women that it uses."""

    main: int
    births: list[int]
    women: Mapping[int, list[int]]
    notes: Sequence[Note]  # What the choice means: cautions, and sentences for the methods.

    @property
    def of_women(self) -> list[int]:
        return sorted({year for years in self.women.values() for year in years})

    def mid_year(self, counts: Counts, year: int, area: tuple[str, str] | None = None) -> pd.Series:
        """The people by age that go with a year's births, in the whole population or under one (dimension, label)."""
        found = []
        for one in self.women[year]:
            ages = counts.by_age_in(one, area[0]).get(area[1]) if area else one in counts.years and counts.by_age(one)
            if not isinstance(ages, pd.Series):
                raise Refusal("no_people", what=counts.what, year=one)
            found.append(usable_women(ages))
        if len(found) == 1:
            return found[0]
        first, second = (date(one, 7, 1) for one in self.women[year])
        return h.mid_year(found[0], found[1], dates=(first, second), year=year)


def choose_years(
    births: list[int], women: list[int], partial: list[int], year: int | None, women_year: int | None, between: bool
) -> Years:
    _ask_about_years(births, women, year, women_year)
    dated = [year or women_year or women[-1]] if births == [NO_YEAR] else births
    whole = [one for one in dated if one not in partial] or dated
    usable = [one for one in whole if women_year or _women_for(one, women, between)]
    main = year or (usable or whole)[-1]
    kept = [one for one in dated if one == main or (one < main and one not in partial)]
    used = {one: found for one in kept if (found := _women_for(one, women, between))}
    if women_year or women == [NO_YEAR]:
        used[main] = [women_year or NO_YEAR]
    if main not in used:
        raise _which_women(main, women, usable)
    notes = [*_about_women(main, used, births, women, bool(year)), *_left_out(main, births, partial, bool(year))]
    return Years(main, kept, used, notes)


def _ask_about_years(births: list[int], women: list[int], year: int | None, women_year: int | None) -> None:
    if women_year is not None and women_year not in women:
        choices = {one or Note("no_year_named"): {"women_year": one or None} for one in women}
        raise Question(Note("no_women_of_year", year=women_year), choices)
    if year is not None and births != [NO_YEAR] and year not in births:
        raise _which_year(Note("no_births_of_year", year=year), births)
    if year is None and births == [NO_YEAR] and len(women) > 1 and women_year is None:
        raise _which_year(Note("year_not_named", what="births"), women)
    if year is None and women == [NO_YEAR] and len(births) > 1:
        raise _which_year(Note("year_not_named", what="women"), births)


def _women_for(year: int, women: list[int], between: bool) -> list[int]:
    if year in women:
        return [year]
    if between and women[0] < year < women[-1]:
        return [max(one for one in women if one < year), min(one for one in women if one > year)]
    return []


def _which_year(text: Note, years: list[int]) -> Question:
    return Question(text, {str(year): {"year": year} for year in years})


def _which_women(year: int, women: list[int], usable: list[int]) -> Question:
    choices: dict[Note, dict[str, int]] = {}
    if around := _women_for(year, women, between=True):
        choices[Note("interpolate", first=around[0], last=around[1])] = {"interpolate_women": True}
    nearest = min(women, key=lambda one: abs(one - year))
    choices[Note("borrow_women", year=nearest)] = {"women_year": nearest}
    if usable:
        choices[Note("write_about", year=usable[-1])] = {"year": usable[-1]}
    return Question(Note("which_women", year=year, years=women), choices)


def _about_women(
    main: int, used: dict[int, list[int]], births: list[int], women: list[int], asked: bool
) -> Iterator[Note]:
    for what, named in (("births", births), ("women", women)):
        if named == [NO_YEAR] and main != NO_YEAR:
            yield Note("year_as_given" if asked else "year_assumed", what=what, year=main)
    if main == NO_YEAR:
        yield Note("no_years_at_all")
    if len(used[main]) == 1 and used[main][0] not in (main, NO_YEAR):
        yield Note("women_borrowed", year=main, other=used[main][0])
    if estimated := [year for year, found in used.items() if len(found) == 2]:
        yield Note("women_interpolated", years=estimated, counted={one for year in estimated for one in used[year]})


def _left_out(main: int, births: list[int], partial: list[int], asked: bool) -> Iterator[Note]:
    if short := [year for year in partial if year != main]:
        yield Note("partial_years_left_out", years=short)
    if later := [year for year in births if year > main and year not in partial]:
        yield Note("later_years_left_out" if asked else "later_years_lack_women", year=main, years=later)
