"""Opening a register: CSV, a workbook, a program's file or a DataFrame, or several of them as one."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, TypeAlias

import pandas as pd

from fertility_course.model import Note, Question, Refusal, say
from fertility_course.reading.files import EVERY, MB, RECORD_KINDS, File, Source, is_several, members_of, open_source
from fertility_course.reading.registers.csv_file import CsvFile
from fertility_course.reading.registers.dates import looks_like_date
from fertility_course.reading.registers.header import HEADER_WITHIN, column_names, find_header, names_in
from fertility_course.reading.registers.joining import joined
from fertility_course.reading.registers.programs import program_rows
from fertility_course.reading.registers.rows import Register, cell_text, table_rows
from fertility_course.reading.text import encoding_of
from fertility_course.reading.web_pages import page_rows
from fertility_course.reading.workbooks import Workbook

LIMIT = 20_000 * MB
WORKBOOK_LIMIT = 150 * MB  # A workbook or a web page cannot be streamed.
WORKBOOK_CELLS = 15_000_000

Records: TypeAlias = Source | pd.DataFrame | Sequence[Source | pd.DataFrame]
Cells = list[list[Any]]
Merged = list[tuple[tuple[int, int], tuple[int, int]]]


def open_register(
    source: Records, named: Sequence[str], sheet: str | None, member: str | None, encoding: str | None
) -> Register:
    """`named` are the columns that the user asked for. They help to find the sheet and its header row."""
    sources: Any = source if is_several(source) else [source]
    parts = [rows for one in sources for rows in _opened(one, named, sheet, member, encoding)]
    if not parts:
        raise Refusal("no_file_given")
    for rows in parts:
        if not any(rows.sample.values()):
            raise Refusal("no_records", file=rows.name)
        if len(rows.sample) == 1:
            raise Refusal("one_column", file=rows.name)
    return joined(parts)


def _opened(
    source: Any, named: Sequence[str], sheet: str | None, member: str | None, encoding: str | None
) -> Iterator[Register]:
    if isinstance(source, pd.DataFrame):
        table = source.set_axis(column_names(list(map(str, source.columns)), source.shape[1]), axis=1)
        yield table_rows(say("unnamed_table"), table.set_axis(pd.RangeIndex(1, len(table) + 1)))
        return
    for one in members_of(source, member):
        file = open_source(source, limit=LIMIT, member=one)
        if file.kind in RECORD_KINDS:
            yield program_rows(file, encoding)
        elif file.kind == "text":
            yield CsvFile(file, named, encoding).register()
        elif (file := open_source(source, limit=WORKBOOK_LIMIT, member=one)).kind == "workbook":
            yield from _sheets(file, named, sheet)
        else:
            yield _records(file.name, page_rows(file, encoding_of(file, encoding), WORKBOOK_CELLS), [], named)


def _sheets(file: File, named: Sequence[str], sheet: str | None) -> Iterator[Register]:
    """A sheet of notes or codes may name the columns too, but it has no dates of birth."""
    book = Workbook(file, WORKBOOK_CELLS, advice=Note("delete_stray_cells"))
    sheets = {name: cells for name in book.sheet_names(None if sheet == EVERY else sheet) if (cells := book.rows(name))}
    if not sheets:
        raise Refusal("no_records", file=file.name)
    tops = {name: _top(cells) for name, cells in sheets.items()}
    dated = [name for name, top in tops.items() if 2 * sum(any(map(looks_like_date, row)) for row in top) >= len(top)]
    matches = {name: max((names_in(row, named) for row in top), default=0) for name, top in tops.items()}
    best = [name for name in sheets if matches[name] == max(matches.values())]
    best = [name for name in dated if name in best or matches[name] > 1] or best
    if len(best) > 1 and sheet != EVERY:
        choices: dict[Any, Any] = {**{name: {"sheet": name} for name in best}, Note("all_as_one"): {"sheet": EVERY}}
        raise Question(Note("which_sheet", file=file.name), choices)
    for name in best:
        yield _records(say("file_and_sheet", file=file.name, sheet=name), sheets.pop(name), book.merged(name), named)


def _records(name: str, cells: Cells, merged: Merged, named: Sequence[str]) -> Register:
    """A cell that is merged down belongs to each of its rows. One that is merged across names the columns below it."""
    table = pd.DataFrame(cells, dtype=object, index=pd.RangeIndex(1, len(cells) + 1)).fillna("")
    grid = table.to_numpy(copy=True)
    groups: dict[tuple[int, int], str] = {}
    for (top, left), (bottom, right) in merged:
        if top < len(grid) and left < grid.shape[1]:
            grid[top : bottom + 1, left] = grid[top, left]
            groups |= {(bottom + 2, c): cell_text(grid[top, left]) for c in range(left, right + 1) if right > left}
    table = pd.DataFrame(grid, table.index, dtype=object)
    filled = table != ""
    table = table.loc[filled.any(axis=1), filled.any().idxmax() :]
    top_rows = _top(table.head(HEADER_WITHIN).to_numpy().tolist())
    if (header := find_header(top_rows, named)) is None:
        return table_rows(name, table.set_axis(column_names([], table.shape[1]), axis=1))
    own, over = top_rows[header], [groups.get((table.index[header], c), "") for c in table.columns]
    names = [f"{group} {one}" if own.count(one) > 1 else one for group, one in zip(over, own, strict=True)]
    return table_rows(name, table.set_axis(column_names(names, len(names)), axis=1).iloc[header + 1 :])


def _top(rows: Cells) -> list[list[str]]:
    """The first rows that hold anything, as text."""
    filled = (row for row in rows if any(cell != "" for cell in row))
    return [[cell_text(cell) for cell in row] for row in islice(filled, HEADER_WITHIN)]
