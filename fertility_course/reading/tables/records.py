"""What the tables in a file become: strips of figures by age, each with the labels that tell it from the others."""

from dataclasses import dataclass, field
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from fertility_course.model import Note
from fertility_course.reading.years import Period
from helpers.measures.ages import Age

SHEET, TABLE, BLOCK, LETTER = "sheet", "table", "block", "column letter"


class AgeCell(NamedTuple):
    """One cell, with its age as the table spells it."""

    age: str
    text: str
    row: int
    column: int


@dataclass(eq=False)
class SheetTable:
    """A rectangle of cells. `listed` names its columns of labels, as against its headings.

    `frame` says which cells are ages, headings and labels. If the user has pointed at the ages, those that cannot be
    read are in `ages` too, as None. With `picked`, the user has pointed at one line of figures and no other.
    """

    sheet: str
    top: int
    bottom: int
    left: int
    right: int
    age_name: str = ""
    title: list[str] = field(default_factory=list)
    shared_title: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    listed: set[str] = field(default_factory=set)
    strips: list["Strip"] = field(default_factory=list)
    ages: dict[str, Age | None] = field(default_factory=dict)
    repairs: list[Note] = field(default_factory=list)
    encoding: str | None = None
    frame: dict[tuple[int, int], str] = field(default_factory=dict)
    picked: bool = False

    @property
    def cells(self) -> str:
        return f"{xl_rowcol_to_cell(self.top, self.left)}:{xl_rowcol_to_cell(self.bottom, self.right)}"


@dataclass(eq=False)
class Strip:
    """One run of figures by age.

    `labels` go from the widest (the sheet) to the narrowest. `facts` holds, for each facet such as sex or unit,
    what the labels say of it and the name of the label that says it. `dated_by` names the label of its `period`.
    """

    table: SheetTable
    labels: dict[str, str]
    figures: list[AgeCell] = field(default_factory=list)
    facts: dict[str, tuple[frozenset[str], str]] = field(default_factory=dict)
    period: Period | None = None
    dated_by: str = ""

    def says(self, facet: str) -> frozenset[str]:
        return self.facts.get(facet, (frozenset(), ""))[0]

    def source(self, facet: str) -> str:
        return self.facts.get(facet, (frozenset(), TABLE))[1]


def grouped(strips: list[Strip], name: str) -> dict[str, list[Strip]]:
    """The strips under each label of one column or heading, in the file's order."""
    groups: dict[str, list[Strip]] = {}
    for strip in strips:
        groups.setdefault(strip.labels.get(name, ""), []).append(strip)
    return groups


def label_names(strips: list[Strip]) -> list[str]:
    return list(dict.fromkeys(name for strip in strips for name in strip.labels))


def shared_labels(strips: list[Strip]) -> dict[str, str]:
    """The labels that all these strips have."""
    first = strips[0].labels
    return {name: label for name, label in first.items() if all(one.labels.get(name, "") == label for one in strips)}
