"""A table that has no ages: one column of figures, beside columns of labels such as year and area."""

from fertility_course.model import means
from fertility_course.reading.numbers import digits
from fertility_course.reading.tables import headings
from fertility_course.reading.tables.grid import Sheet
from fertility_course.reading.tables.records import AgeCell, SheetTable, Strip
from helpers.measures.ages import UNKNOWN


def table_without_ages(sheet: Sheet) -> SheetTable | None:
    """Each row becomes a strip of one figure, whose age is unknown."""
    rows = sheet.rows
    lines = [r for r, row in enumerate(rows) if sum(map(bool, row)) > 1]
    first = next((place for place, r in enumerate(lines) if any(map(digits, rows[r]))), 0)
    if not first:
        return None
    top, body = lines[first - 1], lines[first:]
    names = headings.column_names(sheet, [top], [c for c in range(len(rows[0])) if any(rows[r][c] for r in body)])
    names = {c: name for c, name in names.items() if not means(name, "note")}
    values = [c for c, name in names.items() if _holds_figures(name, [rows[r][c] for r in body])]
    if len(values) != 1:
        return None
    table = SheetTable(sheet.name, top, body[-1], 0, max(names), listed=set(names.values()), ages={"": UNKNOWN})
    table.title = [*filter(None, map(headings.line_of, rows[:top])), names.pop(values[0])]
    table.notes = list(filter(None, map(headings.line_of, rows[body[-1] + 1 :])))
    for r in body:
        labels = {name: rows[r][c] for c, name in names.items()}
        table.strips.append(Strip(table, labels, [AgeCell("", rows[r][values[0]], r, values[0])]))
    return table


def _holds_figures(name: str, cells: list[str]) -> bool:
    return any(map(digits, cells)) and (means(name, "births", "people") or not means(name, "year", "area", "code"))
