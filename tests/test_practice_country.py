"""The practice country: its files match their script, and it teaches what the lessons say."""

import zipfile
from pathlib import Path

import make_practice_answers
import make_practice_country
import pandas as pd
import pytest

import helpers as h

DATA = Path(__file__).parents[1] / "data"


def tidy(name):
    return pd.read_csv(DATA / f"practice_{name}.csv").set_index(["year", "area", "age"])


def national(counts):
    return counts.groupby(["age", "year"]).sum().unstack("year", fill_value=0)


def prepared(births):
    return h.fold_ends(h.spread_unknown(h.regroup(national(births), fill_gaps=True)))


@pytest.fixture(scope="module")
def births():
    """Registered live births by year, area and age, counted with plain pandas."""
    rows = pd.read_csv(DATA / "practice_register.csv.zip").drop_duplicates("record_id")
    rows["year"] = pd.to_datetime(rows["date_of_birth"], errors="coerce").dt.year
    rows["age"] = rows["mother_age"].astype(str).replace("99", "unknown")
    keep = (rows["outcome"] == "Live birth") & (rows["mother_age"].between(10, 59) | (rows["mother_age"] == 99))
    return rows[keep].dropna().astype({"year": int}).groupby(["year", "area", "age"]).size()


@pytest.fixture(scope="module")
def women():
    return national(tidy("women")["women"])


@pytest.fixture(scope="module")
def true_tfr(women):
    return h.tfr(h.asfr(national(tidy("truth")["rate"] * tidy("women")["women"] / 1000), women))


def contents(path):
    """A file's bytes. Compression differs between platforms, so a zip or a workbook is unpacked first."""
    if path.suffix == ".xlsx":
        return pd.read_excel(path, header=None, engine="calamine").to_csv()
    if path.suffix == ".dta":
        return pd.read_stata(path).to_csv()
    if path.suffix == ".zip":
        with zipfile.ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}
    return path.read_bytes()


def test_the_files_match_the_script(tmp_path):
    make_practice_country.write(tmp_path)
    made = list(tmp_path.iterdir())
    assert len(made) == 6
    assert [path.name for path in made if contents(path) != contents(DATA / path.name)] == []
    assert sum(path.stat().st_size for path in made) < 1_300_000


def test_the_answers_match_their_script_and_the_released_census(tmp_path):
    make_practice_answers.write(tmp_path)
    made = list(tmp_path.iterdir())
    assert len(made) == 9
    assert [path.name for path in made if contents(path) != contents(DATA / path.name)] == []
    census = make_practice_country.censuses()[1]
    women = h.load("practice_answers")["women"]
    assert women.tolist() == census.xs("Female", level="sex")[women.index].tolist()
    children = h.regroup(h.load("practice_children")["children"])
    assert children.tolist() == census.groupby("age").sum()[children.index].tolist()


def test_better_registration_looks_like_rising_fertility(births, women, true_tfr):
    registered = h.tfr(h.asfr(prepared(births), women))
    assert registered.loc[:2021].is_monotonic_increasing
    assert true_tfr.is_monotonic_decreasing
    assert registered[2023] < registered[2022] - 0.15


def test_adjusting_by_year_and_area_recovers_the_truth(births, women, true_tfr):
    expected = pd.read_csv(DATA / "practice_health_births.csv").set_index(["year", "area"])["births"]
    adjusted = h.adjust_for_completeness(births, h.completeness(births.groupby(["year", "area"]).sum(), expected))
    low, high = h.tfr_interval(prepared(births), women, adjusted=prepared(adjusted))
    assert ((low < true_tfr) & (true_tfr < high)).all()
    assert (h.tfr_interval(prepared(births), women).high < true_tfr).all()


def test_teenage_mothers_are_registered_least(births):
    shares = h.completeness(prepared(births).sum(axis=1), h.fold_ends(national(tidy("truth")["births"])).sum(axis=1))
    assert shares["15-19"] < shares["25-29"] - 0.04


def test_the_population_files_agree():
    people, women = tidy("population"), tidy("women")
    assert people.loc[people["sex"] == "Female", "population"].loc[women.index].tolist() == women["women"].tolist()
    assert (women["married"] + women["never_married"] <= women["women"]).all()
