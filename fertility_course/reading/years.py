"""Years as files and users write them."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from fertility_course.model import Refusal, fold
from fertility_course.reading.numbers import digits

YEAR = r"(?<![\d.,])(?:1[89]|2[01])\d\d(?!\d)"
MONTH = r"((?:19|20)\d\d)[.,]?(?:0[1-9]|1[0-2])"


class Period(NamedTuple):
    """The years that figures are for, and the words that say so."""

    first: int
    last: int
    text: str

    @property
    def middle(self) -> int:
        return (self.first + self.last) // 2


def read_year(cell: Any, shape: str = YEAR) -> int | None:
    """The year that a cell holds. A spreadsheet may have given it a thousands mark or decimals.

    >>> [read_year(cell) for cell in ("1983", "1,983", 1983.0, "1983 p", "83")]
    [1983, 1983, 1983, 1983, None]
    """
    found = re.fullmatch(r"(\d)[.,]?(\d{3})([.,]00?)?", digits(str(cell).strip()) or "")
    return int(found[1] + found[2]) if found and re.fullmatch(shape, found[1] + found[2]) else None


def is_year(cell: Any) -> bool:
    return read_year(cell) is not None


def is_dated(cell: str) -> bool:
    """Whether a number could name a year, or a month or quarter of one: 1984, 1984.06 or 198406."""
    return is_year(cell) or bool(re.fullmatch(rf"{MONTH}|{YEAR}[.,][1-9]", cell))


def given_year(value: Any) -> int:
    """A value that the user has said is a year, so it may be earlier than any that a file's cell would pass for."""
    if (year := read_year(value, r"[12]\d{3}")) is None:
        raise Refusal("bad_year", value=str(value))
    return year


@lru_cache(maxsize=4096)
def period_of(text: str) -> Period | None:
    """The year or years that a label names. A year such as 1983/84 counts as its first.

    >>> period_of("X1983")[:2], period_of("1980 - 85")[:2], period_of("1983/84")[:2]
    ((1983, 1983), (1980, 1985), (1983, 1983))
    """
    folded = re.sub(r"(?<=\d)[.,](?=\d{4})", " ", str(read_year(text) or re.sub(rf"^{MONTH}$", r"\1", fold(text))))
    years = [int(year) for year in re.findall(YEAR, folded)]
    if not years:
        return None
    if short := re.search(rf"({YEAR}) ?- ?(\d\d)(?![\d-])", folded):
        last = int(short[1][:2] + short[2])
        years += [last] if last > int(short[1]) + 1 and int(short[2]) > 12 else []
    if re.search(rf"{YEAR}/{YEAR}", folded) and max(years) == min(years) + 1:
        years = [min(years)]
    return Period(min(years), max(years), text)
