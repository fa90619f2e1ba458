"""A column by which counts are divided, such as area or sex, with what it means."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto

from fertility_course.model.vocabulary import fold, pattern


class Role(StrEnum):
    RESIDENCE = auto()
    OCCURRENCE = auto()  # The area where the birth took place or was registered.
    SEX = auto()
    STATUS = auto()
    ATTENDANT = auto()
    DELIVERY = auto()
    ORDER = auto()
    WEIGHT = auto()
    FATHER = auto()  # His age.
    TRAIT = auto()  # Known not to be where the mother lives: education, religion, and so on.
    OTHER = auto()  # Nothing is known. It is taken for the residence only if the women have the same labels.


@dataclass(frozen=True)
class Dimension:
    """`meanings` gives each label, in order, "" or one of: unstated, male, female, married, urban_rural, low, not_low
    (of weights), skilled, unskilled (of attendants), or joined (made from several labels, to hide a small count).

    It is `personal` if its labels are so many that they could be names or record numbers.
    """

    name: str
    role: Role
    meanings: Mapping[str, str]
    personal: bool = False

    @property
    def labels(self) -> list[str]:
        return list(self.meanings)

    @property
    def stated(self) -> list[str]:
        return [label for label, meaning in self.meanings.items() if meaning != "unstated"]

    @property
    def may_be_residence(self) -> bool:
        return self.role in (Role.RESIDENCE, Role.OTHER)

    @property
    def is_area(self) -> bool:
        return self.role in (Role.RESIDENCE, Role.OCCURRENCE)

    @property
    def is_unnamed(self) -> bool:
        return is_made_up(self.name)

    def meaning(self, meaning: str) -> list[str]:
        """The labels that have this meaning."""
        return [label for label, own in self.meanings.items() if own == meaning]


def is_made_up(name: str) -> bool:
    """Whether this is a name that the reader of tables gives to a column without a heading."""
    return name.partition(" ")[0] in ("column", "heading", "section", "row", "breakdown", "sheet")


def same_name(label: str) -> str:
    """The form in which two files' names for an area are compared.

    >>> same_name("01 Región Norte") == same_name("REGION NORTE"), same_name("Urbain") == same_name("urban")
    (True, True)
    """
    name = re.sub(r"^\d+[\s.-]+(?=\D)", "", fold(label))
    return name[:3] if pattern("urban_rural").fullmatch(name) else name


def counterparts(labels: Iterable[str], others: Iterable[str]) -> dict[str, str]:
    """For each label, the other file's label for the same area, if exactly one fits."""
    mine, theirs = ({label: same_name(label) for label in side} for side in (labels, others))
    times, named = Counter([*mine.values(), *theirs.values()]), {name: label for label, name in theirs.items()}
    alike = {label: named[name] for label, name in mine.items() if name in named and times[name] == 2}
    return {label: alike.get(label, label) for label in mine if label in theirs or label in alike}
