"""Which labels of a breakdown are totals or subtotals of the others, judged by their figures."""

import math
import re
from collections.abc import Iterable

from fertility_course.model import Answer, Note, Question, fold, means, other_words, pattern
from fertility_course.reading.roles import country_of
from fertility_course.reading.tables.columns import Column, added
from fertility_course.reading.tables.headings import SEXES, STATUSES, SUBJECTS
from fertility_course.reading.tables.labels import FACET_WORDS
from fertility_course.reading.tables.selection import BLANK, EVERY
from fertility_course.reading.years import YEAR

Families = dict[str, list[str]]  # Each subtotal, with its parts.
NEARLY = 0.02  # A total may differ by this share from the sum of its parts.
MAY_BE_TOTAL = 1.1  # A row that is up to this many times the sum of the others is asked about.
FEWEST_TO_COMPARE = 20  # Smaller counts often agree by chance.
FEWEST_IN_TWIN = 500  # The same, for a subtotal that has only one part.


def check_total(column: Column, total: str, columns: dict[str, Column], parts: list[str], question: Question) -> None:
    """Doubt a total that is smaller than its parts, or that was made by adding every row, subtotals included."""
    others = [label for label in columns if label != total]
    size = sum(columns[label].size for label in others if label in parts)
    if pattern("maybe_total").fullmatch(fold(total)):
        # "National" may be the total, or it may stand beside "Foreign".
        if column.size < (1 - NEARLY) * size or (len(others) == 1 and not means(others[0], "part")):
            raise question
    elif any(column.size < (1 - NEARLY) * columns[label].size for label in others):
        raise question
    if len(others) > 1 and column.size > (1 + NEARLY) * size:
        if _same(column, added([columns[label] for label in others])):
            raise question
        column.remarks.append(Note("total_above_parts", label=total, total=column.size, sum=size))


def total_or_parts(
    columns: dict[str, Column], named: list[str], question: Question, *, picked: bool, sums: bool
) -> tuple[str | None, list[str]]:
    """No single label says "total". Look for one by the sums, and set aside the subtotals."""
    labels = [label for label, column in columns.items() if column.size or not means(label, "total")]
    countries = list(filter(country_of, labels))
    if not (labels and sums):
        return (countries[0] if len(countries) == 1 and not picked else None), labels
    largest, plain = max(labels, key=lambda label: columns[label].size), _plain_labels(columns, labels)
    if plain == [largest] and not any(means(label, "alternative") for label in labels):
        return largest, labels
    subtotals = exact_subtotals(columns, labels)
    parts, others = [one for one in labels if one not in subtotals], [one for one in labels if one != largest]
    rest = added([columns[label] for label in parts if label != largest])
    equal = _same(columns[largest], rest) and not _other_status(largest, others)
    sounds_whole = largest in (*countries, *named, "")
    if (equal and len(others) > 1) or (sounds_whole and columns[largest].size >= (1 - NEARLY) * rest.size):
        if not picked and _may_be_chance(largest, others):
            raise question
        if not sounds_whole:
            columns[largest].remarks.append(Note("total_by_sum", label=largest, others=others))
        return largest, parts
    if not picked and (plain or countries or _may_hide_a_total(columns, parts, columns[largest], rest, equal)):
        raise question
    return None, parts


def _may_hide_a_total(columns: dict[str, Column], parts: list[str], largest: Column, rest: Column, equal: bool) -> bool:
    """Whether adding these parts might count something twice."""
    if any(re.search(r"\b(sub)?total|^all\b|^ensemble", fold(label)) for label in parts):
        return True
    known = all(means(label, "compass", "unknown", *SEXES, *STATUSES) for label in parts)
    if known or (len(parts) == 2 and all(means(label, "part") for label in parts)):
        return False
    nearly = len(parts) > 2 and (1 - NEARLY) * rest.size <= largest.size <= MAY_BE_TOTAL * rest.size
    return equal or nearly or _is_one_whole_twice([columns[label] for label in parts])


