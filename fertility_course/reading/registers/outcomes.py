"""Telling stillbirths from live births, also when the user has not named the column that marks them."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from fertility_course.model import Note, Question, Receipt, Refusal, fold, is_blank, meanings, means
from fertility_course.reading.registers.columns import words
from fertility_course.reading.registers.dates import shape
from fertility_course.reading.registers.rows import Chunk

STILL = (
    r"still.?(birth|born)|(late )?fo?etal.?(death|loss)|born dead|dead.?born|mort.?nee?|(ne|nee) sans vie"
    r"|mortinat[oa]|natimort[oa]|nacid[oa].muert[oa]|(nado|nascid[oa]).mort[oa]|(muerte|defuncion|obito).fetal"
)
LIVE = r"live.?(birth|born)|born alive|nee?.vivante?|naissance vivante|(nacid|nascid|nad)[oa].viv[oa]"
DEAD = r"dead|died|deceased|morte?|muert[oa]|mort[oa]"  # Not enough: the child may have been born alive.
# These say enough only under a heading that is about the outcome: "alive" may be said of a father.
SHORT_STILL = r"still|macerated|fresh|[fm]?sb"
SHORT_LIVE = r"live|alive|living|vivante?|viv[oa]|lb"
YES, NO = r"1|y|yes|true|t|x|oui|o|si|s|sim|vrai", r"0|n|no|false|f|non|nao|faux"
OUTCOME_HEADING = rf"{STILL}|{LIVE}|outcome|vitalit|(birth|vital).?status|status (at|of) birth|resultado|desenlace"
VAGUE_HEADING = r"(birth |child |event |record )?(status|type|result)( of birth)?|alive|live|still|sb|issue|etat"
EARLIER = r"\b(prev\w*|prior|past|last|ever|earlier|history|anterior\w*|previ[oa]s?|preced\w*)\b"
HOW_MANY = r"^no\b|\b(number|num|total|order)\b|(births|nes|vivants|vivos|muertos|mortos|natos)\b"
YES_OR_NO = (
    r"\W*\b(y|yes|oui|o|si|s|sim) ?(/|or) ?(n|no|non|nao)\b\W*|\W*\b(1 ?= ?yes\W+0 ?= ?no|0 ?= ?no\W+1 ?= ?yes)\W*"
)
OTHER_OUTCOMES = rf"{DEAD}|pending|en attente|pendi?ente|other|autre|otr[oa]|outr[oa]|abort\w*|miscarriage|avortement"
MOST_CODES = 12
COMMON = 5  # A value in so many rows is a code, and not something about one person.


class Outcomes:
    """Marks the stillbirths in each chunk, and asks at the end about anything that stayed unclear.

    The end is the time to ask, because a rare code may first appear in the last row.
    """

    def __init__(
        self,
        sample: dict[str, list[str]],
        column: str | None,
        codes: Sequence[str],
        all_live: bool,
        used: Collection[str],
    ) -> None:
        self.codes = [_code(code) for code in codes]
        self.column, self.doubtful, self._lopsided = column, [], []
        if column is None and not all_live:
            current = {name: set(cells) for name, cells in sample.items() if name not in used}
            current = {name: cells for name, cells in current.items() if not _is_history(name, cells)}
            clear = [name for name, cells in current.items() if _is_clear(name, cells)]
            self.column = clear[0] if len(clear) == 1 else None
            if self.column is None:
                # Any column of a few words may have "Stillbirth" among them further down.
                few = {
                    name
                    for name, cells in current.items()
                    if len(cells) <= MOST_CODES and any(map(str.isalpha, "".join(cells)))
                }
                self._lopsided = [name for name in current if _is_lopsided(name, sample[name])]
                self.doubtful = clear or [name for name in current if name in few or _is_doubtful(name, current[name])]
        self.seen = {name: Counter[str]() for name in ([self.column] if self.column else self.doubtful)}

    def stillborn(self, chunk: Chunk) -> np.ndarray:
        for name, seen in self.seen.items():
            for value, rows in zip(chunk.columns[name].values, chunk.columns[name].rows(), strict=True):
                if rows and (value in seen or len(seen) <= 10 * MOST_CODES or _names(STILL, value.lower())):
                    seen[value] += rows
        if self.column is None:
            return np.zeros(len(chunk.numbers), dtype=bool)
        return chunk.columns[self.column].each(lambda value: self._meaning(value) == "still") > 0

    def _meaning(self, value: str) -> str:
        if self.codes:
            still = _code(value) in self.codes or _names(STILL, _code(value))
            return "still" if still else "unstated" if is_blank(value) else "live"
        return _meaning(self.column or "", value)

    def settle(self, receipt: Receipt) -> None:
        """Ask if need be. Otherwise say what was done."""
        if self.column is None:
            vague = [name for name in self._lopsided if re.fullmatch(VAGUE_HEADING, words(name))]
            if doubtful := [name for name in self.doubtful if name in vague or _stays_doubtful(name, self.seen[name])]:
                raise self._question(doubtful)
            receipt.note("no_outcome_column")
            if self._lopsided:
                receipt.note("may_mark_stillbirths", columns=self._lopsided)
            return
        seen = self.seen[self.column]
        kinds = {value: self._meaning(value) for value in seen}
        if "unclear" in kinds.values():
            raise self._question([self.column])
        if still := [value for value in seen if kinds[value] == "still"]:
            codes = [_without_names(value, seen[value]) for value in still]
            receipt.note("stillbirth_rows", codes=codes, column=self.column)
        elif self.codes:
            receipt.note("stillbirth_code_unused", codes=self.codes, column=self.column)
        else:
            receipt.note("no_stillbirths", column=self.column)
        unstated = sum(rows for value, rows in seen.items() if kinds[value] == "unstated")
        if unstated and "live" in kinds.values():
            receipt.note("unstated_outcomes", count=unstated)

    def _question(self, names: list[str]) -> Refusal:
        choices: dict[Note, dict[str, Any]] = {}
        others: list[str] = []
        for name in names:
            seen = self.seen[name]
            kinds = {value: _meaning(name, value) for value in seen}
            known = [value for value in seen if kinds[value] == "still" and not _code(value).isdecimal()]
            if len(seen) > MOST_CODES:
                kinds = dict.fromkeys(seen, "live")
                if not known:
                    return Refusal("too_many_outcomes", column=name)
            odd = [value for value in seen if value not in known and kinds[value] in ("unclear", "still")]
            odd = sorted((one for one in odd if _may_be_shown(one, seen[one])), key=lambda one: (seen[one], one))
            rare = [value for value in odd if seen[value] < max(seen.values())]
            # Words that say "stillbirth" always count, so one with a remark about the person need not be shown.
            plain = [value for value in known if _without_names(value, seen[value]) == value] or ["Stillbirth"] * bool(
                known
            )
            for more in [*[[]] * bool(known), *([value] for value in odd), *[rare] * (len(rare) > 1)]:
                rows = sum(seen[value] for value in known + more)
                choice = Note("outcome_is", column=name, codes=plain + more, count=rows)
                choices[choice] = {"outcome": name, "stillbirth": plain + more}
            others += [value for value in odd if "live" in kinds.values()]
        choices[Note("all_live")] = {"all_live": True}
        return Question(Note("which_stillbirths", columns=names, others=others, odd=bool(others)), choices)


def _may_be_personal(value: str, rows: int) -> bool:
    """A long value in only a few rows might be somebody's name."""
    return len(value) > 3 and rows < COMMON


