"""Dates as registers write them. A column has few different dates, so each is read once."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

import numpy as np

from fertility_course.model import fold, is_blank
from fertility_course.model.vocabulary import EXCEL_DAY_0, month_number
from fertility_course.reading.years import read_year

ORDERS = {"dmy": "31/01/2020", "mdy": "01/31/2020", "ymd": "20/01/31"}  # With an example of each.
# A date that has lost its format is a count of days, and each program counts from its own day.
DAY_0 = {"excel": EXCEL_DAY_0, "stata": date(1960, 1, 1), "r": date(1970, 1, 1)}
FIRST_YEAR, LAST_YEAR = 1800, 2099
LATEST_GUESS = 2039  # For two digits or a day number. It is fixed, because a laptop's clock may be wrong.
MOST_REMEMBERED = 100_000
# What databases and spreadsheets store when nobody typed a date.
PLACEHOLDERS = {date(1800, 1, 1), date(1899, 12, 30), date(1899, 12, 31), date(1900, 1, 1)}
ISO = re.compile(r"[12]\d{3}-")
TIME = re.compile(r"(?<=\d)(,? |T|:| at | [aà] )\s*\d{1,2}[:h]\d\d.*$")


class Day(NamedTuple):
    """`number` counts days, so that two can be subtracted. A part that the text does not give is 0."""

    year: int = 0
    month: int = 0
    day: int = 0
    number: int = 0


MISSING, IMPOSSIBLE = Day(), Day(year=-1)


def read_date(text: str, order: str) -> Day:
    """Read one date. `order` is used only where the text itself leaves the order open.

    >>> {read_date(text, "dmy")[:3] for text in ["5/3/1983", "05031983", "1983-03-05 14:30", "5 mars 83", "30380"]}
    {(1983, 3, 5)}
    >>> read_date("1983", "dmy")[:3], read_date("30/02/1983", "dmy") == IMPOSSIBLE
    ((1983, 0, 0), True)
    """
    return _read_date(_without_time(text), order)


def _without_time(text: str) -> str:
    return TIME.sub("", text) if ":" in text or "h" in text else text


@lru_cache(maxsize=4096)
def _read_date(text: str, order: str) -> Day:
    if not re.search(r"\d", text):
        return MISSING if is_blank(text) else IMPOSSIBLE
    if re.fullmatch(r"[0\W]+|[9\W]+", text):
        return MISSING
    try:
        year, month, day = _parts(fold(text[:60]), order)
        found = date(year, 1 if month is None else month, 1 if day is None else day)
    except (ValueError, OverflowError):
        return IMPOSSIBLE
    if day and found in PLACEHOLDERS:
        return MISSING
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return IMPOSSIBLE
    return Day(year, month or 0, day or 0, found.toordinal() if day else 0)


def _parts(text: str, order: str) -> tuple[int, int | None, int | None]:
    """Year, month and day. Raises ValueError for text that has no known form."""
    if alone := read_year(text):
        return alone, None, None
    if found := re.fullmatch(r"(\d{5})([.,]\d*)?", text):
        return (EXCEL_DAY_0 + timedelta(int(found[1]))).timetuple()[:3]
    numbers = re.findall(r"\d+", re.sub(r"^(\d{4,8})[.,]0+$", r"\1", text))
    if len(numbers) == 1 and len(numbers[0]) in (7, 8, 14):
        digits = numbers[0][:8].zfill(8)  # A spreadsheet drops the zero in front of 05031983.
        year_first = digits[:2] in ("18", "19", "20") and digits[4:6] <= "12"
        numbers = [digits[:4], digits[4:6], digits[6:]] if year_first else [digits[:2], digits[2:4], digits[4:]]
    # The last name of a month counts, because a weekday such as "martes" comes before it.
    months = [month for word in re.findall(r"[a-z]{3,}", text) if (month := month_number(word))]
    if months and len(numbers) < 3:
        return _with_named_month(numbers, months[-1])
    if len(numbers) == 3:
        order = "ymd" if len(numbers[0]) == 4 else "dmy" if order == "ymd" and len(numbers[2]) == 4 else order
        year, month, day = (numbers[order.index(part)] for part in "ymd")
        return full_year(year), int(month), int(day)
    numbers.sort(key=len, reverse=True)
    if len(numbers) > 2 or len(numbers[0]) != 4 or re.search(r"[a-z]{3}", text):
        raise ValueError("Not a date")
    return int(numbers[0]), int(numbers[1]) if len(numbers) == 2 else None, None


def _with_named_month(numbers: list[str], month: int) -> tuple[int, int, int | None]:
    if len(numbers) == 1 and len(numbers[0]) == 4:
        return int(numbers[0]), month, None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return full_year(year), month, int(day)


def full_year(digits: str) -> int:
    """Two digits stand for the latest such year up to LATEST_GUESS."""
    if len(digits) != 2:
        return int(digits)
    return LATEST_GUESS - (LATEST_GUESS - int(digits)) % 100


class OrderEvidence:
    """What the dates seen so far say about the order of day, month and year."""

    def __init__(self) -> None:
        self.plain_rows = 0  # Rows whose date shows its own order, such as 2021-03-15.
        self.open_rows = 0  # Rows whose date depends on the order.
        self.readable: Counter[str] = Counter()  # How many of them each order can read.
        self.years: dict[str, set[int]] = {order: set() for order in ORDERS}
        self.short_years = False

    def add(self, texts: Iterable[str], rows: Iterable[int]) -> None:
        for text, count in zip(texts, rows, strict=True):
            if ISO.match(text):  # The commonest form needs no trial of each order.
                self.plain_rows += count
                continue
            readings = {order: read_date(text, order) for order in ORDERS}
            if readings["dmy"] == readings["mdy"] == readings["ymd"]:
                day = readings["dmy"]
                self.plain_rows += count * (day.year > 0 and (day.day != day.month or not day.day))
            elif count:
                self.open_rows += count
                self.short_years |= readings["ymd"] != readings["dmy"]
                for order, day in readings.items():
                    if day != IMPOSSIBLE:
                        self.readable[order] += count
                        self.years[order].add(day.year)

    def possible(self) -> list[str]:
        """The orders that fit. One is ruled out when it fails on far more dates than the best one does."""
        orders = ["dmy", "mdy"]
        # Read the wrong way round, 15/03/21 and 16/03/21 are in different years. So the fewer years are believed.
        best = max(orders, key=lambda order: self.readable[order])
        fewer_years = len(self.years["ymd"]) <= len(self.years[best])
        if self.short_years and (fewer_years or self.readable["ymd"] > self.readable[best]):
            orders.append("ymd")
        failures = {order: self.open_rows - self.readable[order] for order in orders}
        return [order for order in orders if failures[order] <= 4 * min(failures.values())]


class DateColumn:
    """Reads one column, chunk after chunk, and remembers each date that it has met."""

    def __init__(self, order: str, day_numbers: str | None) -> None:
        self.order, self.day_numbers, self._evidence = order, day_numbers, OrderEvidence()
        self._forget()

    def _forget(self) -> None:
        self._places: dict[str, int] = {}
        self._days = np.zeros((0, len(MISSING)), dtype=np.int32)
        self._rows = np.zeros(0, dtype=np.int64)

    def read(self, texts: list[str], codes: np.ndarray) -> np.ndarray:
        """One `Day` for each of `codes`, which are places in `texts`."""
        if len(self._places) > MOST_REMEMBERED:
            self.evidence()
        known = self._places
        places = np.array([known.setdefault(_without_time(text), len(known)) for text in texts], dtype=int)[codes]
        if new := [read_date(self._spelled_out(text), self.order) for text in islice(known, len(self._days), None)]:
            self._days = np.concatenate([self._days, np.array(new, dtype=np.int32)])
        self._rows = np.pad(self._rows, (0, len(new))) + np.bincount(places, minlength=len(known))
        return self._days.take(places, axis=0)

    def _spelled_out(self, text: str) -> str:
        if self.day_numbers and (found := re.fullmatch(r"(-?\d{1,5})([.,]\d*)?", text)):
            return (DAY_0[self.day_numbers] + timedelta(int(found[1]))).isoformat()
        return text

    def evidence(self) -> OrderEvidence:
        """What all the rows so far say about the order."""
        self._evidence.add(self._places, self._rows.tolist())
        self._forget()
        return self._evidence


def years_by_program(cells: list[str]) -> dict[str, int]:
    """If the cells are day numbers, their middle year by the count of each program that can be right."""
    numbers = sorted(int(found[1]) for cell in cells if (found := re.fullmatch(r"(\d{5})([.,]\d*)?", cell)))
    if len(numbers) <= sum(map(bool, cells)) / 2:
        return {}
    days = {program: start + timedelta(numbers[len(numbers) // 2]) for program, start in DAY_0.items()}
    return {program: day.year for program, day in days.items() if day.year <= LATEST_GUESS}


def looks_like_date(text: str) -> bool:
    return any(read_date(text, order).year > 0 for order in ORDERS)


def shape(text: str) -> str:
    """The form of a value without its content, which may be personal.

    >>> shape("5 March 1983")
    '0 xxxxx 0000'
    """
    return re.sub(r"\d", "0", re.sub(r"[^\W\d]", "x", text[:30]))
