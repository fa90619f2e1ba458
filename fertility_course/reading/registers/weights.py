"""Rows that stand for more than one birth: those of a table of counts, or of a sample."""

import re
from collections.abc import Collection
from itertools import pairwise
from statistics import median

import numpy as np

from fertility_course.model import Answer, Note, Question, Refusal, means, other_words
from fertility_course.reading.numbers import decimal_evidence, digits, is_nil, read_decimal, read_number
from fertility_course.reading.registers.columns import ID_HEADING, words
from fertility_course.reading.registers.dates import read_date
from fertility_course.reading.registers.rows import Chunk, Register

SAMPLE_WEIGHT = (
    r"\b(v005|[a-z]*wgt|[phw]m?weight|(per|hh)wt|fexp|expan\w*|ponder\w*|factor|(sampl\w*|survey) ?w(eigh)?t)\b"
)
BABY_WEIGHTS = ((2.2, 4), (5, 9), (2200, 4000))  # The usual, in kilograms, pounds and grams.
MOST_COLUMNS = 15  # With more, the records of a register all differ too.


def names_counts(heading: str) -> bool:
    """ "No." and "Number" are left out, because they mostly number the records."""
    telling = means(heading, "births", "total") or re.search(
        r"count|freq|frec|cases|casos|effectif|cant", words(heading)
    )
    return bool(telling) and not other_words(words(heading), ("births", "live", "total", "count"))


def ask_about_weights(rows: Register, birth_date: str, used: Collection[str], has_id: bool) -> None:
    """Stop if a column may say how many births each row stands for."""
    numbers = {
        name: [read_decimal(cell) or 0 for cell in cells]
        for name, cells in rows.sample.items()
        if name not in used and not ID_HEADING.fullmatch(words(name))
        if sum(digits(cell) is not None for cell in cells) > len(cells) / 2
    }
    numbers = {name: values for name, values in numbers.items() if set(values) != {1} and not _is_serial(values)}
    tabled = not has_id and not any(read_date(cell, "dmy").day > 1 for cell in rows.sample[birth_date][:100])
    likely = [name for name, values in numbers.items() if _is_weight(name, values) or names_counts(name)]
    if not likely and tabled and len(rows.sample[birth_date]) > 6 and len(rows.sample) <= MOST_COLUMNS:
        # Births share their year, age and labels with many others. The rows of a table never do.
        varied = [
            name
            for name, cells in rows.sample.items()
            if name not in used and len(set(cells)) > min(50, len(cells) / 3)
        ]
        figures = [name for name in varied if name in numbers] or list(numbers)[-1:]
        keys = list(zip(*(cells for name, cells in rows.sample.items() if name not in figures), strict=True))
        numbered = any(
            len(set(cells)) == len(cells) for name, cells in rows.sample.items() if name not in (*figures, *used)
        )
        likely = figures if len(set(keys)) == len(keys) and not numbered else []
    if likely:
        choices: dict[Note, Answer] = {Note("weighted_by", column=name): {"weight": name} for name in likely}
        raise Question(Note("which_weight", columns=likely), choices | {Note("one_each"): {"one_each": True}})


def _is_serial(values: list[float]) -> bool:
    return len(values) > 2 and all(other - one == 1 for one, other in pairwise(values))


def _is_weight(heading: str, values: list[float]) -> bool:
    if re.fullmatch(r"weights?|wt|w|poids|peso", words(heading)):
        return not any(low <= median(list(filter(None, values)) or [low]) <= high for low, high in BABY_WEIGHTS)
    return bool(re.search(SAMPLE_WEIGHT, words(heading)))


def weights_of(chunk: Chunk, name: str, counted: np.ndarray) -> np.ndarray:
    """For each row, its number of births."""
    column = chunk.columns[name]
    proved, doubtful = decimal_evidence(column.values)
    if doubtful and len(proved) != 1:
        raise Refusal("weight_two_readings", column=name)
    values = [0 if is_nil(text) else read_number(text, min(proved, default=".")) for text in column.values]
    weights = np.array(values, dtype=float)[column.codes]
    if len(wrong := np.flatnonzero(counted & ~(weights >= 0))):
        raise Refusal("bad_weight", column=name, row=chunk.named(wrong[:1])[0])
    return weights
