"""From whatever the user gives as a census's or a survey's rates, to `IndependentRates`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import pandas as pd

import helpers as h
from fertility_course.model import (
    Answer,
    BadInput,
    IndependentRates,
    Note,
    Question,
    Receipt,
    Refusal,
    Schedule,
    note_of,
)
from fertility_course.reading.files import Source, is_several, open_source
from fertility_course.reading.independent import survey
from fertility_course.reading.independent.census import Census, read_census
from fertility_course.reading.independent.census_columns import LAST, sorted_strips
from fertility_course.reading.independent.survey import Survey, read_survey
from fertility_course.reading.inputs import OPENING, answers_for, asking_about
from fertility_course.reading.tables.pipeline import TableFile, open_table, select
from fertility_course.reading.tables.reading import Reading
from fertility_course.reading.years import period_of
from helpers.measures.ages import USUAL_GROUPS
from helpers.measures.inputs import between, by_age
from helpers.measures.plausible import MOST_CHILDREN
from helpers.measures.survey import jackknife

Rates: TypeAlias = Source | Survey | Census | Reading | pd.Series | Mapping[Any, float]
METHODS, MOST_YEARS, LEAST_TFR = ("pf", "reported"), 5, 0.5


def read_rates(source: Rates, options: Answer) -> IndependentRates:
    """`options` are the arguments of `make_report`."""
    years, own = _years(options.get("rates_years")), answers_for("rates", options)
    if isinstance(source, Survey | Census | Reading | pd.Series | Mapping | pd.DataFrame):
        if own:
            raise Refusal("read_already", argument=f"rates_{min(own)}", what="rates")
        read: Any = source
    else:
        with asking_about("rates"):
            read = _file(source, own, options.get("rates_holds"))
    if isinstance(read, Survey):
        return _of_survey(read, years)
    found = _of_census(read, options.get("census_method")) if isinstance(read, Census) else _published(read)
    if not years:
        raise Refusal("rates_need_years")
    return IndependentRates(found[0], years, *found[1:])


def _years(given: Any) -> list[int]:
    if given is None:
        return []
    period = period_of(" ".join(map(str, given)) if pd.api.types.is_list_like(given) else str(given))
    if not period or period.last - period.first >= MOST_YEARS:
        raise Refusal("bad_rates_years", value=given, most=MOST_YEARS)
    return list(range(period.first, period.last + 1))


def _file(source: Any, own: dict[str, Any], holds: Any) -> Survey | Census | tuple[Reading, dict[str, Any]]:
    """A table of rates comes back with the rates of its areas."""
    member = own.get("member")
    if not is_several(source) and open_source(source, limit=survey.LIMIT, member=member).kind in survey.KINDS:
        if unused := [name for name in own if name != "member"]:
            raise Refusal("not_for_survey", argument=f"rates_{unused[0]}")
        return read_survey(source, member=member)
    file = open_table(source, **{name: own.pop(name) for name in OPENING if name in own})
    if unused := [name for name in ("divide_by", "counted_in") if name in own]:
        raise Refusal("no_such_argument", name=f"rates_{unused[0]}")
    if _is_census(file, holds):
        return read_census(file, holds=holds, **own)
    selection = select(file, "rates", **own)
    if len(selection.years) > 1:
        raise Refusal("rates_of_several_years", file=file.name, years=selection.years)
    reading = selection.read(None)
    divided = [(name, one.values) for name, one in reading.breakdowns.items() if one.kind == "area"]
    return reading, selection.parts(None, *divided[0]) if divided else {}


def _is_census(file: TableFile, holds: Any) -> bool:
    """A census's counts are better than the rates that it prints beside them."""
    kinds = {one.kind for one in sorted_strips(file._strips, holds or {}, file.name)}
    has_rates = any("rate" in strip.says("unit") for strip in file._strips)
    return LAST in kinds or (not has_rates and bool(kinds - {"", "ignore"}))


def _of_survey(read: Survey, years: list[int]) -> IndependentRates:
    receipt = Receipt(read.receipt.notes)
    if not (years or read.years):
        raise Refusal("rates_need_years", calendar=True)
    if years and read.years and years != read.years:
        receipt.note("other_years_than_dates", years=years, dated=read.years)

    def division(name: str) -> Iterator[tuple[str, Schedule]]:
        for label in read.women[name].unique():
            with suppress(BadInput):  # An area with too few clusters has no rates.
                part = read.only(**{name: label})
                yield label, Schedule(*jackknife(part.women, part.births))

    whole, divisions = Schedule(*jackknife(read.women, read.births)), [dict(division(one)) for one in read.divisions]
    return IndependentRates("survey", years or read.years, whole, divisions, receipt)


def _of_census(read: Census, method: str | None) -> tuple[Any, Schedule, list[dict[str, Schedule]], Receipt]:
    if method not in (None, *METHODS):
        raise Refusal("bad_census_method", value=method)
    if "asfr" not in read.table or (method == "pf" and "parity" not in read.table):
        raise Refusal("census_needs_question", last="asfr" not in read.table)

    def rates(table: pd.DataFrame, way: str | None) -> pd.Series:
        if way == "pf":
            return h.pf_ratio(table["parity"], table["asfr"])["adjusted"]
        return h.half_year_younger(table["asfr"])

    if method is None and "parity" in read.table:
        choices = {Note("census_way", tfr=h.tfr(rates(read.table, way)), pf=way == "pf"): way for way in METHODS}
        raise Question(Note("which_census_method"), {words: {"census_method": way} for words, way in choices.items()})
    areas = {}
    for label, table in read.areas.items():
        with suppress(BadInput, KeyError):  # The area lacks an answer, so it has no rates.
            areas[label] = Schedule(rates(table, method))
    return "pf" if method == "pf" else "census", Schedule(rates(read.table, method)), [areas], read.receipt


def _published(read: Any) -> tuple[Any, Schedule, list[dict[str, Schedule]], Receipt]:
    values, parts = read if isinstance(read, tuple) else (read, {})
    receipt = values.receipt if isinstance(values, Reading) else Receipt()
    if isinstance(values, pd.DataFrame) or (isinstance(values, Reading) and values.values.name != "rates"):
        raise Refusal("give_one_schedule")
    areas = {}
    for label, ages in parts.items():
        with suppress(Refusal):
            areas[label] = _schedule(ages)
    return "published", _schedule(values.values if isinstance(values, Reading) else values), [areas], receipt


def _schedule(values: Any) -> Schedule:
    """Single ages take the mean of their group. Like a survey's own TFR, it leaves out the rate under 15."""
    try:
        rates = between(by_age(values, "rates"), "rates", 15, 49)
    except BadInput as problem:
        raise Refusal("rates_ages", why=note_of(problem)) from None
    if not isinstance(rates, pd.Series):
        raise Refusal("give_one_schedule")
    rates = pd.Series(h.single_ages(rates).to_numpy().reshape(-1, 5).mean(axis=1), USUAL_GROUPS)
    if not LEAST_TFR < (total := h.tfr(rates)) < MOST_CHILDREN:
        raise Refusal("rates_implausible", tfr=total)
    return Schedule(rates)
