"""A register as a stream of rows, whatever kind of file holds it. Only the columns that are needed are kept."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from hashlib import sha256
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from fertility_course.model import Note

SAMPLE_ROWS = 2000
CHUNK_CELLS = 2_000_000


class Coded(NamedTuple):
    """A column as its different values, and for each row the place of its value among them."""

    values: list[str]
    codes: np.ndarray

    def rows(self) -> list[int]:
        """How many rows hold each value."""
        return list(np.bincount(self.codes, minlength=len(self.values)).tolist())

    def each(self, read: Callable[[str], Any]) -> np.ndarray:
        """Read each different value once, and give every row its result."""
        return np.array([read(value) for value in self.values], dtype=np.int32)[self.codes]

    def as_bytes(self) -> np.ndarray:
        """An array is as wide as its longest value, so a very long value is replaced by its hash."""
        values = [value.encode(errors="replace") for value in self.values]
        return np.array([one if len(one) < 100 else sha256(one).digest() for one in values], dtype="S")[self.codes]


@dataclass
class Chunk:
    """Some rows. `numbers` are their row numbers in the file, and `done` is the share of the file read so far.

    A row is `too_long` if it has a value beyond the headings, and `uneven` if it has only empty cells there.
    `file` is given if the register has several.
    """

    columns: dict[str, Coded]
    ids: list[np.ndarray]
    numbers: np.ndarray
    too_long: np.ndarray
    uneven: np.ndarray
    done: float
    file: str = ""

    def named(self, places: np.ndarray) -> list[object]:
        """Some of these rows, as a message names them."""
        rows = self.numbers[places].tolist()
        return [Note("row_in_file", row=row, file=self.file) for row in rows] if self.file else list(rows)


@dataclass
class Register:
    """An open register. `chunks(columns, id_columns)` starts again from the top each time, and skips empty rows."""

    name: str
    sample: dict[str, list[str]]  # The first rows, by column.
    chunks: Callable[[Sequence[str], Sequence[str]], Iterator[Chunk]]
    large: bool
    encoding: str | None = None
    lacking: dict[str, str] = field(default_factory=dict)  # For a column that one of several files lacks, that file.


def cell_text(cell: Any) -> str:
    """A typed cell as a CSV file would hold it."""
    if isinstance(cell, date):
        return f"{cell.year:04d}-{cell.month:02d}-{cell.day:02d}"
    if isinstance(cell, float | np.floating) and float(cell).is_integer():
        return str(int(cell))
    return str(cell).strip()


def coded(column: pd.Series, as_text: Callable[[Any], str] = cell_text) -> Coded:
    codes, values = pd.factorize(column)
    return Coded([*map(as_text, values), ""], np.where(codes < 0, len(values), codes))


def chunk_of(table: pd.DataFrame, columns: Sequence[str], ids: Sequence[str], done: float) -> Chunk:
    """Typed cells, from a workbook, a program's file or a DataFrame. The index holds the row numbers."""
    return Chunk(
        columns={name: coded(table[name]) for name in columns},
        ids=[coded(table[name]).as_bytes() for name in ids],
        numbers=table.index.to_numpy(),
        too_long=np.zeros(len(table), dtype=bool),
        uneven=np.zeros(len(table), dtype=bool),
        done=done,
    )


def sample_of(table: pd.DataFrame) -> dict[str, list[str]]:
    columns = {name: coded(column) for name, column in table.head(SAMPLE_ROWS).items()}
    return {name: [column.values[code] for code in column.codes] for name, column in columns.items()}


def table_rows(name: str, table: pd.DataFrame) -> Register:
    """A register that is already in memory, with its row numbers as the index."""

    def chunks(columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        step = CHUNK_CELLS // 10
        for start in range(0, len(table), step):
            yield chunk_of(table.iloc[start : start + step], columns, ids, min(1, (start + step) / len(table)))

    return Register(name, sample_of(table), chunks, large=len(table) > 500_000)
