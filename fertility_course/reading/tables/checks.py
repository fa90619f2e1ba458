"""A last look at the numbers that were read: do they look like what was asked for, and do they add up?"""

import math
from itertools import pairwise

from fertility_course.model import Note, Question, Refusal, fold, means, pattern
from fertility_course.reading.tables.columns import Column
from fertility_course.reading.tables.records import SHEET, TABLE, Strip, label_names, shared_labels
from fertility_course.reading.tables.selection import Request, confirm
from helpers.measures.ages import UNKNOWN
from helpers.measures.plausible import is_unlikely_for_mothers

HIGHEST_RATE = 700
MOST_WITHOUT_AGE = 0.05  # The share of a table's total of births that may be in none of its rows.
WIDER_TOTAL = 1.3  # A total of people this many times their sum also covers ages that have no row.
MOST_AT_OTHER_AGES = 0.05  # The share of births that may be to mothers under 10, or of 60 and over.


def check_meaning(column: Column, request: Request) -> None:
    """Stop at figures that are probably something else: per cents, rates, one sex only, or a population."""
    wanted, strips = request.wanted, column.strips
    if all(math.isnan(value) for value in column.values.values()):
        raise column.question or Refusal("all_missing", file=request.file, what=wanted.name)
    _check_unit(column, request)
    if column.question:
        raise column.question
    texts = [*strips[0].labels.values(), *strips[0].table.title, *strips[0].table.shared_title]
    if wanted.unit == "count" and not request.unit and (odd := [text for text in texts if means(text, "other_scale")]):
        raise Refusal("odd_scale", file=request.file, text=odd[-1])
    outside = sum(value for age, value in column.values.items() if value > 0 and is_unlikely_for_mothers(age))
    if wanted.subject == "births" and outside > MOST_AT_OTHER_AGES * column.size:
        confirm(strips, label_names(strips)[-1], request)
    for facet in ("sex", "status"):
        (_check_named if getattr(wanted, facet) else _check_whole)(strips, facet, request)
    for name, label in shared_labels(strips).items():
        if name not in (SHEET, TABLE) and not request.chosen and pattern("urban_rural").fullmatch(fold(label)):
            request.receipt.note("only_for", label=label)
    if wanted.subject == "marriages" and not (strips[0].says("order") or "never_married" in strips[0].says("status")):
        request.receipt.note("first_not_named")


def _check_whole(strips: list[Strip], facet: str, request: Request) -> None:
    """All sexes or statuses are wanted, but the labels may name only one."""
    said, source = frozenset().union(*(strip.says(facet) for strip in strips)), strips[0].source(facet)
    if len(said) == 1 and not said & {"both_sexes", "any_status"} and source not in request.chosen:
        if request.wanted.subject == "people":
            confirm(strips, source, request)
        elif request.wanted.subject == "births" and source not in (TABLE, SHEET):
            request.receipt.note("only_for", label=strips[0].labels[source])


def _check_named(strips: list[Strip], facet: str, request: Request) -> None:
    """One sex or status is wanted, so something in the file should name it."""
    said, table = frozenset().union(*(strip.says(facet) for strip in strips)), strips[0].table
    words = ("women", "female", "mother") if facet == "sex" else (str(request.wanted.status),)
    labelled = len(said) == 1 or (said and strips[0].source(facet) != TABLE)
    beside = facet == "sex" and any(strip.says("sex") == {"female"} for strip in table.strips)
    if labelled or beside or means(table.age_name, *words):
        return
    # "Population" and "Total" are of everyone, unless the user has picked a label that may say otherwise.
    names, chosen = label_names(strips), [name for name in request.chosen if not means(name, "area", "country", "year")]
    coded = [name for name in names if means(name, facet)]
    everyone = strips[0].says("subject") or means(strips[0].labels.get(names[-1], ""), "total")
    if request.wanted.subject == "people" and (coded or (everyone and not chosen)):
        confirm(strips, (coded or names)[-1], request)
    request.receipt.note("wanted_not_named", what=request.wanted.name)


