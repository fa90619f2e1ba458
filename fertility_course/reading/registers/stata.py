"""Streaming a register from a Stata file."""

import warnings
from collections.abc import Iterator, Sequence

import pandas as pd

from fertility_course.model import Refusal
from fertility_course.reading.files import MB, File, refusing_damage
from fertility_course.reading.registers.rows import CHUNK_CELLS, SAMPLE_ROWS, Chunk, Register, chunk_of, sample_of


def stata_rows(file: File) -> Register:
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
