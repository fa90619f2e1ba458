"""From whatever the user gives as a census's or a survey's rates, to `IndependentRates`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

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
    Role,
    Schedule,
    note_of,
)
from fertility_course.reading.files import Source, is_several, open_source
from fertility_course.reading.independent import survey
from fertility_course.reading.independent.census import Census, read_census
from fertility_course.reading.independent.census_columns import EVER, LAST, refuse_some_women, sorted_strips
from fertility_course.reading.independent.survey import Survey, read_survey
from fertility_course.reading.inputs import OPENING, answers_for, asking_about
from fertility_course.reading.roles import part_of_country, role_of
from fertility_course.reading.tables.grid import MayBeRegister
from fertility_course.reading.tables.labels import labels_of_all
from fertility_course.reading.tables.pipeline import TableFile, open_table, select
from fertility_course.reading.tables.reading import Options, Reading, request_for
from fertility_course.reading.tables.records import TABLE, grouped
from fertility_course.reading.tables.selection import apply_where, ask, years_of
from fertility_course.reading.years import period_of
from helpers.measures.ages import USUAL_GROUPS
from helpers.measures.histories import FEW_CLUSTERS
from helpers.measures.inputs import between, by_age
from helpers.measures.plausible import LEAST_CHILDREN, MOST_CHILDREN
from helpers.measures.survey import jackknife

Rates: TypeAlias = Source | Survey | Census | Reading | pd.Series | Mapping[Any, float]
METHODS, MOST_YEARS = ("pf", "reported"), 5


class Published(NamedTuple):
    """Rates by age as they were given, and those of any areas. A table of areas may have no `rates` for the whole."""

    rates: Any
    areas: Mapping[str, Any]
    receipt: Receipt
    part: tuple[str, ...] = ()


def read_rates(source: Rates, options: Answer) -> IndependentRates:
    """`options` are the arguments of `make_report`."""
    years, own = _years(options.get("rates_years")), answers_for("rates", options)
    if not isinstance(source, Survey | Census | Reading | pd.Series | pd.DataFrame | Mapping):
        with asking_about("rates"):
            read = _file(source, own, options.get("rates_holds"))
    elif own:
        raise Refusal("read_already", argument=f"rates_{min(own)}", what="rates")
    elif isinstance(source, Reading):
        read = Published(source.values, {}, source.receipt)
    else:
        read = source if isinstance(source, Survey | Census) else Published(source, {}, Receipt())
    if options.get("census_method") and not isinstance(read, Census):
        raise Refusal("method_without_census")
    if isinstance(read, Survey):
        return _of_survey(read, years)
    if not years:
        raise Refusal("rates_need_years")
    if isinstance(read, Census):
        return _of_census(read, years, options.get("census_method"))
    whole = None if read.rates is None else _schedule(read.rates)
    return IndependentRates("published", years, whole, [_each(read.areas, _schedule)], read.receipt, read.part)


def _each(areas: Mapping[str, Any], schedule: Callable[[Any], Schedule]) -> dict[str, Schedule]:
    """The areas' schedules, or none if one of them has too few figures. The whole population's is then used."""
    try:
        return {label: schedule(figures) for label, figures in areas.items()}
    except BadInput:
        return {}


def _years(given: Any) -> list[int]:
    if given is None:
        return []
    period = period_of(" ".join(map(str, given)) if pd.api.types.is_list_like(given) else str(given))
    if not period or period.last - period.first >= MOST_YEARS:
        raise Refusal("bad_rates_years", value=given, most=MOST_YEARS)
    return list(range(period.first, period.last + 1))


def _file(source: Any, own: dict[str, Any], holds: Any) -> Survey | Census | Published:
    member = own.get("member")
    if isinstance(source, list) and all(isinstance(one, int | float) for one in source):
        raise Refusal("give_one_schedule")
    if not is_several(source) and open_source(source, limit=survey.LIMIT, member=member).kind in survey.KINDS:
        if unused := [name for name in own if name != "member"]:
            raise Refusal("not_for_survey", argument=f"rates_{unused[0]}")
        return read_survey(source, member=member)
    try:
        file = open_table(source, **{name: own.pop(name) for name in OPENING if name in own})
    except MayBeRegister:
        raise Refusal("no_table_of_rates") from None
    if unused := [name for name in ("divide_by", "counted_in") if name in own]:
        raise Refusal("no_such_argument", name=f"rates_{unused[0]}")
    strips = apply_where(file._strips, own.get("where", {}), request_for(file.name, "rates", Options(own.get("where"))))
    if len(named := years_of(strips)) > 1:
        note, name = Note("rates_of_several_years", file=file.name, years=named), strips[-1].dated_by or TABLE
        raise ask(note, name, list(grouped(strips, name)))
    if _is_census(file, holds):
        return read_census(file, holds=holds, **own)
    return _published(file, own, part_of_country(labels_of_all(strips, strips)))


def _published(file: TableFile, options: dict[str, Any], part: tuple[str, ...]) -> Published:
    selection = select(file, "rates", **options)
    try:
        reading = selection.read(None)
    except Question as question:  # Rates cannot be added, so the reader asks which area is wanted. All of them are.
        name, labels = (question.note.values.get(one, ()) for one in ("name", "labels"))
        if question.note.code != "which_label" or role_of(name, labels) != Role.RESIDENCE:
            raise
        reading = select(file, "rates", **options | {"where": {**options.get("where", {}), name: labels[0]}}).read(None)
        receipt = Receipt([note for note in reading.receipt.notes if note.code != "chosen"])
        found = Published(None, selection.parts(None, name, labels), receipt, part)
    else:
        divided = [(name, one.values) for name, one in reading.breakdowns.items() if one.kind == "area"]
        found = Published(reading.values, selection.parts(None, *divided[0]) if divided else {}, reading.receipt, part)
    said = [note.values for note in reading.receipt.notes if note.code in ("title_lines", "labels", "chosen")]
    refuse_some_women([text for one in said for text in one.get("labels") or [one["text"]]], file.name)
    return found


def _is_census(file: TableFile, holds: Any) -> bool:
    """A census's counts are better than the rates that it prints beside them."""
    kinds = {one.kind for one in sorted_strips(file._strips, holds or {}, file.name)}
    has_rates = any("rate" in strip.says("unit") for strip in file._strips)
    both = "asfr" in kinds and not kinds.isdisjoint([EVER, "parity"])
    return LAST in kinds or both or (not has_rates and bool(kinds - {"", "ignore"}))


