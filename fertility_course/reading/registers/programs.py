"""Streaming a register from the file of a program: Stata, SPSS or dBase."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from itertools import count, islice
from typing import Any

import pandas as pd

from fertility_course.reading.files import MB, File, open_source, refusing_damage
from fertility_course.reading.registers.rows import (
    CHUNK_CELLS,
    SAMPLE_ROWS,
    Chunk,
    Register,
    cell_text,
    chunk_of,
    sample_of,
)
from fertility_course.reading.text import encoding_of

STATA_DAY_0, SPSS_DAY_0 = date(1960, 1, 1), date(1582, 10, 14)
# How each format of a date counts. A month or a quarter is not a day, so it gives none.
DATES: dict[str, Callable[[float], object]] = {
    r"%-?t?d": lambda days: STATA_DAY_0 + timedelta(days),
    r"%-?t[cC]": lambda ms: STATA_DAY_0 + timedelta(milliseconds=ms),
    r"%-?tm": lambda months: f"{1960 + months // 12:.0f}-{months % 12 + 1:02.0f}",
    r"%-?tw": lambda weeks: 1960 + weeks // 52,
    r"%-?tq": lambda quarters: 1960 + quarters // 4,
    r"%-?th": lambda halves: 1960 + halves // 2,
    r"[AEJS]?DATE|YMDHMS": lambda seconds: SPSS_DAY_0 + timedelta(seconds=seconds),
    r"MOYR": lambda seconds: f"{SPSS_DAY_0 + timedelta(seconds=seconds):%Y-%m}",
    r"QYR|WKYR": lambda seconds: (SPSS_DAY_0 + timedelta(seconds=seconds)).year,
}
Tables = Iterator[tuple[pd.DataFrame, float]]  # Each with the share of the file that has been read.


def program_rows(file: File, encoding: str | None) -> Register:
    if file.kind == "dbase":  # It has no record of its encoding, and its heading is not text.
        start = file.read(MB)
        words = start[int.from_bytes(start[8:10], "little") :].replace(b"\0", b" ")
        encoding = encoding_of(open_source((file.name, b"text " + words), limit=2 * MB), encoding)
    elif encoding:
        encoding_of(file, encoding)
    tables = partial(_dbase if file.kind == "dbase" else _statistical, file, encoding)
    sample = next((sample_of(table) for table, _ in tables(None, SAMPLE_ROWS)), {})

    def chunks(columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        wanted = [name for name in sample if name in (*columns, *ids)]
        for table, done in tables(wanted, max(1, CHUNK_CELLS // len(wanted))):
            yield chunk_of(table, columns, ids, done)

    return Register(file.name, sample, chunks, file.size > 30 * MB, encoding)


def _statistical(file: File, encoding: str | None, columns: list[str] | None, size: int) -> Tables:
    import pyreadstat  # Slow to load, and seldom needed.

    read: Any = pyreadstat.read_dta if file.kind == "stata_file" else pyreadstat.read_sav
    options: dict[str, Any] = {"usecols": columns, "user_missing": file.kind == "spss"}
    options |= {"encoding": encoding, "disable_datetime_conversion": True}
    for start in count(0, size):
        with file.open() as stream, refusing_damage(file.name):
            table, about = read(stream, row_offset=start, row_limit=size, **options)
            done = stream.tell() / file.size
        for name in table:
            labels, form = about.variable_value_labels.get(name, {}), about.original_variable_types.get(name) or ""
            as_date = next((way for start_of, way in DATES.items() if re.match(start_of, form)), None)
            if labels or as_date:
                texts = {value: _text(value, labels, as_date) for value in table[name].dropna().unique()}
                table[name] = table[name].map(texts)
        if len(table):
            yield table.set_axis(pd.RangeIndex(start + 1, start + len(table) + 1)), done
        if len(table) < size:
            return


def _text(value: Any, labels: dict[Any, str], as_date: Callable[[float], object] | None) -> str:
    try:
        return cell_text(labels[value] if value in labels else as_date(float(value)) if as_date else value)
    except (OverflowError, ValueError):
        return "impossible"


def _dbase(file: File, encoding: str | None, columns: list[str] | None, size: int) -> Tables:
    import shapefile

    with file.open() as stream:
        with refusing_damage(file.name):
            reader = shapefile.Reader(dbf=stream, encoding=encoding, encodingErrors="replace")
            names = columns or [field[0] for field in reader.fields[1:]]
            records = reader.iterRecords(fields=columns)
        while True:
            with refusing_damage(file.name):
                some = list(islice(records, size))
                table = pd.DataFrame(map(list, some), [record.oid + 1 for record in some], names, dtype=object)
            if not some:
                return
            yield table, stream.tell() / file.size
