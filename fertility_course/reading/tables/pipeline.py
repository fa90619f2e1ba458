"""Read a table by age from a file, or from cells pasted from Excel."""

from collections.abc import Mapping
from typing import Any

from fertility_course.reading.files import Source, open_source
from fertility_course.reading.tables.grid import MOST_BYTES, MayBeRegister, read_sheets
from fertility_course.reading.tables.labels import describe
from fertility_course.reading.tables.layout import find_tables
from fertility_course.reading.tables.reading import Options, Reading, Selection
from fertility_course.reading.tables.records import Strip
from fertility_course.reading.years import given_year


class TableFile:
    """A file that has been opened once, and can be read for any year or part."""

    def __init__(self, name: str, strips: list[Strip]) -> None:
        self.name, self._strips = name, strips

    def __repr__(self) -> str:
        return f"<the tables in {self.name}>"

    def years(self, what: str, *, where: Mapping[str, Any] | None = None) -> list[int]:
        """The years that have figures. The list is empty when the file names no year."""
        return select(self, what, where=where).years

    def read(
        self,
        what: str,
        *,
        year: int | None = None,
        where: Mapping[str, Any] | None = None,
        ages: Mapping[str, str] | None = None,
        unit: str | None = None,
        decimal: str | None = None,
        divide_by: float | None = None,
        counted_in: str | None = None,
    ) -> Reading:
        """Read one set of figures by age. `read_table` explains the arguments."""
        options = Options(where, ages, unit, decimal, divide_by, counted_in)
        return Selection(self.name, self._strips, what, options).read(None if year is None else given_year(year))


def select(file: TableFile, what: str, **options: Any) -> Selection:
    return Selection(file.name, file._strips, what, Options(**options))


def open_table(
    source: Source,
    *,
    sheet: str | None = None,
    cells: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
) -> TableFile:
    """Open a file once, to read several years or parts from it. `read_table` explains the arguments."""
    file = open_source(source, limit=MOST_BYTES, member=member)
    sheets = read_sheets(file, sheet, cells, encoding)
    tables = [table for one in sheets for table in find_tables(one)]
    if not tables:
        encoding = sheets[0].encoding or "utf-8"
        raise MayBeRegister("no_table", file=file.name, encoding=encoding, encoded=encoding not in ("utf-8", "ascii"))
    for table in tables:
        describe(table)
    return TableFile(file.name, [strip for table in tables for strip in table.strips])


def read_table(
    source: Source,
    what: str,
    *,
    year: int | None = None,
    where: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    cells: str | None = None,
    member: str | None = None,
    encoding: str | None = None,
    ages: Mapping[str, str] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    divide_by: float | None = None,
    counted_in: str | None = None,
) -> Reading:
    """Read figures by age from a file, from (name, bytes), or from cells pasted between triple quotes.

    `what` is births, women, married, never_married, first_marriages, population or rates. Start with that and the
    `year`. If the file can be read in more than one way, a question shows which of the other arguments to add.

    What to read:
        year (y): the year to read.
        where (column=value ...): the labels to keep, such as Urban under Area. Several, or * for all, are added.

    Answers to questions:
        sheet (name): the sheet of a workbook.
        cells (range): the cells of the table, with its headings, such as A5:D20.
        member (name): the file inside a zip.
        encoding (name): how a text file stores its letters, such as cp1252.
        ages (label=age): what a label means: an age such as 20-24, or unknown, total or ignore.
        unit (unit): ones, thousands, millions or percent. For rates: per_woman, per_100, per_1000 and so on.
        decimal (mark): the decimal mark, a point or a comma.
        divide_by (years): the number of years, for figures that are the total of several.
        counted_in (month): january or december, to turn the counts of two years into a mid-year figure.

    In Python, write `where={"Area": "Urban"}` and `ages={"19-24": "20-24"}`.

    >>> read_table("Age\\tBirths\\n15 to 19\\t36,784\\n20 to 24\\t81,213", "births").values.to_dict()
    {'15-19': 36784, '20-24': 81213}
    """
    file = open_table(source, sheet=sheet, cells=cells, member=member, encoding=encoding)
    options = Options(where, ages, unit, decimal, divide_by, counted_in)
    return file.read(what, year=year, **options._asdict())
