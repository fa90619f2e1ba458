"""The text around a table's figures: its headings, the labels at its side, and the sections inside it."""

import re
from collections.abc import Sequence
from itertools import chain, pairwise

from xlsxwriter.utility import xl_col_to_name

from fertility_course.model import fold, means, other_words
from fertility_course.reading.ages import spelled_age
from fertility_course.reading.numbers import digits, is_figure
from fertility_course.reading.tables.grid import Grid, Sheet
from fertility_course.reading.years import YEAR, is_dated, is_year

SUBJECTS = ("births", "people", "marriages", "other_subject")
SEXES = ("women", "female", "male", "both_sexes")
STATUSES = ("married", "never_married", "union", "other_status")
UNITS = ("count", "rate", "percent", "statistic")


def names_ages(text: str) -> bool:
    """Whether this is a heading such as "Age of mother"."""
    about_ages = not text.isdigit() and means(text, "age") and not means(text, "statistic", "unknown")
    return about_ages and spelled_age(text) is None


def is_heading(row: list[str], values: list[int], stub: int | None = None) -> bool:
    """Whether the row names the columns `values`. `stub` is the column of ages, if they run down."""
    cells = [row[c] for c in values if row[c]]
    label = "" if stub is None else row[stub]
    if not cells or (spelled_age(label) and (any(map(is_figure, cells)) or not means(label, "total", "age"))):
        return False
    if len(values) > 1 and sum(map(bool, row)) == 1:
        return False
    numbers = [cell for cell in cells if is_figure(cell)]
    if stub is None:
        return len(numbers) <= len(cells) / 2
    return len(numbers) < len(cells) or all(map(is_dated, numbers)) or names_ages(label)


def heads(rows: Grid, r: int, like: list[str], values: list[int], stub: int) -> bool:
    """Whether row `r` is a heading, near a row of figures `like` this. A count such as 1,983 is no year."""
    row = rows[r]
    if all(is_figure(row[c]) for c in values if row[c]):
        labels = [c for c, cell in enumerate(row) if cell and c != stub and (c not in values or is_year(like[c]))]
        shared = [c for c in labels if c != max(values, default=0) and (row[c] == like[c] or not row[stub])]
        # A label that is not known, in the middle of a table, is the label of a count.
        strange = other_words(row[stub], ("age", "year", "mother", "sex", "area", *SUBJECTS, *SEXES, *UNITS))
        above = rows[r - 1] if r else []
        if shared or (strange and any(above[c] for c in values if above) and above[stub] not in ("", row[stub])):
            return False
    return is_heading(row, values, stub)


def top_of_heading(rows: Grid, lowest: int, values: list[int], stub: int | None, floor: int) -> int:
    """The first row of a heading that may stand over several rows."""
    top = lowest
    for r in range(lowest - 1, max(floor, lowest - 6) - 1, -1):
        filled = [c for c, cell in enumerate(rows[r]) if cell]
        if not filled and top - r == 1:
            continue
        cells = [rows[r][c] for c in values if rows[r][c]]
        if not cells or any(digits(cell) and not is_dated(cell) for cell in cells):
            break
        first = rows[r][filled[0]]
        sentence = len(first.split()) > 5 or means(first, "thousands", "millions", "source_line") or first[-1] == ":"
        if filled[0] not in values:  # A title with commas in it has been split into cells, but not into several years.
            titled = sentence or means(first, *SUBJECTS, "caption") or bool(re.search(YEAR, first))
            titled = titled and not (len(cells) > 1 and all(map(is_dated, cells)) and len(values) > len(cells))
            if (titled and (rows[lowest][filled[0]] or not names_ages(first))) or (top - r > 1 and len(cells) < 2):
                break
        elif len(filled) == 1 and (sentence or top - r > 1):
            break
        top = r
    return top


def heading_labels(rows: Grid, lines: Sequence[int], values: list[int]) -> dict[int, list[str]]:
    """For each row of a heading, its label over each column. A label over several columns is given to them all."""
    levels = {r: [rows[r][c] for c in values] for r in lines if any(rows[r][c] for c in values)}
    for upper, lower in pairwise(list(levels)):
        above, below = levels[upper], levels[lower]
        for c, (start, end) in enumerate(zip(above, below, strict=True)):
            alone = c + 1 == len(values) or above[c + 1] or not below[c + 1][:1].islower()
            goes_on = start[:1].isupper() and end[:1].islower() and not spelled_age(end) and not re.search(r"\d", start)
            if goes_on and alone and not any(means(label, "male") for label in below):
                above[c], below[c] = "\0", f"{start} {end}"  # One label, broken over two rows.
    edges: set[int] = set()
    for upper, lower in pairwise(list(levels)):
        levels[upper] = _spread(levels[upper], levels[lower], edges)
        edges |= {c for c, (one, other) in enumerate(pairwise(levels[upper]), 1) if one != other}
    levels = {r: [label.strip("\0") for label in labels] for r, labels in levels.items()}
    return {r: labels for r, labels in levels.items() if any(labels)}


