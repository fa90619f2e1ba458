"""Streaming a register from a CSV file, without losing a row to a stray comma or quotation mark."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from statistics import multimode

import numpy as np
import pandas as pd

from fertility_course.model import Refusal
from fertility_course.reading.files import MB, File
from fertility_course.reading.registers.dates import shape
from fertility_course.reading.registers.header import column_names, find_header, names_in
from fertility_course.reading.registers.ids import fingerprints
from fertility_course.reading.registers.rows import CHUNK_CELLS, SAMPLE_ROWS, Chunk, Coded, Register, coded
from fertility_course.reading.text import bare, encoding_of, has_row_names, opened_text, separator_of

WIDEST = 96  # In bytes.
SPARE_CELLS = 2  # They show a row that is too long.
LAST = "\x1f"  # Put in an empty last cell, which pandas would not tell from no cell. To Python it is a space.


class CsvFile:
    def __init__(self, file: File, named: Sequence[str], encoding: str | None) -> None:
        self.file, self.encoding = file, encoding_of(file, encoding)
        with opened_text(file, self.encoding, "replace") as stream:
            start = stream.read(200_000)
        if not (separator := separator_of(start, partial(names_in, named=named))):
            raise Refusal("no_columns", file=file.name)
        self.separator = separator
        top = list(self._records(SAMPLE_ROWS))
        if has_row_names(start.split("\n")[:-1], separator):
            next(filter(None, top)).insert(0, "")
        header = find_header(top, named)
        self.skipped = 0 if header is None else header + 1
        body = [row for row in top[self.skipped :] if any(row)]
        width = max(map(len, top), default=0) if header is None else len(top[header])
        self.names = column_names([] if header is None else top[header], width)
        self.shortest = min(map(len, body[:-1]), default=0)
        self.usual = max([width, *multimode(map(len, body))[:1]])
        self.width = max([width, *map(len, body)]) + SPARE_CELLS
        self._check_rows(self.skipped)
        padded = [row + [""] * (width - len(row)) for row in body]
        self.sample = {name: [bare(row[place]) for row in padded] for place, name in enumerate(self.names)}

    def register(self) -> Register:
        return Register(self.file.name, self.sample, self._chunks, self.file.size > 30 * MB, self.encoding)

    def _records(self, rows: int | None) -> Iterator[list[str]]:
        with opened_text(self.file, self.encoding, "replace") as stream:
            yield from islice(self._reader(stream), rows)

    def _reader(self, stream: io.TextIOWrapper) -> Iterator[list[str]]:
        try:
            lines = iter(lambda: stream.readline(MB), "")
            yield from csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        except csv.Error:
            raise Refusal("endless_row", file=self.file.name) from None

    def _chunks(self, columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        """Bytes of a fixed width are read faster than text. If a cell fills its width, the rest is read as text."""
        longest = {name: max(map(len, map(str.encode, self.sample[name])), default=0) for name in (*columns, *ids)}
        as_bytes, rows = {name: f"S{min(WIDEST, size // 8 * 8 + 24)}" for name, size in longest.items()}, 0
        for types in (as_bytes, dict.fromkeys(longest, "object")):
            for table, done in self._tables(types):
                if types is as_bytes and any(_bytes_at(table[name], -1).any() for name in types):
                    break
                if table.index[0] >= rows:
                    rows += len(table)
                    yield self._chunk(table, columns, ids, done)
            else:
                return

    def _tables(self, wanted: dict[str, str]) -> Iterator[tuple[pd.DataFrame, float]]:
        """Of the other columns, one byte is enough to tell whether a cell is empty."""
        types = dict.fromkeys([*self.names, *range(len(self.names), self.width)], "S1") | wanted
        with opened_text(self.file, self.encoding, "replace") as stream, ThreadPoolExecutor(1) as thread:
            list(islice(self._reader(stream), self.skipped))
            # pandas judges the number of cells by the first line, so that line is an empty row of the full width.
            text, rows = _Watched(stream, self.separator.join(['""'] * self.width) + "\n", self.separator), 0
            try:
                tables = pd.read_csv(
                    text, sep=self.separator, header=None, names=list(types), dtype=types, index_col=False,
                    engine="c", na_filter=False, skip_blank_lines=False, skipinitialspace=True, low_memory=False,
                    chunksize=max(1, CHUNK_CELLS // self.width),
                )  # fmt: skip
                coming = thread.submit(next, tables, None)
                while (table := coming.result()) is not None:
                    coming = thread.submit(next, tables, None)  # Read on while this one is counted.
                    rows += len(table)
                    yield table, min(1, text.letters / self.file.size)
            except pd.errors.ParserError:
                self._check_rows()
                raise Refusal("last_quote_open", file=self.file.name) from None
        if text.lines + (not text.end.endswith("\n")) > rows:
            self._check_rows()
        self._check_end(text.end)

    def _chunk(self, table: pd.DataFrame, columns: Sequence[str], ids: Sequence[str], done: float) -> Chunk:
        texts = {name: _coded(table[name]) for name in table if name in columns or table[name].dtype == object}
        filled = {name: _bytes_at(table[name], 0) > ord(" ") for name in table if name not in texts}
        filled |= {name: column.each(bool) > 0 for name, column in texts.items()}
        kept = np.logical_or.reduce(list(filled.values()))
        rows = slice(None) if kept.all() else kept
        return Chunk(
            columns={name: Coded(column.values, column.codes[rows]) for name, column in texts.items()},
            ids=[
                (texts[name].as_bytes() if name in texts else np.ascontiguousarray(table[name]))[rows] for name in ids
            ],
            numbers=table.index.to_numpy()[rows] + self.skipped,
            too_long=np.logical_or.reduce([filled[place] for place in range(len(self.names), self.width)])[rows],
            uneven=np.logical_or.reduce([_bytes_at(table[n], 0) > 0 for n in range(self.usual, self.width)])[rows],
            done=done,
        )

    def _check_end(self, end: str) -> None:
        *_, before, last = f"\n{end}".split("\n")
        # A last line that starts like the row before it, but is short and has no line end, is not a footnote.
        alike = last and shape(before[:3]).startswith(shape(last[:3])) and re.search(r"\d", last)
        if alike and last.count(self.separator) < self.shortest - 1:
            raise Refusal("last_row_cut", file=self.file.name)

    def _check_rows(self, rows: int | None = None) -> None:
        """An address may run over two lines. But a cell with a whole row's separators has taken in another row."""
        for number, row in enumerate(self._records(rows), 1):
            if any("\n" in cell and cell.count(self.separator) >= len(self.names) - 1 for cell in row):
                raise Refusal("row_quote_open", row=number, file=self.file.name)
            if len(row) > self.width and number > self.skipped:
                raise Refusal("overfull_row", row=number, file=self.file.name)


