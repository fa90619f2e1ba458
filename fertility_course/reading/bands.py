"""Weights, fathers' ages and birth orders are published in groups. Here their labels are grouped and understood."""

import math
import re
from collections.abc import Mapping
from statistics import median

from fertility_course.model import NOT_STATED, Role, fold, is_blank, means
from fertility_course.reading.numbers import read_decimal

LOW_WEIGHT = 2500  # Grams.
# The first value of each group. The last is where the values become impossible, or codes for "not known".
EDGES = {
    Role.WEIGHT: (200, 1000, 1500, 2000, 2500, 3000, 3500, 4000, 8000),
    Role.FATHER: (10, 20, 25, 30, 35, 40, 45, 50, 55, 97),
    Role.ORDER: (1, 2, 3, 4, 5, 6, 31),
}
CODES = (9, 88, 888, 999)  # Possible values that offices also use for "not known".
USUAL_GRAMS, USUAL_KILOGRAMS = (1500, 5000), (1.5, 4.5)


def bands(role: Role, labels: Mapping[str, float]) -> dict[str, str]:
    """The group of each label, if the labels are plain numbers. `labels` gives the births under each.

    >>> bands(Role.WEIGHT, {"999": 8, "2499": 1, "2500": 3, "4100": 1, "9999": 2})
    {'999': 'Not stated', '2499': '2000-2499 g', '2500': '2500-2999 g', '4100': '4000+ g', '9999': 'Not stated'}
    """
    if role not in EDGES:
        return {}
    numbers = {label: read_decimal(label) for label in labels}
    known = [number for number in numbers.values() if number is not None]
    if len(known) <= sum(not is_blank(label) for label in labels) * 0.95:
        return {}
    scale, unit = 1, " g" * (role == Role.WEIGHT)
    if unit and not USUAL_GRAMS[0] <= median(known) <= USUAL_GRAMS[1]:
        if not USUAL_KILOGRAMS[0] <= median(known) <= USUAL_KILOGRAMS[1]:
            return {}
        scale = 1000
    values = {label: round((number or 0) * scale, 6) for label, number in numbers.items()}
    for label in [label for label, value in values.items() if value in CODES and labels[label] > 2]:
        below = sum(labels[other] for other, value in values.items() if 0.7 <= value / values[label] < 1)
        values[label] *= labels[label] <= below  # With more births than all the values just below it, it is a code.
    return {label: _band(value, EDGES[role], unit) for label, value in values.items()}


def _band(value: float, edges: tuple[int, ...], unit: str) -> str:
    if not edges[0] <= value < edges[-1]:
        return NOT_STATED
    first, end = max(edge for edge in edges if edge <= value), min(edge for edge in edges if edge > value)
    if end - first == 1:
        return str(first)
    return (f"<{end}" if first == edges[0] else f"{first}+" if end == edges[-1] else f"{first}-{end - 1}") + unit


def weight_class(label: str) -> str:
    """Whether a group of weights in grams is low, or not low. It is neither if it lies on both sides of the limit.

    >>> [weight_class(label) for label in ("Under 2,500 g", "2000-2499", "2500+", "2000-2999", "Low")]
    ['low', 'low', 'not_low', '', '']
    """
    text = re.sub(r"(?<=\d)[ ,.](?=\d{3})", "", fold(label))
    if not (grams := [float(number) for number in re.findall(r"\d{3,4}", text)]):
        return ""
    if len(grams) == 1 and (re.search("<(?!=)", text) or means(label, "under")):
        grams = [0, grams[0] - 1]
    elif len(grams) == 1 and (re.search("[+>≥]", text) or means(label, "over", "and_over")):
        grams.append(math.inf)
    elif len(grams) == 1 and (re.search("<=|≤", text) or means(label, "up_to", "and_under")):
        grams.insert(0, 0)
    return "low" if grams[-1] < LOW_WEIGHT else "not_low" if grams[0] >= LOW_WEIGHT else ""
