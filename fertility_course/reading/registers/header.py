"""Finding the row that names a register's columns."""

import re
from collections import Counter
from collections.abc import Sequence

from fertility_course.model import Refusal, fold
from fertility_course.reading.registers.dates import looks_like_date

HEADER_WITHIN = 50  # Rows from the top.
MOST_COLUMNS = 5000
FIGURES = re.compile(r"^\d+$|\d{7}|\d+[-/.]\d+[-/.]\d+")  # A heading does not have these.


def plain(heading: str) -> str:
    """The form in which headings are compared: without letter case, accents or spaces."""
    return fold(heading).replace(" ", "")


def names_in(row: Sequence[str], named: Sequence[str]) -> int:
    """How many of the named columns this row would give, if it were the header."""
    cells = {plain(cell[:200]) for cell in row} - {""}
    return len(cells & {plain(name) for name in named}) if len(cells) > 1 else 0


def find_header(top: list[list[str]], named: Sequence[str]) -> int | None:
    """The row that holds the names of the columns, below any titles. A record is never taken for it."""
    filled = [[cell.strip() for cell in row if cell.strip()] for row in top[:HEADER_WITHIN]]
    matches = [names_in(row, named) for row in filled]
    if any(matches):
        first = matches.index(max(matches))
        # A name that is merged over two rows stands in both, and the lower row has the other names.
        return first + (matches[first + 1 : first + 2] == [matches[first]])
    most = max(map(len, filled), default=0)
    above = []
    for number, row in enumerate(filled):
        if len(row) > most / 2:
            if any(FIGURES.search(cell) or looks_like_date(cell) for cell in row):
                break
            above.append(number)
    return max(above, key=lambda number: len(filled[number]), default=None)


def column_names(header: Sequence[str], width: int) -> list[str]:
    """One different name for each column. A column without a name of its own is named by its place."""
    if width > MOST_COLUMNS:
        raise Refusal("too_many_columns", most=MOST_COLUMNS)
    names = [" ".join(name.replace("\ufeff", "").split()) for name in header] + [""] * (width - len(header))
    times = Counter(names)
    return [
        f"column {place}" if not name else name if times[name] == 1 else f"{name} (column {place})"
        for place, name in enumerate(names, 1)
    ]
