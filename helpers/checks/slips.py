"""General rules for the slips that a learner can make in any calculation.

Each rule takes one term, and yields what may stand in its place, with the explanation.
"""

from collections.abc import Collection, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from helpers.checks.working import ARITHMETIC, Term, join, next_step, steps

Changes: TypeAlias = Iterator[tuple[Term, str]]
STRENGTH = {"+": 0, "-": 0, "*": 1, "/": 1}
PER_THOUSAND = "Rates are per 1,000, and totals are for one woman."
PER_CENT = "Should it be a per cent, a share from 0 to 1, or a rate per 1,000?"
ROUNDING = "Keep all the decimals until the end."


class Slip(NamedTuple):
    swaps: dict[Term, Term]
    explanation: str
    only_rounding: bool = False
    named: bool = False  # By the exercise itself.


def declared(working: Term) -> list[Slip]:
    """The mistakes that the exercise itself names."""
    return [Slip({term: other}, why, named=True) for term in working.terms() for other, why in term.wrong]


def general(result: Term) -> list[Slip]:
    """The slips of all the rules. Where two give the same number, the earlier one is the better explanation.

    `result` only wraps the working, so that a wrong unit can go together with a slip in the last step.
    """
    slips = [Slip({result: other}, why) for rule in (units, stopping_early) for other, why in rule(result)]
    terms = list(result.parts[0].terms())
    for rule in (brackets, wrong_rows, adding_too_soon, wrong_sign, complement):
        slips += [Slip({term: other}, why) for term in terms for other, why in rule(term)]
    slips += other_row_throughout(terms)
    slips += [Slip({result: other}, why) for other, why in opposite(result)]
    parts = [term for term in terms[:-1] if term.is_step or term.kind in ("/", "given")]
    for places in range(6):
        rounded = {term: term.then(partial(np.round, decimals=places)) for term in parts}
        slips += [Slip({term: rounded[term]}, f"{{}} rounds {term} too soon. {ROUNDING}", True) for term in parts]
        every_step = {term: new for term, new in rounded.items() if term.is_step}
        slips.append(Slip(every_step, f"{{}} rounds at every step. {ROUNDING}", True))
    return slips


def stopping_early(result: Term) -> Changes:
    for step in reversed(steps(result)):
        yield step, f"{{}} stops at {step}, which is a step on the way. {next_step(result, step)}"
    for term in reversed(list(result.terms())[:-2]):
        if term.kind in ("given", "at", "sum"):
            yield term, f"{{}} gives only {term}. The question asks for more than that."


def units(term: Term) -> Changes:
    for factor, advice in ((1000, PER_THOUSAND), (1_000_000, PER_THOUSAND), (100, PER_CENT), (10, PER_CENT)):
        yield term * factor, f"{{}} is {factor:,} times too large. {advice}"
        yield term / factor, f"{{}} is {factor:,} times too small. {advice}"
    yield term * -1, "{} is of the right size, but has the opposite sign. Which figure should be taken from which?"


def opposite(term: Term) -> Changes:
    yield join(1, "/", term), "{} is the answer upside down. What should be on top of the division?"
    if term.labels is None and 0 < term.value() < 1:
        yield 1 - term, "{} is 1 minus the answer. Which of the two shares does the question ask for?"
    five = "A 5 belongs only where five-year rates become a total for one woman, and only once."
    yield term * 5, f"{{}} is five times the answer. {five}"
    yield term / 5, f"{{}} is one fifth of the answer. {five}"


def wrong_rows(term: Term) -> Changes:
    """A mean for a sum, a sum over the wrong ages, or another row."""
    if term.kind not in ("sum", "at") or (labels := term.parts[0].labels) is None:
        return
    column, rows = term.parts[0], range(len(labels))[term.rows]
    if term.kind == "at":
        advice = f"You need only the row {labels[rows[0]]}."
        yield column.sum(), f"{{}} adds all the rows of {column}. {advice}"
        yield column.over(slice(None), np.mean), f"{{}} takes the mean of all the rows of {column}. {advice}"
        for label in labels.delete(rows[0]):
            yield column.at(label), f"{{}} uses the row {label} of {column}. {advice}"
        return
    yield column.over(term.rows, np.mean), f"{{}} takes the mean of {column}, where you need their sum."
    advice = "Which rows belong in this sum?"
    yield column.sum(), f"{{}} adds all the rows of {column}. {advice}"
    for row in range(len(labels)):
        if row in rows:
            kept = [other for other in rows if other != row]
            yield column.over(kept), f"{{}} leaves the row {labels[row]} out of {column}. {advice}"
        elif row in (rows[0] - 1, rows[-1] + 1):
            yield column.over([*rows, row]), f"{{}} also adds the row {labels[row]} of {column}. {advice}"
    if 2 < len(rows) < 10:
        yield column.over(rows[1:-1]), f"{{}} leaves the first and the last row out of {column}. {advice}"
        for row in rows:
            yield column.over([row]), f"{{}} takes only the row {labels[row]} of {column}. {advice}"