def _of_survey(read: Survey, years: list[int]) -> IndependentRates:
    receipt = Receipt(read.receipt.notes)
    if not (years or read.years):
        raise Refusal("rates_need_years", calendar=True)
    if years and read.years and years != read.years:
        receipt.note("other_years_than_dates", years=years, dated=read.years)

    def schedule(part: Survey) -> Schedule:
        return Schedule(*jackknife(part.women, part.births))

    parts = [{label: read.only(**{one: label}) for label in read.women[one].unique()} for one in read.divisions]
    parts = [one for one in parts if min(part.women["cluster"].nunique() for part in one.values()) >= FEW_CLUSTERS]
    return IndependentRates(
        "survey", years or read.years, schedule(read), [_each(one, schedule) for one in parts], receipt, read.part
    )


def _of_census(read: Census, years: list[int], method: str | None) -> IndependentRates:
    if method not in (None, *METHODS):
        raise Refusal("bad_census_method", value=method)

    def schedule(table: pd.DataFrame, way: str | None = method) -> Schedule:
        if "asfr" not in table or (way == "pf" and "parity" not in table):
            raise Refusal("census_needs_question", last="asfr" not in table)
        if way == "pf":
            return _schedule(h.pf_ratio(table["parity"], table["asfr"])["adjusted"])
        return _schedule(h.half_year_younger(table["asfr"]))

    if method is None and "parity" in read.table:
        totals = {way: h.tfr(schedule(read.table, way).rates) for way in METHODS}
        choices = {Note("census_way", tfr=totals[way], pf=way == "pf"): {"census_method": way} for way in METHODS}
        raise Question(Note("which_census_method"), choices)
    kind: Any = "pf" if method == "pf" else "census"
    return IndependentRates(kind, years, schedule(read.table), [_each(read.areas, schedule)], read.receipt, read.part)


def _schedule(values: Any) -> Schedule:
    """Single ages take the mean of their group. Like a survey's own TFR, it leaves out the rate under 15."""
    if isinstance(values, pd.DataFrame):
        raise Refusal("give_one_schedule")
    try:
        rates = between(by_age(values, "rates"), "rates", 15, 49)
    except BadInput as problem:
        raise Refusal("rates_ages", why=note_of(problem)) from None
    if not isinstance(rates, pd.Series):
        raise Refusal("give_one_schedule")
    rates = pd.Series(h.single_ages(rates).to_numpy().reshape(-1, 5).mean(axis=1), USUAL_GROUPS)
    if not LEAST_CHILDREN < (total := h.tfr(rates)) < MOST_CHILDREN:
        raise Refusal("rates_implausible", tfr=total)
    return Schedule(rates)
