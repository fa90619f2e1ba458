"""A known register, written in random forms, is read back. A damaged one is read or refused."""

import contextlib
import csv
import io
import random
import zipfile
from collections import Counter
from datetime import date, timedelta
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fertility_course as fc
from fertility_course.model.question import Refusal
from fertility_course.reading.registers import csv_file, programs
from fertility_course.reading.registers import rows as register_rows
from fertility_course.reading.registers.ids import Duplicates

HEADINGS = ["No.", "Date of birth", "Mother's age", "Région", "Outcome", "Address"]
OPTIONS = {"birth_date": "Date of birth", "mother_age": "Mother's age", "by": "Région", "id": "No."}
DATE_FORMS = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d%m%Y", "%Y%m%d", "%d.%m.%y", "%d-%b-%Y", "%m/%d/%Y 08:15", "excel"]


def known_register(seed):
    """Rows, with the counts and the reasons for leaving out that they must give."""
    chance = random.Random(seed)
    rows, births, reasons = [], Counter(), Counter()
    for number in range(60):
        born = date(2019, 1, 1) + timedelta(chance.randrange(1000))
        age, area = chance.choice([*range(13, 52), 99, 99, None, 7]), chance.choice(["Nord", "Sud, côte", "NA"])
        still, twice = chance.random() < 0.05, chance.random() < 0.1
        rows.append([f"A{number}", born, age, area, "Stillbirth" if still else "Live birth", '5 "High" St;\nFlat 2'])
        if still or age == 7:
            reasons["stillbirth" if still else "impossible age"] += 1
            continue
        births[born.year, "unknown" if age in (99, None) else age, area] += 1
        rows += [rows[-1]] * twice
        reasons["duplicate"] += twice
    chance.shuffle(rows)
    return rows, dict(births), dict(+reasons)


def as_text(rows, form="%Y-%m-%d", separator=",", encoding="utf-8", end="\n", quoting=csv.QUOTE_MINIMAL, title=False):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting)
    writer.writerows([["Births, 2019 to 2021"], []] * title + [HEADINGS])
    for number, born, *rest in rows:
        writer.writerow([number, (born - date(1899, 12, 30)).days if form == "excel" else born.strftime(form), *rest])
    writer.writerows([[], [""] * 6] * title)
    return text.getvalue().encode(encoding)


def as_file(rows, kind):
    table, content = pd.DataFrame(rows, columns=HEADINGS), io.BytesIO()
    if kind == "xlsx":
        table.to_excel(content, index=False, startrow=2, startcol=1)
    elif kind == "dta":
        table = table.astype({"Date of birth": "datetime64[s]"}).set_axis(
            ["no", "born", "age", "area", "b5", "b6"], axis=1
        )
        table.to_stata(
            content, write_index=False, convert_dates={"born": "td"}, version=118, time_stamp=pd.Timestamp(0)
        )
    elif kind == "zip":
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(zipfile.ZipInfo("births.csv"), as_text(rows), zipfile.ZIP_DEFLATED)
    else:
        return table if kind == "frame" else as_text(rows)
    return content.getvalue()


def read(source, kind="csv"):
    options = {"birth_date": "born", "mother_age": "age", "by": "area", "id": "no"} if kind == "dta" else OPTIONS
    result = fc.tabulate(source, **options)
    assert result.rows_read == result.rows_counted + result.left_out.sum()
    births = {tuple(row[:3]): row[3] for row in result.counts.itertuples(index=False)}
    return births, result.left_out[result.left_out > 0].to_dict()


@settings(max_examples=80)
@given(
    seed=st.integers(0, 10**6),
    chunk=st.sampled_from([130, 10**6]),
    form=st.fixed_dictionaries(
        {
            "form": st.sampled_from(DATE_FORMS),
            "separator": st.sampled_from(",;\t|"),
            "encoding": st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16"]),
            "end": st.sampled_from(["\n", "\r\n"]),
            "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
            "title": st.booleans(),
        }
    ),
)
def test_text_in_any_form(seed, chunk, form):
    rows, *expected = known_register(seed)
    with mock.patch.object(csv_file, "CHUNK_CELLS", chunk):
        assert list(read(as_text(rows, **form))) == expected


@pytest.mark.parametrize("kind", ["xlsx", "dta", "zip", "frame"])
@pytest.mark.parametrize("chunk", [130, 10**6])
def test_other_kinds_of_file(kind, chunk, monkeypatch):
    for module in (register_rows, csv_file, programs):
        monkeypatch.setattr(module, "CHUNK_CELLS", chunk)
    rows, *expected = known_register(1)
    assert list(read(as_file(rows, kind), kind)) == expected


@given(st.lists(st.lists(st.integers(1, 60), max_size=30), max_size=12))
def test_duplicates_across_chunks_are_those_that_pandas_finds(chunks):
    duplicates, found = Duplicates(), []
    for chunk in chunks:
        ids = np.array([f"{number:0{number % 20}d}" for number in chunk], dtype="S40")
        found += duplicates.find([ids], np.zeros(len(ids)), np.zeros(len(ids)), np.ones(len(ids), dtype=bool)).tolist()
    assert found == pd.Series(sum(chunks, []), dtype=int).duplicated().tolist()


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        place = chance.randrange(len(content) + 1)
        junk = chance.choice(
            [b'"', b",", b",,,,,,,", b"\n", b"\r", b"\0", b"\xff", b"9" * 30, chance.randbytes(3), b""]
        )
        content[place : place + chance.choice([0, 1, len(junk), 40, 10**6])] = junk
    return bytes(content)


@pytest.mark.parametrize(("kind", "tries"), [("csv", 120), ("zip", 40), ("xlsx", 40), ("dta", 40)])
def test_damage_gives_a_reading_or_a_refusal(kind, tries):
    rows, births, _ = known_register(2)
    content, chance, readings = as_file(rows, kind), random.Random(0), []
    for _ in range(tries):
        with contextlib.suppress(Refusal):
            readings.append(read(damaged(content, chance), kind)[0])
    assert len(readings) < tries
    assert all(sum(reading.values()) <= len(rows) for reading in readings)
    if kind == "zip":  # Its checksum shows any damage to the rows.
        assert all(reading == births for reading in readings)