class _Watched(io.TextIOBase):
    """Passes text on, after a first line. It counts the lines, which are more than the rows if a cell holds a break."""

    def __init__(self, stream: io.TextIOWrapper, first: str, separator: str) -> None:
        self._stream, self._first, self._separator = stream, first, separator
        self.letters, self.lines, self.end = 0, 0, ""

    def read(self, size: int | None = -1) -> str:
        text, self._first = self._first or self._stream.read(size) + self._stream.readline(MB), ""
        self.letters, self.lines = self.letters + len(text), self.lines + text.count("\n")
        self.end = (self.end + text[-20_000:])[-20_000:]
        empty = f"{self._separator}\n"  # Searching backwards for it is twice as fast, and most files have none.
        return text if text.rfind(empty) < 0 else text.replace(empty, f"{self._separator}{LAST}\n")


def _bytes_at(cells: pd.Series, place: int) -> np.ndarray:
    return np.ascontiguousarray(cells).view(np.uint8).reshape(len(cells), -1)[:, place]


def _coded(cells: pd.Series) -> Coded:
    if cells.dtype == object:
        return coded(cells, bare)
    codes, found = pd.factorize(fingerprints(raw := np.ascontiguousarray(cells)))
    example = np.empty(len(found), dtype=int)
    example[codes] = np.arange(len(codes))
    return Coded([bare(value.decode()) for value in raw[example].tolist()], codes)
