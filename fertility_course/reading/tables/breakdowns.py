"""For each breakdown, use its total, or add its parts, or ask."""

import re
from contextlib import suppress
from typing import Any, NamedTuple

from fertility_course.model import WORDS, Note, Question, Refusal, Role, fold, means, other_words, pattern
from fertility_course.model.dimension import is_made_up
from fertility_course.reading.ages import ALL_AGES
from fertility_course.reading.roles import BOTH_SEXES, country_of, role_of
from fertility_course.reading.tables.columns import Column, added, has_each_age_once, in_order, read_column
from fertility_course.reading.tables.coverage import ask_which_year, registration_column
from fertility_course.reading.tables.headings import SEXES, STATUSES, SUBJECTS, UNITS
from fertility_course.reading.tables.labels import names_countries
from fertility_course.reading.tables.records import BLOCK, SHEET, TABLE, Strip, grouped, label_names
from fertility_course.reading.tables.selection import BLANK, Request, ask, has_numbers
from fertility_course.reading.tables.totals import (
    check_total,
    may_count_twice,
    odd_ones,
    parts_of,
    subtotals,
    total_among,
)
from fertility_course.reading.years import YEAR, period_of

KINDS = ("sex", "status", "area", "breakdown")
KIND_OF_ROLE = {Role.SEX: "sex", Role.STATUS: "status", Role.RESIDENCE: "area", Role.OCCURRENCE: "area"}
ALIKE = 0.97  # Parts whose smallest is this share of their largest may be versions of one count.
Groups = dict[str, list[Strip]]


class Breakdown(NamedTuple):
    """The parts into which a file divides its figures. `kind` is sex, status, area or other."""

    kind: str
    values: tuple[str, ...]
    total: str | None


class _Split(NamedTuple):
    """One column or heading that divides the strips. `picked` says that the user has chosen these labels."""

    name: str
    groups: Groups
    kind: str
    of_countries: bool
    picked: bool
    addable: bool
    question: Question

    @property
    def parts(self) -> list[str]:
        return [label for label in self.groups if not means(label, "of_which")]

    @property
    def is_of_parts(self) -> bool:
        return self.picked or (not self.of_countries and _are_parts(self.name, self.groups, self.kind))


_Outcome = tuple[Column, str | None, list[str]]  # The column, the label of its total if it has one, and the parts.


def combine(strips: list[Strip], request: Request, found: dict[str, Breakdown]) -> Column:
    """One column of numbers from all the strips. The breakdowns that are met on the way are put in `found`."""
    request.combined[tuple(strips)] = column = _combined(strips, request, found)
    return column


def _combined(strips: list[Strip], request: Request, found: dict[str, Breakdown]) -> Column:
    strips = [s for s in strips if any(s.table.ages.get(f.age, ALL_AGES) != ALL_AGES for f in s.figures)] or strips
    if not (split := _widest_split(strips, request)):
        return read_column(strips, request)
    several_countries = split.of_countries and len(list(filter(country_of, split.groups))) > 1
    if several_countries or (not split.picked and _may_hide_the_wanted(split, request)):
        raise split.question
    named = _named_totals(split, request)
    if len(named) == 1 and not split.of_countries:
        column, total, parts = _use_named_total(split, named[0], request, found)
    else:
        column, total, parts = _find_total_or_add(split, named, request, found)
    if total is not None:
        column.remarks.append(Note("total_used", label=total, **_under(split.name)))
    if split.name not in (SHEET, TABLE, BLOCK) or split.kind != "other":
        earlier = found[split.name].values if split.name in found else ()
        values = dict.fromkeys([*earlier, *(label for label in parts if label != total)])
        found[split.name] = Breakdown(split.kind, tuple(values), total)
    return column


def _widest_split(strips: list[Strip], request: Request) -> _Split | None:
    """Countries come first. There is nothing to split if the strips only continue each other."""
    varying = {name: groups for name in label_names(strips) if len(groups := grouped(strips, name)) > 1}
    worded = [name for name, groups in varying.items() if not all(map(str.isdigit, groups)) or name in request.chosen]
    if len({tuple(strip.labels.get(name) for name in worded) for strip in strips}) == len(strips):
        varying = {name: varying[name] for name in worded}  # Codes add nothing where words tell all the strips apart.
    countries = [name for name, groups in varying.items() if _are_countries(name, list(groups))]
    if not varying or (not countries and has_each_age_once(strips, request)):
        return None
    name = _clearest((countries or list(varying))[0], varying, request)
    groups, kind = varying[name], _kind(name, varying[name])
    addable = request.wanted.unit == "count" and (request.unit != "percent" or kind == "status")
    labels = [label for label in groups if request.said_of(label) != "skip"]
    note = Note("which_label", file=request.file, what=request.wanted.name, name=name, labels=labels, **_under(name))
    add = addable and not (countries and any(map(country_of, groups)))
    dated = name == registration_column(strips)
    question = ask_which_year(strips, name, request.file) if dated else ask(note, name, labels, add=add)
    return _Split(name, groups, kind, bool(countries), name in request.chosen, addable, question)


