"""The share of births that were registered, by year and area: as given, or from an independent count.

`expected` estimates it from the rates of a census or a survey.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

import helpers as h
from fertility_course.analysis.grouping import births_in, usable_births
from fertility_course.model import (
    NO_YEAR,
    WHOLE,
    Counts,
    Dimension,
    IndependentRates,
    Note,
    Refusal,
    Role,
    counterparts,
)
from helpers.measures.adjust import completeness_by_age, overall_completeness
from helpers.measures.estimates import Estimate, stands_out

Shares = Mapping[tuple[int, str], float]  # By year and area. The area may be WHOLE.
# The registered births must be within these times the independent count, unless both are very few.
PLAUSIBLE, FEW = (0.05, 2), 20
WIDE_GAP, FAIR_PART = 0.25, 0.05
TOO_FEW = 0.5  # Below this share, most of an adjusted figure is not the register's.


@dataclass(frozen=True)
class FromRates:
    """How the shares were estimated from the rates of a `source`. In `estimates` they may be above 1.

    `year` is the last that was measured. `tfr` is what the rates give with its women, and `by_age` has its registered
    births, its expected births and their ratio. `margins` are the shares by which a survey's sample may mislead.
    """

    source: IndependentRates
    year: int
    tfr: float
    estimates: Mapping[tuple[int, str], Estimate]
    margins: Shares
    by_age: Mapping[str, tuple[float, float, Estimate]]

    @property
    def has_intervals(self) -> bool:
        return self.source.method == "survey"

    @property
    def sides(self) -> dict[str, int]:
        """1 or -1 for an age whose share is above or below the whole's by more than chance, and otherwise 0.

        Without intervals, the gap must be wide, and at an age that has a fair part of the births.
        """
        whole = self.estimates[self.year, WHOLE].value
        if self.has_intervals:
            return {age: stands_out(share, whole, len(self.by_age)) for age, (_, _, share) in self.by_age.items()}
        least = max(FEW, FAIR_PART * sum(expected for _, expected, _ in self.by_age.values()))
        gaps = {age: share.value / whole - 1 for age, (_, expected, share) in self.by_age.items() if expected > least}
        return {age: int(gap > WIDE_GAP) - int(gap < -WIDE_GAP) for age, gap in gaps.items()}


@dataclass(frozen=True)
class Completeness:
    """`area` is the births' dimension that the shares follow.

    If they were estimated, `expected` holds all the births: by an `independent` count, or at another source's `rates`.
    """

    area: str | None
    shares: Shares
    independent: Counts | None = None
    expected: Shares = field(default_factory=dict)
    same_every_year: bool = False
    rates: FromRates | None = None

    @property
    def years(self) -> list[int]:
        return sorted(year for year, area in self.shares if area == WHOLE)

    @property
    def is_full(self) -> bool:
        """Whether the register was said to be complete, so that there is nothing to adjust."""
        return not self.expected and set(self.shares.values()) == {1}

    def adjusts(self, year: int) -> bool:
        return (year, WHOLE) in self.shares and not self.is_full

    def only_for(self, area: str | None, labels: Collection[str]) -> "Completeness":
        """Without the other areas. A whole that was weighted by their births is rounded, or it would give them away."""
        kept = [key for key in self.shares if key[1] in (*labels, WHOLE)]
        shares = {key: self.shares[key] if key[1] or self.expected else round(self.shares[key], 3) for key in kept}
        expected = {key: self.expected[key] for key in kept if key in self.expected}
        return replace(self, area=area, shares=shares, expected=expected)

    def of_area(self, year: int, name: str, label: str) -> tuple[float, float]:
        """The share and its `margin`. An area that has no share of its own takes the whole population's."""
        label = label if name == self.area and (year, label) in self.shares else WHOLE
        return self.shares[year, label], self.margin(year, label)

    def margin(self, year: int, label: str = WHOLE) -> float:
        """The share by which adjusted births may be wrong because a survey is a sample."""
        return self.rates.margins.get((year, label), 0) if self.rates else 0

    def by_age(self, births: Counts, year: int, groups: list[str]) -> pd.Series | float:
        """The whole population's share. It differs by age if the areas' births are all known by age."""
        overall, whole = self.shares[year, WHOLE], births.by_age(year)
        parts = births.by_age_in(year, self.area) if self.area and self.area not in births.without_ages else {}
        if not parts or any(ages.hasnans or not ages.index.equals(whole.index) for ages in parts.values()):
            return overall
        shares = pd.Series({label: self.shares.get((year, label), overall) for label in parts})
        by_area = births_in(pd.DataFrame(parts), groups)
        return completeness_by_age(births_in(usable_births(whole), groups), overall, by_area, shares)


