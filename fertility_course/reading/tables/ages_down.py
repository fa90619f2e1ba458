"""Tables whose ages run down a column."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

from xlsxwriter.utility import xl_col_to_name

from fertility_course.model import Note, Question, means
from fertility_course.reading.ages import ALL_AGES, are_ages, spelled_age
from fertility_course.reading.numbers import digits, is_figure
from fertility_course.reading.tables import headings
from fertility_course.reading.tables.grid import Grid, MayBeRegister, Sheet
from fertility_course.reading.tables.headings import SEXES, STATUSES, SUBJECTS, UNITS, line_of
from fertility_course.reading.tables.records import BLOCK, AgeCell, SheetTable, Strip
from fertility_course.reading.years import is_year, period_of
from helpers.measures.ages import UNKNOWN, Age

MOST_BLOCKS = 8
LABEL_WORDS = ("sex", "status", "area", "breakdown", "country", "version", "code", "note")
VALUE_WORDS = (*SUBJECTS, *SEXES, *STATUSES, *UNITS, "total", "part", "unknown")


@dataclass
class _Axis:
    """Rows under one heading that have an age in one column."""

    column: int
    rows: list[int]
    name: str
    rank: tuple[bool, ...]


def tables_down(sheet: Sheet, *, unnamed: bool = False) -> list[SheetTable]:
    """With `unnamed`, a run of plain numbers counts as ages even when its heading does not say so."""
    rows, said = sheet.rows, sheet.said
    columns = [said.age_column] if said.has_ages else [c for c in range(len(rows[0])) if c not in said.meanings]
    axes = [axis for column in columns if column is not None for axis in _axes(sheet, column, unnamed)]
    for axis in sorted(axes, key=lambda axis: (axis.rank, -axis.column)):
        if rivals := [other for other in _beside(axis, axes) if _rivals(rows, axis, other)]:
            _ask_if_equal(rows, axis, max(rivals, key=lambda other: other.rank))
            axes.remove(axis)
    tables: list[SheetTable] = []
    for axis in sorted(axes, key=lambda axis: (axis.rows[0], axis.column)):
        others = _beside(axis, axes)
        left = max((_divide(rows, other, axis) for other in others if other.column < axis.column), default=0)
        stop = min((_divide(rows, axis, other) for other in others if other.column > axis.column), default=len(rows[0]))
        floor = max((t.bottom + 1 for t in tables if t.left < stop and t.right >= left), default=0)
        own = [[""] * left + row[left:stop] for row in rows] if others else rows
        if table := _table(sheet._replace(rows=own), axis, min(floor, axis.rows[0])):
            table.left, table.right = left, stop - 1
            tables.append(table)
    return tables


def _axes(sheet: Sheet, column: int, unnamed: bool) -> list[_Axis]:
    rows, said = sheet.rows, sheet.said
    body = said.rows or range(said.heading.stop if said.heading else 0, len(rows))
    words = {cell for cell in {row[column] for row in rows} if not cell.isdigit()}
    if not (unnamed or said.has_ages or any(map(headings.names_ages, words)) or are_ages(words, named=False)):
        return []
    ages = {cell for cell in {row[column] for row in rows} if (found := spelled_age(cell)) and found.known}
    aged = [r for r in body if rows[r][column] in ages]
    if said.has_ages and len(aged) < 3:  # They are ages in a form that is not known.
        counts = [r for r in body if any(not is_year(rows[r][c]) for c in _numbers_beside(rows[r], column))]
        aged = [r for r in (said.rows or counts) if rows[r][column]]
    runs: list[list[int]] = []
    for last, r in pairwise([-1, *aged]):
        between = range(last + 1, r) if runs and not said.rows else ()
        if not runs or any(
            headings.heads(rows, at, rows[last], _numbers_beside(rows[last], column), column) for at in between
        ):
            runs.append([])
        runs[-1].append(r)
    return [axis for run in runs if (axis := _axis(rows, column, run, unnamed, said.has_ages))]


def _axis(rows: Grid, column: int, run: list[int], unnamed: bool, pointed: bool) -> _Axis | None:
    if len(run) > 1 and not _numbers_beside(rows[run[0]], column):
        first, second = (means(rows[r][column], "age", *SUBJECTS, *SEXES) for r in run[:2])
        run = run[1:] if first and not second else run  # A heading such as AGE5, or a title such as "Women 15-49".
    above = [row[column] for row in rows[max(run[0] - 8, 0) : run[0]] if not _is_title(row)]
    name = next((text for text in reversed(above) if headings.names_ages(text) and len(text) < 60), "")
    named = bool(name) and not (means(name, *SUBJECTS, *UNITS) and not means(name, "mother", "father"))
    labels, worded = {rows[r][column] for r in run}, [r for r in run[:50] if not rows[r][column].isdigit()]
    runs_across = len(worded) == 1 and are_ages(rows[worded[0]], named=False)
    if not pointed and (runs_across or not are_ages(labels, named=named, unnamed=unnamed)):
        return None
    spelled = not all(map(str.isdigit, labels))
    usual = {Age(20, 24), Age(25, 29)} <= {found.age for label in labels if (found := spelled_age(label))}
    rank = not means(name, "father"), means(name, "mother"), not means(name, "code"), named, spelled, usual
    return _Axis(column, run, name, rank)


def _is_title(row: list[str]) -> bool:
    return sum(map(bool, row)) == 1 and (means(line_of(row), *SUBJECTS) or len(line_of(row).split()) > 6)


def _numbers_beside(row: list[str], column: int) -> list[int]:
    return [c for c, cell in enumerate(row) if c != column and is_figure(cell)]


def _beside(axis: _Axis, axes: list[_Axis]) -> list[_Axis]:
    return [o for o in axes if o is not axis and o.rows[0] <= axis.rows[-1] and axis.rows[0] <= o.rows[-1]]


def _rivals(rows: Grid, one: _Axis, other: _Axis) -> bool:
    """Two columns of ages are in one table, unless each has its own figures to its right. Codes repeat themselves."""
    one, other = sorted((one, other), key=lambda axis: axis.column)
    cells = ([rows[r][c] for r in one.rows[:60]] for c in range(one.column + 1, other.column))
    between = any(len(set(filter(digits, column))) > len(column) / 4 for column in cells)
    after = any(digits(cell) for r in other.rows[:20] for cell in rows[r][other.column + 1 :])
    twins = one.name == other.name != "" and other.column > one.column + 1
    return not ((between or twins) and after) or means(one.name, "code") or means(other.name, "code")


def _ask_if_equal(rows: Grid, one: _Axis, other: _Axis) -> None:
    """Two columns of different ages, with nothing to show which is the mother's."""
    if one.rank == other.rank and len({(rows[r][one.column], rows[r][other.column]) for r in one.rows}) > 1.5 * max(
        len({rows[r][axis.column] for r in one.rows}) for axis in (one, other)
    ):
        letters = {xl_col_to_name(axis.column): rows[axis.rows[0] - 1][axis.column] for axis in (other, one)}
        choices = {Note("column_headed", letter=c, heading=name): {"ages_in": c} for c, name in letters.items()}
        raise Question(Note("which_ages"), choices)


