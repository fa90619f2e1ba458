"""Counts by year, age and any dimensions: the one form that leaves the readers."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import pandas as pd

from fertility_course.model.dimension import Dimension, Role
from fertility_course.model.receipt import Receipt
from fertility_course.model.tabulation import Tabulation
from fertility_course.model.wording import NO_YEAR
from helpers.measures.inputs import checked_counts

WHOLE = ""  # In place of an area's name: the whole population.


@dataclass(frozen=True, eq=False)
class Counts:
    """Each of `tables` is a Series by year, some dimensions and age. A published table gives margins and no cube.

    The first table is the best source of the totals. `country` is the one that the file names, and `part` holds any
    areas that all the figures are for. With `is_sum`, the totals were made by adding parts, and one might be absent.
    `partial_years` are covered only in part. `registered_until` is the last day on which a birth could be registered.
    """

    what: str
    tables: list[pd.Series]
    dimensions: Mapping[str, Dimension]
    receipt: Receipt = field(default_factory=Receipt)
    register: Tabulation | None = None
    country: str | None = None
    part: tuple[str, ...] = ()
    is_sum: bool = False
    partial_years: Collection[int] = ()
    provisional_years: Collection[int] = ()  # By the file's own words.
    registered_until: date | None = None
    registrations: Mapping[int, Mapping[int, float]] = field(default_factory=dict)  # By year, then year registered.
    every_age: Sequence[str] = ()  # A register's ages. In a register, an age without a row has no births.
    without_ages: Collection[str] = ()  # The dimensions whose counts by age must not be shown.
    _sums: dict[tuple[str, ...], pd.Series] = field(default_factory=dict, init=False)
    _parts: dict[tuple[int, str], dict[str, pd.Series]] = field(default_factory=dict, init=False)

    @cached_property
    def years(self) -> list[int]:
        return sorted(map(int, self.tables[0].index.unique("year")))

    @property
    def by_registration(self) -> bool:
        """Whether a year is that in which the births were registered."""
        return any(note.code in ("year_of_registration", "registration_as_birth") for note in self.receipt.notes)

    def with_role(self, role: Role) -> Dimension | None:
        return next((one for one in self.dimensions.values() if one.role == role and not one.personal), None)

    @property
    def sex(self) -> Dimension | None:
        """The dimension whose labels tell the boys from the girls."""
        return next((one for one in self.dimensions.values() if one.meaning("male")), None)

    def has(self, *names: str) -> bool:
        return any(set(names) <= set(table.index.names) for table in self.tables)

    def by(self, year: int, *names: str) -> pd.Series:
        """One year's counts by these columns. A missing count makes its sum missing."""
        if names not in self._sums:
            table = next(table for table in self.tables if set(names) <= set(table.index.names))
            self._sums[names] = table.groupby(["year", *names], sort=False).sum(skipna=False)
        sums = self._sums[names]
        return sums[sums.index.get_level_values("year") == year].droplevel("year")

    def total(self, year: int) -> float:
        return float(self.by(year, "age").sum())

    def totals_in(self, year: int, name: str | None) -> dict[str, float]:
        """The total for each label of a dimension, where it is known."""
        return {} if name is None else self.by(year, name).dropna().to_dict()

    def boys_and_girls(self, year: int) -> list[float]:
        if not self.sex:
            return [0, 0]
        counts, labels = self.by(year, self.sex.name), map(self.sex.meaning, ("male", "female"))
        return [float(counts[counts.index.isin(own)].sum(skipna=False)) for own in labels]

    def by_age(self, year: int) -> pd.Series:
        return self._in_order(self.by(year, "age"))

    def by_age_in(self, year: int, name: str) -> dict[str, pd.Series]:
        """The counts by age for each label of a dimension."""
        if (year, name) not in self._parts:
            parts = self.by(year, name, "age").groupby(name, sort=False)
            self._parts[year, name] = {str(label): self._in_order(part.droplevel(name)) for label, part in parts}
        return self._parts[year, name]

    def dated(self, year: int) -> "Counts":
        """The same counts, where those that name no year are taken to be of this one."""
        if NO_YEAR not in self.years:
            return self
        tables = [table.rename({NO_YEAR: year}, level="year") for table in self.tables]
        return replace(self, tables=tables, partial_years=[one or year for one in self.partial_years])

    def _in_order(self, counts: pd.Series) -> pd.Series:
        if self.every_age:
            counts = counts.reindex(self.every_age, fill_value=0)
        return checked_counts(counts, self.what, missing=True)
