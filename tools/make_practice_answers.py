"""Write into data/ what the practice country's women told its census of 2022 and its survey. All is synthetic.

Run `python tools/make_practice_answers.py`. The true rates are those of make_practice_country.py, carried back in time.
Dates are century-month codes.
"""

import warnings
from datetime import datetime
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from make_practice_country import AGES, AREAS, CENSUSES, MOTHERS, RATES, YEARS, Random, censuses, in_year

import helpers as h
from helpers.measures.ages import USUAL_GROUPS
from helpers.practice import by_month_of_age

SEED = 1
# Fertility before 2018, as a multiple of that year's. From 2008, it gives the children whom the census of 2022 has.
PAST = {1985: 1.6, 1998: 1.3, 2008: 1.1, 2013: 1.05, 2016: 1.015, 2018: 1}
CENSUS = (2022 - 1900) * 12 + 10
INTERVIEWS = np.arange(3) + (2021 - 1900) * 12 + 12  # December 2021 to February 2022.
CLUSTERS, IN_CLUSTER = {"Urban": 140, "Rural": 60}, 30  # The towns get more than their share of the sample.

# The share of newborn babies who are alive: children at ages 0 to 14, and women from 15-19 to 60-64.
CHILD_SURVIVAL = [0.975, 0.966, 0.962, 0.959, 0.957, *np.linspace(0.951, 0.915, 10)]
WOMEN_SURVIVAL = [0.942, 0.926, 0.908, 0.89, 0.871, 0.85, 0.826, 0.796, 0.756, 0.7]

# The census's faults.
BIRTHS_MISSED, FORGOTTEN, FORGOTTEN_AFTER = 0.2, 0.12, 15  # Children born more than so many years ago.
CHILDREN_MISSED = {0: 0.1, 1: 0.04}
HEAPED = {(4, 5): 0.02, (6, 5): 0.04, (9, 10): 0.06, (11, 10): 0.07, (11, 12): 0.03, (13, 12): 0.05}  # From, to.
ZERO_LEFT_BLANK, TRULY_UNKNOWN = 0.25, 0.02


def true_rates(area: str, year: int) -> np.ndarray:
    return in_year(RATES[area], max(year, YEARS[0])).round(2) * np.interp(year, list(PAST), list(PAST.values()))


@cache
def expected_children(area: str) -> tuple[int, np.ndarray]:
    """The first month of birth. For a woman of each, her expected births up to each month from her tenth birthday."""
    born, month = np.arange(CENSUS - 620, CENSUS - 160), np.arange(40 * 12)
    years = np.arange(1975, 2060)
    rates = by_month_of_age(np.array([true_rates(area, min(year, YEARS[-1])) for year in years.tolist()]))
    year = (born[:, np.newaxis] + 120 + month - 1) // 12 + 1900
    return born[0], rates[year - years[0], month].cumsum(axis=1)


def lives(area: str, born: np.ndarray, until: np.ndarray, level: np.ndarray, random: Random) -> pd.DataFrame:
    """The births of these women, each with her place in `born`. `level` is 1 on average, and so the rates stay true.

    Some women have no children, and the others differ. Births come at uneven steps along a woman's expected number.
    """
    level = level * (random.rand(len(born)) > 0.05) / 0.95 * random.uniform(0.4, 1.6, len(born))
    steps = random.uniform(0.45, 1.55, (len(born), 28)).cumsum(axis=1) - random.uniform(8, 9, (len(born), 1))
    first, expected = expected_children(area)
    row = born - first
    woman, child = np.nonzero((steps > 0) & (steps < (level * expected[row, until - born - 120])[:, np.newaxis]))
    apart = 100 * np.arange(len(expected))  # So that one search serves every row.
    place = np.searchsorted((expected.T + apart).T.ravel(), steps[woman, child] / level[woman] + apart[row[woman]])
    return pd.DataFrame({"woman": woman, "child_born": born[woman] + 120 + place % expected.shape[1]})


def women_at(year: int, area: str) -> pd.Series:
    with warnings.catch_warnings(action="ignore"):  # The line is followed back to 2007.
        before, after = (census[area]["Female"][MOTHERS] for census in censuses())
        return h.mid_year(before, after, CENSUSES, year)


def past() -> pd.DataFrame:
    """The true births and TFR. From 2018 they are those of the released truth."""
    rows = {}
    for year in range(2007, YEARS[-1] + 1):
        women = {area: women_at(year, area) for area in AREAS}
        births = sum(women[area] * true_rates(area, year) / 1000 for area in AREAS)
        births = h.load("practice_truth", year=year)["births"].groupby("age").sum() if year in YEARS else births
        rows[year] = round(np.sum(births)), round(h.tfr(h.asfr(h.fold_ends(births), sum(women.values()))), 3)
    return pd.DataFrame(rows.values(), pd.Index(rows, name="year"), ["births", "tfr"])


def census_answers(random: Random) -> pd.DataFrame:
    """One row for each woman aged 15-49 in the census."""
    parts = []
    for area in AREAS:
        group = np.repeat(np.arange(7), censuses()[1][area]["Female"][USUAL_GROUPS].astype(int))
        born = CENSUS - 180 - 60 * group - random.randint(0, 60, len(group))
        births = lives(area, born, np.full(len(born), CENSUS), np.ones(len(born)), random)
        ago, chance = CENSUS - births["child_born"], random.rand(len(births))
        ever = births["woman"][(ago <= 12 * FORGOTTEN_AFTER) | (chance > FORGOTTEN)]
        last = births["woman"][(ago < 12) & (chance > BIRTHS_MISSED)]
        counts = {"children_ever_born": ever, "births": last}
        answers = {name: np.bincount(mothers, minlength=len(born)) for name, mothers in counts.items()}
        parts.append(pd.DataFrame({"area": area, "age": USUAL_GROUPS[group], "women": 1, **answers}))
    return pd.concat(parts, ignore_index=True)


