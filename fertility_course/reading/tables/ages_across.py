"""Tables whose ages run along a row of the heading."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import Any

from fertility_course.model import means
from fertility_course.reading.ages import are_ages, spelled_age
from fertility_course.reading.numbers import digits, is_figure
from fertility_course.reading.tables import headings
from fertility_course.reading.tables.grid import Grid, Sheet
from fertility_course.reading.tables.headings import is_heading, line_of, names_ages
from fertility_course.reading.tables.records import BLOCK, AgeCell, SheetTable, Strip
from fertility_course.reading.years import is_year

LABEL_WORDS = ("year", "sex", "status", "area", "breakdown", "country", "version", "code", "note")


def tables_across(sheet: Sheet) -> list[SheetTable]:
    rows, said = sheet.rows, sheet.said
    found = {} if said.age_row is None else {said.age_row: _age_row(rows, said.age_row) or rows[said.age_row]}
    known = set(filter(_known, set().union(*rows)))
    for r in () if said.has_ages else range(said.rows.start if said.rows else len(rows) - 1):
        if len(known.intersection(rows[r])) > 2 and r - 1 not in found and (ages := _age_row(rows, r)):
            found[r] = ages
    tables: list[SheetTable] = []
    for r, stop in zip(found, [*list(found)[1:], len(rows)], strict=False):
        if table := _table(sheet, r, found[r], tables[-1].bottom + 1 if tables else 0, stop):
            tables.append(table)
    return tables


@lru_cache(maxsize=65536)
def _known(label: str) -> bool:
    return bool(label) and (found := spelled_age(label)) is not None and found.known


def _age_row(rows: Grid, r: int) -> list[str] | None:
    """The row's labels, if they are ages. A label may go on in the next row: "40 and", then "over"."""
    labels, below = rows[r], rows[min(r + 1, len(rows) - 1)]
    plain = [int(label) for label in labels if label.isdecimal() and _known(label)]
    in_order = len(plain) >= 7 and all(0 < b - a <= 5 or b == plain[0] for a, b in zip(plain, plain[1:], strict=False))
    named = in_order and any(map(names_ages, labels + rows[r - 1]))
    if not are_ages(labels, named=named, unnamed=in_order):
        return None
    columns = [c for c, label in enumerate(labels) if _known(label)]
    if sum(bool(digits(label)) and not _known(label) for label in labels[columns[0] :]) > 2:
        return None  # A row of figures in a table with several columns of ages.
    if sum(bool(digits(below[c])) for c in columns) > len(columns) / 2:
        above = rows[r - 1] if r else labels
        return [_joined(upper, label) or label or upper for upper, label in zip(above, labels, strict=True)]
    return [_joined(label, lower) or label for label, lower in zip(labels, below, strict=True)]


def _joined(upper: str, lower: str) -> str | None:
    whole = spelled_age(f"{upper} {lower}") if upper and lower and upper != lower else None
    parts = [found.age for text in (upper, lower) if (found := spelled_age(text))]
    return f"{upper} {lower}" if whole and not whole.rest and whole.age not in parts else None


def _table(sheet: Sheet, age_row: int, ages: list[str], floor: int, stop: int) -> SheetTable | None:
    rows, said = sheet.rows, sheet.said
    known = [c for c, label in enumerate(ages) if _known(label)]
    known = known if len(known) > 2 else list(said.figures) or [c for c, label in enumerate(ages) if label and c]
    body = [r for r in said.rows or range(age_row + 1, stop) if r < stop and r not in (said.heading or ())]
    if (start := next((r for r in body if _has_figures(rows[r], known)), None)) is None:
        return None
    ends = (r for r in body if r > start and not _has_figures(rows[r], known) and is_heading(rows[r], known))
    end = stop if said.rows else next(ends, stop)
    data = [r for r in body if r < end and _has_figures(rows[r], known)]
    below = [r for r in range(age_row + 1, start) if is_heading(rows[r], known) or _are_years(rows[r], known)]
    top = headings.top_of_heading(
        rows, age_row, [c for c, age in enumerate(ages) if spelled_age(age)] or known, None, floor
    )
    lines = sorted({age_row, *(range(top, max(below, default=age_row) + 1) if said.heading is None else said.heading)})
    names = headings.column_names(sheet, lines, list(range(len(ages))))
    cells = {c: [rows[r][c] for r in data] for c in names}
    figures = [
        c for c in cells if c in known or c in said.figures or _holds_figures(cells, ages[c], names[c], c, known)
    ]
    figures = [c for c in figures if not said.is_label(c)]
    if not (values := said.values(figures)):
        return None
    others = [c for c in cells if any(cells[c]) and c not in figures]
    sides = [c for c in others if said.is_label(c) or not (means(names[c], "note") or c in said.meanings)]
    levels = _levels(rows, lines, figures, age_row, ages)
    own_ages = levels.pop(age_row, [ages[c] for c in figures])
    age_name = next((cell for r in range(max(top - 3, floor), start) for cell in rows[r] if _is_age_name(cell)), "")
    levels = {r: labels for r, labels in levels.items() if not all(map(_only_names_ages, labels))}
    level_names = headings.heading_names(rows, levels, sides, list(names.values()))
    table = SheetTable(sheet.name, lines[0], data[-1], 0, len(ages) - 1, age_name, listed={names[c] for c in sides})
    table.title = headings.corner_titles([rows[r][c] for r in lines for c in range(figures[0])])
    table.picked = bool(said.rows) and len(data) == 1
    table.frame = {(r, c): "age" if r == age_row and c in values else "heading" for r in lines for c in names}
    table.frame |= {(r, c): "label" for r in data for c in others}

    columns = _age_columns(figures, own_ages, {level_names[r]: labels for r, labels in levels.items()})
    for r, labels in _row_labels(
        rows, range(body[0] if said.rows else lines[-1] + 1, data[-1] + 1), data, sides, names, figures[0]
    ).items():
        for key, aged in columns.items():
            own = [AgeCell(age, rows[r][c], r, c) for c, age in aged if c in values]
            table.strips.append(Strip(table, labels | dict(key), own))
    return table


