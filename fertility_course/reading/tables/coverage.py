"""What a table's year means: whether it is the year of registration, and whether it is whole and final."""

import re

from fertility_course.model import Answer, Note, Question, fold, means
from fertility_course.model.vocabulary import month_of
from fertility_course.reading.files import EVERY
from fertility_course.reading.tables.records import SHEET, TABLE, Strip, grouped, label_names, shared_labels
from fertility_course.reading.tables.selection import has_numbers
from fertility_course.reading.years import YEAR

QUARTER = r"[qt][1-4]|[1-4]\w{0,2} (quarter|trimestre)|(quarter|trimestre) [1-4]"
SHORT = (
    r"\b(first|second|third|1st|2nd|3rd|premier|primer\w*|segundo|[1-3]\w{0,2}) (half|quarter|[st]\w+mestre|semester)\b"
)


def notes_on_year(strips: list[Strip], used: list[Strip]) -> list[Note]:
    """`strips` are all of one year's births, and `used` those that were read."""
    first, labels = used[0], [label for name, label in shared_labels(used).items() if name != TABLE]
    title = [*first.table.shared_title, *first.table.title]
    narrow = [first.dated_by, *labels]
    named = narrow if any(means(text, "birth_year") for text in (*narrow, *title)) else [*narrow, *title]
    notes = [Note("year_of_registration")] * any(means(text, "registration_year") for text in named)
    own = [*labels, *_about_the_year(first, first.table.notes)]
    parts = [text for text in (*title, *own) if _names_a_part(text)] or _some_months(strips)
    notes += [Note("part_of_year", parts=parts)] * bool(parts)
    marked = bool(first.period and re.search(rf"{YEAR} ?\(?p\)?$", fold(first.period.text)))
    provisional = marked or any(means(text, "provisional") for text in (*own, *_about_the_year(first, title)))
    return notes + [Note("said_provisional")] * provisional


def _about_the_year(strip: Strip, lines: list[str]) -> list[str]:
    """The lines that name the strip's year. One that names none is about a year with a mark, or else about the last."""
    if not (period := strip.period):
        return lines
    periods = {one.period for one in strip.table.strips if one.period}
    marked = [one for one in periods if re.search(rf"{YEAR} ?\(?(\w|[*†]+)\)?$", one.text)]
    meant = period in marked if marked else period.last == max(one.last for one in periods)
    years = {line: re.findall(YEAR, re.sub(rf"{YEAR} ?(-|–|to) ?(?={YEAR})", "", line)) for line in lines}
    return [line for line in lines if str(period.last) in years[line] or (meant and not years[line])]


def _names_a_part(text: str) -> bool:
    """
    >>> [_names_a_part(text) for text in ("Jan-Jun 2023", "July 2022 to June 2023", "First half of 2023", "May 2024")]
    [True, False, True, False]
    """
    months = [month for word in re.findall(r"[^\W\d]+", text) if (month := month_of(word))]
    return bool(re.search(SHORT, fold(text))) or (len(months) == 2 and (months[1] - months[0]) % 12 not in (0, 11))


def _some_months(strips: list[Strip]) -> list[str]:
    """The months or the quarters that have figures, if they are not all there."""
    for name in [name for name in label_names(strips) if name != TABLE]:
        groups = grouped(strips, name)
        labels = [label for label in groups if not means(label, "total", "unknown") and label]
        months = all(month_of(label) or (label.isdecimal() and means(name, "month")) for label in labels)
        quarters = all(
            re.fullmatch(QUARTER, fold(one)) or (one.isdecimal() and means(name, "quarter")) for one in labels
        )
        if (months or quarters) and (name != SHEET or len(labels) > 1):
            filled = [label for label in labels if any(map(has_numbers, groups[label]))]
            if 0 < len(filled) < (12 if months else 4):
                return filled
    return []


def registration_column(strips: list[Strip]) -> str | None:
    """The column or heading with the year of registration, in a table whose own year is that of birth."""
    born = strips[0].dated_by
    others = [name for name in label_names(strips) if born and name != born]
    return next((name for name in others if means(name, "registration_year") and means(name, "year")), None)


def ask_which_year(strips: list[Strip], name: str, file: str) -> Question:
    """`name` is the `registration_column`."""
    born = strips[0].dated_by
    choices: dict[Note, Answer] = {Note("by_year_of_birth"): {"where": {name: EVERY}}}
    if born in strips[0].table.listed:
        choices[Note("by_year_of_registration")] = {"columns": {born: "group"}, "where": {"breakdown": EVERY}}
    return Question(Note("which_kind_of_year", file=file), choices)
