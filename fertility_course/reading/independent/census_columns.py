"""What each column of a census's table holds: women, children ever born, or last year's births."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fertility_course.model import Note, Question, Refusal, fold, is_unstated, means, other_words
from fertility_course.reading.tables.records import LETTER, SHEET, TABLE, Strip, grouped, label_names
from fertility_course.reading.tables.selection import CHILDREN, births_each

EVER, LAST = QUESTIONS = "children_ever_born", "births"
KINDS = ("women", EVER, LAST, "parity", "ignore")
PLAIN = ("women", "female", "total", "count", "people", "age", "area", "part", "thousands")


class Held(NamedTuple):
    """`kind` is one of KINDS, or "" if not known. With `each`, the figures count the women who gave that answer."""

    kind: str
    each: str | None = None


def sorted_strips(strips: list[Strip], holds: Mapping[str, str], file: str) -> dict[Held, list[Strip]]:
    """`holds` has the user's word on some labels, which overrules the labels' own."""
    for label, kind in holds.items():
        if kind not in KINDS or not any(fold(str(label)) in map(fold, strip.labels.values()) for strip in strips):
            raise Refusal("bad_holds", label=label, kinds=KINDS)
    said, found = {fold(str(label)): kind for label, kind in holds.items()}, dict[Held, list[Strip]]()
    for table in dict.fromkeys(strip.table for strip in strips):
        own = [strip for strip in strips if strip.table is table]
        answers = next((name for name in label_names(own) if _are_answers(name, own)), None)
        for strip in own:
            found.setdefault(_held(strip, own, answers, said, file), []).append(strip)
    return found


def heading(strip: Strip) -> str:
    """The label by which the user can say what a column holds."""
    labels = _labels(strip)
    return next((label for label in reversed(labels) if other_words(label, (*PLAIN, "male", "both_sexes"))), labels[-1])


def _labels(strip: Strip) -> list[str]:
    own = [label for name, label in strip.labels.items() if name not in (SHEET, TABLE, LETTER) and label]
    return own or [strip.labels.get(LETTER) or strip.labels[TABLE]]


def _are_answers(name: str, strips: list[Strip]) -> bool:
    """Whether this column or heading runs 0, 1 and so on."""
    return not means(name, "area", "sex", "code") and len({0, 1, 2} & set(map(births_each, grouped(strips, name)))) > 1


def _held(strip: Strip, table: list[Strip], answers: str | None, said: Mapping[str, str], file: str) -> Held:
    own = strip.labels.get(answers, "") if answers else None
    text = " ; ".join(_labels(strip))
    if answers and own and (births_each(own) is not None or is_unstated(own)):
        zero = next(label for label in grouped(table, answers) if births_each(label) in (0, 1))
        if means(text, "surviving", "other_period") or (means(text, "percent") and not means(text, "count")):
            return Held("ignore")
        kind = said.get(fold(zero)) or _question(f"{answers} ; {text}") or _question(_title(strip), title=True)
        return Held(kind or _ask(Note("which_answers", file=file, zero=zero), zero), own)
    told = [own] if own else [label for label in _labels(strip) if label == heading(strip) or not means(label, "total")]
    if kind := next((said[fold(label)] for label in told if fold(label) in said), ""):
        return Held(kind)
    if own and re.match(r"\d", own):
        raise Refusal("answers_grouped", file=file, label=own)
    if own and not other_words(own, PLAIN):
        return Held("women")
    return Held(_by_words(strip, text, table, file))


def _by_words(strip: Strip, text: str, table: list[Strip], file: str) -> str:
    of_children = bool(re.search(f"{CHILDREN}|born", fold(text))) or means(text, "births", "ever_born")
    if means(text, "surviving", "other_period", "percent", "father"):
        return "ignore"
    if means(text, "statistic", "rate", "average") or re.fullmatch(r"parit\w+", fold(heading(strip))):
        return "parity" if _question(text) == EVER or (of_children and _question(_title(strip)) == EVER) else "ignore"
    labels = [label for label in _labels(strip) if means(label, "women", "female")]
    if not of_children:
        return "women" if labels and not any(other_words(label, PLAIN) for label in labels) else ""
    if any(re.match(r"\W*(\w+ ){0,2}(women|femmes|mujeres|mulheres)", fold(label)) for label in labels):
        return ""  # Such as the women who have no children.
    longer = means(_title(strip), "other_period")
    beside = {_question(" ; ".join(_labels(other))) for other in table} - {""}
    kind = _question(text) or (min(set(QUESTIONS) - beside) if len(beside) == 1 and not longer else "")
    label = heading(strip)
    return kind or _question(_title(strip), title=True) or _ask(Note("which_births", file=file, label=label), label)


def _title(strip: Strip) -> str:
    return " ; ".join(strip.table.shared_title + strip.table.title)


def _question(text: str, *, title: bool = False) -> str:
    """The census question that these words name, if they name only one. A `title` may also name other things."""
    ever, last = means(text, "ever_born"), means(text, "last_year")
    return "" if ever == last or (title and means(text, "surviving", "other_period")) else EVER if ever else LAST


def _ask(text: Note, label: str) -> str:
    choices = {Note("are_ever_born"): EVER, Note("are_last_year"): LAST, Note("is_something_else"): "ignore"}
    raise Question(text, {words: {"holds": {label: kind}} for words, kind in choices.items()})
