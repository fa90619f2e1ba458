"""Strips that differ only in their ages become one column of numbers, in which no age is counted twice."""

import math
import re
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, filterfalse, pairwise, repeat
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from fertility_course.model import Note, Question, Refusal, fold, means, pattern
from fertility_course.reading.ages import ALL_AGES, spelled_age
from fertility_course.reading.numbers import is_missing, is_nil, read_number
from fertility_course.reading.pointing import IGNORE
from fertility_course.reading.tables.grid import MayBeRegister
from fertility_course.reading.tables.records import AgeCell, SheetTable, Strip
from fertility_course.reading.tables.selection import Request
from fertility_course.reading.tables.units import scale_of
from helpers.measures.ages import UNKNOWN, Age

STEPS = (1, 5, 10, 50, 100, 1000, 10_000, 100_000, 1_000_000)  # What figures are rounded to.


@dataclass
class Column:
    """Numbers by age, with the file's own total for them. `rounding` is how far a sum of them may be from it."""

    values: dict[Age, float]
    total: float | None
    rounding: float
    strips: list[Strip]
    remarks: list[Note] = field(default_factory=list)
    question: Question | None = None  # It is asked only if this column is used.

    @property
    def size(self) -> float:
        return sum(filterfalse(math.isnan, self.values.values()))

    def agrees(self, total: float) -> bool:
        return abs(self.size - total) <= min(self.rounding, 0.02 * total) + 1e-6


def age_of(figure: AgeCell, table: SheetTable, request: Request) -> Age | None:
    answer = request.ages.get(fold(figure.age)) if request.ages else None
    if answer is None:
        return table.ages.get(figure.age)
    found = spelled_age(answer)
    return found.age if found else None


def has_each_age_once(strips: list[Strip], request: Request) -> bool:
    """Whether the strips only continue each other, as when a long table goes on beside itself."""
    seen: set[Age | None] = set()
    for strip in strips:
        own = {age_of(figure, strip.table, request) for figure in strip.figures} - {None, ALL_AGES}
        if own & seen:
            return False
        seen |= own
    return len({strip.table for strip in strips}) == 1 or not in_order(tuple(filter(None, seen)))[1]


def read_column(strips: list[Strip], request: Request) -> Column:
    column = Column({}, None, 0, strips)
    totals, unread, blank, labels = [], {}, [], {}
    for strip in strips:
        scale = scale_of(strip, request)
        for figure in strip.figures:
            text = figure.text
            if request.wanted.unit == "rate":  # A survey's report brackets a rate that has only a part of its ages.
                text = re.sub(r"^\[([\d.,]+)\]$", r"\1", text)
            age, value = age_of(figure, strip.table, request), read_number(text, request.decimal)
            if age is None or age == ALL_AGES:
                if value is not None and age:
                    totals.append(value * scale)
                elif value or (value == 0 and figure.age in strip.table.ages):
                    unread[figure.age] = value * scale
                continue
            if value is None or value < 0:
                value = _sign(figure, strip.table, request, column)
                blank += [] if figure.text else [age]
            if age in column.values and age != UNKNOWN:
                raise MayBeRegister("age_twice", age=age.label, file=request.file, row=figure.row + 1)
            column.values[age], labels[age] = column.values.get(age, 0) + value * scale, figure.age
    figures = [round(value) for value in column.values.values() if value > 0]
    common = math.gcd(*figures) if len(figures) > 2 else round(scale)
    column.rounding = max(step for step in STEPS if (common or 1) % step == 0) * len(column.values) / 2
    _find_total(column, _without_overlaps(column, labels), totals, unread)
    adds_up = column.total is not None and column.agrees(column.total)
    request.sums.update(label for label, value in unread.items() if value == column.total)
    _settle_blanks(column, blank, adds_up, request)
    _check_unread({label: value for label, value in unread.items() if value != column.total}, column, adds_up, request)
    return column


