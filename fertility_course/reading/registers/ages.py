"""The mother's age in each row: given, or from her date of birth."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fertility_course.model import Note, Question, Receipt, Refusal, fold, is_blank, pattern
from fertility_course.reading.ages import Spelled, age_among, spelled_age
from fertility_course.reading.numbers import read_decimal
from fertility_course.reading.registers.rows import Coded
from helpers.measures.ages import UNKNOWN, Age

YOUNGEST, OLDEST = 10, 59
UNKNOWN_CODES = (98, 99, 998, 999, 9998, 9999, -1, -9, -98, -99, -999)
# In an array of ages, a single age stands for itself. These stand for the rest.
NOT_KNOWN, IMPOSSIBLE, FIRST_GROUP = -1, -2, 1000


class MotherAges:
    """Turns cells into ages, and keeps count of the cells that gave none."""

    def __init__(self, unknown_ages: Sequence[int | str] | None, sample: Sequence[str]) -> None:
        self._confirmed = unknown_ages is not None
        self._unknown = set(UNKNOWN_CODES)
        for code in unknown_ages or ():
            if (number := _number(str(code))) is None:
                raise Refusal("bad_age_code", code=code)
            self._unknown.add(number)
        # Among groups "-15" is a group too, but among single ages it is an error in a subtraction.
        self._grouped = any(_number(cell) is None and (age := spelled_age(cell)) and age.known for cell in set(sample))
        self._groups: dict[str, Spelled] = {}
        self._singles: set[Age] = set()
        self._codes: Counter[int] = Counter()
        self._impossible: Counter[int] = Counter()
        self.unreadable = 0

    def given(self, column: Coded) -> np.ndarray:
        ages = [self._read(text, rows) for text, rows in zip(column.values, column.rows(), strict=True)]
        return np.array(ages, dtype=np.int32)[column.codes]

    def _read(self, text: str, rows: int) -> int:
        number, spelled = _number(text), spelled_age(text)
        if number is None or (self._grouped and spelled and spelled.form == "dash" and number not in self._unknown):
            if not (spelled and spelled.known):
                self.unreadable += rows * (not is_blank(text) and spelled != Spelled(UNKNOWN))
                return NOT_KNOWN
            if spelled.age.span[1] <= YOUNGEST or spelled.age.span[0] > OLDEST:
                return IMPOSSIBLE
            if spelled.age.first != spelled.age.last:
                self._groups[text] = spelled
                return FIRST_GROUP + list(self._groups).index(text)
            number = int(spelled.age.span[0])
        if number in self._unknown:
            self._codes[number] += rows
            return NOT_KNOWN
        if YOUNGEST <= number <= OLDEST:
            self._singles.add(Age(number, number))
            return number
        if abs(number) < 1000:  # A longer number may be personal, if the wrong column was named.
            self._impossible[number] += rows
        return IMPOSSIBLE

    def label(self, age: int) -> Age:
        """A single age that lies inside one of the register's groups joins that group."""
        if age == NOT_KNOWN:
            return UNKNOWN
        alone = self._singles | {found.age for found in self._groups.values()}
        groups = [age_among(text, found, alone) for text, found in self._groups.items()]
        if age >= FIRST_GROUP:
            return groups[age - FIRST_GROUP]
        return next((group for group in groups if group.span[0] <= age < group.span[1]), Age(age, age))

    def settle(self, rows: int, receipt: Receipt) -> None:
        """Ask about an impossible age that is too common to be a typing error. Then say what was found."""
        common = [age for age, count in self._impossible.items() if count >= max(20, rows / 100)]
        if common and not self._confirmed:
            count = sum(self._impossible[age] for age in common)
            choices = {Note("age_is_code"): {"unknown_ages": common}, Note("age_is_no_code"): {"unknown_ages": [99]}}
            raise Question(Note("common_impossible_age", count=count, ages=common), choices)
        if codes := +self._codes:
            receipt.note("unknown_age_codes", codes=sorted(codes))
        if self.unreadable:
            receipt.note("unreadable_ages", count=self.unreadable)
        if impossible := +self._impossible:
            ages = [age for age, _ in impossible.most_common()]
            receipt.note("impossible_ages", youngest=YOUNGEST, oldest=OLDEST, ages=ages)


def completed_years(born: np.ndarray, mother_born: np.ndarray) -> np.ndarray:
    """Her age at her last birthday. Each argument has one `Day` in each row."""
    before_birthday = born[:, 1] * 100 + born[:, 2] < mother_born[:, 1] * 100 + mother_born[:, 2]
    ages = born[:, 0] - mother_born[:, 0] - before_birthday
    ages += 100 * (mother_born[:, 0] > born[:, 0]) * (born[:, 0] < 2000)  # Her year had two digits, such as 38.
    ages = np.where((ages < YOUNGEST) | (ages > OLDEST), IMPOSSIBLE, ages)
    return np.where((born[:, 2] > 0) & (mother_born[:, 2] > 0), ages, NOT_KNOWN)


def _number(text: str) -> int | None:
    """Completed years, so 24.9 is 24."""
    number = read_decimal(pattern("years_old").sub("", fold(text[:60])).strip(" .'"))
    return None if number is None else int(number)
