"""Write the practice country into data/: a synthetic register, its population, and the truth behind them.

Run `python tools/make_practice_country.py`. Every figure here is invented.
"""

import zipfile
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter

import helpers as h
from helpers.practice import WITHIN_GROUP

SEED = 2024
YEARS = range(2018, 2024)
AREAS = ("Urban", "Rural")
CENSUSES = (date(2012, 10, 14), date(2022, 10, 16))
EXTRACTED = np.datetime64("2024-03-31")
AGES = [f"{first}-{first + 4}" for first in range(0, 80, 5)] + ["80+"]
MOTHERS = AGES[2:11]  # 10-14 to 50-54

PEOPLE = {"Urban": (168_000, 222_000), "Rural": (226_000, 238_000)}  # At each census.
# Per cent of the people at each age, roughly, in the first and second census. Young adults move to the towns.
PYRAMIDS = {
    "Urban": (
        [10.4, 9.8, 9.5, 10.2, 10.8, 9.7, 8.2, 6.9, 5.8, 4.9, 4.0, 3.1, 2.4, 1.7, 1.2, 0.8, 0.6],
        [9.2, 9.0, 8.7, 9.1, 9.8, 9.6, 8.8, 7.6, 6.4, 5.3, 4.5, 3.7, 2.9, 2.1, 1.5, 1.0, 0.8],
    ),
    "Rural": (
        [13.6, 12.9, 12.0, 10.2, 8.1, 7.0, 6.2, 5.6, 5.0, 4.4, 3.8, 3.2, 2.6, 2.0, 1.5, 1.0, 0.9],
        [11.8, 11.8, 11.5, 10.1, 8.2, 7.2, 6.5, 5.8, 5.2, 4.7, 4.2, 3.7, 3.0, 2.4, 1.7, 1.2, 1.0],
    ),
}
# Births per 1,000 women at each age of MOTHERS, in the first and the last year.
RATES = {
    "Urban": ([0.6, 44, 122, 140, 110, 60, 17, 2.0, 0.15], [0.4, 32, 98, 124, 104, 57, 15, 1.6, 0.15]),
    "Rural": ([1.6, 88, 192, 180, 136, 84, 32, 5.0, 0.4], [1.0, 68, 164, 162, 122, 73, 26, 3.6, 0.3]),
}
# Shares of women at each age of MOTHERS. In the last year, marriage comes a little later.
EVER_MARRIED = {
    "Urban": ([0, 0.09, 0.42, 0.70, 0.84, 0.89, 0.92, 0.93, 0.94], [0, 0.07, 0.36, 0.65, 0.81, 0.88, 0.91, 0.93, 0.94]),
    "Rural": ([0, 0.20, 0.64, 0.85, 0.92, 0.95, 0.96, 0.97, 0.97], [0, 0.16, 0.58, 0.81, 0.91, 0.94, 0.96, 0.97, 0.97]),
}
STILL_MARRIED = np.array([1, 0.99, 0.98, 0.96, 0.94, 0.92, 0.89, 0.86, 0.82])
BIRTHS_IN_MARRIAGE = np.array([0, 0.62, 0.80, 0.88, 0.91, 0.92, 0.92, 0.92, 0.92])

# The share of each year's births that is never registered, and how much each age multiplies it.
MISSED = {"Urban": [0.14, 0.11, 0.07, 0.04, 0.03, 0.03], "Rural": [0.40, 0.32, 0.23, 0.15, 0.12, 0.11]}
MISSED_BY_AGE = np.array([1.6, 1.3, 1.0, 0.9, 0.9, 1.0, 1.1, 1.2, 1.2])
TIMING = {"Urban": [0.78, 0.19, 0.03], "Rural": [0.55, 0.37, 0.08]}  # Current, late, delayed.
UNKNOWN_AGE = {"Urban": 0.015, "Rural": 0.04}
STILLBIRTHS, TWIN_PAIRS, DUPLICATES, RURAL_MOTHERS_IN_TOWN = 0.014, 0.012, 0.012, 0.22
IMPOSSIBLE_AGES = [2, 3, 5, 7, 72, 81, 82, 91, 125, 230] * 3
IMPOSSIBLE_DAYS = ["02-30", "02-31", "04-31", "06-31", "09-31", "11-31"] * 3

Random = np.random.RandomState  # Unlike a Generator, it gives the same numbers in every version of numpy.


def in_year(ends: tuple[list, list], year: int) -> np.ndarray:
    """A straight line from the first year's values to the last year's."""
    first, last = np.array(ends)
    return first + (last - first) * (year - YEARS[0]) / (len(YEARS) - 1)


