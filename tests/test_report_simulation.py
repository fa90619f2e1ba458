"""Made-up countries whose truth is known. A chapter that says "rose" or "fell" may be wrong only as often as chance."""

from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
from report_tools import AGES, Draft

import helpers as h
from fertility_course.analysis import MARGIN_A_YEAR

YEARS = range(2018, 2024)
GROUPS = [f"{age}-{age + 4}" for age in range(0, 50, 5)]
SHAPE = np.array([0.10, 0.25, 0.27, 0.20, 0.12, 0.05, 0.01]) / 5
SIDES = {"rose": 1, "fell": -1}
COUNTRIES = 20  # For each kind of fault. Fertility is constant in all but every fourth.


class Country(NamedTuple):
    tfr: dict
    women: pd.Series
    births: pd.Series


def country(rng, change, size):
    """Each cohort is larger or smaller than the last, and loses or gains a few women every year."""
    growth, loss = rng.uniform(-0.02, 0.035), rng.uniform(-0.005, 0.015)
    tfr = dict(zip(YEARS, rng.uniform(1.5, 5) * (1 + change) ** np.arange(len(YEARS)), strict=True))
    women, births = {}, {}
    for place, year in enumerate(YEARS):
        ages = size * (1 + growth) ** (place - np.arange(50.0)) * (1 - loss) ** place
        women[year] = pd.Series(ages.reshape(-1, 5).sum(axis=1).round(), GROUPS)
        births[year] = pd.Series(rng.poisson(women[year][AGES] * SHAPE * tfr[year]), AGES)
    return Country(tfr, *(pd.concat(one, names=["year", "age"]) for one in (women, births)))


def thinned(rng, births, shares):
    return pd.Series(rng.binomial(births, births.index.get_level_values("year").map(shares)), births.index)


def small(rng, one):
    return {"completeness": 1}


def borrowed_women(rng, one):
    return {"women": one.women[[2018]], "year": 2023, "women_year": 2018, "completeness": 1}


def projected_women(rng, one):
    return {"women": one.women[[2018]], "project_women": True, "completeness": 1}


def two_censuses(rng, one):
    return {"women": one.women[[2018, 2021]], "interpolate_women": True, "project_women": True, "completeness": 1}


def measured_completeness(rng, one):
    shares = dict(zip(YEARS, np.linspace(*rng.uniform(0.6, 1, 2), len(YEARS)), strict=True))
    return {"births": thinned(rng, one.births, shares), "completeness": shares}


def one_completeness(rng, one):
    inputs = measured_completeness(rng, one)
    return inputs | {"completeness": rng.choice([None, inputs["completeness"][2023]])}


def late_registration(rng, one):
    """Every birth is registered in the end, but the table was made at the end of 2023."""
    late, later = rng.uniform(0.02, 0.2), rng.uniform(0, 0.04)
    rows = [
        (year, year + lag, age, count)
        for (year, age), births in one.births.items()
        for lag, count in enumerate(rng.multinomial(births, [1 - late - later, late, later]))
        if year + lag in YEARS
    ]
    table = pd.DataFrame(rows, columns=["Year of birth", "Year of registration", "Age of mother", "Births"])
    return {"births": table.to_csv(index=False), "births_where": {"Year of registration": "*"}, "completeness": 1}


FAULTS = [small, borrowed_women, projected_women, two_censuses, measured_completeness, one_completeness]
FAULTS += [late_registration]


def claims(fault, countries=COUNTRIES):
    """For each country: the true change, and whether each rise or fall that its chapter names is right."""
    rng = np.random.default_rng(FAULTS.index(fault))
    for number in range(countries):
        change = rng.choice([-0.05, 0.05]) if number % 4 == 3 else 0
        one = country(rng, change, size=rng.choice([15, 150] if fault is small else [150, 3000, 60_000]))
        draft = Draft(**{"births": one.births, "women": one.women} | fault(rng, one))
        brief = [note for block in draft.chapter.brief for note in getattr(block, "notes", ())]
        said = [note for note in [*draft.chapter.findings.get("trend", ()), *brief] if note and note.code in SIDES]
        yield change, [SIDES[note.code] == np.sign(change) for note in said]


@pytest.fixture(scope="module")
def outcomes():
    return {fault: list(claims(fault)) for fault in FAULTS}


def test_a_rise_or_a_fall_is_wrong_no_more_often_than_chance_allows(outcomes):
    wrong = {fault.__name__: sum(not all(right) for _, right in found) for fault, found in outcomes.items()}
    # At a risk of 5%, 15 constant countries give more than 3 once in 180 times, and 75 more than 8 once in 80.
    assert max(wrong.values()) <= 3 and sum(wrong.values()) <= 8, wrong


def test_a_true_change_is_named_only_where_the_figures_can_show_it(outcomes):
    named = {fault: sum(any(right) for change, right in found if change) for fault, found in outcomes.items()}
    assert named.pop(borrowed_women) == named.pop(one_completeness) == 0
    assert min(named.values()) >= 2, named


def test_the_margins_for_women_cover_nineteen_in_twenty_of_the_un_s_populations():
    """The true rates are the UN's. The women come from five years before, or from five years on each side."""
    women, survival = h.load("un_population")["women"], h.load("un_survival", year=2010)["survival"]
    rates, errors = h.load("un_fertility")["asfr"], []
    for name, year in product(survival.index.unique("country"), (2010, 2015)):
        before, now, after = (women[name, year + step] for step in (-5, 0, 5))
        projected, true = h.project_women(before, 5, survival[name]), rates[name, year][AGES]
        guesses = {"borrowed": before, "projected": projected, "interpolated": (before + after) / 2}
        errors.append({kind: (true * now[AGES] / one[AGES]).sum() / true.sum() - 1 for kind, one in guesses.items()})
    covered = {kind: (own.abs() <= 5 * MARGIN_A_YEAR[kind]).mean() for kind, own in pd.DataFrame(errors).items()}
    assert len(errors) == 374 and all(0.92 < share < 0.98 for share in covered.values()), covered