def matching_dimension(births: Counts, labels: list[str]) -> Dimension | None:
    """The births' dimension that has most of these labels. The place of birth is not where the mother lives."""
    scores = {name: len(counterparts(one.stated, labels)) for name, one in births.dimensions.items()}
    found = [one for name, one in births.dimensions.items() if scores[name]]
    return max(found, key=lambda one: (scores[one.name], one.may_be_residence), default=None)


def find_completeness(births: Counts, years: list[int], given: Shares | Counts) -> Completeness:
    """The last of `years` is the chapter's, and must have a share."""
    found = _estimated(births, years, given) if isinstance(given, Counts) else _as_given(births, years, given)
    if years[-1] not in found.years:
        has = Note("years_of_completeness", years=found.years, none=not found.years)
        raise Refusal("no_completeness_for", year=years[-1], has=has, counted=isinstance(given, Counts))
    return found


def _as_given(births: Counts, years: list[int], given: Shares) -> Completeness:
    labels = list(dict.fromkeys(area for _, area in given if area != WHOLE))
    area = matching_dimension(births, labels)
    own = counterparts(labels, area.labels if area else [])
    found: dict[tuple[int, str], float] = {}
    if strangers := [label for label in labels if label not in own]:
        raise Refusal("completeness_of_strangers", labels=strangers)
    for year in years:
        shares = {own.get(key[1], WHOLE): given[key] for one in (NO_YEAR, year) for key in given if key[0] == one}
        if area and shares and WHOLE not in shares and (registered := births.totals_in(year, area.name)):
            if absent := [label for label in area.stated if label in registered and label not in shares]:
                raise Refusal("completeness_lacks_area", labels=absent, year=year)
            known = pd.Series({label: count for label, count in registered.items() if label in shares})
            shares[WHOLE] = overall_completeness(known, pd.Series(shares))
        found |= {(year, label): share for label, share in shares.items() if WHOLE in shares}
    return Completeness(area.name if area else None, found, same_every_year=all(year == NO_YEAR for year, _ in given))


def _estimated(births: Counts, years: list[int], independent: Counts) -> Completeness:
    areas = [one for one in independent.dimensions.values() if one.role != Role.SEX]
    pair = next(((own, theirs) for theirs in areas if (own := matching_dimension(births, theirs.stated))), None)
    shares, expected = {}, {}
    for year in [year for year in years if year in independent.years]:
        both = _by_area(births, independent, year, *pair) if pair else {}
        for label, (registered, count) in (both | {WHOLE: (births.total(year), independent.total(year))}).items():
            expected[year, label], shares[year, label] = count, share_of(registered, count, year, label)
    return Completeness(pair[0].name if pair else None, shares, independent, expected)


def share_of(registered: float, expected: float, year: int, area: str) -> float:
    if not PLAUSIBLE[0] * expected < registered < PLAUSIBLE[1] * expected + FEW and max(expected, registered) > FEW:
        raise Refusal(
            "independent_too_far", expected=expected, registered=registered, year=year, area=area, part=bool(area)
        )
    return min(h.completeness(registered, expected), 1) if registered and expected else 1


def _by_area(
    births: Counts, independent: Counts, year: int, own: Dimension, theirs: Dimension
) -> dict[str, tuple[float, float]]:
    """The registered births and the independent count of each area."""
    registered, counted = births.totals_in(year, own.name), independent.totals_in(year, theirs.name)
    pairs = counterparts([label for label in registered if own.meanings[label] != "unstated"], counted)
    absent = [label for label in own.stated if label in registered and label not in pairs]
    if absent and independent.tables[0].index.nlevels > 2:  # Its total is the sum of its areas.
        raise Refusal("independent_lacks_area", labels=absent, year=year)
    return {label: (registered[label], counted[other]) for label, other in pairs.items()}