def _find_total(column: Column, kept: list[Age], totals: list[float], unread: dict[str, float]) -> None:
    """Keep only these ages. The total may be a row called so, a group that holds them all, or an unlabelled sum."""
    wider = [age for age in column.values.keys() - kept if len(kept) > 1 and all(_inside(one, age) for one in kept)]
    totals += [column.values[age] for age in wider]
    totals = [total for total in totals if not math.isnan(total)]
    column.values = {age: column.values[age] for age in kept}
    totals += [value for value in unread.values() if column.agrees(value)]
    column.total = min(totals, key=lambda total: abs(total - column.size), default=None)


def _settle_blanks(column: Column, blank: list[Age], adds_up: bool, request: Request) -> None:
    for age in blank:
        no_mothers = request.wanted.subject != "people" and (age.span[1] <= 10 or age.span[0] >= 55)
        if age in column.values and (no_mothers or age == UNKNOWN) and math.isnan(column.values[age]):
            del column.values[age]
        elif age in column.values and adds_up and request.wanted.unit == "count":
            column.values[age] = 0
            column.remarks.append(Note("empty_as_zero"))


def _sign(figure: AgeCell, table: SheetTable, request: Request, column: Column) -> float:
    """The value of a cell that holds no count."""
    if is_nil(figure.text):
        notes = map(fold, table.notes + table.title)
        meant = next((found[1] for note in notes if (found := re.search(r"(?:^|[;:(\"'] ?)-\W+([^;]*)", note))), "")
        if not pattern("no_figure").search(meant) or re.search(r"none|null|0", meant) or means(meant, "nil"):
            column.remarks.append(Note("sign_as_zero", sign=figure.text))
            return 0
    elif figure.text and not is_missing(figure.text):
        cell = xl_rowcol_to_cell(figure.row, figure.column)
        file = f"{request.file} ({table.sheet})" if table.sheet else request.file
        raise Refusal("not_a_number", cell=cell, file=file, text=figure.text[:40], age=figure.age)
    if figure.text:
        column.remarks.append(Note("sign_as_missing", sign=figure.text))
    return math.nan


def _overlap(one: Age, other: Age) -> bool:
    return one.span[0] < other.span[1] and other.span[0] < one.span[1]


@lru_cache(maxsize=256)
def in_order(ages: tuple[Age, ...]) -> tuple[list[Age], bool]:
    """These ages from the youngest, and whether any overlap."""
    ordered = sorted(ages, key=lambda age: age.span)
    return ordered, any(map(_overlap, ordered, ordered[1:]))


def _inside(one: Age, other: Age) -> bool:
    return other.span[0] <= one.span[0] and one.span[1] <= other.span[1]


def _without_overlaps(column: Column, labels: dict[Age, str]) -> list[Age]:
    """Five-year groups where the table has them, and otherwise its narrowest ages."""
    values = column.values

    def preference(age: Age) -> tuple[bool, bool, float, float]:
        width = age.span[1] - age.span[0] if age != UNKNOWN else 0
        return math.isnan(values[age]), not (width == 5 and age.span[0] % 5 == 0), width, -age.span[0]

    ordered, overlapping = in_order(tuple(values))
    if not overlapping:
        return ordered
    kept: list[Age] = []
    for age in sorted(values, key=preference):
        met = [other for other in kept if _overlap(age, other)]
        covered = sum(min(age.span[1], o.span[1], 999) - max(age.span[0], o.span[0]) for o in met)
        if not met:
            kept.append(age)
        elif covered < min(age.span[1], 999) - age.span[0] and not math.isnan(values[age]):
            if not all(_inside(other, age) for other in met):
                raise _overlap_question(ordered, labels, age, met[0])
            beyond = values[age] - sum(values[other] for other in met)
            if beyond > column.rounding * len(met) / len(values) and len(met) < 4:  # Such as <20, of which 15-17.
                kept = [other for other in kept if other not in met] + [age]
    column.remarks.append(Note("ages_covered", ages=[labels[age] for age in ordered if age not in kept]))
    return sorted(kept, key=lambda age: age.span)