def _may_be_shown(value: str, rows: int) -> bool:
    return bool(re.fullmatch(OTHER_OUTCOMES, fold(value))) or not _may_be_personal(value, rows)


def _without_names(value: str, rows: int) -> str:
    """A rare value may have a remark about the person after the word for a stillbirth."""
    word = re.fullmatch(rf"[\d\W]{{0,5}}({STILL}|{SHORT_STILL}|{YES}|{NO})", fold(value))
    return shape(value) if _may_be_personal(value, rows) and not word else value


def _code(value: object) -> str:
    """Codes are compared without letter case, and 1, 01 and 1.0 are the same."""
    return re.sub(r"^0*(\d+?)([.,]0+)?$", r"\1", fold(str(value)))


def _meaning(heading: str, value: str) -> str:
    """One of: still, live, unstated, unclear."""
    code, heading = _code(value), words(heading)
    if is_blank(value):
        return "unstated"
    if _names(STILL, code) or re.fullmatch(SHORT_STILL, code):
        return "still"
    if _names(LIVE, code) or re.fullmatch(SHORT_LIVE, code):
        return "live"
    for subject, if_yes, if_no in ((STILL, "still", "live"), (LIVE, "live", "still")):
        if _is_flag_for(subject, heading):
            return if_yes if re.fullmatch(YES, code) else if_no if re.fullmatch(NO, code) else "unclear"
    return "unclear"


