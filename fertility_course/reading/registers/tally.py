"""One pass over a register: each row is counted, or left out for one reason."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertility_course.model import Refusal
from fertility_course.reading.registers.ages import IMPOSSIBLE, NOT_KNOWN, MotherAges, completed_years
from fertility_course.reading.registers.dates import LAST_YEAR, DateColumn
from fertility_course.reading.registers.ids import Duplicates
from fertility_course.reading.registers.outcomes import Outcomes
from fertility_course.reading.registers.rows import Chunk, Coded
from fertility_course.reading.registers.weights import weights_of

# A row with several faults is given the first.
REASONS = ("too many cells", "stillbirth", "no date of birth", "impossible date", "impossible age", "duplicate")
TIMINGS = ("current", "late", "delayed", "unknown")
MOST_LABELS = 20_000


@dataclass(frozen=True)
class Plan:
    """The register's own headings for each job, and the limits of timeliness in days."""

    birth_date: str
    mother_age: str | None
    mother_birth_date: str | None
    registration_date: str | None
    by: list[str]
    ids: list[str]
    late_after: int
    delayed_after: int
    weight: str | None

    @property
    def dates(self) -> list[str]:
        return [name for name in (self.birth_date, self.mother_birth_date, self.registration_date) if name]

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys([*self.dates, *filter(None, (self.mother_age, self.weight)), *self.by]))


class Crosstab:
    """Counts of rows by several whole numbers, added up chunk by chunk."""

    def __init__(self) -> None:
        self._parts: list[pd.Series] = []

    def add(self, keys: Sequence[np.ndarray], rows: np.ndarray, weights: np.ndarray | None) -> None:
        # Grouping by one number is quicker than by many, so the keys become the digits of a number.
        keys, number, most = [key[rows] for key in keys], np.zeros(rows.sum(), dtype=np.int64), 1
        for key in keys:
            if most > 2**40:
                number, most = pd.factorize(number)[0], len(number)
            base = int(key.max(initial=0)) + 2  # The lowest key is -1.
            number, most = number * base + key + 1, most * base
        cell, found = pd.factorize(number)
        example = np.empty(len(found), dtype=int)
        example[cell] = np.arange(len(cell))
        index = pd.MultiIndex.from_arrays([key[example] for key in keys])
        self._parts.append(pd.Series(np.bincount(cell, None if weights is None else weights[rows]), index=index))
        if sum(map(len, self._parts[1:])) > max(100_000, len(self._parts[0])):
            self._parts = [self.total()]

    def total(self) -> pd.Series:
        parts = pd.concat(self._parts)
        return parts.groupby(level=list(range(parts.index.nlevels))).sum()