def _divide(rows: Grid, one: _Axis, other: _Axis) -> int:
    """The first column of the second of two tables that stand side by side."""
    between = range(other.column - 1, one.column, -1)
    empty = (c for c in between if not any(rows[r][c] for r in one.rows + other.rows))
    figures = (c for c in between if any(digits(rows[r][c]) for r in one.rows))
    return next(empty, next(figures, other.column - 1)) + 1


def _table(sheet: Sheet, axis: _Axis, floor: int) -> SheetTable | None:
    rows, stub, said = sheet.rows, axis.column, sheet.said
    span = said.rows or range(axis.rows[0], axis.rows[-1] + 1)
    numeric = [c for c in range(len(rows[0])) if c in said.figures or _mostly_figures([rows[r][c] for r in span])]
    numeric = [c for c in numeric if c != stub]
    lines = _heading_rows(rows, span.start, stub, numeric, floor) if said.heading is None else said.heading
    figures = [
        c for c in numeric if c in said.figures or not _holds_labels(rows, lines, axis, c, last=c == numeric[-1])
    ]
    figures = [c for c in figures if not said.is_label(c)]
    if not (values := said.values(figures)) or not set(values) <= set(figures):
        return None
    bottom = span[-1] if said.rows else _bottom(rows, axis, values)
    body = [r for r in said.rows or range(lines.stop, bottom + 1) if any(rows[r])]
    data = [r for r in body if spelled_age(rows[r][stub]) or any(is_figure(rows[r][c]) for c in values)]
    others = [c for c in range(len(rows[0])) if c != stub and c not in figures and any(rows[r][c] for r in data)]
    names = headings.column_names(sheet, lines, others)
    telling = [c for c in names if not _says_nothing(rows, axis, c, names[c], beyond=c > max(*figures, stub))]
    sides = [c for c in names if said.is_label(c) or (c in telling and c not in said.meanings)]
    levels = headings.heading_labels(rows, lines, figures)
    level_names = headings.heading_names(rows, levels, [c for c in (*sides, stub) if c < figures[0]], [*names.values()])

    table = SheetTable(sheet.name, lines.start, bottom, 0, 0, axis.name, listed={names[c] for c in sides})
    table.title = headings.corner_titles([rows[r][c] for r in lines for c in (*sides, stub)])
    table.picked = bool(said.figures) and len(values) == 1
    table.frame = {(r, c): "heading" for r in lines for c in range(len(rows[0])) if rows[r][c]}
    table.frame |= {(r, c): "age" if c == stub else "label" for r in data for c in (stub, *others)}
    side_labels = headings.filled_down(rows, data, sides, figures[0], stub)
    ages = _ages(rows, data, stub)
    sections = _sections(rows, body, ages, side_labels, table)
    runs = defaultdict(list)
    for r in data:
        runs[tuple(sections[r].items()), side_labels[r], ages[r][1]].append(r)
    for (section, beside, inner), run in runs.items():
        labels = dict(section) | {names[c]: label for c, label in zip(sides, beside, strict=True)}
        labels |= {"row": inner} if inner else {}
        for c in values:
            over = {level_names[line]: levels[line][figures.index(c)] for line in levels}
            table.strips.append(Strip(table, labels | over, [AgeCell(ages[r][0], rows[r][c], r, c) for r in run]))
    return table


