"""Matching the columns that the user named to the register's own. A question shows headings, never cells."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from typing import Any

from fertility_course.model import Note, Question, fold, means
from fertility_course.reading.registers.dates import looks_like_date
from fertility_course.reading.registers.rows import Register

ID_HEADING = re.compile(
    r"((record|birth|child|registration|reg|certificate|cert|serial|entry|event|unique|row) ?)?(uu)?id"
    r"|(record|registration|reg|certificate|cert|serial|entry) ?(no|nr|num|number)\.?"
    r"|(n[o°]?|numero|id)\.? ?(de |do |d')?(acte|acta|registro|partida|certificado|dn)|identifiant|identificador|folio"
)


def column(rows: Register, role: str, name: Any, answer: Callable[[str], Any] = str) -> str:
    """The heading that `name` stands for. Letter case, accents and spaces need not match."""
    if name is not None:
        name = " ".join(str(name).split())
        alike = [heading for heading in rows.sample if _plain(heading) == _plain(name)]
        if name in rows.sample or len(alike) == 1:
            return name if name in rows.sample else alike[0]
    choices = {heading: {role: answer(heading)} for heading in _likely_first(rows, role, name or "")}
    raise Question(Note("which_column", holds=role, column=name, file=rows.name, absent=name is not None), choices)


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
    for heading in _likely_first(rows, "mother_age", ""):
        if heading != birth_date and _share(rows.sample[heading], looks_like_date) > 0.5:
            choices[Note("date_column", column=heading)] = {"mother_birth_date": heading}
        elif heading != birth_date:
            choices[heading] = {"mother_age": heading}
    return Question(Note("which_mother_column"), choices)


def likely_id(rows: Register) -> str | None:
    return next((heading for heading in rows.sample if ID_HEADING.fullmatch(words(heading))), None)


def words(heading: str) -> str:
    """A heading, folded, with `BirthDate` split into its words."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))


def _plain(heading: str) -> str:
    return fold(heading).replace(" ", "")


def _likely_first(rows: Register, role: str, name: str) -> list[str]:
    def score(heading: str) -> float:
        cells = rows.sample[heading]
        fits = 0.0
        if role.endswith("date"):
            fits = _share(cells, looks_like_date)
        elif role == "mother_age":
            fits = _share(cells, lambda cell: bool(re.fullmatch(r"[1-4]\d(\.0)?", cell))) + means(heading, "age") / 2
        whose = means(heading, "mother") * (1 if role.startswith("mother") else -1) - means(heading, "father")
        return round(fits, 1) + whose / 2 + 2 * SequenceMatcher(None, _plain(name), _plain(heading)).ratio()

    return sorted(rows.sample, key=score, reverse=True)


def _share(cells: list[str], test: Callable[[str], bool]) -> float:
    filled = [cell for cell in cells[:100] if cell]
    return sum(map(test, filled)) / max(1, len(filled))
