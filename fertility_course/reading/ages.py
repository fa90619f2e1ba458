"""Ages as tables and registers spell them, turned into the course's `Age`."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import timedelta
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from fertility_course.model import WORDS, Note, fold, means, other_words, pattern
from fertility_course.model.vocabulary import EXCEL_DAY_0, month_number
from helpers.measures.ages import UNKNOWN, Age

ALL_AGES = Age(0, None)
OLDEST = 130
CODES = {"_T": ALL_AGES, "_U": UNKNOWN, "NA": UNKNOWN, "<NA>": UNKNOWN}
# The groups that Excel takes for a day and a month, or for a month and a year.
GROUPS_LIKE_DATES = ((10, 14), (5, 9), (1, 4), (12, 14), (11, 14), (10, 19), (5, 14))
# Words beside an age that say what is counted, as in "Women 15-19".
TELLING = ("births", "people", "other_subject", "women", "female", "male", "both_sexes", "never_married",
           "other_status", "married", "rate", "percent", "statistic")  # fmt: skip
AGE_WORDS = ("and_over", "and_under", "under", "over", "age", "years_old", "to")
_FOOTNOTE = re.compile(r"(?<=.)\s*(\(\w\)|\[(note )?\w\]|\*+|†|(?<=\s)\w[/)]|(?<=[a-z]{3})\d)$")
_SORT_PREFIX = re.compile(r"^(\d{1,3}|[a-z])(\s*[.):=]\s*|\s+-\s+|\s+|-(?=\D))|^y ?[a-z]*\d[\w-]*: ")


class Spelled(NamedTuple):
    age: Age
    form: Literal["words", "number", "date", "over", "dash"] = "words"
    rest: str = ""

    @property
    def known(self) -> bool:
        return self.age not in (ALL_AGES, UNKNOWN)


@lru_cache(maxsize=65536)
def spelled_age(label: str) -> Spelled | None:
    """Read one label. None if it is not an age.

    >>> [spelled_age(text).age.label for text in ("De 15 a 19 años", "Y_GE50", "moins de 20 ans", "Oct-14")]
    ['15-19', '50+', '<20', '10-14']
    """
    if found := re.fullmatch(r"(\d+)(?:[.,]0+)?|[\d.,]*", label):
        single = int(found[1]) if found[1] and len(found[1]) < 4 else OLDEST + 1
        return Spelled(Age(single, single), "number") if single <= OLDEST else _from_date(label)
    if len(label) > 120 or re.match(r"\d{1,3}(\s\d{3}|[.,]\d{3})+\b", label):
        return None
    if label in CODES:
        return Spelled(CODES[label])
    text = re.sub(r"\b(d')?(one|un|um) (?=year|an)", "de 1 " if "d'" in fold(label) else "1 ", fold(label))
    if pattern("source_line", "remark").match(re.sub(r"^(\*+|\(?\w[/).]|\d) ?", "", text)):
        return None  # A footnote, such as "(a) Includes mothers under 15".
    text = _FOOTNOTE.sub("", text)
    if text.isdecimal():
        return spelled_age(text)
    noted = re.fullmatch(r"(.*\d.*(?<=[\w+])) \d", text)  # A footnote's digit after a whole group: "40 and over 2".
    if noted and (group := _from_words(noted[1])) and group.age.first != group.age.last:
        return group
    unsorted = _SORT_PREFIX.sub("", text)
    alone = _from_date(text) or _from_words(text) or (_from_words(unsorted) if unsorted != text else None)
    return alone or _within(text)


def _within(text: str) -> Spelled | None:
    """A group of ages at the end or the start of the name of a series."""
    words = text.split(" ")
    if len(words) < 4 or not re.search(r"\d", text) or text.endswith(".") or means(text, "breakdown", "caption"):
        return None
    sizes = range(min(len(words) - 2, 5), 0, -1)
    ends = [(words[-size:], words[:-size]) for size in sizes] + [(words[:size], words[size:]) for size in sizes]
    for age, name in ends if means(text, *TELLING) else ():
        found, rest = _from_words(" ".join(age).strip(",:;")), " ".join(name).strip(",:;- ")
        group = found and (found.age.span[1] - found.age.span[0] == 5 or found.age.span[0] >= 40 and not found.age.last)
        whole = not other_words(re.sub(r"\d", " ", " ".join(age)), AGE_WORDS) and not re.search(
            r"(?<!\d)\d\d?(?!\d)", rest
        )
        if found and found.known and group and whole:
            return found._replace(rest=rest)
    return None


def _from_date(text: str) -> Spelled | None:
    if found := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)([ t]00:00.*)?", text):
        year, month, day = map(int, found.groups()[:3])
        pairs = [(month, day), (day, month)] + [(month, year % 100)] * (day == 1)
    elif found := re.fullmatch(r"(\d\d?)[/.](\d\d?)[/.](\d\d|\d{4})( 0?0:00.*)?", text):
        one, other, year = map(int, found.groups()[:3])
        pairs = [(one, other), (other, one)] + [(one * other, year % 100)] * (1 in (one, other))
    elif found := re.fullmatch(r"(?:(\d\d?)[-/. ]+)?([a-z]{3,9})\.?(?:[-/ ](\d\d?))?", text):
        month, beside = month_number(found[2]) or 0, int(found[1] or found[3] or 0)
        pairs = [(month, beside), (beside, month)]
    else:
        return None
    return next((Spelled(Age(*group), "date") for group in GROUPS_LIKE_DATES if group in pairs), None)


def _from_words(text: str) -> Spelled | None:
    if not re.search(r"\d", text):
        return _without_digits(text)
    if means(text, "breakdown"):
        return None
    text = _with_signs(text)
    if re.search(r"\d.*[^\W\d].*\d", text):
        return None
    words = re.findall(r"[^\W\d]+(?:-[^\W\d]+)*|%", text)
    rest = " ".join(words) if means(" ".join(words), *TELLING) or words in (["f"], ["m"]) else ""
    strange = other_words(" ".join(words), (*TELLING, "mother", "total", "of_which", "count"))
    signs = " ".join(re.sub(r"[^\W\d]+(?:-[^\W\d]+)*|[()\[\]:%'\"]|[.,](?!\d)", " ", text).split())
    found = _from_signs(re.sub(r" ?([-+<>=]) ?", r"\1", signs))
    if found is None or any(limit is not None and not 0 <= limit <= OLDEST for limit in found.age):
        return None
    # An unknown word beside one number may mean "under" or "over", so only a range or a sign can stand it.
    single = found.age.first == found.age.last
    if single and not rest and set(words) - {"de", "of"} or len(strange) > (0 if single and len(rest) > 1 else 2):
        return None
    return found._replace(rest=rest)


def _without_digits(text: str) -> Spelled | None:
    if pattern("unknown").search(text) and len(other_words(text, ("unknown", "age", "mother"))) < 2:
        return Spelled(UNKNOWN)
    known = ("total", "age", "years_old", "mother", "births", "people", "marriages", "women", "count")
    return Spelled(ALL_AGES) if pattern("total").search(text) and not other_words(text, known) else None


def _with_signs(text: str) -> str:
    """Words such as "under" and "and over" become signs, and "years" and "age" are dropped."""
    text = re.sub(r"^\[(\d+) ?[,;-] ?(\d+)[)\[]$", r"\1-<\2", text)
    text = re.sub(r"^\((\d+), ?(\d+)\]$", lambda found: f"{int(found[1]) + 1}-{found[2]}", text)
    text = re.sub(r"^x(\d+)\.(\d+)$", r"\1-\2", text.replace("≤", "<=").replace("≥", ">="))
    for meaning, sign in (("up_to", "<="), ("under", "<"), ("over", ">")):
        text = re.sub(rf"(?<![a-z])(?:{WORDS[meaning]}) ?(?=\d)", sign, text)
    text = pattern("and_under").sub("-", pattern("and_over").sub("+", text))
    text = re.sub(rf"(?<=\d)-? ?(?:{WORDS['years_old']})? ?(?:{WORDS['to']}) ?(?=[\d<])", "-", text)
    text = re.sub(r"(?<=\w)-(?=[^\W\d])", " ", text)  # The hyphens of "15-year-olds" are no signs.
    return pattern("age").sub(" ", pattern("years_old").sub(" ", text))


def _from_signs(signs: str) -> Spelled | None:
    if found := re.fullmatch(r"(\d{1,3})(-<=?|<=?|-{1,2}| )(\d{1,3})", signs):
        first, last = int(found[1]), int(found[3]) - found[2].endswith("<")
        if found[2] == " " and (first % 5 or last - first not in (4, 9)):
            return None
        return Spelled(Age(first, last)) if first <= last else None
    if not (found := re.fullmatch(r"(\D*)(\d{1,3})(\D*)", signs)):
        return None
    age = int(found[2])
    match found[1], found[3]:
        case "", "":
            return Spelled(Age(age, age))
        case "<", "":
            return Spelled(Age(None, age - 1))
        case "<=" | "=<", "":
            return Spelled(Age(None, age))
        case ("-", "") | ("", "-"):
            return Spelled(Age(None, age), "dash")
        case ("+" | ">=" | "=>", "") | ("", "+" | "-+" | ">"):
            return Spelled(Age(age, None))
        case ">", "":
            return Spelled(Age(age + (age % 5 > 0), None), "over")
    return None


def age_among(label: str, found: Spelled, others: Collection[Age]) -> Age:
    """The age of a label whose meaning depends on the other ages in its column."""
    if found.form == "over" and any(age.last == found.age.first for age in others):
        return Age(int(found.age.span[0]) + 1, None)
    if found.form == "dash" and (number := found.age.last) is not None:
        # "12-" is 12 and under, but "50-" after 45-49 is 50 and over, and "-15" before 15-19 is under 15.
        if label.rstrip().endswith(("-", "–")) and any(age.span[1] <= number for age in others):
            return Age(number, None)
        starts = {age.first for age in others}
        if number in starts or (number % 5 == 0 and number + 1 not in starts):
            return Age(None, number - 1)
    return found.age


def read_ages(labels: Iterable[str]) -> tuple[dict[str, Age], list[Note]]:
    """The ages of one table, read in the light of each other, and the repairs that this took."""
    labels = list(dict.fromkeys(labels))
    spelled = {label: found for label in labels if (found := spelled_age(label) or _from_day_number(label))}
    alone = {found.age for found in spelled.values()}
    ages = {label: age_among(label, found, alone) for label, found in spelled.items()}
    dates = [label for label, found in spelled.items() if found.form == "date"]
    repairs = [Note("age_was_date", label=label, age=ages[label].label) for label in dates]
    for label in labels:
        if label in ("998", "999") or (label in ("98", "99") and not any(age.last in range(80, 98) for age in alone)):
            ages[label] = UNKNOWN
            repairs.append(Note("age_was_code", label=label))
    plain = [label for label, found in spelled.items() if found.form == "number" and ages[label].closed]
    numbers = sorted((ages[label].span[0], label) for label in plain)
    starts = [int(start) for start, _ in numbers if start >= 5]
    if len(starts) > 2 and all(one % 5 == 0 and other - one == 5 for one, other in pairwise(starts)):
        for (start, label), (stop, _) in pairwise([*numbers, (starts[-1] + 5, "")]):
            ages[label] = Age(int(start), int(stop) - 1)
        repairs.append(Note("ages_start_groups", first=starts[0], second=starts[1]))
    return ages, repairs


def _from_day_number(label: str) -> Spelled | None:
    """A date that has lost its format shows as Excel's count of days."""
    if not re.fullmatch(r"[345]\d{4}", label):
        return None
    return _from_date((EXCEL_DAY_0 + timedelta(int(label))).isoformat())


