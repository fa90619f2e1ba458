"""Where the user says that things are on a sheet. What is said is never guessed."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from fertility_course.model import Refusal, fold

FIGURES, IGNORE = "figures", "ignore"
# What a column of labels can be said to mean, with the heading that it then gets.
HEADINGS = {
    "year": "year",
    "residence": "area of residence",
    "birthplace": "area of birth",
    "sex": "sex",
    "status": "marital status",
    "group": "breakdown",
}
MEANINGS = (FIGURES, *HEADINGS, IGNORE)


class Pointing(NamedTuple):
    """Rows and columns are counted from 0. `figures` are columns, and `meanings` are those of other columns."""

    heading: range | None = None
    age_column: int | None = None
    age_row: int | None = None
    rows: range | None = None
    figures: tuple[int, ...] = ()
    meanings: Mapping[int, str] = {}

    @property
    def has_ages(self) -> bool:
        return self.age_column is not None or self.age_row is not None

    def is_label(self, column: int) -> bool:
        return self.meanings.get(column) in HEADINGS

    def heading_of(self, column: int) -> str | None:
        return HEADINGS.get(self.meanings.get(column, ""))

    def values(self, found: list[int]) -> list[int]:
        """The columns to read, out of those that were `found` to hold figures."""
        return [column for column in self.figures or found if column not in self.meanings]


def pointing(rows: list[list[str]], heading_rows: Any, ages_in: Any, figures: Any, columns: Any) -> Pointing:
    """The arguments of `read_table`, for a sheet with these rows.

    >>> pointing([["", "", ""]] * 9, "1:2", "A", "B3:C9", {"B": "ignore"})[:5]
    (range(0, 2), 0, None, range(2, 9), (1, 2))
    """
    if not isinstance(columns, Mapping | None):
        raise Refusal("bad_columns")
    meanings = {_column(rows, str(name)): str(meaning).lower() for name, meaning in (columns or {}).items()}
    if unknown := set(meanings.values()) - set(MEANINGS):
        raise Refusal("bad_meaning", meaning=min(unknown), choices=MEANINGS)
    heading = range(0) if str(heading_rows).lower() == "none" and heading_rows else _place(rows, heading_rows)[0]
    age_rows, age_columns = _place(rows, ages_in)
    if age_rows and age_columns:  # Cells, such as A5:A11.
        age_rows, age_columns = (None, age_columns) if len(age_columns) == 1 else (age_rows, None)
    if len(age_rows or age_columns or "A") > 1 or (heading is None) != (heading_rows is None):
        raise Refusal("bad_place", place=heading_rows if heading is None and heading_rows else ages_in)
    lines, chosen = _place(rows, figures)
    chosen_columns = {*(chosen or ()), *(column for column, meaning in meanings.items() if meaning == FIGURES)}
    said = Pointing(
        heading,
        age_columns[0] if age_columns else None,
        age_rows[0] if age_rows else None,
        lines,
        tuple(sorted(chosen_columns - set(age_columns or ()))),
        {column: meaning for column, meaning in meanings.items() if meaning != FIGURES},
    )
    if lines and lines.start < max(heading.stop if heading else 0, age_rows.stop if age_rows else 0):
        raise Refusal("figures_in_heading", row=lines.start + 1)
    if chosen_columns and not said.figures:
        raise Refusal("figures_are_ages")
    return said


def only(rows: list[list[str]], cells: Any) -> list[list[str]]:
    """Empty the cells outside the range. Those inside keep their places, so that messages can name them."""
    down, across = _place(rows, cells) if ":" in str(cells) else (None, None)
    if not (down and across):
        raise Refusal("bad_cells", cells=cells)
    kept = [[cell if r in down and c in across else "" for c, cell in enumerate(row)] for r, row in enumerate(rows)]
    if not any(map(any, kept)):
        raise Refusal("empty_cells", cells=cells, last=_last_cell(rows))
    return kept


def _last_cell(rows: list[list[str]]) -> str:
    return str(xl_rowcol_to_cell(len(rows) - 1, len(rows[0]) - 1))


def _place(rows: list[list[str]], text: Any) -> tuple[range | None, range | None]:
    """The rows and the columns of C5:H20, C:H, 5:20, C or 5."""
    if text is None:
        return None, None
    one = r"([A-Z]{0,3})([1-9]\d{0,6}|)"
    found = re.fullmatch(rf"{one}(?:[:-]{one})?", re.sub(r"[$\s]", "", str(text).upper()))
    letters, numbers = ([end for end in found.group(n, n + 2) if end is not None] if found else [] for n in (1, 2))
    if not any(letters + numbers) or any(any(ends) != all(ends) for ends in (letters, numbers)):
        raise Refusal("bad_place", place=text)
    down, across = [int(end) - 1 for end in numbers if end], [xl_cell_to_rowcol(f"{x}1")[1] for x in letters if x]
    if min(down, default=0) >= len(rows) or min(across, default=0) >= len(rows[0]):
        raise Refusal("empty_cells", cells=text, last=_last_cell(rows))
    return (
        range(min(down), min(max(down) + 1, len(rows))) if down else None,
        range(min(across), min(max(across) + 1, len(rows[0]))) if across else None,
    )


def _column(rows: list[list[str]], name: str) -> int:
    """A column by its letter, or else by its heading."""
    if re.fullmatch("[A-Z]{1,3}", name) and (place := xl_cell_to_rowcol(f"{name}1")[1]) < len(rows[0]):
        return int(place)
    headed = {column for row in rows[:50] for column, cell in enumerate(row) if cell and fold(cell) == fold(name)}
    if len(headed) != 1:
        raise Refusal("no_such_heading", column=name)
    return headed.pop()
