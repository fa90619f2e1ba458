from random import Random

import pandas as pd

from helpers.checks.keys import Key
from helpers.checks.pieces import FIVE_YEARS, column, five, rates, tfr_from, total
from helpers.checks.problems import Problem, district
from helpers.checks.working import given
from helpers.datasets import load
from helpers.measures.ages import midpoints, widths
from helpers.measures.regrouping import regroup


def _korea() -> pd.DataFrame:
    return load("korea", year=2015)[["women", "births", "female_births"]]


def tfr_by_hand(table: pd.DataFrame) -> Key:
    births = column(table, "births", female_births="{} counts only the girls. The TFR counts all births.")
    asfr = rates(births, column(table, "women"))
    return Key(
        (asfr * five() / 1000).step("the births that one woman has in each group").sum(),
        "Multiply by 5, divide by 1,000, and add.",
        [
            (
                table["births"].sum() / table["women"].sum() * 35,
                "{} comes from one rate for all ages, times 35. Each age group needs its own rate first.",
            ),
            (asfr.sum(), "{} is only the sum of the rates. Two steps remain: the width of the groups, and the 1,000."),
        ],
        ["A rate is births / women * 1000.", f"{FIVE_YEARS} It is also a rate for 1,000 women.", "End with .sum()."],
    )


def exercise_1() -> Key:
    return tfr_by_hand(_korea())


def fresh_1(chance: Random) -> Problem:
    table = district(chance)[["women", "births"]]
    return Problem("These are a district's women, and its births in one year. Find its TFR.", tfr_by_hand(table), table)


def several_years(table: pd.DataFrame, years: int) -> Key:
    births = given(table["births"], f"the births of {years} years")
    yearly = (births / given(years, "the number of years")).step("the births of an average year")
    yearly.mistaken(
        births, f"{{}} divides the births of {years} years by the women of one. How many does an ASFR count?"
    )
    yearly.mistaken(births * years, f"{{}} multiplies by {years}. The births are too many for one year, not too few.")
    yearly.mistaken(births / years / years, f"{{}} corrects for the {years} years twice. Once is enough.")
    for wrong in sorted({2, 5} - {years}):
        yearly.mistaken(births / wrong, f"{{}} divides by {wrong}. For how many years were the births added?")
    return Key(
        total(rates(yearly, given(table["women"], "the women"))),
        "The births and the women must cover the same length of time.",
        hints=["An ASFR counts the births of one year.", "Find the births of an average year, then go on as usual."],
    )


def exercise_2() -> Key:
    table = load("hong_kong_1973")
    return several_years(table.assign(births=table["births"] * 3), 3)


def fresh_2(chance: Random) -> Problem:
    table, years = district(chance)[["women", "births"]], chance.choice([2, 3, 6])
    table["births"] *= years
    question = f"The births are those of {years} years together. The women are those in the middle of that time."
    return Problem(f"{question} Find the TFR.", several_years(table, years), table)


def exercise_3() -> Key:
    return Key(
        "b",
        'The words "at the rates of 2015" and "would have" are what make it true.',
        [
            ("a", "The TFR joins the rates of many cohorts in one year. It does not count any real woman's children."),
            ("c", "Growth also depends on deaths, migration and the age structure. The TFR alone cannot tell you."),
            ("d", "That can lower the crude birth rate. The TFR gives every age the same weight."),
        ],
        ['Read "What the TFR does not say" in the lesson.', "Which sentence speaks of an imagined woman?"],
    )


def exercise_4() -> Key:
    before, after = (given(load("singapore", year=year)["asfr"], f"the rates of {year}") for year in (1980, 2018))
    change = (after - before).step("the change in each rate")
    return Key(
        change * five() / 1000,
        "The losses before age 30 are much larger than the gains after it.",
        [
            (change, "{} holds changes in rates per 1,000. Turn them into children per woman."),
            (change.then(abs) / 200, "{} has no minus signs. A fall must be negative, or the parts will not add up."),
            (change / before * 100, "{} holds changes in per cent. The question asks for children per woman."),
        ],
        ["Subtract one Series from the other.", "Do the steps of the TFR, but do not add at the end."],
    )


def mean_age_by_hand(table: pd.DataFrame) -> Key:
    asfr = rates(column(table, "births"), column(table, "women"))
    asfr.mistaken(table["births"], "{} uses the births as weights. Use the rates.")
    asfr.mistaken(table["women"], "{} uses the women as weights. Use the rates.")
    middles = given(pd.Series(midpoints(table.index), table.index), "the middle ages")
    middles.mistaken(middles - 0.5, "{} takes 17 as the middle of 15-19. That group ends at the 20th birthday.")
    middles.mistaken(middles - 2.5, "{} uses the start of each group. Use its middle.")
    for shift in (1.5, 2.5):
        middles.mistaken(middles + shift, "{} uses the end of each group. Use its middle.")
    middles.mistaken(middles + 0.5, "{} takes 18 as the middle of 15-19. Go half way from 15 to the 20th birthday.")
    weighted = (middles * asfr).sum().step("the sum of middle age times rate")
    weights = asfr.sum().step("the sum of the rates")
    weights.mistaken(
        len(table), "{} divides by the number of groups. A weighted mean divides by the sum of the weights."
    )
    weights.mistaken(middles.sum(), "{} divides by the sum of the ages. Divide by the sum of the weights.")
    weights.mistaken(tfr_from(table), "{} divides by the TFR. Divide by the sum of the same weights that you used.")
    return Key(
        weighted / weights,
        "The rates are the weights, so the age structure has no effect.",
        [
            (
                middles.value().mean(),
                "{} gives every group the same weight, or takes the middle one. Weight by the rates.",
            )
        ],
        ["The middle of 15-19 is 17.5.", "Multiply each middle by its rate, add, and divide by the sum of the rates."],
        tolerance=0.0002,
    )


def exercise_5() -> Key:
    return mean_age_by_hand(_korea())


def fresh_5(chance: Random) -> Problem:
    table = district(chance)[["women", "births"]]
    return Problem("Find the mean age at childbearing in this district.", mean_age_by_hand(table), table)


def exercise_6() -> Key:
    wide = regroup(_korea()[["women", "births"]], ["15-19", "20-29", "30-34", "35-49"])
    years = given(pd.Series(widths(wide.index), wide.index), "the widths of the groups")
    years.mistaken(5, "{} treats every group as five years wide. How long does a woman stay in 20-29?")
    years.mistaken(years - 1, "{} makes each width one year short. The group 15-19 holds five ages, not four.")
    years.mistaken(1, "{} counts only one year in each group. Multiply each rate by its group's width.")
    years.mistaken(35 / 4, "{} gives every group the mean width. Each group has its own.")
    for age, width in (("20-29", 5), ("20-29", 9), ("35-49", 5), ("35-49", 10), ("35-49", 14)):
        slip = years.result().mask(wide.index == age, width)
        years.mistaken(slip, f"{{}} gives the group {age} a width of {width} years. Count its ages.")
    return Key(
        (rates(column(wide, "births"), column(wide, "women")) * years / 1000).step("the births in each group").sum(),
        "The 5 in the usual formula is only the width of the usual groups.",
        [(tfr_from(_korea()), "{} is the TFR from the seven groups. Use the table with four.")],
        ["Count the ages in each group.", "Multiply the column of rates by a list of four widths, in square brackets."],
    )
