"""Figures that need no ages: completeness, an independent count of births, or the whole population."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Any, TypeAlias

import pandas as pd

from fertility_course.model import WHOLE, Counts, Note, Question, Refusal, Tabulation, means
from fertility_course.model.wording import label_text
from fertility_course.reading.files import open_source
from fertility_course.reading.frames import from_rows, year_or_none
from fertility_course.reading.inputs import Figures, Input
from fertility_course.reading.numbers import digits, read_number
from fertility_course.reading.roles import is_total
from fertility_course.reading.tables.grid import MOST_BYTES, Sheet, read_sheets
from fertility_course.reading.tables.headings import column_names, line_of
from fertility_course.reading.tables.labels import describe
from fertility_course.reading.tables.pipeline import TableFile
from fertility_course.reading.tables.reading import Reading
from fertility_course.reading.tables.records import AgeCell, SheetTable, Strip
from fertility_course.reading.tables.selection import WANTED, Request, Wanted
from fertility_course.reading.tables.units import decimal_mark, scale_of
from fertility_course.reading.years import is_year
from helpers.measures.ages import UNKNOWN

Totals: TypeAlias = Figures | float


def read_shares(source: Totals) -> dict[tuple[int, str], float]:
    """Completeness by year and area. Either may be absent: NO_YEAR, or WHOLE."""
    rows = _rows(source, Wanted("completeness", "births", unit="share"))
    if rows is None:
        raise Refusal("completeness_by_age")
    others = [name for name in rows if name not in ("year", "completeness")]
    if len(others) > 1:
        raise Refusal("completeness_divided", columns=others)
    shares: dict[tuple[int, str], float] = {}
    for row in rows.to_dict("records"):
        share, area = pd.to_numeric(row["completeness"], errors="coerce"), label_text(row[others[0]]) if others else ""
        if not 0 < share <= 1:
            raise Refusal("bad_completeness", value=row["completeness"])
        key = year_or_none(row.get("year")), WHOLE if is_total(area) else area
        if shares.setdefault(key, float(share)) != share:
            raise Refusal("completeness_twice", labels=filter(None, key))
    return shares


def read_totals(source: Totals, name: str, what: str, years: list[int]) -> Counts:
    """Counts of `what` for some of `years`, with or without ages. Those that name no year are for the last."""
    if (rows := _rows(source, WANTED[what]._replace(name=name))) is not None:
        return from_rows(rows.assign(age="unknown"), name).dated(years[-1])
    with _without_questions(name):
        given = Input(source, what, {})
        wanted = [year for year in given.years if year in years] or given.years
        return given.counts(wanted[-1:], wanted).dated(years[-1])


@contextmanager
def _without_questions(what: str) -> Iterator[None]:
    """No argument answers a question about these figures."""
    try:
        yield
    except Question as question:
        raise Refusal("give_simpler", question=question.note, what=what, form=Note("form_without_ages")) from None


def _rows(source: Any, wanted: Wanted) -> pd.DataFrame | None:
    """Columns of labels, of which one may be `year`, and last the figures. None if those are by age."""
    if isinstance(source, Reading | TableFile | Tabulation):
        return None
    if isinstance(source, Real) and not isinstance(source, bool):
        return pd.DataFrame({wanted.name: [float(source)]})
    in_pandas = isinstance(source, pd.Series | pd.DataFrame | Mapping)
    rows = _pandas_rows(source, wanted.name) if in_pandas else _typed_rows(source, wanted)
    if rows is None or any(means(str(name), "age") for name in rows.columns[:-1]):
        return None
    if rows.empty:
        raise Refusal("no_figures", what=wanted.name)
    years = [name for name in rows.columns[:-1] if name == "year"]
    if not (years := years or [name for name in rows.columns[:-1] if any(map(is_year, rows[name]))]):
        return rows
    return rows[[not is_total(str(cell)) for cell in rows[years[0]]]].rename(columns={years[0]: "year"})


def _pandas_rows(values: Any, what: str) -> pd.DataFrame | None:
    if isinstance(values, Mapping):
        if not all(map(pd.api.types.is_scalar, values.values())):
            raise Refusal("not_one_figure", what=what)
        keys = [key if isinstance(key, tuple) else (key,) for key in values]
        years = [next(filter(is_year, key), None) for key in keys]
        areas = [next((part for part in key if part is not None and not is_year(part)), "Total") for key in keys]
        return pd.DataFrame({"year": years, "area": areas, what: list(values.values())}, dtype=object)
    if isinstance(values, pd.Series):
        return values.rename(what).reset_index()
    table = values.reset_index() if any(values.index.names) else values
    figures = [name for name in table if table[name].dtype.kind in "fiu" and name != "year"]
    if "age" in table:
        return None
    if len(figures) != 1:
        raise Refusal("not_one_column", what=what, count=len(figures))
    return table.drop(columns=figures).assign(**{what: table[figures[0]]})


def _typed_rows(source: Any, wanted: Wanted) -> pd.DataFrame | None:
    """A file, or one typed number. The reader of tables finds the figures, their decimal mark and their unit."""
    if isinstance(source, str) and digits(source.strip()):
        name, sheets = source, [Sheet("", [["area", "figure"], ["Total", source.strip()]])]
    else:
        file = open_source(source, limit=MOST_BYTES)
        name, sheets = file.name, read_sheets(file)
    if any(
        means(cell, "age") for row in [row for row in sheets[0].rows if sum(map(bool, row)) > 1][:10] for cell in row
    ):
        return None
    if len(sheets) > 1 or not (table := _table(sheets[0])):
        raise Refusal("totals_not_read", what=wanted.name, file=name, form=Note("form_without_ages"))
    describe(table)
    request, rows = Request(name, wanted, {}, None), []
    with _without_questions(wanted.name):
        decimal = decimal_mark(table.strips, request)
        for strip in table.strips:
            text = strip.figures[0].text
            if (value := read_number(text, decimal)) is None:
                raise Refusal("total_not_a_number", what=wanted.name, text=text)
            per_cent = "%" in text or (wanted.unit == "share" and means(table.title[-1], "percent"))
            rows.append({**strip.labels, wanted.name: value / 100 if per_cent else value * scale_of(strip, request)})
    return pd.DataFrame(rows)


def _table(sheet: Sheet) -> SheetTable | None:
    """One column of figures beside columns of labels. Each row becomes a strip of one figure, of unknown age."""
    rows = sheet.rows
    lines = [r for r, row in enumerate(rows) if sum(map(bool, row)) > 1]
    first = next((place for place, r in enumerate(lines) if any(map(digits, rows[r]))), 0)
    if not first:
        return None
    top, body = lines[first - 1], lines[first:]
    names = column_names(sheet, [top], [c for c in range(len(rows[0])) if any(rows[r][c] for r in body)])
    names = {c: name for c, name in names.items() if not means(name, "note")}
    values = [c for c, name in names.items() if _holds_figures(name, [rows[r][c] for r in body])]
    if len(values) != 1:
        return None
    table = SheetTable(sheet.name, top, body[-1], 0, max(names), listed=set(names.values()), ages={"": UNKNOWN})
    table.title = [*filter(None, map(line_of, rows[:top])), names.pop(values[0])]
    table.notes = list(filter(None, map(line_of, rows[body[-1] + 1 :])))
    for r in body:
        labels = {name: rows[r][c] for c, name in names.items()}
        table.strips.append(Strip(table, labels, [AgeCell("", rows[r][values[0]], r, values[0])]))
    return table


def _holds_figures(name: str, cells: list[str]) -> bool:
    return any(map(digits, cells)) and (means(name, "births", "people") or not means(name, "year", "area", "code"))