def _spread(labels: list[str], below: list[str], edges: set[int]) -> list[str]:
    """Where the row below repeats itself, a label belongs to its repeat, even when it is centred over it."""
    for size in range(2, len(labels) // 2 + 1):
        if len(labels) % size == 0 and all(below[:size]) and below == below[:size] * (len(labels) // size):
            groups = [set(labels[start : start + size]) - {""} for start in range(0, len(labels), size)]
            if all(len(group) == 1 for group in groups):
                return [label for group in groups for label in [*group] * size]
    spread = list(labels)
    for c in range(1, len(labels)):
        if not spread[c] and c not in edges:
            spread[c] = spread[c - 1]
    return spread


def heading_names(rows: Grid, levels: dict[int, list[str]], stubs: list[int], taken: list[str]) -> dict[int, str]:
    """A name for each row of a heading, by which `where` can choose from it."""
    names: dict[int, str] = {}
    order = list(levels)
    for place, r in reversed(list(enumerate(order))):
        beside = next((rows[r][c] for c in reversed(stubs) if rows[r][c]), "")
        above = set(levels[order[place - 1]]) - {""} if place else set()
        name = "heading" if names else "column"
        if len(above) == 1 and means(min(above), "sex", "status", "area", "breakdown", "year", "country", "father"):
            name = min(above)
        elif names and means(beside, "sex", "status", "area", "breakdown", "year", "country"):
            name = beside
        names[r] = unique(name, [*taken, *names.values()])
    return names


def column_names(sheet: Sheet, lines: Sequence[int], columns: list[int]) -> dict[int, str]:
    names: dict[int, str] = {}
    for c in columns:
        name = next((sheet.rows[r][c] for r in reversed(lines) if sheet.rows[r][c]), f"column {xl_col_to_name(c)}")
        names[c] = unique(sheet.said.heading_of(c) or name, list(names.values()))
    return names


def corner_titles(cells: list[str]) -> list[str]:
    """The cells above the side labels that speak of the whole table: "Males", or "Age (thousands)"."""
    bare = [cell for cell in cells if not other_words(re.sub(YEAR, "", cell), SEXES + SUBJECTS + STATUSES)]
    about_all = [cell for cell in bare if means(cell, *SEXES, *SUBJECTS)]
    return [cell for cell in cells if cell in about_all or means(cell, "thousands", "millions")]


def unique(name: str, taken: list[str]) -> str:
    used = {*taken, "sheet", "table", "block"}
    return next(text for n in range(1, len(used) + 2) if (text := name if n == 1 else f"{name} {n}") not in used)


def filled_down(
    rows: Grid, body: list[int], columns: list[int], first_value: int, ages: int | None = None
) -> dict[int, tuple[str, ...]]:
    """The labels of each row. A label that is given only on a block's first row is given to the whole block."""
    once = [
        c < first_value and not any(rows[a][c] and rows[a][c] == rows[b][c] for a, b in pairwise(body)) for c in columns
    ]
    labels, last = {}, ("",) * len(columns)
    for r in body:
        row = [rows[r][c] for c in columns]
        for place in range(len(row)) if "" in row else ():
            if not row[place] and once[place] and all(row[left] in ("", last[left]) for left in range(place)):
                row[place] = last[place]
        labels[r] = last = tuple(row)
    # Labels that differ only in capitals, accents or a full stop are one label, unless each has figures of its own.
    first: dict[str, str] = {}
    texts = dict.fromkeys(chain.from_iterable(labels.values()))
    one = {text: first.setdefault(fold(text).rstrip(".") or text, text) for text in texts}
    joined = {r: tuple(map(one.get, row, row)) for r, row in labels.items()} if len(first) < len(one) else labels
    before, after = (
        {(row, "" if ages is None else rows[r][ages]) for r, row in way.items()} for way in (labels, joined)
    )
    return joined if len(after) == len(before) else labels


class Sections:
    """Headings between the rows, such as Urban and then Males. A new heading closes those that are inside it."""

    def __init__(self) -> None:
        self._open: dict[str, str] = {}

    def enter(self, text: str) -> None:
        kinds = {"sex": SEXES, "status": STATUSES, "measure": SUBJECTS + UNITS, "type": ("urban_rural",)}
        kind = next((kind for kind, words in kinds.items() if means(text, *words)), "")
        outer = self._open.get("section", "")
        if kind == "type" and means(outer, "total", "urban_rural"):
            kind = ""
        name = f"section {'year' if re.search(YEAR, fold(text)) else kind}".strip()
        if name in self._open:
            names = list(self._open)
            self._open.update(dict.fromkeys(names[names.index(name) :], ""))
        self._open[name] = text

    @property
    def labels(self) -> dict[str, str]:
        return dict(self._open)


def line_of(row: list[str]) -> str:
    return " ".join(cell for cell in row if cell)