def censuses() -> list[pd.Series]:
    """Each census, by area, sex and age."""
    male = np.linspace(0.512, 0.49, len(AGES)) - np.linspace(0, 1, len(AGES)) ** 5 * 0.09
    index = pd.MultiIndex.from_product([AREAS, ["Male", "Female"], AGES], names=["area", "sex", "age"])
    counts = []
    for census in range(2):
        pyramids = {area: np.array(PYRAMIDS[area][census]) for area in AREAS}
        people = [PEOPLE[area][census] * pyramid / pyramid.sum() for area, pyramid in pyramids.items()]
        counts.append(np.concatenate([both * share for both in people for share in (male, 1 - male)]))
    return [pd.Series(count.round(), index=index) for count in counts]


def mid_year_population() -> pd.Series:
    before, after = censuses()
    years = pd.concat({year: h.mid_year(before, after, CENSUSES, year) for year in YEARS}, names=["year"])
    return years.round().astype(int).rename("population")


def women_and_truth(population: pd.Series, random: Random) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Women by marital status; and the true rates, with the births that chance then gave."""
    parts = []
    for year in YEARS:
        for area in AREAS:
            women = np.array([population[year, area, "Female", age] for age in MOTHERS])
            ever_married, rate = in_year(EVER_MARRIED[area], year), in_year(RATES[area], year).round(2)
            columns = {
                "women": women,
                "married": (women * ever_married * STILL_MARRIED).round().astype(int),
                "never_married": (women * (1 - ever_married)).round().astype(int),
                "rate": rate,
                "births": random.poisson(rate * women / 1000),
            }
            parts.append(pd.DataFrame({"year": year, "area": area, "age": MOTHERS, **columns}))
    table = pd.concat(parts, ignore_index=True)
    return table.drop(columns=["rate", "births"]), table[["year", "area", "age", "rate", "births"]]


def deliveries(year: int, area: str, age: str, count: int, random: Random) -> pd.DataFrame:
    """What is recorded about `count` deliveries, and whether each is ever registered."""
    group, first_day = MOTHERS.index(age), np.datetime64(f"{year}-01-01")
    ages = 10 + 5 * group + random.choice(5, count, p=WITHIN_GROUP[group])
    born = first_day + random.randint(0, date(year, 12, 31).timetuple().tm_yday, count)
    delays = [
        random.binomial(30, random.beta(1.5, 2.5, count)),
        31 + random.binomial(334, random.beta(0.8, 2.4, count)),
        367 + random.geometric(1 / 300, count),
    ]
    in_town = (area == "Urban") | (random.rand(count) < RURAL_MOTHERS_IN_TOWN)
    place = np.where(in_town, random.choice(3, count, p=[0.82, 0.14, 0.04]), random.choice(3, count, p=[0.2, 0.5, 0.3]))
    attendants = [[0.5, 0.5, 0, 0], [0.1, 0.9, 0, 0], [0, 0.25, 0.55, 0.2]]
    attendant = np.choose(place, [random.choice(4, count, p=shares) for shares in attendants])
    married = np.where(random.rand(count) < BIRTHS_IN_MARRIAGE[group], "Married", "Not married")
    return pd.DataFrame(
        {
            "date_of_birth": born,
            "date_of_registration": born + np.choose(random.choice(3, count, p=TIMING[area]), delays),
            "mother_age": np.where(random.rand(count) < UNKNOWN_AGE[area], 99, ages),
            "area": area,
            "area_of_birth": np.where(in_town, "Urban", "Rural"),
            "marital_status": np.where(random.rand(count) < 0.01, "Not stated", married),
            "place_of_delivery": np.array(["Hospital", "Health centre", "Home"])[place],
            "attendant": np.array(["Doctor", "Nurse or midwife", "Traditional attendant", "Other"])[attendant],
            "registered": random.rand(count) >= MISSED[area][year - YEARS[0]] * MISSED_BY_AGE[group],
        }
    )


def register(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    """The records that had reached the office on the day of the extract."""
    parts = []
    for year, area, age, _, births in truth.itertuples(index=False):
        pairs, stillbirths = random.binomial(births // 2, 2 * TWIN_PAIRS), random.poisson(births * STILLBIRTHS)
        sizes = [2 * pairs, births - 2 * pairs, stillbirths]
        mothers = deliveries(year, area, age, births - pairs + stillbirths, random)
        children = pd.concat([mothers[:pairs], mothers])
        children["type_of_birth"] = np.repeat(["Multiple", "Single", "Single"], sizes)
        children["outcome"] = np.repeat(["Live birth", "Live birth", "Stillbirth"], sizes)
        parts.append(children)
    rows = pd.concat(parts, ignore_index=True)
    rows["sex"] = np.where(random.rand(len(rows)) < 105 / 205, "Male", "Female")
    rows = rows[rows["registered"] & (rows["date_of_registration"] <= EXTRACTED)]
    rows = rows.sort_values(["date_of_registration", "date_of_birth"], kind="stable", ignore_index=True)
    rows["record_id"] = [f"B{number:06d}" for number in rows.index + 1]
    for column in ("date_of_birth", "date_of_registration"):
        rows[column] = rows[column].dt.strftime("%Y-%m-%d")
    order = ["record_id", "date_of_birth", "date_of_registration", "mother_age", "area", "area_of_birth", "sex"]
    order += ["marital_status", "outcome", "type_of_birth", "place_of_delivery", "attendant"]
    return with_typing_errors(rows[order], random)


def with_typing_errors(rows: pd.DataFrame, random: Random) -> pd.DataFrame:
    """No record has two faults, so the order in which a learner removes them does not change the counts."""
    live = random.permutation(rows.index[rows["outcome"] == "Live birth"])
    sizes = [len(IMPOSSIBLE_AGES), len(IMPOSSIBLE_DAYS), round(len(live) * DUPLICATES)]
    ages, days, twice, _ = np.split(live, np.cumsum(sizes))
    rows.loc[ages, "mother_age"] = IMPOSSIBLE_AGES
    rows.loc[days, "date_of_birth"] = rows.loc[days, "date_of_birth"].str[:5] + np.array(IMPOSSIBLE_DAYS)
    return pd.concat([rows, rows.loc[twice]]).sort_index(kind="stable")


def health_births(truth: pd.DataFrame, random: Random) -> pd.DataFrame:
    """An independent count, with a small error of its own."""
    births = truth.groupby(["year", "area"], sort=False)["births"].sum()
    return (births * random.normal(1, 0.003, len(births))).round().astype(int).reset_index()


def write_census(path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        book.set_properties({"created": datetime(2024, 3, 31)})
        sheet = book.add_worksheet("Table 1")
        bold, number = book.add_format({"bold": True}), book.add_format({"num_format": "#,##0"})
        heading = book.add_format({"bold": True, "align": "center", "bottom": 1})
        sheet.set_column(0, 7, 13)
        sheet.write(0, 0, "Table 1. Population by area, age and sex, at the last two censuses", bold)
        sheet.write(1, 0, "The practice country. Synthetic data, made for teaching.")
        sheet.write_row(4, 0, ["Area", "Age group", *["Both sexes", "Male", "Female"] * 2], heading)
        for column, day, census in zip((2, 5), CENSUSES, censuses(), strict=True):
            sheet.merge_range(3, column, 3, column + 2, str(day.year), heading)
            blocks = {area: census.xs(area).unstack("sex").loc[AGES, ["Male", "Female"]] for area in AREAS}
            row = 5
            for area, block in {"Total": sum(blocks.values()), **blocks}.items():
                sheet.write(row, 0, area, bold)
                for age, people in pd.concat([block.sum().to_frame("All ages").T, block]).iterrows():
                    sheet.write(row, 1, age)
                    sheet.write_row(row, column, [people.sum(), *people], number)
                    row += 1
        days = " and ".join(f"{day.day} {day:%B %Y}" for day in CENSUSES)
        sheet.write(row + 1, 0, f"Note: usual residents on the census nights, {days}.")


def write_zipped(table: pd.DataFrame, path: Path) -> None:
    member = zipfile.ZipInfo(path.stem, date_time=(2024, 3, 31, 0, 0, 0))
    member.create_system, member.external_attr = 3, 0o644 << 16
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(member, table.to_csv(index=False, lineterminator="\n"), zipfile.ZIP_DEFLATED, 9)


def write(folder: Path) -> None:
    random = Random(SEED)
    population = mid_year_population()
    women, truth = women_and_truth(population, random)
    tables = {
        "population": population.reset_index()[["year", "area", "age", "sex", "population"]],
        "women": women,
        "truth": truth,
        "health_births": health_births(truth, random),
    }
    for name, table in tables.items():
        table.to_csv(folder / f"practice_{name}.csv", index=False, lineterminator="\n")
    write_zipped(register(truth, random), folder / "practice_register.csv.zip")
    write_census(folder / "practice_census.xlsx")


if __name__ == "__main__":
    write(Path(__file__).resolve().parents[1] / "data")