def _names(subject: str, code: str) -> bool:
    """Whether a cell says just this outcome, as in "2 - Stillbirth (fresh)" but not in "Not stillborn"."""
    both = re.search(STILL, code) and re.search(LIVE, code)
    return len(code) < 40 and not both and bool(re.search(subject, code)) and not re.search(r"\b(not?|non|nao)\b", code)


def _is_flag_for(subject: str, heading: str) -> bool:
    return bool(re.fullmatch(rf"((is|was) ?)?(a )?({subject})( ?(flag|ind|indicator|yn))?\??({YES_OR_NO})?", heading))


def _is_history(heading: str, cells: set[str]) -> bool:
    """Whether the column is about the mother's earlier births, or counts them."""
    counts = all(cell.isdecimal() or is_blank(cell) for cell in map(_code, cells))
    many = not {"0", "1"} >= {_code(cell) for cell in cells if not is_blank(cell)} or re.search(LIVE, words(heading))
    asks_how_many = re.search(HOW_MANY, words(heading)) and not re.search("outcome|status|result", words(heading))
    return bool(re.search(EARLIER, words(heading)) or (counts and many and asks_how_many))


def _is_clear(heading: str, cells: set[str]) -> bool:
    if len(cells) > MOST_CODES:
        return False
    about_outcome = re.search(OUTCOME_HEADING, words(heading)) or re.fullmatch(VAGUE_HEADING, words(heading))
    return (
        _is_flag_for(f"{STILL}|{LIVE}", words(heading))
        or any(_names(STILL, _code(cell)) or _names(LIVE, _code(cell)) for cell in cells)
        or bool(about_outcome and any(re.fullmatch(SHORT_LIVE, _code(cell)) for cell in cells))
    )


def _is_doubtful(heading: str, cells: Collection[str]) -> bool:
    """A heading about the outcome; a vague one over short codes; or a heading that is itself a code, over flags."""
    codes = [_code(cell) for cell in cells if not is_blank(cell)]
    if len(cells) > MOST_CODES:
        return any(_names(STILL, code) for code in codes)
    if not codes:  # It may be filled in for stillbirths only, further down.
        return True
    if re.search(OUTCOME_HEADING, words(heading)) or any(re.fullmatch(r"live|still|[fm]?sb", code) for code in codes):
        return True
    if any(re.fullmatch(DEAD, code) for code in codes) and not means(heading, "mother", "father"):
        return any(re.fullmatch(SHORT_LIVE, code) for code in codes)
    if re.fullmatch(VAGUE_HEADING, words(heading)):
        return all(len(code) <= 2 for code in codes)
    return bool(re.search(r"\d", heading)) and all(re.fullmatch(f"{YES}|{NO}", code) for code in codes)


def _is_lopsided(heading: str, cells: list[str]) -> bool:
    """In any language, an outcome has one usual value and a rare one. A known word shows that it is something else."""
    counts = Counter(cell for cell in cells if not is_blank(cell))
    rare = 1 < len(counts) < 5 and max(counts.values()) >= 0.9 * counts.total()
    return rare and not any(meanings(words(text)) - {"status", "births"} for text in (heading, *counts))


def _stays_doubtful(heading: str, seen: Counter[str]) -> bool:
    """Stillbirths are a small share of births, and a column with one value marks nothing."""
    if len(seen) < 2 or all(map(is_blank, seen)):
        return False
    if not _is_doubtful(heading, seen) and not _is_clear(heading, set(seen)):
        return False
    named = re.search(OUTCOME_HEADING, words(heading)) or any(_names(STILL, _code(value)) for value in seen)
    return bool(named) or seen.total() - max(seen.values()) <= max(2, seen.total() / 10)
