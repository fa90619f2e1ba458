"""Matching the columns that the user named to the register's own. A question shows headings, never cells."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from itertools import product
from typing import Any

from fertility_course.model import Note, Question, fold, means
from fertility_course.reading.numbers import read_decimal
from fertility_course.reading.registers.dates import looks_like_date
from fertility_course.reading.registers.header import plain
from fertility_course.reading.registers.joining import with_date
from fertility_course.reading.registers.rows import Register

ID_HEADING = re.compile(
    r"((record|birth|child|registration|reg|certificate|cert|serial|entry|event|unique|row) ?)?(uu)?id"
    r"|(record|registration|reg|certificate|cert|serial|entry) ?(no|nr|num|number)\.?"
    r"|(n[o°]?|numero|id)\.? ?(de |do |d')?(acte|acta|registro|partida|certificado|dn)|identifiant|identificador|folio"
)
DATE_PARTS = {
    "day": r"\b(day|dd|jour|dia)|(day|dd)\b",
    "month": r"\b(month|mm|mois|mes)|(month|mm)\b",
    "year": r"\b(year|yy(yy)?|annee|ani?o)|(year|yy(yy)?)\b",
}


def column(rows: Register, role: str, name: Any, answer: Callable[[str], Any] = str) -> str:
    """The heading that `name` stands for. Letter case, accents and spaces need not match."""
    if name is not None:
        name = " ".join(str(name).split())
        alike = [heading for heading in rows.sample if plain(heading) == plain(name)]
        if name in rows.sample or len(alike) == 1:
            return name if name in rows.sample else alike[0]
    split = split_dates(rows, role) if role.endswith("date") and answer is str else []
    choices = {heading: {role: answer(heading)} for heading in [*split, *likely_first(rows, role, name or "")]}
    raise Question(Note("which_column", holds=role, column=name, file=rows.name, absent=name is not None), choices)


def date_column(rows: Register, role: str, name: Any) -> tuple[Register, str]:
    """One column, or those of a day, a month and a year, which the register then gets as one more column."""
    parts = parts_of(name)
    if len(parts) not in (2, 3) or plain(str(name)) in map(plain, rows.sample):
        return rows, column(rows, role, name)
    for place, part in enumerate(parts):
        parts[place] = column(rows, role, part, lambda one: "+".join([*parts[:place], one, *parts[place + 1 :]]))  # noqa: B023

    def is_a(part: str, heading: str) -> tuple[bool, bool]:
        numbers = [read_decimal(cell) or 0 for cell in rows.sample[heading]]
        shown = {"year": max(numbers) > 1000, "day": any(12 < number < 32 for number in numbers)}
        return bool(re.search(DATE_PARTS[part], words(heading))), shown[part]

    # Where neither the headings nor the cells tell, the year is last and the day is furthest from it.
    year = max(reversed(parts), key=lambda heading: is_a("year", heading))
    rest = [part for part in (parts[::-1] if parts[0] == year else parts) if part != year]
    day = max(rest, key=lambda heading: is_a("day", heading)) if len(rest) == 2 else None
    ordered = [year, *(part for part in rest if part != day), *filter(None, [day])]
    return with_date(rows, "+".join(parts), ordered), "+".join(parts)


def parts_of(name: Any) -> list[str]:
    return [] if name is None else list(map(str, name)) if isinstance(name, list | tuple) else str(name).split("+")


def split_dates(rows: Register, role: str) -> list[str]:
    """Headings that differ only in the words for day, month and year, such as dia_nac, mes_nac and ano_nac."""
    dates: dict[str, dict[str, str]] = {}
    for heading, (part, word) in product(rows.sample, DATE_PARTS.items()):
        if re.search(word, words(heading)):
            dates.setdefault(re.sub(word, "", words(heading)), {})[part] = heading
    whole = ["+".join(found[part] for part in DATE_PARTS) for found in dates.values() if len(found) == 3]
    return sorted(whole, key=lambda name: means(name, "mother") != role.startswith("mother"))


def columns(rows: Register, role: str, names: Sequence[str]) -> list[str]:
    """Several headings. The answer to a question about one of them keeps the others."""
    found = []
    for place, name in enumerate(names):
        before, after = list(names[:place]), list(names[place + 1 :])
        found.append(column(rows, role, name, lambda heading: [*before, heading, *after]))  # noqa: B023
    return list(dict.fromkeys(found))


def ask_for_mother(rows: Register, birth_date: str) -> Question:
    """Her age may be given as such or by her date of birth. The cells show which a column would be."""
    choices: dict[Note | str, dict[str, str]] = {}
    for heading in likely_first(rows, "mother_age", ""):
        if heading != birth_date and _share(rows.sample[heading], looks_like_date) > 0.5:
            choices[Note("date_column", column=heading)] = {"mother_birth_date": heading}
        elif heading != birth_date:
            choices[heading] = {"mother_age": heading}
    for name in split_dates(rows, "mother_birth_date"):
        choices |= {Note("date_column", column=name): {"mother_birth_date": name}} if name != birth_date else {}
    return Question(Note("which_mother_column"), choices)


def likely_id(rows: Register) -> str | None:
    return next((heading for heading in rows.sample if ID_HEADING.fullmatch(words(heading))), None)


def words(heading: str) -> str:
    """A heading, folded, with `BirthDate` split into its words."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))


def likely_first(rows: Register, role: str, name: str) -> list[str]:
    def score(heading: str) -> float:
        cells = rows.sample[heading]
        fits = 0.0
        if role.endswith("date"):
            fits = _share(cells, looks_like_date)
        elif role == "mother_age":
            fits = _share(cells, lambda cell: bool(re.fullmatch(r"[1-4]\d(\.0)?", cell))) + means(heading, "age") / 2
        whose = means(heading, "mother") * (1 if role.startswith("mother") else -1) - means(heading, "father")
        return round(fits, 1) + whose / 2 + 2 * SequenceMatcher(None, plain(name), plain(heading)).ratio()

    return sorted(rows.sample, key=score, reverse=True)


def _share(cells: list[str], test: Callable[[str], bool]) -> float:
    filled = [cell for cell in cells[:100] if cell]
    return sum(map(test, filled)) / max(1, len(filled))
