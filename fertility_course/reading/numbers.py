"""Numbers as people print them: thousands marks, decimal commas, flags, and signs for no figure."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from fertility_course.model import fold, pattern

_FLAGS = r"(?:\s*(?:[*†‡#]+|\(\w{1,3}\)|\[[^\]]{1,12}\]|[a-jlnp-z]{1,3}\b/?|(?<=\s)\d[/)]))*"
_BESIDE = r"(?: \(\d{1,3}(?:[.,]\d+)? ?%?\))?"  # A per cent or an error after the figure, as in 2,740 (9.8).
_NUMBER = re.compile(rf"[*~]?\(?(-?(?:\d[\d.,' ]*?|[.,]\d+)(?:(?<=\d)e[+-]?\d{{1,2}})?)\)? ?%?{_BESIDE}{_FLAGS}")
_NO_FIGURE = re.compile(r"[.:*?#/]+( ?[a-z]{1,2})?|[\[(][a-z.]{1,4}[\])]|[xcz]|<=? ?(\d|10)|#[\w/]+[!?]?")


class Exact(str):
    """A cell that a workbook stores as a number, so that its point is certainly a decimal point."""

    __slots__ = ()


@lru_cache(maxsize=65536)
def digits(text: str) -> str | None:
    """The number in a cell, with its points and commas but without flags. None if the cell is not a number.

    >>> digits("12 802 p"), digits("1,204*"), digits("15-19")
    ('12802', '1,204', None)
    """
    if text.isascii() and text.isdigit():
        return text if len(text) < 16 else None
    found = _NUMBER.fullmatch(fold(text)) if len(text) < 40 else None
    if not found:
        return None
    number = found[1].strip()
    if re.search("[ ']", number) and not re.fullmatch(r"-?\d{1,3}([ ']\d{3})+([.,]\d+)?", number):
        return None
    number = re.sub("[ ']", "", number)
    return number if any(_value(number, mark) is not None for mark in ".,") else None


def is_nil(text: str) -> bool:
    return bool(re.fullmatch(r"-{1,3}", fold(text)) or pattern("nil").fullmatch(fold(text)))


def is_missing(text: str) -> bool:
    return bool(_NO_FIGURE.fullmatch(fold(text)) or pattern("no_figure").fullmatch(fold(text).strip("()[]")))


@lru_cache(maxsize=65536)
def is_figure(text: str) -> bool:
    """Whether the cell holds a number, or a sign that stands in place of one."""
    return bool(text) and (digits(text) is not None or is_nil(text) or is_missing(text))


def _value(number: str, decimal: str) -> float | None:
    whole, mark, fraction = number.partition(decimal)
    thousands = "," if decimal == "." else "."
    grouped = re.fullmatch(rf"-?[1-9]\d{{0,2}}(\{thousands}\d{{2,3}})*\{thousands}\d{{3}}", whole)
    if (thousands in whole and not grouped) or re.search("[.,]", fraction):
        return None
    value = float(whole.replace(thousands, "") + "." * len(mark) + fraction)
    return value if math.isfinite(value) else None


@lru_cache(maxsize=65536, typed=True)
def read_number(text: str, decimal: str) -> float | None:
    """The cell's value. `decimal` settles a cell such as 8.095, which can be read in two ways.

    >>> read_number("8.095", ","), read_number("8.095", "."), read_number("8.5", ",")
    (8095.0, 8.095, 8.5)
    """
    if isinstance(text, Exact) or (text.isdecimal() and len(text) < 16):
        return float(text)
    if (found := digits(text)) is None:
        return None
    value = _value(found, decimal)
    return _value(found, "," if decimal == "." else ".") if value is None else value


def read_decimal(text: str) -> float | None:
    """A number that cannot have thousands, such as an age or a TFR, so that any mark is a decimal mark."""
    return read_number(text.replace(",", "."), ".")


def decimal_evidence(cells: Iterable[str]) -> tuple[set[str], str | None]:
    """The decimal marks that the cells prove, and one cell that can be read in two ways, if there is any."""
    proved, doubtful = set(), None
    for text in cells:
        if not isinstance(text, Exact) and ("." in text or "," in text) and (found := digits(text)):
            readings = {mark: value for mark in ".," if (value := _value(found, mark)) is not None}
            if len(readings) == 1:
                proved |= set(readings)
            elif len(set(readings.values())) == 2:
                doubtful = doubtful or text
    return proved, doubtful
