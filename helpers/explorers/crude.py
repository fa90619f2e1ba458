"""Lesson 01: age structure and the crude birth rate."""

from functools import cache

import pandas as pd

from helpers.datasets import load
from helpers.explorers.frame import Country, Scene, Slider, explorer
from helpers.measures.age_specific import asfr
from helpers.measures.crude import cbr, expected_births
from helpers.plots.panel import Axis, Panel

MOTHERS = slice("15-19", "45-49")


@cache
def _chile() -> pd.Series:
    chile = load("chile_1983")
    return asfr(chile["births"], chile["women"])


@cache
def _place(place: str) -> tuple[pd.DataFrame, pd.Series]:
    """Women of each age as a per cent of all people, and the CBR at Chile's rates, for every year."""
    people = load("un_population", country=place)
    women, everyone = people["women"].unstack("year", sort=False), people.sum(axis=1).groupby("year").sum()
    births = pd.Series({year: expected_births(_chile(), women[year]) for year in women})
    return (women / everyone * 100).rename(index={"80+": "80-84"}), cbr(births.rename_axis("year"), everyone)


@explorer(
    lesson=1,
    title="The same fertility, different birth rates",
    controls={"place": Country("Population of", "Chile"), "year": Slider("Year", 1950, 2020, 5, 1985)},
    presets={
        "Young: Niger 2020": {"place": "Niger", "year": 2020},
        "Old: Japan 2020": {"place": "Japan", "year": 2020},
        "Many men: Qatar 2010": {"place": "Qatar", "year": 2010},
    },
    question="Give Japan's people of 2020 the same fertility at every age as Chile's. Will the CBR be the same?",
    answer="No: it is little more than half as high, because far fewer of Japan's people are women in their twenties.",
    reveal="Old: Japan 2020",
)
def age_structure(place: str, year: int) -> Scene:
    women, rates = _place(place)
    mothers = women[year][MOTHERS]
    left = Panel("Who lives there", Axis("Age (the last bar is 80+)", 0, 85), Axis("Women, % of all people", 0, 12))
    left.bars(women[year], "population", strength=0.45)
    left.bars(mothers, "fertility", "Women aged 15-49")
    right = Panel(
        "The CBR, with fertility held still", Axis("Year", 1948, 2022), Axis("Births per 1,000 people", 0, 36)
    )
    right.level(_place("Chile")[1][1985], "Chile 1985")
    right.line(rates, "crude", place, still=True, keyed=True)
    right.dots(year, rates[year], "crude", f"CBR {rates[year]:.1f}", width=1.3)
    return Scene(
        f"{place}, {year}: women aged 15-49 are {mothers.sum():.0f}% of the people. "
        f"At Chile's fertility of 1983, the CBR would be {rates[year]:.1f} per 1,000.",
        [left, right],
        "Derived: Chile's 1983 rates applied to populations from UN World Population Prospects 2024.",
    )
