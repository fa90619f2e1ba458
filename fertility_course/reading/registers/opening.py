"""Opening a register: CSV, a workbook, a Stata file or a DataFrame."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import pandas as pd

from fertility_course.model import Note, Refusal
from fertility_course.model.wording import say
from fertility_course.reading.files import MB, File, Source, open_source, refusing_damage
from fertility_course.reading.registers.csv_file import CsvFile
from fertility_course.reading.registers.rows import (
    CHUNK_CELLS,
    HEADER_WITHIN,
    SAMPLE_ROWS,
    Chunk,
    Register,
    cell_text,
    chunk_of,
    column_names,
    find_header,
    frame_rows,
    names_in,
    sample_of,
    table_rows,
)
from fertility_course.reading.workbooks import Workbook, ask_for_sheet

LIMIT = 20_000 * MB
WORKBOOK_LIMIT = 150 * MB  # A workbook cannot be streamed.
WORKBOOK_CELLS = 15_000_000


def open_register(
    source: Source | pd.DataFrame, named: Sequence[str], sheet: str | None, member: str | None, encoding: str | None
) -> Register:
    """`named` are the columns that the user asked for. They help to find the sheet and its header row."""
    if isinstance(source, pd.DataFrame):
        rows = frame_rows(source)
    else:
        file = open_source(source, limit=LIMIT, member=member)
        if file.kind == "workbook":
            rows = _workbook_rows(open_source(source, limit=WORKBOOK_LIMIT, member=member), named, sheet)
        else:
            rows = _stata_rows(file) if file.kind == "stata" else CsvFile(file, named, encoding).register()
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
    return table_rows(
        say("file_and_sheet", file=file.name, sheet=best[0]), table if header is None else table.iloc[header + 1 :]
    )


def _top(rows: list[list[Any]]) -> list[list[str]]:
    """The first rows that hold anything, as text."""
    return [[cell_text(cell) for cell in row] for row in islice(filter(any, rows), HEADER_WITHIN)]


def _stata_rows(file: File) -> Register:
    def tables(columns: list[str] | None, size: int, labels: bool) -> Iterator[tuple[pd.DataFrame, float]]:
        with file.open() as stream, pd.read_stata(stream, iterator=True, convert_categoricals=labels) as reader:
            while True:
                with refusing_damage(file.name), warnings.catch_warnings():
                    warnings.simplefilter("ignore")  # About labels that differ between chunks, and old encodings.
                    try:
                        table = reader.read(size, columns=columns)
                    except StopIteration:
                        return
                if table.empty:
                    return
                yield table.set_axis(table.index + 1), stream.tell() / file.size

    labels = True
    try:
        top = next(tables(None, SAMPLE_ROWS, labels), None)
    except Refusal:  # Stata allows two codes to share a label, and pandas does not. The codes are still right.
        labels = False
        top = next(tables(None, SAMPLE_ROWS, labels), None)
    sample = sample_of(top[0]) if top else {}

    def chunks(columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        for table, done in tables(list({*columns, *ids}), max(1, CHUNK_CELLS // len(sample)), labels):
            yield chunk_of(table, columns, ids, done)

    return Register(file.name, sample, chunks, large=file.size > 30 * MB)
