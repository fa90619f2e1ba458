"""Which year the chapter is about, and which women each year's births are divided by."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import pandas as pd

import helpers as h
from fertility_course.analysis.basis import Basis
from fertility_course.analysis.grouping import FIRST, stated, usable_women
from fertility_course.model import NO_YEAR, Answer, Counts, Note, OpenYear, Question, Refusal
from helpers.measures.ages import spans
from helpers.measures.projection import MOST_YEARS

LATE_DAYS = 365  # For so long after a year has ended, its births are provisional.
MOST_POOLED = 30


@dataclass(frozen=True)
class Years:
    """`women` gives, for each year that has rates, the one or two years of women that it uses.

    Those of the `projected` years are carried forward, with the `survival` of some year if there is one. `pool` holds
    the years that the user has asked to pool. `to_come` is the share of a year's births that is likely still to be
    registered. With `carries`, the chapter's year may take the completeness that was estimated for an earlier one.
    """

    main: int
    births: list[int]
    women: Mapping[int, list[int]]
    notes: Sequence[Note]  # What the choice means: cautions, and sentences for the methods.
    projected: Collection[int] = ()
    pool: list[int] | None = None
    survival: tuple[int, pd.Series] | None = None
    to_come: Mapping[int, float] = field(default_factory=dict)
    carries: bool = False

    def basis(self, year: int) -> Basis:
        counted = tuple(self.women[year])
        if counted in ((year,), (NO_YEAR,)):
            return Basis()
        apart = min(abs(one - year) for one in counted)
        if len(counted) == 2:
            return Basis("interpolated", counted, apart)
        return Basis("projected" if year in self.projected else "borrowed", counted, apart)

    def with_statuses(self, births: Counts) -> "Years":
        """Only the years that have births, of which those that are not yet whole say so."""

        def marked(year: int) -> int:
            if year in births.partial_years:
                return OpenYear(year, "part")
            last = births.registered_until if year != NO_YEAR and not births.by_registration else None
            early = last and last < date(year, 12, 31) + timedelta(LATE_DAYS)
            return OpenYear(year) if early or year in births.provisional_years else year

        years, pool = [marked(year) for year in self.births if year in births.years], self.pool
        main, pool = marked(self.main), pool and list(map(marked, pool))
        return replace(self, main=main, births=years, pool=pool, to_come=_to_come(births, years))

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
        if year in self.projected:
            return self._projected(found[0], self.women[year][0], year)
        if len(found) == 1:
            return found[0]
        first, second = (date(one, 7, 1) for one in self.women[year])
        return h.mid_year(found[0], found[1], dates=(first, second), year=year)

    def _projected(self, women: pd.Series, census: int, year: int) -> pd.Series:
        if spans(stated(women).index).min() > (youngest := FIRST - (year - census)):
            raise Refusal("projection_needs_girls", census=census, year=year, age=youngest)
        return h.project_women(women, year - census, self.survival[1] if self.survival else None)


def _to_come(births: Counts, years: list[int]) -> dict[int, float]:
    """For each year, the share of the first year's births that took longer to be registered than it has had so far."""
    last, first = births.registered_until, births.registrations.get(years[0], {})
    if not last or not any(first.values()):
        return {}
    whole = (last + timedelta(31)).year - 1  # The last year of registration that is in.
    late = {year: sum(count for when, count in first.items() if when - years[0] > whole - year) for year in years[1:]}
    return {year: count / sum(first.values()) for year, count in late.items()}


def choose_years(births: list[int], women: list[int], partial: list[int], asked: Answer) -> Years:
    """`asked` holds any of the arguments year, women_year, interpolate_women, project_women, pool and
    carry_completeness.
    """
    year, women_year = asked.get("year"), asked.get("women_year")
    _ask_about_years(births, women, year, women_year)
    dated = [year or women_year or women[-1]] if births == [NO_YEAR] else births
    whole = [one for one in dated if one not in partial] or dated
    usable = [one for one in whole if women_year or _women_for(one, women, asked)]
    main = year or (usable or whole)[-1]
    kept = [one for one in dated if one == main or (one < main and one not in partial)]
    used = {one: found for one in kept if (found := _women_for(one, women, asked))}
    projected, pool = [one for one, found in used.items() if found[-1] < one], _pool(asked.get("pool"), main, kept)
    if women_year and asked.get("project_women"):
        raise Refusal("borrow_or_project")
    if women_year or women == [NO_YEAR]:
        used[main] = [women_year or NO_YEAR]
    used = {one: [women_year] for one in pool or () if women_year} | used
    for one in [one for one in (main, *(pool or ())) if one not in used]:
        raise _which_women(one, women, usable if one == main else [])
    notes = [*_about_years(main, births, women, bool(year)), *_left_out(main, births, partial, bool(year))]
    return Years(main, kept, used, notes, projected, pool, carries=bool(asked.get("carry_completeness")))


def _pool(size: object, main: int, years: list[int]) -> list[int] | None:
    if size is None:
        return None
    if not pd.api.types.is_integer(size) or not 1 <= (count := int(str(size))) <= MOST_POOLED:
        raise Refusal("bad_pool", value=size, most=MOST_POOLED)
    if not set(pool := list(range(main - count + 1, main + 1))) <= set(years):
        raise Refusal("pool_lacks_years", size=count, years=years)
    return pool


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


def _women_for(year: int, women: list[int], asked: Answer) -> list[int]:
    if year in women:
        return [year]
    earlier = [one for one in women if NO_YEAR < one < year]
    if asked.get("interpolate_women") and earlier and year < women[-1]:
        return [earlier[-1], min(one for one in women if one > year)]
    return [one for one in earlier[-1:] if asked.get("project_women") and year - one <= MOST_YEARS]


def _which_year(text: Note, years: list[int]) -> Question:
    return Question(text, {str(year): {"year": year} for year in years})


def _which_women(year: int, women: list[int], usable: list[int]) -> Refusal:
    if women == [NO_YEAR]:
        return Refusal("pool_needs_dated_women")
    choices: dict[Note, dict[str, int]] = {}
    if around := _women_for(year, women, {"interpolate_women": True}):
        choices[Note("interpolate", first=around[0], last=around[1])] = {"interpolate_women": True}
    elif census := _women_for(year, women, {"project_women": True}):
        choices[Note("project", year=census[0])] = {"project_women": True}
    nearest = min(women, key=lambda one: abs(one - year))
    choices[Note("borrow_women", year=nearest)] = {"women_year": nearest}
    if usable:
        choices[Note("write_about", year=usable[-1])] = {"year": usable[-1]}
    return Question(Note("which_women", year=year, years=women), choices)


def _about_years(main: int, births: list[int], women: list[int], asked: bool) -> Iterator[Note]:
    for what, named in (("births", births), ("women", women)):
        if named == [NO_YEAR] and main != NO_YEAR:
            yield Note("year_as_given" if asked else "year_assumed", what=what, year=main)
    if main == NO_YEAR:
        yield Note("no_years_at_all")


def _left_out(main: int, births: list[int], partial: list[int], asked: bool) -> Iterator[Note]:
    if short := [year for year in partial if year != main]:
        yield Note("partial_years_left_out", years=short)
    if later := [year for year in births if year > main and year not in partial]:
        yield Note("later_years_left_out" if asked else "later_years_lack_women", year=main, years=later)