def _named_totals(split: _Split, request: Request) -> list[str]:
    totals = [label for label, strips in split.groups.items() if _says_total(label, strips, split.kind, request)]
    return [label for label in totals if not (split.picked and pattern("maybe_total").fullmatch(fold(label)))]


def _use_named_total(split: _Split, total: str, request: Request, found: dict[str, Breakdown]) -> _Outcome:
    parts, columns, column = split.parts, {}, combine(split.groups[total], request, found)
    if split.addable:
        with suppress(Refusal):  # The total can be read even if its parts cannot.
            columns = {label: combine(split.groups[label], request, {}) for label in parts if label != total}
            parts = parts_of(column, columns)
    if not split.picked:
        check_total(column, total, columns, parts, split.question)
    return column, total, parts


def _find_total_or_add(split: _Split, named: list[str], request: Request, found: dict[str, Breakdown]) -> _Outcome:
    try:
        columns = {label: combine(split.groups[label], request, found) for label in split.parts}
    except Refusal:
        if split.is_of_parts:
            raise
        raise split.question from None
    columns = {label: column for label, column in columns.items() if column.size or not means(label, "total")}
    if not (split.addable and columns):
        countries = [] if split.picked else list(filter(country_of, columns))
        return (columns[countries[0]], countries[0], list(columns)) if len(countries) == 1 else _add_parts(split, {})
    said = {label: answer for label in columns if (answer := request.said_of(label))}
    certain, doubtful = subtotals({label: column for label, column in columns.items() if said.get(label) != "skip"})
    replaced = {part for label in said if said[label] == "use" for part in (certain | doubtful).get(label, ())}
    parts = [one for one in columns if said.get(one, "skip" * (one in certain)) != "skip" and one not in replaced]
    doubtful = {label: run for label, run in doubtful.items() if label not in said}
    fewer = [label for label in parts if label not in doubtful]
    total = parts[0] if len(parts) == 1 and said else None if said else total_among(columns, named, certain, fewer)
    if total is not None:
        if total in named and not split.picked:
            check_total(columns[total], total, columns, fewer, split.question)
        return columns[total], total, fewer
    if doubtful and not split.picked:
        raise _which_are_subtotals([label or BLANK for label in doubtful], usable=all(doubtful.values()))
    if not (split.picked or said) and may_count_twice(columns, parts):
        raise split.question
    for whole, label in odd_ones(columns, parts):
        if label not in said and not split.picked:
            answers = {
                Note("is_part"): {"subtotals": {label: "skip"}},
                Note("is_no_part"): {"subtotals": {label: "no"}},
            }
            raise Question(Note("may_be_part", label=label, whole=whole), answers)
    request.skipped.update(strip for label in columns.keys() - {*parts, *replaced} for strip in split.groups[label])
    return _add_parts(split, {label: columns[label] for label in parts})


def _which_are_subtotals(labels: list[str], *, usable: bool) -> Question:
    words = {"skip": "add_parts", **({"use": "add_subtotals"} if usable else {}), "no": "no_subtotals"}
    answers = {Note(code, count=len(labels)): dict.fromkeys(labels, answer) for answer, code in words.items()}
    if len(labels) > 1:  # Any of them may only happen to look like a subtotal. The rest are then asked about again.
        answers |= {Note("is_no_subtotal", label=label): {label: "no"} for label in labels}
    choices = {choice: {"subtotals": answer} for choice, answer in answers.items()}
    return Question(Note("doubtful_subtotals", labels=labels, count=len(labels)), choices)


def _add_parts(split: _Split, parts: dict[str, Column]) -> _Outcome:
    column = added(list(parts.values()))
    _, overlapping = in_order(tuple(column.values))
    if overlapping or not (parts and split.is_of_parts):
        raise Refusal("cannot_add", name=split.name, **_under(split.name)) if split.picked else split.question
    if split.kind == "other" and not split.picked and not means(split.name, "breakdown") and _look_alike(parts):
        raise split.question
    column.remarks.append(Note("added", labels=parts, **_under(split.name)))
    if skipped := [label for label in split.groups if label not in parts]:
        column.remarks.append(Note("subtotals_left_out", labels=skipped, **_under(split.name)))
    ages = {age for age in column.values if 15 <= age.span[0] < 45}
    if short := [label for label, part in parts.items() if not ages <= part.values.keys()]:
        column.remarks.append(Note("parts_lack_ages", labels=short))
    return column, None, list(parts)


def _under(name: str) -> dict[str, Any]:
    """How a note speaks of this column. The reader makes up a name for one that has no heading."""
    unnamed = is_made_up(name) and name != SHEET
    own = {"sheets": name == SHEET, "tables": name == TABLE, "blocks": name == BLOCK}
    return {"column": "" if unnamed else name, "unnamed": unnamed, **own}