def _heading_rows(rows: Grid, first: int, stub: int, numeric: list[int], floor: int) -> range:
    """Any number of totals, or of other rows like the first, may stand between the heading and the first age."""
    start, others = first, 0
    for r in range(first - 1, floor - 1, -1):
        if headings.heads(rows, r, rows[first], numeric, stub):
            return range(headings.top_of_heading(rows, r, numeric, stub, floor), r + 1)
        start = r if spelled_age(rows[r][stub]) or first - r < 2 else start
        if (others := 0 if any(is_figure(rows[r][c]) for c in numeric) else others + 1) > 15:
            break
    return range(start, start)


def _mostly_figures(cells: list[str]) -> bool:
    counts = Counter(filter(None, cells))
    return sum(count for cell, count in counts.items() if is_figure(cell)) > counts.total() / 2


def _holds_labels(rows: Grid, lines: range, axis: _Axis, column: int, *, last: bool) -> bool:
    """Whether a column of numbers holds years or codes, and not figures."""
    name = next((rows[r][column] for r in reversed(lines) if rows[r][column]), "")
    cells = [rows[r][column] for r in axis.rows]
    if means(name, "code", "note") or not any(map(digits, cells)) and not name:
        return True
    different = set(cells)
    filled = different - {""}
    years = all(map(is_year, filled)) and (means(name, "year") or (len(filled) < len(cells) / 2 and not last))
    ages = means(name, "age") and all(map(spelled_age, filled)) and not last
    if years or ages or (column < axis.column and _count_the_rows(cells)):
        return True
    repeats = _same_at_every_age([rows[r][axis.column] for r in axis.rows], cells) and (not last or len(filled) > 1)
    if means(name, *VALUE_WORDS) or is_year(name):  # "Urban" or "No." may hold codes.
        return repeats and (len(filled) > 1 or column < axis.column)
    few = len(different) <= len(cells) / 2 or column < axis.column
    return repeats or (means(name, *LABEL_WORDS) and few and not (last and len(different) == len(cells)))


def _count_the_rows(cells: list[str]) -> bool:
    return len(cells) > 3 and all(one.isdecimal() and other == str(int(one) + 1) for one, other in pairwise(cells))


def _same_at_every_age(ages: list[str], cells: list[str]) -> bool:
    return len(set(ages)) > 2 and len(set(zip(ages, cells, strict=True))) == len(set(ages)) * len(set(cells))


def _says_nothing(rows: Grid, axis: _Axis, column: int, name: str, *, beyond: bool) -> bool:
    """Whether a column of labels only holds notes, numbers the rows, or repeats the age, as a year of birth does."""
    cells = [rows[r][column] for r in axis.rows]
    pairs = {(rows[r][axis.column], rows[r][column]) for r in axis.rows}
    follows_age = len(pairs) == len({age for age, _ in pairs}) and len(set(cells) - {""}) > 1
    serial = len(cells) > 20 or (all(map(str.isdigit, cells)) and not all(map(is_year, cells)))
    numbers_rows = serial and len(set(cells)) == len(cells)
    telling = means(name, "year", "sex", "country") and not means(name, "age")
    dated = {
        (period.first, found.age.span[0])
        for age, cell in pairs
        if (found := spelled_age(age)) and found.known and (period := period_of(cell))
    }
    cohorts = len({year + age for year, age in dated}) < len({year for year, _ in dated}) / 2
    return (
        cohorts or means(name, "note") or (not telling and (follows_age or numbers_rows or (beyond and not all(cells))))
    )


