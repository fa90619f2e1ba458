"""Opening a register: CSV, a workbook, a Stata file or a DataFrame."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

import pandas as pd

from fertility_course.model import Note, Refusal, say
from fertility_course.reading.files import MB, File, Source, open_source
from fertility_course.reading.registers.csv_file import CsvFile
from fertility_course.reading.registers.header import HEADER_WITHIN, column_names, find_header, names_in
from fertility_course.reading.registers.rows import Register, cell_text, table_rows
from fertility_course.reading.registers.stata import stata_rows
from fertility_course.reading.workbooks import Workbook, ask_for_sheet

LIMIT = 20_000 * MB
WORKBOOK_LIMIT = 150 * MB  # A workbook cannot be streamed.
WORKBOOK_CELLS = 15_000_000


def open_register(
    source: Source | pd.DataFrame, named: Sequence[str], sheet: str | None, member: str | None, encoding: str | None
) -> Register:
    """`named` are the columns that the user asked for. They help to find the sheet and its header row."""
    if isinstance(source, pd.DataFrame):
        table = source.set_axis(column_names(list(map(str, source.columns)), source.shape[1]), axis=1)
        rows = table_rows(say("unnamed_table"), table.set_axis(pd.RangeIndex(1, len(table) + 1)))
    else:
        file = open_source(source, limit=LIMIT, member=member)
        if file.kind == "workbook":
            rows = _workbook_rows(open_source(source, limit=WORKBOOK_LIMIT, member=member), named, sheet)
        else:
            rows = stata_rows(file) if file.kind == "stata_file" else CsvFile(file, named, encoding).register()
    if not any(rows.sample.values()):
        raise Refusal("no_records", file=rows.name)
    if len(rows.sample) == 1:
        raise Refusal("one_column", file=rows.name)
    return rows


def _workbook_rows(file: File, named: Sequence[str], sheet: str | None) -> Register:
    book = Workbook(file, WORKBOOK_CELLS, advice=Note("delete_stray_cells"))
    best: list[str] = []
    rows, most = [], -1
    for name in book.sheet_names(sheet):
        cells = book.rows(name)
        matches = max((names_in(row, named) for row in _top(cells)), default=-1)
        if matches > most:
            best, rows, most = [name], cells, matches
        elif cells and matches == most:
            best.append(name)
    if len(best) > 1:
        raise ask_for_sheet(Note("which_sheet", file=file.name), best)
    if not best:
        raise Refusal("no_records", file=file.name)
    table = pd.DataFrame(rows, dtype=object, index=pd.RangeIndex(1, len(rows) + 1))
    filled = table != ""
    table = table.loc[filled.any(axis=1), filled.any().idxmax() :]
    top = _top(table.head(HEADER_WITHIN).to_numpy().tolist())
    header = find_header(top, named)
    table.columns = column_names([] if header is None else top[header], table.shape[1])
    records = table if header is None else table.iloc[header + 1 :]
    return table_rows(say("file_and_sheet", file=file.name, sheet=best[0]), records)


def _top(rows: list[list[Any]]) -> list[list[str]]:
    """The first rows that hold anything, as text."""
    return [[cell_text(cell) for cell in row] for row in islice(filter(any, rows), HEADER_WITHIN)]