def _overlap_question(ordered: list[Age], labels: dict[Age, str], age: Age, other: Age) -> Question:
    choices: dict[Note, dict[str, Any]] = {}
    shared_ends = [one for one in ordered if one.closed and one.span[1] - one.span[0] == 6 and one.span[0] % 5 == 0]
    if len(shared_ends) > 1:
        mended = {labels[one]: f"{one.first}-{one.span[1] - 2}" for one in shared_ends}
        choices[Note("groups_stop_before")] = {"ages": mended}
    else:
        starts_later = age.span[0] > other.span[0]
        meant = Age(int(other.span[1]), age.last) if starts_later else Age(age.first, int(other.span[0]) - 1)
        choices[Note("label_means", label=labels[age], age=meant.label)] = {"ages": {labels[age]: str(meant.label)}}
    choices[Note("leave_label_out", label=labels[age])] = {"ages": {labels[age]: IGNORE}}
    return Question(Note("ages_overlap", one=labels[other], other=labels[age]), choices)


def _check_unread(unread: dict[str, float], column: Column, adds_up: bool, request: Request) -> None:
    """A figure whose label is not an age is left out only when it cannot be part of the count."""
    doubtful = {}
    for label, value in unread.items():
        other = means(label, "rate", "percent", "statistic", "of_which", "other_subject", "total")
        harmless = adds_up or other or column.values and request.wanted.unit == "rate" and not re.search(r"\d", label)
        if harmless or fold(label) in request.ages:
            continue
        if value < column.size or re.search(r"\d", label) or len(column.values) < 5:
            doubtful[label] = value
        else:
            column.remarks.append(Note("figure_left_out", label=label, value=value))
    if doubtful:
        column.question = _unread_question(doubtful, column)
    if unread:
        column.remarks.append(Note("not_ages", labels=unread))


def _unread_question(unread: dict[str, float], column: Column) -> Question:
    known, label = [age for age in column.values if age != UNKNOWN], next(iter(unread))
    choices: dict[Note, dict[str, Any]] = {}
    for start in (15, 10, 0) if not known and len(unread) > 2 else ():
        groups = dict(zip(unread, (f"{first}-{first + 4}" for first in range(start, 50, 5)), strict=False))
        ends = {"first": label, "youngest": groups[label], "last": [*groups][-1], "oldest": [*groups.values()][-1]}
        choices[Note("groups_in_order", **ends)] = {"ages": groups}
    meant = [Age(int(a.span[1]), int(b.span[0]) - 1) for a, b in pairwise(known) if a.span[1] < b.span[0]]
    meant += [Age(None, known[0].first - 1)] if known and known[0].first else []
    meant += [Age(known[-1].last + 1, None)] if known and known[-1].last is not None else []
    oldest = int(max([45, *(age.span[1] for age in known if age.closed)]))
    usual = [Age(None, 14), Age(None, 19), *(Age(first, first + 4) for first in range(0, oldest + 5, 5))]
    usual += [Age(first, None) for first in (40, 45, 50)]
    free = [age for age in usual if age not in meant and not any(_overlap(age, one) for one in known)]
    answers = {Note("is_ages", age=age.label): str(age.label) for age in meant}
    answers |= {Note("is_unknown_age"): "unknown", Note("is_the_total"): "total", Note("is_something_else"): IGNORE}
    answers |= {Note("is_ages", age=age.label): str(age.label) for age in free}
    choices |= {words: {"ages": {label: answer}} for words, answer in answers.items()}
    return Question(Note("unknown_age_label", value=unread[label], label=label), choices)


def added(columns: list[Column]) -> Column:
    """The sum at each age. A missing figure makes the sum missing; an age without a row adds nothing."""
    ages, _ = in_order(tuple(dict.fromkeys(chain.from_iterable(column.values for column in columns))))
    sums = map(sum, zip(*(map(column.values.get, ages, repeat(0)) for column in columns), strict=True))
    totals = [column.total for column in columns if column.total is not None]
    return Column(
        dict(zip(ages, sums, strict=True)),
        sum(totals) if len(totals) == len(columns) else None,
        sum(column.rounding for column in columns),
        [strip for column in columns for strip in column.strips],
        list(dict.fromkeys(remark for column in columns for remark in column.remarks)),
        next((column.question for column in columns if column.question), None),
    )