def _are_countries(name: str, labels: list[str]) -> bool:
    if names_countries(name):
        return not all(means(label, "part", "total") for label in labels)
    return not means(name, "breakdown") and sum(country_of(label) is not None for label in labels) > len(labels) / 2


def _clearest(name: str, varying: dict[str, Groups], request: Request) -> str:
    """Of the columns that divide the strips in the same way, such as a code and a name, the one that says most."""
    same = [other for other, groups in varying.items() if list(groups.values()) == list(varying[name].values())]

    def clarity(other: str) -> tuple[bool, ...]:
        labels = list(varying[other])
        totals = any(means(label, "total") for label in labels)
        words = not means(other, "code") and not any(map(str.isdigit, labels))
        return other in request.chosen, totals, other == SHEET, words, _are_countries(other, labels)

    return max(same, key=clarity)


def _kind(name: str, groups: Groups) -> str:
    for kind in ("sex", "status"):
        told = [any(s.says(kind) and s.source(kind) == name for s in strips) for strips in groups.values()]
        if sum(told) > len(told) / 2:
            return kind
    return KIND_OF_ROLE.get(role_of(name, groups), "other")


def _may_hide_the_wanted(split: _Split, request: Request) -> bool:
    """No label has said which figures are the women, or the married. Labels that are not understood may say it."""
    strip = next(iter(split.groups.values()))[0]
    unsaid = [facet for facet in ("sex", "status") if getattr(request.wanted, facet) and len(strip.says(facet)) != 1]
    return bool(unsaid) and (split.kind in unsaid or (split.kind == "other" and not means(split.name, "breakdown")))


def _says_total(label: str, strips: list[Strip], kind: str, request: Request) -> bool:
    letters = kind == "sex" and fold(label) in BOTH_SEXES or label == "_T"
    if not (letters or means(label, "total", "both_sexes")) or not any(map(has_numbers, strips)):
        return False
    wanted = [word for word in (request.wanted.sex and "female", request.wanted.sex and "women") if word]
    known = ("total", "both_sexes", *SUBJECTS, *UNITS, *KINDS, "age", "mother", "country", "thousands", *wanted)
    rest = other_words(re.sub(rf"{YEAR}|^\d+\b|\(\w\)|\b\d/", "", label), known)
    return letters or not rest or country_of(label) is not None


def _are_parts(name: str, groups: Groups, kind: str) -> bool:
    """Whether the labels divide one whole, and are not other years, versions or measures of it."""
    labels = [label for label in groups if not means(label, "unknown")]
    strips = [several[0] for several in groups.values()]
    if _are_versions(name, labels, strips, kind):
        return False
    sexes = {groups[label][0].says("sex") for label in labels}
    if kind == "sex" and any(sexes) and sexes != {frozenset({"male"}), frozenset({"female"})}:
        return False
    if name in (SHEET, TABLE):
        return all(means(label, "part", *SEXES) and len(label.split()) < 6 for label in labels)
    known = all(means(label, "part", "area", "breakdown", *SEXES, *STATUSES) for label in labels)
    named = means(name, *KINDS, "father") or kind == "sex" or _title_names_a_breakdown(strips[0])
    remainder = any(pattern("remainder").fullmatch(fold(label)) for label in labels)
    # Two words that are not known may be births and deaths, unless something else says what is counted.
    names = all(name in strip.table.listed and (len(labels) > 2 or strip.says("subject")) for strip in strips)
    return named or known or remainder or _are_orders(labels) or names or means(name, "part")


def _are_versions(name: str, labels: list[str], strips: list[Strip], kind: str) -> bool:
    """Whether the labels are other years, estimates or measures of the same people."""
    years = (any if means(name, "year") else all)(map(period_of, labels)) and not means(name, "code", "area")
    estimates = kind == "other" and any(means(label, "alternative") for label in labels)
    measures = {(strip.says("subject"), strip.says("unit"), strip.period and strip.period[:2]) for strip in strips}
    return name == BLOCK or means(name, "version") or years or estimates or len(measures) > 1


def _are_orders(labels: list[str]) -> bool:
    """1, 2, 3 and so on, with an open end such as 4+."""
    counting = labels[:-1] == [str(number) for number in range(1, len(labels))]
    return counting and bool(re.fullmatch(rf"{len(labels)} ?(\+|{WORDS['and_over']})", fold(labels[-1])))


def _title_names_a_breakdown(strip: Strip) -> bool:
    """Whether the title says "by region" or "and birth order", and no column of labels is named so."""
    title = fold(" ".join(strip.table.title))
    said = re.search(rf"\b({WORDS['by']}) (\w+[ ']){{0,2}}({WORDS['area']}|{WORDS['breakdown']})\b", title)
    return bool(said) and not any(means(name, "area", "breakdown") for name in strip.table.listed)


def _look_alike(parts: dict[str, Column]) -> bool:
    """Figures of nearly the same size, under labels that are not known, may be versions of the same count."""
    sizes = [column.size for column in parts.values()]
    return len(sizes) > 1 and min(sizes) > ALIKE * max(sizes) and not all(means(label, "part") for label in parts)
