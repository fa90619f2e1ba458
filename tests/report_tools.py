"""What the report's tests share."""

from pathlib import Path

import docx
import pandas as pd
from notes import has

import helpers as h
from fertility_course.app.gather import at_work, gather
from fertility_course.report.content import Table, Text
from fertility_course.report.sections import compose
from helpers.datasets import DATA

FILES = Path(__file__).parent / "user_files"
CHILE = h.load("chile_1983")
BIRTHS, WOMEN = CHILE["births"], CHILE["women"]
AGES = list(BIRTHS.index)
REGISTER = {
    "birth_date": "date_of_birth",
    "mother_age": "mother_age",
    "id": "record_id",
    "registration_date": "date_of_registration",
    "by": ["area", "sex", "marital_status", "place_of_delivery", "attendant"],
}
PRACTICE = DATA / "practice_register.csv.zip", DATA / "practice_population.csv"


def stacked(name, parts):
    """Series by age, under a new outer level such as year or area."""
    return pd.concat(parts, names=[name])


class Draft:
    """A chapter that is computed and worded, but not written to files."""

    def __init__(self, births=BIRTHS, women=WOMEN, *, small_count=5, **options):
        with at_work():
            self.results, _ = gather(births, women, options | {"small_count": small_count})
            self.chapter = compose(self.results, small_count)
        self.best = self.results.now.best
        self.tfr, self.cautions = self.best.tfr.value, self.chapter.cautions
        texts = [block for block in self.chapter.blocks if isinstance(block, Text)]
        self.notes = [note for block in texts for note in block.notes]
        self.text = "\n".join(block.text for block in texts)

    def table(self, code, **values) -> Table:
        return next(table for table in self.chapter.tables if has([table.caption], code, **values))

    def rows(self, code, **values):
        return {str(row[0]): [str(cell) for cell in row[1:]] for row in self.table(code, **values).rows}


def document_text(path):
    document = docx.Document(path)
    cells = [cell.text for table in document.tables for row in table.rows for cell in row.cells]
    return "\n".join([*(paragraph.text for paragraph in document.paragraphs), *cells])
