"""What the report's tests share."""

from pathlib import Path

import docx
import numpy as np
import pandas as pd
from notes import has

import helpers as h
from fertility_course.app.gather import at_work, gather
from fertility_course.report.content import Table, Text
from fertility_course.report.sections import compose
from helpers.datasets import DATA

FILES = Path(__file__).parent / "user_files"
HARD = Path(__file__).parent / "hard_files" / "chapter"
ISLAND = HARD / "island_births.csv", HARD / "island_census.csv"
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


def made_up_register(seed, size, years=(2022,)):
    """One row for each birth, with the columns that offices usually have."""
    rng, days = np.random.default_rng(seed), pd.date_range(f"{years[0]}-01-01", f"{years[-1]}-12-31")
    ages, homes = rng.normal(28, 6, size).clip(13, 51).astype(int), rng.choice(["North"] * 3 + ["South", "East"], size)
    columns = {
        "born": rng.choice(days.strftime("%Y-%m-%d"), size),
        "mother_age": pd.Series(ages, dtype="Int64").mask(rng.random(size) < 0.01),
        "area": homes,
        "area_of_birth": np.where(rng.random(size) < 0.9, homes, rng.permutation(homes)),
        "sex": rng.choice(["Male", "Female", "Unknown"], size, p=[0.51, 0.488, 0.002]),
        "birth_weight": np.where(rng.random(size) < 0.02, 9999, rng.normal(3200, 550, size).astype(int)),
        "father_age": pd.Series(ages + rng.integers(0, 12, size), dtype="Int64").mask(rng.random(size) < 0.1),
        "birth_order": rng.geometric(0.4, size),
        "attendant": rng.choice(["Doctor", "Midwife", "Traditional birth attendant", "Other", "Unknown"], size),
    }
    return pd.DataFrame(columns)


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
