"""What became of each figure in a file: used, a total, or left out for a reason."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from operator import itemgetter

from fertility_course.model.drawing import Drawing, MarkedSheet
from fertility_course.reading.ages import ALL_AGES
from fertility_course.reading.numbers import digits
from fertility_course.reading.tables.columns import Column, age_of
from fertility_course.reading.tables.grid import Sheet
from fertility_course.reading.tables.records import Strip
from fertility_course.reading.tables.selection import Request

Cells = dict[tuple[str, int, int], str]  # By sheet, row and column.


def marked(strips: Iterable[Strip], mark: str) -> Cells:
    return {(strip.table.sheet, one.row, one.column): mark for strip in strips for one in strip.figures}


def marks_of(strips: list[Strip], column: Column, request: Request) -> Cells:
    """For the `strips` of one year, of which the `column` was made."""
    cells = marked(strips, "part") | marked(request.skipped, "total")
    for strip in column.strips:
        for one in strip.figures:
            age = age_of(one, strip.table, request)
            unused = "total" if age == ALL_AGES or one.age in request.sums else "covered" if age else "not_age"
            cells[strip.table.sheet, one.row, one.column] = "used" if age in column.values else unused
    return cells


def drawn(sheets: list[Sheet], strips: Collection[Strip], cells: Mapping[tuple[str, int, int], str]) -> Drawing:
    """Any number that is not among the `cells`, and is not an age or a label, is marked as not read."""
    marks: dict[str, dict[tuple[int, int], str]] = {sheet.name: {} for sheet in sheets}
    for table in dict.fromkeys(strip.table for strip in strips):
        marks[table.sheet] |= table.frame
    for (name, r, c), mark in cells.items():
        marks[name][r, c] = mark
    for sheet in sheets if cells else ():
        own = marks[sheet.name]
        known = Counter(map(itemgetter(0), own))
        for r, row in enumerate(sheet.rows):
            if known[r] < len(row):
                own |= {(r, c): "unread" for c, cell in enumerate(row) if (r, c) not in own and digits(cell)}
    return Drawing([MarkedSheet(sheet.name, sheet.rows, marks[sheet.name]) for sheet in sheets])