def _is_one_whole_twice(parts: list[Column]) -> bool:
    """Urban and rural, followed by the regions, are the same people divided in two ways."""
    cuts = [cut for cut in {2, len(parts) // 2, len(parts) - 2} if 2 <= cut <= len(parts) - 2]
    return any(_same(added(parts[:cut]), added(parts[cut:])) for cut in cuts)


def _plain_labels(columns: dict[str, Column], labels: list[str]) -> list[str]:
    men = any(means(label, "male") for label in labels)
    telling = [label for label in labels if means(label, *FACET_WORDS) and not (men and means(label, *SEXES))]
    return [label for label in telling if _is_plain(label, columns[label])]


def _is_plain(label: str, column: Column) -> bool:
    """Whether the label names what is counted and nothing narrower: "Women" beside "Married women"."""
    known = (*SUBJECTS, "count", "thousands", "mother", "age")
    women = ("women", "female") if column.strips[0].says("subject") == {"people"} else ()
    return not other_words(re.sub(YEAR, "", label), known + women)


def _may_be_chance(label: str, others: list[str]) -> bool:
    """The North may happen to be as large as the South and the East together, or Zone A as Zones B and C."""
    if len({re.sub(r"\d+|\b\w\b", "", fold(one)) for one in (label, *others)}) == 1 and not label.isdigit() and label:
        return True
    if _other_status(label, others):
        return True
    return means(label, "compass") and all(means(one, "compass") and fold(label) not in fold(one) for one in others)


def _other_status(label: str, others: list[str]) -> bool:
    """The married are never a total that has the never married in it, whatever their numbers, nor the reverse."""
    pairs = (("married", "never_married"), ("never_married", "married"))
    return any(means(label, one) and any(means(text, other) for text in others) for one, other in pairs)


def _same(one: Column, other: Column) -> bool:
    """Whether two columns agree at every age, apart from rounding, with enough in them to rule out chance."""
    slack = (one.rounding + other.rounding) / max(len(one.values), 1)
    pairs = [(one.values.get(age, 0), other.values.get(age, 0)) for age in one.values.keys() | other.values.keys()]
    pairs = [(a, b) for a, b in pairs if not math.isnan(a + b)]
    # Small counts must agree exactly, or two districts would often pass for the total of their neighbours.
    rounded = slack >= 500 or one.size > 1000 * slack
    close = all(abs(a - b) <= (slack if rounded else min(slack, NEARLY * a)) + 1e-6 for a, b in pairs)
    return close and sum(a > 0 for a, _ in pairs) > 1 and one.size >= FEWEST_TO_COMPARE


def exact_subtotals(columns: dict[str, Column], labels: list[str]) -> set[str]:
    """The labels whose figures are the sum of those just below, just above, or all around them."""
    sizes = {label: columns[label].size for label in labels}
    found: set[str] = set()
    while True:
        left = [label for label in labels if label not in found]
        for place, label in enumerate(left):
            for beside in (left[place + 1 :], left[:place][::-1]):
                run = _run_up_to(sizes[label], (one for one in beside if one not in found), sizes)
                twin = found or means(label, "total") or (len(left) > 4 and sizes[label] > FEWEST_IN_TWIN)
                if (len(run) > 1 or twin) and _is_sum(columns, label, run):
                    found.add(label)
        if len(found) == len(labels) - len(left):
            break
    largest = max(left, key=lambda label: sizes[label], default="")
    rest = [label for label in left if label != largest]
    return found | {largest} if len(rest) > 1 and _is_sum(columns, largest, rest) else found


def _run_up_to(size: float, labels: Iterable[str], sizes: dict[str, float]) -> list[str]:
    """The first of these labels, if together they have nearly this size."""
    run, reached = [], 0.0
    for label in labels:
        if reached >= size * 0.999:
            break
        run.append(label)
        reached += sizes[label]
    return run if abs(reached - size) <= NEARLY * size else []


def _is_sum(columns: dict[str, Column], label: str, run: list[str]) -> bool:
    return bool(run) and not _may_be_chance(label, run) and _same(columns[label], added([columns[one] for one in run]))


def doubt_subtotals(name: str, columns: dict[str, Column]) -> None:
    """Ask about labels that look like subtotals but differ from their parts, as when some births have no district."""
    labels = [label for label in columns if not means(label, "unknown") and columns[label].size]
    exact = exact_subtotals(columns, labels)
    plain = [label for label in labels if label not in exact]
    searches = ((search, order) for search in (_all_in_families, _marked_families) for order in (labels, labels[::-1]))
    found = [search(columns, order) for search, order in searches] + [_close_family(columns, plain)]
    if any(families and families.keys() <= exact for families in found):
        return
    if families := next(filter(None, found), None):
        inside = {part for parts in families.values() for part in parts}
        choices: dict[Note, Answer] = {
            Note(code): {"where": {name: [label or BLANK for label in columns if label not in without]}}
            for code, without in (("add_subtotals", inside), ("add_parts", set(families)))
        }
        choices[Note("no_subtotals")] = {"where": {name: EVERY}}
        raise Question(Note("doubtful_subtotals", labels=families), choices)


def _run_after(columns: dict[str, Column], labels: list[str], place: int) -> list[str]:
    """The labels after this one that together fit inside it."""
    room, run = (1 + NEARLY) * columns[labels[place]].size, []
    for at in range(place + 1, len(labels)):
        if (room := room - columns[labels[at]].size) < 0:
            break
        run.append(labels[at])
    return run


def _share(columns: dict[str, Column], label: str, run: list[str]) -> float:
    return sum(columns[one].size for one in run) / columns[label].size


def _all_in_families(columns: dict[str, Column], labels: list[str]) -> Families:
    """The whole list, if it falls into subtotals that are each followed by nearly all their parts."""
    families, place = {}, 0
    while place < len(labels):
        run = _run_after(columns, labels, place)
        if _share(columns, labels[place], run) < (0.85 if len(run) > 1 else 0.98) or _may_be_chance(labels[place], run):
            return {}
        families[labels[place]] = run
        place += len(run) + 1
    return families if sum(len(run) > 1 for run in families.values()) > 1 else {}


def _marked_families(columns: dict[str, Column], labels: list[str]) -> Families:
    """Labels that stand out, by capitals or by a word such as "Total" or "Region", over others that fit inside them."""
    for stands_out in (str.isupper, lambda label: means(label, "total"), lambda label: means(label, "area")):
        families: Families = {}
        for label in labels:
            if stands_out(label):
                families[label] = []
            elif families:
                families[next(reversed(families))].append(label)
        shares = [_share(columns, label, run) for label, run in families.items() if run]
        if len(shares) > 1 and stands_out(labels[0]) and all(0.5 <= share <= 1.1 for share in shares):
            return {label: run for label, run in families.items() if run}
    return {}


def _close_family(columns: dict[str, Column], labels: list[str]) -> Families:
    """One label that is only a little above the sum of its neighbours at every age. In a long list that is chance."""
    for order in (labels, labels[::-1]) if len(labels) <= 30 else ():
        for place, label in enumerate(order):
            run = _run_after(columns, order, place)
            if len(run) > 1 and 0.99 <= _share(columns, label, run) <= 1 and not _may_be_chance(label, run):
                parts = added([columns[one] for one in run]).values
                gaps = [(value - parts.get(age, 0), value) for age, value in columns[label].values.items()]
                if columns[label].size > 1000 and all(0 <= gap <= 5 + value / 50 for gap, value in gaps):
                    return {label: run}
    return {}