class Tally:
    def __init__(
        self, plan: Plan, dates: dict[str, DateColumn], ages: MotherAges, outcomes: Outcomes, duplicates: Duplicates
    ) -> None:
        self.plan, self.dates, self.ages, self.outcomes, self.duplicates = plan, dates, ages, outcomes, duplicates
        self.labels: dict[str, dict[str, int]] = {name: {} for name in plan.by}
        self.births = Crosstab()  # By year, age and each of the `by` columns.
        self.calendar = Crosstab()  # By year and month of birth, year of registration and timing.
        self.rows = 0
        self.left_out = dict.fromkeys(REASONS, 0)
        self.examples: dict[str, list[object]] = {reason: [] for reason in REASONS}
        self.impossible_mother_dates = self.registered_early = 0
        self.shifted: list[object] = []  # Rows whose label may have come from the column before.
        self.last_registrations: dict[int, int] = {}  # For each year, the number of its last day with one.

    def add(self, chunk: Chunk) -> None:
        self.rows += len(chunk.numbers)
        born = self._dates(chunk, self.plan.birth_date)
        year, ages = born[:, 0], self._ages(chunk, born)
        counted = np.ones(len(year), dtype=bool)
        faults = (chunk.too_long, self.outcomes.stillborn(chunk), year == 0, year < 0, ages == IMPOSSIBLE)
        for reason, faulty in zip(REASONS, faults, strict=False):
            self._leave_out(reason, faulty, counted, chunk)
        if self.plan.ids:  # Last, so that a mended copy of a faulty record is counted.
            self._leave_out(
                "duplicate", self.duplicates.find(chunk.ids, born[:, 3] + year, ages, counted), counted, chunk
            )
        weights = weights_of(chunk, self.plan.weight, counted) if self.plan.weight else None
        self.births.add([year, ages, *(self._labels(name, chunk) for name in self.plan.by)], counted, weights)
        self.calendar.add([year, born[:, 1], *self._registration(chunk, born, counted)], counted, weights)

    def _leave_out(self, reason: str, faulty: np.ndarray, counted: np.ndarray, chunk: Chunk) -> None:
        rows = np.flatnonzero(faulty & counted)
        counted[rows] = False
        self.left_out[reason] += len(rows)
        self.examples[reason] = [*self.examples[reason], *chunk.named(rows[:3])][:3]

    def _dates(self, chunk: Chunk, name: str) -> np.ndarray:
        """For each row: year, month, day and day number."""
        return self.dates[name].read(*chunk.columns[name])

    def _ages(self, chunk: Chunk, born: np.ndarray) -> np.ndarray:
        """The stated age. Where none is stated, the age from the two dates of birth."""
        ages = np.full(len(born), NOT_KNOWN)
        if self.plan.mother_age:
            ages = self.ages.given(chunk.columns[self.plan.mother_age])
        if self.plan.mother_birth_date:
            mother_born = self._dates(chunk, self.plan.mother_birth_date)
            self.impossible_mother_dates += int(((ages == NOT_KNOWN) & (mother_born[:, 0] < 0)).sum())
            from_dates = completed_years(born, mother_born)
            ages = np.where((ages == NOT_KNOWN) | ((ages == IMPOSSIBLE) & (from_dates > 0)), from_dates, ages)
        return ages

    def _labels(self, name: str, chunk: Chunk) -> np.ndarray:
        labels, column = self.labels[name], chunk.columns[name]
        if chunk.uneven.any():  # A comma in a name may have pushed that name into this column.
            usual = {column.values[code] for code in np.unique(column.codes[~chunk.uneven])}
            known = [text if text in usual or text in labels else "" for text in column.values]
            self.shifted += chunk.named(np.flatnonzero(np.not_equal(known, column.values)[column.codes]))
            column = Coded(known, column.codes)
        codes = column.each(lambda text: labels.setdefault(" ".join(text.split()) or "unknown", len(labels)))
        if len(labels) > MOST_LABELS:
            raise Refusal("too_many_labels", column=name)
        return codes

    def _registration(self, chunk: Chunk, born: np.ndarray, counted: np.ndarray) -> list[np.ndarray]:
        """For each row: the year of registration (0 if unknown), and its place in TIMINGS."""
        if not self.plan.registration_date:
            return []
        registered = self._dates(chunk, self.plan.registration_date)
        exact = (born[:, 3] > 0) & (registered[:, 3] > 0)
        days = registered[:, 3] - born[:, 3]
        early = (exact & (days < 0)) | ((registered[:, 0] > 0) & (registered[:, 0] < born[:, 0]))
        self.registered_early += int((early & counted).sum())
        last = np.zeros(LAST_YEAR + 1, dtype=np.int32)
        np.maximum.at(last, registered[counted, 0].clip(min=0), registered[counted, 3])
        for year in np.flatnonzero(last).tolist():
            self.last_registrations[year] = max(self.last_registrations.get(year, 0), int(last[year]))
        timing = (days > self.plan.late_after).astype(int) + (days > self.plan.delayed_after)
        return [np.where(early, 0, registered[:, 0].clip(min=0)), np.where(exact & ~early, timing, len(TIMINGS) - 1)]