def with_blanks(answers: pd.DataFrame, random: Random) -> pd.DataFrame:
    """The same answers, if the enumerators had often written nothing for "none"."""
    children = answers["children_ever_born"]
    blank = (random.rand(len(answers)) < TRULY_UNKNOWN) | (children == 0) & (
        random.rand(len(answers)) < ZERO_LEFT_BLANK
    )
    columns = {"childless": (children == 0) & ~blank, "not_stated": blank, "children_ever_born": children * ~blank}
    return answers[["age", "women"]].assign(**columns).groupby("age").sum()


def children_alive(births: pd.Series) -> pd.Series:
    """At each age on the census night, before any fault."""
    middles = [CENSUSES[1].year - 0.5 + (CENSUSES[1].timetuple().tm_yday / 365 - 0.5) - age for age in range(15)]
    return pd.Series(np.interp(middles, births.index, births) * CHILD_SURVIVAL).rename_axis("age")


def children_counted(alive: pd.Series) -> pd.Series:
    """With the faults, and scaled by less than 1% so that they add up to the census's five-year groups."""
    seen = alive * (1 - pd.Series(CHILDREN_MISSED).reindex(alive.index, fill_value=0))
    counted = seen.copy()
    for (age, said), share in HEAPED.items():
        counted[age] -= share * seen[age]
        counted[said] += share * seen[age]
    scale = censuses()[1].groupby("age").sum()[AGES[:3]].to_numpy() / counted.groupby(counted.index // 5).sum()
    assert (abs(scale - 1) < 0.01).all(), scale
    running = (counted * scale.repeat(5).to_numpy()).cumsum().round()
    return running.diff().fillna(running).astype(int)


def survey(random: Random) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The women and their births. The women of one cluster are more alike than others."""
    women, births = list[pd.DataFrame](), list[pd.DataFrame]()
    people = {area: women_at(2022, area)[USUAL_GROUPS] for area in AREAS}
    for area, clusters in CLUSTERS.items():
        cluster, done = np.repeat(np.arange(clusters), IN_CLUSTER), sum(map(len, women))
        interview = random.choice(INTERVIEWS, clusters)[cluster]
        group = random.choice(7, len(cluster), p=people[area] / people[area].sum())
        born = interview - 180 - 60 * group - random.randint(0, 60, len(cluster))
        weight = random.uniform(0.8, 1.2, clusters)[cluster]
        columns = {"cluster": cluster + done // IN_CLUSTER + 1, "area": area, "interview": interview, "born": born}
        women.append(pd.DataFrame({**columns, "weight": weight / weight.sum() * people[area].sum()}))
        own = lives(area, born, interview, random.uniform(0.6, 1.4, clusters)[cluster], random)
        births.append(own.assign(woman=own["woman"] + done + 1))
    table = pd.concat(women).set_axis(pd.RangeIndex(1, sum(map(len, women)) + 1, name="woman"))
    return table.assign(weight=(table["weight"] / table["weight"].mean()).round(3)), pd.concat(births)


def as_dhs(women: pd.DataFrame, births: pd.DataFrame) -> pd.DataFrame:
    """The variables of a DHS women's file. The latest birth comes first."""
    order = births.groupby("woman").cumcount(ascending=False) + 1
    dates = births.assign(order=order.map("b3_{:02d}".format)).pivot(index="woman", columns="order")["child_born"]
    columns = {
        "caseid": women.index.astype(str),
        "v005": (women["weight"] * 1e6).round().astype("int32"),
        "v008": women["interview"].astype("int16"),
        "v011": women["born"].astype("int16"),
        "v020": np.int8(0),
        "v021": women["cluster"].astype("int16"),
        "v025": women["area"].map({"Urban": 1, "Rural": 2}).astype("int8"),
        "v201": births["woman"].value_counts().reindex(women.index, fill_value=0).astype("int8"),
    }
    return pd.DataFrame(columns).join(dates.astype("Int16"))


def write(folder: Path) -> None:
    random, truth, census = Random(SEED), past(), censuses()[1]
    answers, (women, births) = census_answers(random), survey(random)
    parity = pd.crosstab([answers["area"], answers["age"]], answers["children_ever_born"]).loc[list(AREAS)]
    older = census.xs("Female", level="sex").groupby("age").sum()[AGES[3:13]].astype(int)
    children = children_counted(children_alive(truth["births"]))
    tables = {
        "past": truth,
        "answers": answers.groupby(["area", "age"], sort=False).sum(),
        "parity": parity.stack().rename_axis(["area", "age", "parity"]).rename("women"),
        "blanks": with_blanks(answers, random),
        "children": pd.DataFrame({"children": children, "survival": np.round(CHILD_SURVIVAL, 3)}),
        "census_women": pd.DataFrame({"women": older, "survival": WOMEN_SURVIVAL}),
        "survey_women": women,
        "survey_births": births.set_index("child_born"),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"practice_{name}.csv", lineterminator="\n")
    as_dhs(women, births).to_stata(
        folder / "practice_survey.dta",
        write_index=False,
        time_stamp=datetime(2022, 6, 30),
        data_label="The practice country. Synthetic data, made for teaching.",
        value_labels={"v025": {1: "urban", 2: "rural"}},
    )


if __name__ == "__main__":
    write(Path(__file__).resolve().parents[1] / "data")