def _check_unit(column: Column, request: Request) -> None:
    if request.unit:
        return
    values = [value for value in column.values.values() if not math.isnan(value)]
    strip, highest, fractions = column.strips[0], max(values), any(abs(one - round(one)) > 1e-6 for one in values)
    about, counts = {"file": request.file, "what": request.wanted.name}, {Note("are_counts"): {"unit": "ones"}}
    counts |= {Note("are_scaled", unit=unit): {"unit": unit} for unit in ("thousands", "millions")}
    if request.wanted.unit == "rate":
        counted = strip.says("unit") or (strip.says("subject") and not fractions)
        if highest > HIGHEST_RATE or (counted and "rate" not in strip.says("unit")):
            choices = {Note("per_women", women=per): {"unit": f"per_{per}"} for per in (1000, 10_000, 100_000)}
            raise Question(Note("not_rates", file=request.file, highest=highest), choices)
    elif _seem_per_cents(column, highest, fractions, request):
        raise Question(Note("per_cents", **about), {Note("are_per_cents"): {"unit": "percent"}} | counts)
    elif _labelled_as_no_count(strip) or (highest < HIGHEST_RATE and _seem_rates(strip, fractions)):
        raise Question(Note("seem_rates", **about), counts)
    elif fractions and highest < (50_000 if request.wanted.subject == "people" else 1000):
        request.receipt.note("counts_with_decimals")


def _labelled_as_no_count(strip: Strip) -> bool:
    return strip.source("unit") not in (TABLE, SHEET) and "count" not in strip.says("unit")


def _seem_per_cents(column: Column, highest: float, fractions: bool, request: Request) -> bool:
    strip = column.strips[0]
    makes_a_whole = fractions and (abs(column.size - 100) < 0.6 or abs(column.size - 1) < 0.006)
    may_be_shares = "percent" in strip.says("unit") or bool(request.wanted.status and fractions)
    signs = any("%" in figure.text for figure in strip.figures)
    return signs or makes_a_whole or (may_be_shares and (highest <= 100 or _labelled_as_no_count(strip)))


def _seem_rates(strip: Strip, fractions: bool) -> bool:
    titled = "rate" in strip.says("unit") and (fractions or "births" not in strip.says("subject"))
    return titled or (fractions and not strip.says("subject"))


def without_age(column: Column) -> float:
    """The births that are in the table's total but in no row, where it has no row for an unknown age."""
    total, whole = column.total or 0, not any(map(math.isnan, column.values.values()))
    rest = 0 if column.agrees(total) or UNKNOWN in column.values or not whole else total - column.size
    return rest if 0 < rest <= MOST_WITHOUT_AGE * total else 0


def _against_total(column: Column, request: Request) -> Note:
    size, total = round(column.size, 2), column.total
    if total is None:
        return Note("sum_unchecked", sum=size)
    if request.every_birth and (rest := without_age(column)):
        return Note("rest_without_age", sum=size, total=total, rest=rest)
    if request.wanted.subject == "people" and min(age.span[0] for age in column.values) and total > WIDER_TOTAL * size:
        return Note("total_of_more_ages", sum=size, total=total)
    if column.agrees(total):
        return Note("sum_agrees", sum=size, total=total, rounded=abs(column.size - total) >= 0.005)
    without_unknown = column.agrees(total + column.values.get(UNKNOWN, 0))
    return Note("sum_without_unknown" if without_unknown else "sum_differs", sum=size, total=total)


def check_sums(column: Column, request: Request) -> None:
    """Add to the receipt the sum against the file's own total, and any age that is absent or has no figure."""
    receipt, ages = request.receipt, [age for age in column.values if age != UNKNOWN]
    if request.wanted.unit == "count" and request.unit != "percent":
        receipt.extend([_against_total(column, request)])
    if len(ages) > 4 and len({column.values[age] for age in ages}) == 1:
        receipt.note("same_figures")
    if missing := [age.label for age, value in column.values.items() if math.isnan(value)]:
        receipt.note("no_figure", ages=missing)
    if gaps := [
        Note("gap", one=a.label, other=b.label)
        for a, b in pairwise(ages)
        if a.span[1] < b.span[0] < 50 and b.span[0] > 15
    ]:
        receipt.note("gaps", gaps=gaps)
    if ages and (ages[0].span[0] > 16 or ages[-1].span[1] < 45):
        receipt.note("few_ages", first=ages[0].label, last=ages[-1].label)
    if column.values.get(UNKNOWN, 0) > 0 and request.wanted.unit == "count":
        receipt.note("unknown_age", count=column.values[UNKNOWN], chapter=request.every_birth)