def _bottom(rows: Grid, axis: _Axis, values: list[int]) -> int:
    bottom = axis.rows[-1]
    for r in range(bottom + 1, len(rows)):
        figures = any(is_figure(rows[r][c]) for c in values)
        found = spelled_age(rows[r][axis.column])
        if (
            headings.heads(rows, r, rows[axis.rows[-1]], values, axis.column)
            or r - bottom > 3
            or (found and found.known)
        ):
            break
        if (found and (figures or r == bottom + 1)) or (figures and not any(map(any, rows[bottom + 1 : r]))):
            bottom = r
    return bottom


def _ages(rows: Grid, data: list[int], stub: int) -> dict[int, tuple[str, str]]:
    """Each row's age, and any other label in the same column: "Women 15-19", or "Female" under each age."""
    follows: dict[str, set[str]] = {}
    last, under = "", {}
    spelled = {label: spelled_age(label) for label in {rows[r][stub] for r in data}}
    for r in data:
        if spelled[rows[r][stub]]:
            last = rows[r][stub]
        else:
            under[r] = last
            follows.setdefault(rows[r][stub], set()).add(last)
    distinct = len(list(filter(None, spelled.values())))
    ages = {}
    for r in data:
        label = rows[r][stub]
        if r in under and len(follows[label]) > max(2, distinct / 2):
            ages[r] = (under[r], label)
        elif not label:
            ages[r] = (next((cell for cell in rows[r] if _is(ALL_AGES, cell)), ""), "")
        elif r in under and (unknown := next((cell for cell in rows[r][:stub] if _is(UNKNOWN, cell)), "")):
            ages[r] = (unknown, "")  # "Missing" to the left, with the reason in the place of the age.
        else:
            ages[r] = (label, found.rest if (found := spelled[label] or spelled.get(under[r])) else "")
    return ages


def _is(age: Age, label: str) -> bool:
    return (found := spelled_age(label)) is not None and found.age == age


def _sections(
    rows: Grid, body: list[int], ages: dict[int, tuple[str, str]], sides: dict[int, tuple[str, ...]], table: SheetTable
) -> dict[int, dict[str, str]]:
    """Where the ages start again under the same labels, the rows just above name a new section."""
    all_differ = len(set(zip(sides.values(), ages.values(), strict=True))) == len(body)
    if len(runs := [([], body)] if all_differ else _restarts(body, ages, sides)) == 1:
        table.title += [line_of(rows[r]) for r in runs[0][0] if r not in ages]
        return dict.fromkeys(body, {})

    totals_first = any(r in ages for r in runs[0][0])
    sections, used, unlabelled = headings.Sections(), set(), 0
    labels: dict[int, dict[str, str]] = {}
    current: dict[str, str] = {}
    for before, run in runs:
        texts = [r for r in before if r not in ages or (totals_first and spelled_age(ages[r][0]) is None)]
        totals = [r for r in before if totals_first and r in ages and _is(ALL_AGES, ages[r][0])][-1:]
        for r in texts or totals:
            sections.enter(ages[r][0] if r in ages else line_of(rows[r]))
        start = min(texts + totals, default=run[0]) if current else 0
        labels |= {r: current for r in before if r < start}
        current = sections.labels
        if not current or tuple(current.items()) in used:
            current[BLOCK] = f"from row {run[0] + 1}"
        unlabelled += BLOCK in current
        if unlabelled > MOST_BLOCKS:
            raise MayBeRegister("repeated_ages")
        used.add(tuple(current.items()))
        labels |= {r: current for r in before + run if r >= start}
        ages |= {r: ("Total", "") for r in texts[-1:] if r in ages and not totals}
    return labels


def _restarts(
    body: list[int], ages: dict[int, tuple[str, str]], sides: dict[int, tuple[str, ...]]
) -> list[tuple[list[int], list[int]]]:
    """Each run of rows in which no age comes twice under the same labels, after the rows that stand before it."""
    labels = {label for label, _ in ages.values()}
    starts = {label: found.age.span[0] for label in labels if (found := spelled_age(label)) and found.known}
    runs: list[tuple[list[int], list[int]]] = []
    gap: list[int] = []
    seen: set[tuple[object, ...]] = set()
    previous = 0.0
    for r in body:
        if r not in ages or (start := starts.get(ages[r][0])) is None:
            gap.append(r)
            continue
        if not runs or (sides[r], ages[r]) in seen or (start < previous and any(row not in ages for row in gap)):
            runs.append((gap, []))
            gap, seen = [], set()
        runs[-1][1].extend([*gap, r])
        gap, previous = [], start
        seen.add((sides[r], ages[r]))
    runs[-1][1].extend(gap)
    return runs