def _levels(rows: Grid, lines: list[int], values: list[int], age_row: int, ages: list[str]) -> dict[int, list[str]]:
    """The ages are one row of the heading, so they spread over the columns below them like any other label."""
    heading = {r: list(rows[r]) for r in lines}
    for c in values:
        for r in lines:
            if r != age_row and heading[r][c] and ages[c] != rows[age_row][c] and heading[r][c] in ages[c]:
                heading[r][c] = ""
    heading[age_row] = ages
    return headings.heading_labels([heading.get(r, []) for r in range(lines[-1] + 1)], lines, values)


def _age_columns(values: list[int], ages: list[str], levels: dict[str, list[str]]) -> dict[Any, list[tuple[int, str]]]:
    """The columns with their ages, under each set of labels that the heading gives them."""
    columns: dict[Any, list[tuple[int, str]]] = defaultdict(list)
    for place, (c, age) in enumerate(zip(values, ages, strict=True)):
        over = {name: labels[place] for name, labels in levels.items()}
        if (found := spelled_age(age)) and found.rest:
            over["measure"] = found.rest
        # A label with a number in it may be an age that was not understood, so it stays with the ages before it.
        stray = not found and re.search(r"\b\d\d\b", age) and tuple(over.items()) not in columns
        columns[next(reversed(columns)) if stray and columns else tuple(over.items())].append((c, age))
    return columns


def _has_figures(row: list[str], columns: list[int]) -> bool:
    cells = [row[c] for c in columns if row[c]]
    if len(cells) == 1 and sum(map(bool, row)) == 1:
        return False
    return sum(map(is_figure, cells)) > len(cells) / 2 and not _are_years(row, columns)


def _are_years(row: list[str], columns: list[int]) -> bool:
    """Whether the row repeats the same years under each age."""
    cells = [row[c] for c in columns if row[c]]
    return len(cells) >= 2 * len(set(cells)) > 0 and all(map(is_year, cells))


def _holds_figures(columns: dict[int, list[str]], label: str, name: str, column: int, known: list[int]) -> bool:
    """Whether a column that has no age over it holds figures: a total, an unknown age, or an age not yet read."""
    cells = [cell for cell in columns[column] if cell]
    if sum(map(is_figure, cells)) <= len(cells) / 2:
        return False
    if spelled_age(label) or known[0] < column < known[-1]:
        return True
    # Figures stand to the right of all the labels, so a number before a name or a year is a code.
    later = [set(columns[c]) - {""} for c in range(column + 1, known[0])]
    coded = any(texts and (all(map(is_year, texts)) or not any(map(is_figure, texts))) for texts in later)
    named = means(name, "code") or (means(name, *LABEL_WORDS) and not any(map(str.isdigit, name)))
    if column == 0 or coded or named or (column < known[0] and all(map(is_year, cells))):
        return False
    return column > known[-1] or bool(label) or len(max(cells, key=len)) > 3


def _is_age_name(cell: str) -> bool:
    return names_ages(cell) and len(cell) < 60


def _only_names_ages(label: str) -> bool:
    return not label or (names_ages(label) and not means(label, *headings.SEXES, *headings.UNITS, "father"))


def _row_labels(
    rows: Grid, body: range, data: list[int], sides: list[int], names: dict[int, str], first_value: int
) -> dict[int, dict[str, str]]:
    beside = headings.filled_down(rows, data, sides, first_value)
    for nested in (False, True):
        # If rows have the same labels, one column may hold several levels: a region, then its Males and Females.
        sections, labels = headings.Sections(), {}
        for r in body:
            if r in beside and nested and len(sides) == 1:
                sections.enter(beside[r][0])
                labels[r] = sections.labels
            elif r in beside:
                labels[r] = sections.labels | {names[c]: text for c, text in zip(sides, beside[r], strict=True)}
            elif any(rows[r]):
                sections.enter(line_of(rows[r]))
        if len({tuple(label.items()) for label in labels.values()}) == len(labels):
            return labels
    return {r: {BLOCK: f"row {r + 1}"} | label for r, label in labels.items()}
