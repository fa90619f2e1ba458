"""What each column of a census's table holds: women, children ever born, or last year's births."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fertility_course.model import Note, Question, Refusal, fold, is_unstated, means, other_words
from fertility_course.reading.tables.records import LETTER, SHEET, TABLE, Strip, grouped, label_names
from fertility_course.reading.tables.selection import CHILDREN, births_each

EVER, LAST = QUESTIONS = "children_ever_born", "births"
KINDS = ("women", EVER, LAST, "parity", "asfr", "ignore")
SOME_WOMEN = ("married", "other_status", "some_women")
PLAIN = ("women", "female", "total", "count", "people", "age", "area", "part", "thousands")


class Held(NamedTuple):
    """`kind` is one of KINDS, or "" if not known. With `each`, the figures count the women who gave that answer."""

    kind: str
    each: str | None = None


class _Around(NamedTuple):
    """What a whole table shows. `answers` names a column or heading that runs 0, 1 and so on, from the label `zero`.

    `questions` are those that its columns of counts name.
    """

    answers: str | None
    zero: str
    questions: set[str]


def sorted_strips(strips: list[Strip], holds: Mapping[str, str], file: str) -> dict[Held, list[Strip]]:
    """`holds` has the user's word on some labels, which overrules the labels' own."""
    for label, kind in holds.items():
        if kind not in KINDS or not any(fold(str(label)) in map(fold, strip.labels.values()) for strip in strips):
            raise Refusal("bad_holds", label=label, kinds=KINDS)
    said, found = {fold(str(label)): kind for label, kind in holds.items()}, dict[Held, list[Strip]]()
    for table in dict.fromkeys(strip.table for strip in strips):
        own = [strip for strip in strips if strip.table is table]
        around = _around(own)
        for strip in own:
            found.setdefault(_held(strip, around, said, file), []).append(strip)
        for kind in QUESTIONS:
            _ask_if_several([strip for strip in found.get(Held(kind), []) if strip.table is table], kind, file)
    return found


def _around(table: list[Strip]) -> _Around:
    answers = next((name for name in label_names(table) if _are_answers(name, table)), None)
    zero = next(label for label in grouped(table, answers) if births_each(label) in (0, 1)) if answers else ""
    texts = {" ; ".join(_labels(strip)) for strip in table if not _is_mean(strip)}
    return _Around(answers, zero, {_question(text) for text in texts if not means(text, "surviving")} - {""})


def _ask_if_several(strips: list[Strip], kind: str, file: str) -> None:
    """Two headings for the same thing may be its sexes or its areas. Otherwise they must not be added."""
    labels = list(dict.fromkeys(map(heading, strips)))
    if len(labels) > 1 and not any(means(label, "male", "female", "part") for label in labels):
        choices = {one: {"holds": {label: kind if label == one else "ignore" for label in labels}} for one in labels}
        raise Question(Note("census_lacks", file=file, whats=[kind], asked=True), choices)


def refuse_some_women(texts: Iterable[str], file: str) -> None:
    """`texts` are a table's own words about the figures that were read."""
    for text in texts:
        if means(text, *SOME_WOMEN):
            raise Refusal("not_all_women", file=file, text=text)


def heading(strip: Strip) -> str:
    """The label by which the user can say what a column holds."""
    labels = _labels(strip)[::-1]
    telling = [label for label in labels if _of_children(label) or means(label, "women")]
    return (telling or [one for one in labels if other_words(one, (*PLAIN, "male", "both_sexes"))] or labels)[0]


def _of_children(text: str) -> bool:
    return bool(re.search(f"{CHILDREN}|born", fold(text))) or means(text, "births", "ever_born")


def _labels(strip: Strip) -> list[str]:
    own = [label for name, label in strip.labels.items() if name not in (SHEET, TABLE, LETTER) and label]
    return own or [strip.labels.get(LETTER) or strip.labels[TABLE]]


def _are_answers(name: str, strips: list[Strip]) -> bool:
    """Whether this column or heading runs 0, 1 and so on."""
    labels = grouped(strips, name)
    numbered = sum(bool(re.match(r"\d\d?\b", label)) or births_each(label) == 0 for label in labels)
    return not means(name, "area", "sex", "code") and numbered > 1 and bool({0, 1} & set(map(births_each, labels)))


def _held(strip: Strip, around: _Around, said: Mapping[str, str], file: str) -> Held:
    answers, zero, questions = around
    own = strip.labels.get(answers, "") if answers else None
    text = " ; ".join(_labels(strip))
    if answers and own and (births_each(own) is not None or is_unstated(own)):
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
    return Held(_by_words(strip, text, questions, file))


def _by_words(strip: Strip, text: str, beside: set[str], file: str) -> str:
    if means(text, "surviving", "other_period", "percent", "father"):
        return "ignore"
    if _is_mean(strip):
        if _question(text) == EVER or (_of_children(text) and not means(text, "rate", "last_year")):
            return "parity"
        return "asfr" if means(text, "rate") and not means(text, "statistic") else "ignore"
    labels = [label for label in _labels(strip) if means(label, "women", "female")]
    if not _of_children(text):
        return "women" if labels and not any(other_words(label, PLAIN) for label in labels) else ""
    if any(re.match(r"\W*(\w+ ){0,2}(women|femmes|mujeres|mulheres)", fold(label)) for label in labels):
        return LAST if _question(text) == LAST and not means(text, "negation") else ""  # The women who gave birth.
    kind = min(set(QUESTIONS) - beside) if len(beside) == 1 and not means(_title(strip), "other_period") else ""
    kind = _question(text) or kind or ("" if beside else _question(_title(strip), title=True))
    return kind or _ask(Note("which_births", file=file, label=heading(strip)), heading(strip))


def _is_mean(strip: Strip) -> bool:
    named = any(means(label, "statistic", "rate", "average") for label in _labels(strip))
    return named or bool(re.fullmatch(r"parit\w+", fold(heading(strip))))


def _title(strip: Strip) -> str:
    return " ; ".join(strip.table.shared_title + strip.table.title)


def _question(text: str, *, title: bool = False) -> str:
    """The census question that these words name, if they name only one. A `title` may also name other things."""
    ever, last = means(text, "ever_born"), means(text, "last_year")
    return "" if ever == last or (title and means(text, "surviving", "other_period")) else EVER if ever else LAST


def _ask(text: Note, label: str) -> str:
    choices = {Note("are_ever_born"): EVER, Note("are_last_year"): LAST, Note("is_something_else"): "ignore"}
    raise Question(text, {words: {"holds": {label: kind}} for words, kind in choices.items()})
