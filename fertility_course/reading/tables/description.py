"""The receipt's account of where a reading came from, and of what its figures are."""

from collections.abc import Iterator

from fertility_course.model import Note, fold, means
from fertility_course.reading.pointing import IGNORE
from fertility_course.reading.tables.columns import Column
from fertility_course.reading.tables.records import SHEET, TABLE, Strip, shared_labels
from fertility_course.reading.tables.selection import Request
from fertility_course.reading.tables.units import scale_of
from fertility_course.reading.text import encoding_note
from fertility_course.reading.years import Period

LONGEST_TEXT = 400


def describe_source(column: Column, request: Request, year: int | None) -> list[Note]:
    first = column.strips[0]
    tables = list(dict.fromkeys(strip.table for strip in column.strips))
    rows = [strip.figures[end].row + 1 for strip in column.strips for end in (0, -1)]
    place = {"sheets": [table.sheet for table in tables], "first": min(rows), "last": max(rows)}
    notes = [Note("read", what=request.wanted.name, file=request.file, **place, workbook=bool(first.table.sheet))]
    if first.table.encoding:
        notes.append(encoding_note(first.table.encoding))
    for code, lines in (("title_lines", first.table.shared_title + first.table.title), ("notes", first.table.notes)):
        if text := " / ".join(line for line in lines if any(map(str.isalpha, line))):
            notes.append(Note(code, text=text[:LONGEST_TEXT], cut=len(text) > LONGEST_TEXT))
    shared = shared_labels(column.strips)
    if labels := [label for name, label in shared.items() if label and name not in (SHEET, TABLE, *request.chosen)]:
        notes.append(Note("labels", labels=labels))
    repairs = [repair for table in tables for repair in table.repairs]
    return [*notes, _year(first.period, year), _unit(first, request), *repairs, *_answers(column, request)]


def _year(period: Period | None, given: int | None) -> Note:
    if period is None:
        return Note("no_year", given=given, told=given is not None)
    years = "-".join(map(str, sorted({period.first, period.last})))
    return Note("year_read", years=years, text=period.text, plain=period.text == years)


def _unit(strip: Strip, request: Request) -> Note:
    if request.unit == "percent":
        return Note("unit_per_cent")
    if request.by_births:
        return Note("unit_women")
    scale = scale_of(strip, request)
    return Note("unit_read", scale=scale, scaled=scale != 1, rates=request.wanted.unit == "rate")


def _answers(column: Column, request: Request) -> Iterator[Note]:
    for label, answer in request.ages.items():
        if not any(fold(figure.age) == label for strip in column.strips for figure in strip.figures):
            yield Note("age_answer_unused", label=label)
        elif answer != IGNORE:
            yield Note("age_answered", label=label, answer=answer)


def describe_date(strip: Strip, years: list[int]) -> list[Note]:
    """Rates need a population at mid-year. Say so if the file has another day, or could have."""
    texts = [*strip.labels.values(), *strip.table.shared_title, *strip.table.title, *strip.table.notes]
    for meaning in ("year_start", "year_end"):
        if said := next((text for text in texts if means(text, meaning)), None):
            return [Note("not_mid_year", text=said, december=meaning == "year_end", several=len(years) > 1)]
    return [Note("taken_as_mid_year")] if len(years) > 1 else []
