"""The cells and headings of rates with their intervals, and the sentence that compares two of them."""

import math
from collections.abc import Hashable
from dataclasses import replace

from fertility_course.analysis import Pair, Rates
from fertility_course.model import Note, rounded
from fertility_course.report.content import Cell, Chapter, Formula, Heading, Row, rate
from helpers.measures.estimates import NO_ESTIMATE, Estimate, direction


def both_tfrs(pair: Pair, adjusted: bool) -> Row:
    """The unadjusted TFR with its interval, and beside it the adjusted if the table has that."""
    return [cell for rates in pair[: 1 + adjusted] for cell in tfr_cells(rates)]


def interval_headings(pair: Pair, name: str) -> list[Heading]:
    if not pair.adjusted:
        return [name, "Low", "High"]
    return [(group, column) for group in ("Unadjusted", "Adjusted") for column in (name, "Low", "High")]


def interval_cells(
    estimate: Estimate, digits: int, births: float = math.inf, formula: Formula | None = None, key: Hashable = None
) -> Row:
    return [rate(estimate.value, digits, births, key, formula), Cell(estimate.low, digits), Cell(estimate.high, digits)]


def tfr_cell(rates: Rates | None) -> Cell:
    return rate(rates.tfr.value, 2, rates.registered.sum(), formula=link(rates, "tfr")) if rates else Cell(math.nan)


def tfr_cells(rates: Rates | None) -> Row:
    return [tfr_cell(rates), *(Cell(end, 2) for end in (rates.tfr if rates else NO_ESTIMATE)[1:])]


def asfr_cell(chapter: Chapter, rates: Rates, age: str) -> Cell:
    """A rate that is shown without its count, which a reader could work out from it."""
    cell = rate(rates.asfr[age], 1, rates.registered[age], formula=link(rates, "asfr", age))
    return replace(cell, mark=cell.mark + chapter.count(rates.stated[age]).mark)


def link(rates: Rates, *what: str) -> Formula:
    """A reference to the cell in the workbook's Workings that computes this figure."""
    return Formula("{}", ((rates, *what),))


def change(subject: str, before: Estimate, after: Estimate, years: tuple[int, int], digits: int) -> Note:
    """A rise or a fall is named only if it is larger than chance, and large enough to show.

    >>> print(change("registered_births", Estimate(100, 81, 122), Estimate(60, 46, 77), (2020, 2021), 0))
    Registered births fell from 100 in 2020 to 60 in 2021, a fall of 40.0%.
    >>> change("registered_births", Estimate(10, 5, 18), Estimate(6, 2, 13), (2020, 2021), 0).code
    'within_chance'
    """
    code = {0: "within_chance", 1: "rose", -1: "fell"}[direction(before, after)]
    code = "unchanged" if rounded(before.value, digits) == rounded(after.value, digits) else code
    # A per cent of a rounded rate would not match the reader's own arithmetic.
    size = abs(after.value / before.value - 1) if before.value and not digits else None
    figures = {"before": before.value, "after": after.value, "first": years[0], "last": years[1], "digits": digits}
    return Note(code, subject=subject, **figures, size=size, sized=size is not None)
