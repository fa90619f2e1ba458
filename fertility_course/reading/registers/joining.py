"""Several files become one register, and the columns for a day, a month and a year become one date."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from fertility_course.model import Refusal, is_blank
from fertility_course.model.vocabulary import month_number
from fertility_course.reading.registers.dates import full_year
from fertility_course.reading.registers.header import plain
from fertility_course.reading.registers.rows import Chunk, Coded, Register


def joined(parts: list[Register]) -> Register:
    """Their columns are matched by name, and keep the first file's spelling."""
    if len(parts) == 1:
        return parts[0]
    spellings: dict[str, str] = {}
    own = [{spellings.setdefault(plain(name), name): name for name in part.sample} for part in parts]
    sample: dict[str, list[str]] = {name: [] for name in spellings.values()}
    for place, (part, names) in enumerate(zip(parts, own, strict=True)):
        if twin := next((one for one in parts[:place] if one.sample == part.sample), None):
            raise Refusal("same_records", file=part.name, other=twin.name)
        for name, cells in sample.items():
            cells += part.sample[names[name]] if name in names else [""] * max(map(len, part.sample.values()))

    def chunks(columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        for place, (part, names) in enumerate(zip(parts, own, strict=True)):
            for chunk in part.chunks([names[one] for one in columns if one in names], [names[one] for one in ids]):
                empty = Coded([""], np.zeros(len(chunk.numbers), dtype=int))
                found = {name: chunk.columns[names[name]] if name in names else empty for name in columns}
                yield replace(chunk, columns=found, done=(place + chunk.done) / len(parts), file=part.name)

    lacking = {name: part.name for part, names in zip(parts, own, strict=True) for name in sample if name not in names}
    encodings = ", ".join(dict.fromkeys(part.encoding for part in parts if part.encoding))
    name, large = ", ".join(part.name for part in parts), any(part.large for part in parts)
    return Register(name, sample, chunks, large, encodings or None, lacking)


def with_date(rows: Register, name: str, parts: Sequence[str]) -> Register:
    """With one more column. `parts` are the columns of its year, its month and perhaps its day."""

    def chunks(columns: Sequence[str], ids: Sequence[str]) -> Iterator[Chunk]:
        wanted = list(dict.fromkeys([*(one for one in columns if one != name), *parts]))
        for chunk in rows.chunks(wanted, [one for one in ids if one != name]):
            codes, found = pd.MultiIndex.from_arrays([chunk.columns[part].codes for part in parts]).factorize()
            texts = [
                _date(*(chunk.columns[part].values[at] for part, at in zip(parts, key, strict=True))) for key in found
            ]
            chunk.columns[name] = Coded(texts, codes)
            if name in ids:
                chunk.ids.insert(ids.index(name), chunk.columns[name].as_bytes())
            yield chunk

    lacking = {name: rows.lacking[min(absent)]} if (absent := rows.lacking.keys() & parts) else {}
    dates = list(map(_date, *(rows.sample[part] for part in parts)))
    return replace(rows, sample=rows.sample | {name: dates}, chunks=chunks, lacking=rows.lacking | lacking)


def _date(year: str, month: str, day: str = "") -> str:
    """A birth whose day or month is not known still has its year.

    >>> _date("2021", "March", "5"), _date("2021", "3", "99"), _date("2021", "", "5")
    ('2021-03-05', '2021-03', '2021')
    """
    numbers = [year.removesuffix(".0"), str(month_number(month) or month).removesuffix(".0"), day.removesuffix(".0")]
    known = [not is_blank(one) and one.lstrip("0") not in ("", "98", "99", "9999") for one in numbers[1:]]
    stated = numbers[: 1 + known[0] + all(known)]
    if len(year) == 2 and year.isdecimal():
        stated[0] = str(full_year(year))
    return "-".join(one.zfill(2) for one in stated) if year else ""
