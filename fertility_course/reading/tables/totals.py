"""Totals and subtotals. A row is one only if its label or its place says so, and the sums agree.

Any other likeness between figures can lead to a question, but never to a row being left out.
"""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from fertility_course.model import Note, Question, fold, means, other_words, pattern
from fertility_course.reading.ages import spelled_age
from fertility_course.reading.roles import country_of
from fertility_course.reading.tables.columns import Column, added
from fertility_course.reading.tables.headings import SEXES, STATUSES, SUBJECTS
from fertility_course.reading.tables.labels import FACET_WORDS
from fertility_course.reading.years import YEAR

Columns = dict[str, Column]
Families = dict[str, list[str]]  # Each subtotal, with its parts.
NEARLY = 0.02  # A row that is called the total may differ by this share from the sum of its parts.
MAY_BE_TOTAL = 1.1  # A first or last row that is up to this many times the sum of the others is asked about.
FEWEST_TO_ASK, FEWEST_TO_TRUST = 20, 200  # Smaller counts can be the exact sum of their neighbours by chance.


def check_total(column: Column, total: str, columns: Columns, parts: list[str], question: Question) -> None:
    """Doubt a total that is smaller than its parts, or that was made by adding every row, subtotals included."""
    others = [label for label in columns if label != total]
    size = sum(columns[label].size for label in others if label in parts)
    if pattern("maybe_total").fullmatch(fold(total)):
        # "National" may be the total, or it may stand beside "Foreign".
        if column.size < (1 - NEARLY) * size or (len(others) == 1 and not means(others[0], "part")):
            raise question
    elif any(column.size < (1 - NEARLY) * columns[label].size for label in others):
        raise question
    if len(others) > 1 and column.size > (1 + NEARLY) * size and not _agree(column, _sum(columns, parts)):
        if _agree(column, _sum(columns, others)):
            raise question
        column.remarks.append(Note("total_above_parts", label=total, total=column.size, sum=size))


def parts_of(total: Column, columns: Columns) -> list[str]:
    """The labels beside a known total, without their subtotals. The total shows whether a doubtful one is."""
    certain, doubtful = subtotals(columns)
    parts = [label for label in columns if label not in certain and not (label in doubtful and country_of(label))]
    fewer = [label for label in parts if label not in doubtful]
    return min(parts, fewer, key=lambda labels: abs(total.size - _sum(columns, labels).size))


def total_among(columns: Columns, named: list[str], certain: Families, parts: list[str]) -> str | None:
    """The row that holds all the `parts`, where no single label says "total"."""
    largest = max(columns, key=lambda label: columns[label].size)
    size, rest = columns[largest].size, _sum(columns, [label for label in parts if label != largest])
    if _plain_labels(columns) == [largest] and not any(means(label, "alternative") for label in columns):
        return largest
    if largest in named:
        return largest if size >= (1 - NEARLY) * rest.size else None
    if not largest or country_of(largest):
        return largest if abs(size - rest.size) <= NEARLY * size or _agree(columns[largest], rest) else None
    return largest if certain.get(largest) == parts else None