def with_one_word(labels: Iterable[str]) -> dict[str, str]:
    """Labels such as "15-Jährige", with their ages. A word that follows every age from 20 to 39 can only mean years."""
    runs: dict[str, dict[int, str]] = defaultdict(dict)
    for label in labels:
        if label[:1].isdecimal() and (found := re.fullmatch(r"(\d{1,3})[- ]?([^\W\d][^\d]{2,20})", label)):
            runs[found[2]][int(found[1])] = label
    whole = (run for word, run in runs.items() if run.keys() >= {*range(20, 40)} and not means(word, "breakdown"))
    return {label: f"{age} years" for run in whole for age, label in run.items() if spelled_age(label) is None}


def are_ages(labels: Iterable[str], *, named: bool, unnamed: bool = False) -> bool:
    """Whether these labels are the ages of a table. Plain numbers are, if a heading has `named` them as ages.

    With `unnamed`, plain numbers need no heading, but they must be a long and regular run.
    """
    found = {spelled for label in set(labels) if (spelled := spelled_age(label)) and spelled.known}
    words = {spelled.age for spelled in found if spelled.form != "number"}
    if any(age.span[1] > 15 for age in words) and len(words) >= (1 if named else 3):
        return True
    numbers = sorted({spelled.age.span[0] for spelled in found if spelled.form == "number"})
    steps = [other - one for one, other in pairwise(numbers)]
    regular = max(steps.count(1), steps.count(5)) / max(len(steps), 1)
    if len(numbers) < 3 or numbers[-1] < 15:
        return False
    if named:
        return regular >= 0.4
    like_ages = (10 <= numbers[0] <= 15 and numbers[-1] >= 44) or (numbers[0] == 0 and numbers[-1] >= 49)
    return unnamed and len(numbers) >= 7 and regular >= 0.8 and like_ages
