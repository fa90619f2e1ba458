"""Find the tables on a sheet, with their titles and notes."""

import re
from collections import Counter

from xlsxwriter.utility import xl_col_to_name

from fertility_course.model import fold, means, other_words, pattern
from fertility_course.reading.ages import OLDEST, read_ages, with_one_word
from fertility_course.reading.numbers import digits
from fertility_course.reading.tables.ages_across import tables_across
from fertility_course.reading.tables.ages_down import tables_down
from fertility_course.reading.tables.grid import Grid, Sheet
from fertility_course.reading.tables.headings import SUBJECTS, line_of
from fertility_course.reading.tables.records import LETTER, SHEET, TABLE, SheetTable
from fertility_course.reading.years import is_year, period_of

MOST_TITLE_LINES = 12
MOST_NOTE_LINES = 60


def find_tables(sheet: Sheet) -> list[SheetTable]:
    plain = with_one_word(set().union(*sheet.rows))
    rows = [[""] * len(row) if _numbers_columns(row) else list(map(plain.get, row, row)) for row in sheet.rows]
    _join_limits(rows)
    sheet = sheet._replace(rows=rows)
    down, across = tables_down(sheet), tables_across(sheet)
    # A table by the ages of both parents is found twice. It is read by the mother's.
    down = [t for t in down if not (_fathers(t.age_name) and any(_overlap(t, other) for other in across))]
    for table in across:
        table.age_name = "" if any(_fathers(name) for name in table.listed) else table.age_name
    tables = down + [table for table in across if not any(_overlap(table, other) for other in down)]
    tables = sorted(tables or tables_down(sheet, unnamed=True), key=lambda table: (table.top, table.left))
    _add_text(sheet.rows, tables)
    _share_title(tables)
    names = [" ".join(table.title or table.shared_title)[:80].strip() for table in tables]
    counts = Counter(names)
    for table, name in zip(tables, names, strict=True):
        name = name if name and counts[name] == 1 else f"{name} ({table.cells})" if name else table.cells
        _finish(table, sheet, name)
    return [table for table in tables if table.strips]


def _finish(table: SheetTable, sheet: Sheet, name: str) -> None:
    """Read the table's ages, drop its empty strips, and give each other strip labels of its own."""
    table.encoding = sheet.encoding
    labels = dict.fromkeys(figure.age for strip in table.strips for figure in strip.figures)
    ages, table.repairs = read_ages(labels)
    table.ages = {label: ages.get(label) for label in labels if label in ages or sheet.said.has_ages}
    table.strips = [s for s in table.strips if any(figure.text and figure.age in table.ages for figure in s.figures)]
    twins = Counter(tuple(strip.labels.items()) for strip in table.strips)
    for strip in table.strips:
        if twins[tuple(strip.labels.items())] > 1:
            strip.labels[LETTER] = xl_col_to_name(strip.figures[0].column)
        strip.labels = {SHEET: sheet.name, TABLE: name} | strip.labels


def _join_limits(rows: Grid) -> None:
    """Ages or years under two headings such as age_from and age_to become one label: 15-19, or 1980-1985."""
    for top, row in enumerate(rows[:50]):
        rests = [other_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell), ("start", "end")) for cell in row]
        for first, last in ((a, b) for a, cell in enumerate(row) if means(cell, "start") for b in (a - 1, a + 1)):
            if not (0 <= last < len(row) and means(row[last], "end") and rests[first] == rests[last]):
                continue
            body = [one for one in rows[top + 1 :] if one[first].isdecimal() or period_of(one[first])]
            pairs = {(_limit(one[first]), _limit(one[last])) for one in body}
            if len(pairs) > 150 or any(end and end < start for start, end in pairs):
                continue
            # Where one ends as the next starts, the end is not included.
            shared = bool({start for start, _ in pairs} & {end for start, end in pairs if end > start})
            for one in body:
                start, end = _limit(one[first]), _limit(one[last])
                if start > OLDEST:
                    one[first] = f"{start}-{end}" if end - start > shared else str(start)
                elif end or start:
                    one[first] = f"{start}-{end - shared}" if 0 < end < OLDEST else f"{start}+"
                one[last] = ""


def _limit(cell: str) -> int:
    return period.first if (period := period_of(cell)) else int(cell[:9]) if cell.isdecimal() else 0


def _numbers_columns(row: list[str]) -> bool:
    """Printed tables often number their columns in a row of their own: (1), (2), (3)."""
    if row[0] not in ("1", "(1)", "-1") and "(1)" not in row:
        return False
    cells = [cell.strip("()-") for cell in row if cell]
    return len(cells) > (row[0] == "1") + 1 and cells == [str(n + 1) for n in range(len(cells))]


def _fathers(name: str) -> bool:
    """Whether the first parent that a heading names is the father."""
    first = pattern("mother", "father").search(fold(name))
    return first is not None and means(first[0], "father")


def _overlap(one: SheetTable, other: SheetTable) -> bool:
    return one.top <= other.bottom and other.top <= one.bottom


def _add_text(rows: Grid, tables: list[SheetTable]) -> None:
    """Share out the lines between the tables: notes to the table above, titles to the table below."""
    for place, table in enumerate(tables):
        above = [t for t in tables[:place] if t.bottom < table.top and t.left <= table.right and table.left <= t.right]
        lines = _lines(rows, table, above[-1].bottom + 1 if above else 0, table.top)
        if above:
            end = next((n for n, line in enumerate(lines) if not line), 0)
            end = end if any(lines[end:]) else 0
            notes = [line for n, line in enumerate(lines) if line and (n < end or _is_note(line))]
            above[-1].notes = notes
            lines = [line for line in lines if line not in notes]
        table.title = [line for line in lines if line][-MOST_TITLE_LINES:] + table.title
    for place, table in enumerate(tables):
        if not any(t.top > table.bottom and t.left <= table.right and table.left <= t.right for t in tables[place:]):
            stop = min(len(rows), table.bottom + 1 + MOST_NOTE_LINES)
            table.notes = [line for r in range(table.bottom + 1, stop) if (line := line_of(rows[r]))]


def _share_title(tables: list[SheetTable]) -> None:
    """The first title may be for the whole sheet. Its last lines are the first table's own, as many as the next has."""
    if len(tables) > 1 and not any(means(line, *SUBJECTS) for line in tables[1].title):
        first, own = tables[0], len(tables[1].title)
        shared = first.title[: max(len(first.title) - own, 0)]
        if shared == first.title and first.top != tables[1].top:
            shared = [line for line in shared if means(line, *SUBJECTS, "thousands", "millions")]
        first.title = [line for line in first.title if line not in shared]
        for table in tables:
            if table is first or not any(means(line, *SUBJECTS) for line in table.title):
                table.shared_title = shared
                table.notes = table.notes or tables[-1].notes


def _lines(rows: Grid, table: SheetTable, start: int, stop: int) -> list[str]:
    """The text in a table's columns, from below any figures that belong to something else."""
    lines: list[str] = []
    for row in rows[max(start, stop - 200) : stop]:
        cells = row[table.left : table.right + 1]
        figures = sum(bool(digits(cell)) and not is_year(cell) for cell in cells)
        lines = [] if figures > 1 else [*lines, line_of(cells)]
    return lines


def _is_note(line: str) -> bool:
    return bool(pattern("source_line").match(fold(line)) or re.match(r"\*|\(\w\)|\d[/)]", line))