def may_count_twice(columns: Columns, parts: list[str]) -> bool:
    """Whether one of these parts may be the whole, or they may be one whole that is divided in two ways."""
    if _plain_labels(columns) or any(map(country_of, parts)):
        return True
    largest = max(parts, key=lambda label: columns[label].size)
    others = [label for label in parts if label != largest]
    if all(means(label, "compass", "unknown", *SEXES, *STATUSES) for label in parts) or _of_a_kind(largest, others):
        return False
    whole, rest = columns[largest], _sum(columns, others)
    at_end = largest in (parts[0], parts[-1]) and 1 - NEARLY <= whole.size / (rest.size or 1) <= MAY_BE_TOTAL
    if (not largest and whole.size > rest.size) or (len(parts) > 2 and (at_end or _agree(whole, rest))):
        return True
    for cut in [cut for cut in {2, len(parts) // 2, len(parts) - 2} if 2 <= cut <= len(parts) - 2]:
        halves = parts[:cut], parts[cut:]
        one, other = (_sum(columns, half) for half in halves)
        kinds = {all(means(label, "part", *SEXES) for label in half) for half in halves}
        if _agree(one, other) and (True in kinds or _unlikely(one, other, FEWEST_TO_ASK)):
            return True
    return False


def odd_ones(columns: Columns, parts: list[str]) -> list[tuple[str, str]]:
    """Rows that fit inside the one above, and are written as "of which" is in any language: with a dash or a colon."""
    odd = [one for one in parts if re.match(r"[-–—•>]\W*\w|\D+: ", one) or (one[:1].islower() and " " in one)]
    pairs = [(whole, one) for whole, one in pairwise(parts) if one in odd and not means(one, "unknown", "remainder")]
    usual = 2 * sum(one[:1].isupper() and one not in odd for one in parts) >= len(parts)
    return [(whole, one) for whole, one in pairs if usual and columns[one].size <= columns[whole].size]


def _plain_labels(columns: Columns) -> list[str]:
    """The labels that name what is counted and nothing narrower: "Women" beside "Married women"."""
    men, plain = any(means(label, "male") for label in columns), []
    for label in [one for one in columns if means(one, *FACET_WORDS) and not (men and means(one, *SEXES))]:
        women = ("women", "female") if columns[label].strips[0].says("subject") == {"people"} else ()
        if not other_words(re.sub(YEAR, "", label), (*SUBJECTS, "count", "thousands", "mother", "age", *women)):
            plain.append(label)
    return plain


def subtotals(columns: Columns) -> tuple[Families, Families]:
    """Those that are certain, and those that must be asked about."""
    labels = [label for label in columns if columns[label].size]
    said = _by_sums(columns, labels, lambda label: _says_sum(label) or not label)
    labels = [label for label in labels if label not in said]
    stated = [label for label in labels if not means(label, "unknown")]
    marked = [families for order in (stated, stated[::-1]) for families in _marked_families(columns, order)]
    for families in marked:
        if all(_agree(columns[label], _sum(columns, run)) for label, run in families.items()):
            return said | families, {}
    summed = _by_sums(columns, labels, lambda label: not means(label, "unknown"))
    sure, likely = (
        {label: run for label, run in summed.items() if _unlikely(columns[label], _sum(columns, run), fewest)}
        for fewest in (FEWEST_TO_TRUST, FEWEST_TO_ASK)
    )
    # The layout speaks if rows stand at the head or the foot of their parts again and again. Once may be chance.
    complete = set(stated) <= {*summed, *(part for run in summed.values() for part in run)}
    rough = [one for one in (*marked, *(_all_in_families(columns, order) for order in (stated, stated[::-1]))) if one]
    if rough and not any(families.keys() <= sure.keys() for families in rough):
        return said, summed if complete and rough[0].keys() <= summed.keys() else rough[0]
    if sure == summed and len(sure) > 1:
        return said | sure, _close_families(columns, [label for label in stated if label not in sure])
    return said, (summed if complete else likely) | _close_families(columns, stated)


def _says_sum(label: str) -> bool:
    return bool(re.search(r"\b(sub|sous)?.?total|^all\b|^ensemble|\bever.married|alguna vez", fold(label)))


def _sum(columns: Columns, labels: list[str]) -> Column:
    return added([columns[label] for label in labels])


def _gaps(one: Column, other: Column) -> list[float]:
    gaps = (one.values.get(age, 0) - other.values.get(age, 0) for age in one.values.keys() | other.values.keys())
    return [abs(gap) for gap in gaps if not math.isnan(gap)]


def _agree(one: Column, other: Column) -> bool:
    """Whether two columns are the same at every age, apart from rounding."""
    slack = (one.rounding + other.rounding) / max(len(one.values), 1)
    return max(_gaps(one, other), default=math.inf) <= slack + 1e-6


def _unlikely(one: Column, other: Column, fewest: int) -> bool:
    """Whether two columns that agree have too many digits to do so by chance. Rounding takes digits away."""
    rounded = one.rounding > len(one.values) and fewest == FEWEST_TO_TRUST
    exact = max(_gaps(one, other)) < 1e-6 and one.size >= fewest and not rounded
    return exact or one.size > 1000 * (one.rounding + other.rounding)


def _of_a_kind(label: str, run: list[str]) -> bool:
    """Zone A is no total of Zones B and C, nor the North of the South and the East, nor the married of the single."""
    if label.isdigit():  # Code 10 may be the total of 11 and 12, and 0 or 99 that of any.
        return bool(label.strip("09")) and not all(one.startswith(label.rstrip("0")) for one in run)
    if len({re.sub(r"\d+|\b\w\b", "", fold(one)) for one in (label, *run)}) == 1:
        return True
    own, *spans = (found.age.span if (found := spelled_age(one)) and found.known else None for one in (label, *run))
    if own and any(span and not own[0] <= span[0] < own[1] for span in spans):  # Ranges, of weeks or fathers' ages.
        return True
    pairs = (("married", "never_married"), ("never_married", "married"))
    if any(means(label, one) and any(means(text, other) for text in run) for one, other in pairs):
        return True
    kinds = [kind for kind in ("compass", "rank") if all(means(one, kind) for one in (label, *run))]
    return bool(kinds) and not _says_sum(label) and not any(fold(label) in fold(one) for one in run)


def _runs(columns: Columns, labels: list[str], label: str) -> list[list[str]]:
    """The rows just below this one, and those just above, that together fit inside it."""
    place, runs = labels.index(label), []
    for beside in (labels[place + 1 :], labels[:place][::-1]):
        room, run = (1 + NEARLY) * columns[label].size + columns[label].rounding, []
        for one in beside:
            if (room := room + columns[one].rounding - columns[one].size) < 0:
                break
            run.append(one)
        runs.append(run)
    return runs


def _by_sums(columns: Columns, labels: list[str], may_be_sum: Callable[[str], bool]) -> Families:
    """The rows that are the sum of their neighbours. One neighbour is enough only for a row that repeats it."""
    found: Families = {}
    left, parts = list(labels), set[str]()
    while True:
        before = len(left)
        for label in sorted(filter(may_be_sum, left), key=lambda label: -columns[label].size):
            runs = [] if label in parts else _runs(columns, left, label)
            runs = [run[:size] for run in runs for size in range(len(run), 0, -1)[:4]]
            runs = [run for run in runs if _share(columns, label, run) > 0.8 and not _of_a_kind(label, run)]
            whole = columns[label]
            twin = _says_sum(label) or not label or (found and _unlikely(whole, whole, FEWEST_TO_TRUST))
            for run in sorted(runs, key=lambda run: abs(1 - _share(columns, label, run))):
                if _agree(whole, _sum(columns, run)) if run[1:] else twin and whole.values == columns[run[0]].values:
                    found[label] = sorted(run, key=labels.index)
                    left.remove(label)
                    parts.update(run)
                    break
        if len(left) == before:
            return found


def _share(columns: Columns, label: str, run: list[str]) -> float:
    return sum(columns[one].size for one in run) / columns[label].size


def _all_in_families(columns: Columns, labels: list[str]) -> Families:
    """The whole list, if it falls into rows that are each followed by nearly all their parts."""
    families, place = {}, 0
    while place < len(labels):
        label = labels[place]
        families[label] = run = _runs(columns, labels, label)[0]
        if _share(columns, label, run) < (0.85 if len(run) > 1 else 0.98) or _of_a_kind(label, run):
            return {}
        place += len(run) + 1
    return families if sum(len(run) > 1 for run in families.values()) > 1 else {}


def _marked_families(columns: Columns, labels: list[str]) -> Iterator[Families]:
    """Labels that stand out, by capitals or by a word such as "Total" or "Region", over others that fit inside them."""
    for stands_out in (str.isupper, _says_sum, lambda label: means(label, "area")):
        families: Families = {}
        for label in labels if labels and stands_out(labels[0]) else ():
            if stands_out(label):
                families[label] = []
            else:
                families[next(reversed(families))].append(label)
        families = {label: run for label, run in families.items() if run}
        if len(families) > 1 and all(0.5 <= _share(columns, *family) <= 1.25 for family in families.items()):
            yield families


def _close_families(columns: Columns, labels: list[str]) -> Families:
    """Rows that are called totals but do not add up, or that are only a little above their neighbours at every age."""
    families = {}
    for label in labels if len(labels) <= 30 else filter(_says_sum, labels):  # In a long list, that is chance.
        runs = [run for run in _runs(columns, labels, label) if not _of_a_kind(label, run)]
        whole, run = columns[label], max(runs, key=lambda run: _share(columns, label, run), default=[])
        parts = _sum(columns, run).values
        close = all(0 <= value - parts.get(age, 0) <= 5 + value / 50 for age, value in whole.values.items())
        close &= len(run) > 1 and whole.size > 300 * whole.rounding and _share(columns, label, run) >= 0.99
        if close or (_says_sum(label) and (run or not means(label, *STATUSES))):
            families[label] = run
    return families
