from dataclasses import replace
from random import Random

import pandas as pd

from helpers.checks.keys import Key
from helpers.checks.pieces import column, mid_year, per_cent_change, rates
from helpers.checks.problems import Problem, district
from helpers.checks.working import given
from helpers.datasets import load


def general_rate(births: float, women: pd.DataFrame, people: pd.Series) -> Key:
    """`women` and `people` are counted at two year ends."""
    start, end = (given(women[year], f"the women of {year}").sum() for year in women)
    middle = mid_year(
        start.step(f"the women at the end of {women.columns[0]}"),
        end.step(f"the women at the end of {women.columns[1]}"),
    )
    everyone = "{} divides by all the people, as the CBR does. The GFR divides by women aged 15-49."
    middle.mistaken(people.mean(), everyone)
    middle.mistaken(women.iloc[:-1].sum().mean(), "{} divides by the women aged 15-44. Use ages 15-49.")
    middle.mistaken(women.mean().mean(), "{} takes the mean of the age groups. Add them.")
    middle.mistaken(middle + people.mean(), "{} adds the whole population to the women. Add only the seven age groups.")
    return Key(
        given(births, "the births") / middle * 1000,
        "You divided by the women in the middle of the year.",
        [(births / people.iloc[-1] * 1000, everyone)],
        ["Add the seven age groups with .sum().", "Mid-year women are (start + end) / 2. Mind the brackets."],
    )


def exercise_1() -> Key:
    year_end = load("korea_year_end").loc[2019:2020]
    return general_rate(load("korea_totals").loc[2020, "births"], year_end.loc[:, "15-19":].T, year_end["population"])


def fresh_1(chance: Random) -> Problem:
    counts, growth = district(chance), chance.uniform(1.02, 1.05)
    table = pd.DataFrame({2020: counts["women"], 2021: (counts["women"] * growth).round().astype(int)})
    births, people = counts["births"].sum(), (table.sum() * chance.uniform(3.6, 4.4)).round()
    return Problem(
        f"A district had {births:,} births in 2021. The table has its women at the end of each year. At those dates it "
        f"had {people[2020]:,.0f} and {people[2021]:,.0f} people. Find its GFR for 2021.",
        general_rate(births, table, people),
        table,
    )


def standardised(tables: dict[str, pd.DataFrame], people: dict[str, float]) -> Key:
    """The first place's CBR, with the second as the standard population."""
    own, standard = tables
    births, women = (
        {name: given(one[of], f"{name}'s {of}") for name, one in tables.items()} for of in ("births", "women")
    )
    asfr = rates(births[own], women[own], f"{own}'s rates per 1,000 women")
    asfr.mistaken(
        births[standard] / women[standard] * 1000, f"{{}} uses {standard}'s rates. Whose rates are you testing?"
    )
    asfr.mistaken(births[own] / women[standard] * 1000, f"{{}} uses {own}'s actual births. Find the expected births.")
    weights = given(tables[standard]["women"], f"{standard}'s women")
    weights.mistaken(women[own], f"{{}} applies the rates to {own}'s women. Which is the standard population?")
    expected = (
        (asfr * weights / 1000).step("the expected births in each age group").sum().step("all the expected births")
    )
    everyone = given(people[standard], f"{standard}'s population")
    everyone.mistaken(people[own], f"{{}} divides by {own}'s population. Divide by the people who have those births.")
    everyone.mistaken(weights.sum(), "{} divides by women, as a GFR does. A CBR divides by the whole population.")
    opposite = (births[standard] / women[standard] * women[own]).sum() / people[own] * 1000
    return Key(
        expected / everyone * 1000,
        "Only the rates came from one place. The women and the people came from the standard population.",
        [
            (opposite, f"{{}} uses {standard}'s rates on {own}'s population. Do it the other way."),
            (births[own].sum() / people[own] * 1000, f"{{}} is {own}'s own CBR. Use {standard}'s women and people."),
        ],
        [
            f"Start with {own}'s births per 1,000 women in each age group.",
            f"Multiply those rates by {standard}'s women, divide by 1000, and add.",
            f"Turn these expected births into a CBR, with all of {standard}'s people.",
        ],
        decimals=1,
    )


def exercise_2() -> Key:
    names = ("Denmark", "Jamaica")
    people = {name: load("un_population", country=name, year=2020).to_numpy().sum() for name in names}
    key = standardised({name: load("births_2020", country=name) for name in names}, people)
    return replace(key, lesson="With the same population, Denmark would have the higher birth rate.")


def fresh_2(chance: Random) -> Problem:
    tables = {"North": district(chance, 1.05), "South": district(chance, 0.85)}
    people = {name: round(table["women"].sum() * chance.uniform(3.6, 4.8)) for name, table in tables.items()}
    return Problem(
        f"North has {people['North']:,} people, and South has {people['South']:,}. "
        "What would North's CBR be, if it had South's population?",
        standardised(tables, people),
        pd.DataFrame({f"{name.lower()}_{of}": tables[name][of] for name in tables for of in ("women", "births")}),
    )