def other_row_throughout(terms: list[Term]) -> Iterator[Slip]:
    """Several figures come from one row of a table, and all are taken from another."""
    picks = [term for term in terms if term.kind == "at"]
    if len(picks) > 1 and all(pick.rows == picks[0].rows for pick in picks):
        labels = picks[0].parts[0].labels
        assert labels is not None
        for label in labels.delete(picks[0].rows):
            why = f"{{}} uses the row {label}. The question asks about {labels[picks[0].rows][0]}."
            yield Slip({pick: pick.parts[0].at(label) for pick in picks}, why)


def adding_too_soon(term: Term) -> Changes:
    """Totals where each row needs its own result, and the reverse."""
    if term.kind not in ("*", "/"):
        return
    left, right = term.parts
    if left.labels is not None and right.labels is not None:
        advice = "Each row needs its own result first."
        together = join(left.sum(), term.kind, right.sum())
        yield together, f"{{}} adds up {left} and {right} too soon. {advice}"
        yield join(left, term.kind, right.sum()), f"{{}} uses the total of {right} in every row. {advice}"
        if term.kind == "/":
            yield left * 0 + together, f"{{}} uses one result for all the rows together. {advice}"
    elif term.kind == "/" and left.kind == right.kind == "sum" and left.rows == right.rows:
        ratios = left.parts[0] / right.parts[0]
        for name, how in (("adds", np.sum), ("takes the mean of", np.mean)):
            yield ratios.over(left.rows, how), f"{{}} divides in each row, and then {name} the results. Add first."


def wrong_sign(term: Term) -> Changes:
    """The inverse, the opposite operation, or a part that is left out."""
    if term.kind not in ARITHMETIC:
        return
    left, right = term.parts
    if term.kind == "/":
        yield right / left, f"{{}} divides the wrong way round. It has {right} on top."
        yield left * right, f"{{}} multiplies by {right}, where you need to divide."
        yield left, f"{{}} does not divide by {right}."
    elif term.kind == "*":
        yield left / right, f"{{}} divides by {right}, where you need to multiply."
        yield left, f"{{}} does not multiply by {right}."
        yield right, f"{{}} leaves out {left}."
    else:
        other, did, need = ("-", "subtracts", "add") if term.kind == "+" else ("+", "adds", "subtract")
        yield right - left, f"{{}} takes {left} away from {right}. Should it?"
        yield join(left, other, right), f"{{}} {did} {right}, where you need to {need}."
        yield left, f"{{}} does not {need} {right}."
        if left.kind != "constant":
            yield right, f"{{}} leaves out {left}."
        if term.kind == "-":
            yield left / right, f"{{}} divides by {right}, where you need to subtract."


def complement(term: Term) -> Changes:
    if (term.is_step or term.kind == "given") and np.all((term.value() >= 0) & (term.value() <= 1)):
        yield 1 - term, f"{{}} uses 1 minus {term}, which describes the others."


def brackets(term: Term) -> Changes:
    """The formula as Python reads it when brackets are missing, or when they hold too much."""
    if term.kind not in ARITHMETIC:
        return
    advice = "Python multiplies and divides before it adds, and otherwise goes from left to right."
    inner = [part for one in term.terms() if one.kind in ARITHMETIC for part in _bracketed(one)]
    for part in inner:
        words = part if STRENGTH[part.kind] else part.formula()
        yield _read(_written(term, [part])), f"{{}} lacks the brackets around {words}. {advice}"
    yield _read(_written(term, inner)), f"{{}} lacks its brackets. {advice}"
    left, right = term.parts
    if STRENGTH.get(left.kind, 0) > STRENGTH[term.kind]:
        held = join(left.parts[1], term.kind, right)
        yield join(left.parts[0], left.kind, held), f"{{}} has brackets around {held}, where none belong. {advice}"
    if STRENGTH.get(right.kind, 0) > STRENGTH[term.kind]:
        held = join(left, term.kind, right.parts[0])
        yield join(held, right.kind, right.parts[1]), f"{{}} has brackets around {held}, where none belong. {advice}"


def _bracketed(term: Term) -> list[Term]:
    """The parts that need brackets when this term is written in one line."""
    return [
        part
        for place, part in enumerate(term.parts)
        if STRENGTH.get(part.kind, 2) < STRENGTH[term.kind] + (place and term.kind in "-/")
    ]


def _written(term: Term, opened: Collection[Term]) -> list[Any]:
    """Terms with signs between them. A part in brackets stays one term, unless it is `opened`."""
    if term.kind not in ARITHMETIC:
        return [term]
    closed = [part for part in _bracketed(term) if part not in opened]
    left, right = ([part] if part in closed else _written(part, opened) for part in term.parts)
    return [*left, term.kind, *right]


def _read(line: list[Any]) -> Term:
    if len(line) == 1:
        return line[0]
    last = min(range(len(line) - 2, 0, -2), key=lambda place: STRENGTH[line[place]])
    return join(_read(line[:last]), line[last], _read(line[last + 1 :]))