def exercise_3() -> Key:
    return Key(
        "c",
        "The age structure can reverse a comparison of crude rates.",
        [
            ("a", "The CBR also depends on who lives there. What happened when both had the same population?"),
            ("b", "A count of births mostly shows the size of a country. It says little about each woman."),
            ("d", "Rates remove differences in size, and standardisation removes differences in age structure."),
        ],
        ["Compare your standardised rate with Jamaica's own CBR.", "What did the standardisation remove?"],
    )


def children_per_woman(table: pd.DataFrame) -> Key:
    females, males = column(table, "women", "the females"), column(table, "men", "the males")
    girls, boys = females.at("0-4").called("the girls aged 0-4"), males.at("0-4").called("the boys aged 0-4")
    children = (girls + boys).step("the children aged 0-4")
    children.mistaken(girls, "{} counts only the girls. Are all the children counted?")
    children.mistaken(girls * 2, "{} doubles the girls. The table has the boys too.")
    children.mistaken(table.iloc[:2].to_numpy().sum(), "{} counts the children aged 0-9. Use ages 0-4.")
    women = females.sum("15-19", "45-49").step("the women aged 15-49")
    women.mistaken(females.sum(), "{} divides by the females of all ages. Could they all be mothers?")
    women.mistaken(females.sum() + males.sum(), "{} divides by all the people. Divide by those who could be mothers.")
    women.mistaken(women + males.sum("15-19", "45-49"), "{} divides by the men too. Divide by the women.")
    women.mistaken(females.sum("15-19"), "{} divides by all the women aged 15 and over. Stop at age 49.")
    return Key(
        children / women * 1000,
        "Children of both sexes, over women of childbearing age.",
        hints=['The boys aged 0-4 are in the column "men".', 'Pick the mothers with .loc["15-19":"45-49", "women"].'],
        decimals=0,
    )


def exercise_4() -> Key:
    return children_per_woman(load("un_population", country="Niger", year=2020))


def fresh_4(chance: Random) -> Problem:
    ages = pd.Index([*(f"{age}-{age + 4}" for age in range(0, 55, 5)), "55+"], name="age")
    first, ageing = chance.uniform(40_000, 90_000), chance.uniform(0.82, 0.96)
    sizes = [first * ageing**place * (3 if age == "55+" else 1) for place, age in enumerate(ages)]
    table = pd.DataFrame(
        {sex: [round(n * chance.uniform(0.95, 1.05)) for n in sizes] for sex in ("women", "men")}, ages
    )
    return Problem("Find the child-woman ratio of this census, per 1,000.", children_per_woman(table), table)


def exercise_5() -> Key:
    first, second = (
        (given(alive, f"the share alive at the {name} census") * 9000 / 10_000 * 1000).step(f"the {name} ratio")
        for name, alive in (("first", 0.75), ("second", 0.95))
    )
    return Key(
        per_cent_change(first, second),
        "The ratio rose by more than a quarter, with no change in fertility.",
        [
            (0, "The births did not change. But a census counts only the children who are alive."),
            (95 - 75, "{} is the rise in survival, in percentage points. Compare the two ratios."),
            ((5 - 25) / 25 * 100, "{} is the change in the children who died. A census counts those who are alive."),
        ],
        ["Find the living children at each census, then the two ratios.", "Use (second - first) / first * 100."],
        decimals=1,
    )


def exercise_6() -> Key:
    return Key(
        "b",
        "Those couples are a marriage cohort.",
        [
            ("a", "These women are of one age, but the measure counts the births of only one year."),
            ("c", "This is an indirect measure of the births in the five years before the census: a period."),
            ("d", "Thirty years is a long period, but still a period. The people keep changing."),
        ],
        ["A cohort is a group who shared an event at the same time.", "Which measure follows the same people?"],
    )


def exercise_7() -> Key:
    whole, joins, leaves = (
        given(600, "the women who were there all year"),
        given(200, "those who joined"),
        given(120, "those who left"),
    )
    late = given(3 / 12, "the part of the year after joining").mistaken(
        1, "{} gives a whole year to the women who joined. For how long were they in the group?"
    )
    late.mistaken(6 / 12, "{} gives half a year to the women who joined. Here you know the date.")
    late.mistaken(2 / 12, "{} gives two months to the women who joined. October counts too.")
    early = given(6 / 12, "the part of the year before leaving")
    early.mistaken(1, "{} gives a whole year to the women who left. For how long were they in the group?")
    years = (whole + joins * late + leaves * early).step("the person-years")
    years.mistaken(600 + 200 + 120, "{} counts every woman as a whole year. Count the time that each spent there.")
    years.mistaken(600, "{} counts only the women who stayed all year. The others were exposed too.")
    years.mistaken(
        (720 + 800) / 2, "{} uses the mean of the two year ends. That is an estimate; here you know the dates."
    )
    years.mistaken(720, "{} divides by the women at the start of the year. Count the time that each spent there.")
    years.mistaken(800, "{} divides by the women at the end of the year. Count the time that each spent there.")
    return Key(
        given(64, "the births") / years * 1000,
        "A rate divides by the time that people were exposed.",
        hints=[
            "From 1 October to the end of the year is a quarter of a year.",
            "Add the person-years of all three sets.",
        ],
        decimals=1,
    )
