from random import Random

import numpy as np
import pandas as pd

from helpers import practice
from helpers.checks.keys import Key
from helpers.checks.problems import Problem, by_age, district
from helpers.checks.working import Term, given
from helpers.datasets import load
from helpers.measures.age_specific import asfr
from helpers.measures.survey import survey_rates


def weighted_rate(table: pd.DataFrame) -> Key:
    """The rate at 20-24. Each woman has her exact age at the interview, and at her one birth in the window."""
    age, weight = table["age_at_interview"], given(table["weight"], "the weights")
    lived = given(age.clip(20, 25) - (age - 3).clip(20, 25), "each woman's years at 20-24").step()
    lived.mistaken(age * 0 + 3, "{} gives every woman three years. Count only her time at 20-24.")
    lived.mistaken(age.clip(20, 24) - (age - 3).clip(20, 24), "{} ends the group on the 24th birthday, a year early.")
    born = given(table["age_at_birth"].between(20, 25, inclusive="left") * 1.0, "the births at 20-24")
    born.mistaken(age * 0 + 1, "{} counts every birth. Count only those at ages 20-24.")
    born.mistaken(
        age.between(20, 25, inclusive="left") * 1.0, "{} puts each birth at the mother's age at the interview."
    )
    births = (born * weight).sum().step("the weighted births")
    births.mistaken(born.sum(), "{} weights the years, but not the births. Weight both.")
    years = (lived * weight).sum().step("the weighted years")
    years.mistaken(lived.sum(), "{} weights the births, but not the years. Weight both.")
    return Key(
        births / years * 1000,
        "Each birth and each year goes to the age at that time, with its woman's weight.",
        [
            (born.sum() / lived.sum() * 1000, "{} uses no weights. Multiply each woman's births and years by hers."),
            (1000 / 3, "{} goes by the age at the interview. Use the age at the birth, and in each year lived."),
        ],
        [
            "Each woman's window starts three years before her age at the interview. Draw it.",
            "The group 20-24 runs from exact age 20 to exact age 25.",
        ],
        decimals=1,
    )


def three_women(ages: list[float], births: list[float], weights: list[float]) -> pd.DataFrame:
    columns = {"age_at_interview": ages, "age_at_birth": births, "weight": weights}
    return pd.DataFrame(columns, pd.Index([*"DEF"], name="woman"))


def exercise_1() -> Key:
    return weighted_rate(three_women([21.5, 23.5, 26.0], [19.5, 22.0, 24.5], [0.5, 2.0, 1.5]))


def fresh_1(chance: Random) -> Problem:
    ages = [chance.choice(some) for some in ([20.5, 21, 21.5, 22], [23, 23.5, 24, 24.5], [25.5, 26, 26.5, 27])]
    births = [chance.choice([19.2, 19.7]), ages[1] - chance.choice([1, 2]), chance.choice([24.2, 24.7])]
    table = three_women(ages, births, chance.sample([0.4, 0.6, 0.8, 1.2, 1.6, 2.4], 3))
    question = "Each woman had one birth in the three years before her interview. The ages are exact."
    return Problem(f"{question} Find the weighted rate at 20-24, per 1,000.", weighted_rate(table), table)


def completeness(rates: Term, women: Term, registered: Term) -> Key:
    """`women` are those of the middle year, and the births were `registered` in all three."""
    years = given(3).mistaken(1, "{} compares three years of registered births with one year of expected births.")
    years.mistaken(5, "{} multiplies by the width of the age groups. Multiply by the years that the births cover.")
    expected = ((rates * women / 1000).sum().step("the expected births of one year") * years).step(
        "the expected births of three years"
    )
    share = registered / expected
    share.mistaken(expected / registered, "{} is upside down. Completeness is registered over expected.")
    return Key(
        share,
        "The registered and the expected births cover the same years and the same area.",
        [(1 - share, "{} is the share that was missed. Give the share that was registered.")],
        [
            "Expected births are the rates times the women, over 1,000.",
            "How many years do the registered births cover?",
        ],
        decimals=3,
    )


def exercise_2() -> Key:
    women, births = load("practice_survey_women"), load("practice_survey_births")
    rural = women[women["area"] == "Rural"]
    rates = given(survey_rates(rural, births[births["woman"].isin(rural.index)])["asfr"].round(1), "the rates")
    people = given(practice.women(2020, "Rural")["15-19":"45-49"], "the women")
    registered = sum(len(practice.live_births(year=year, area="Rural")) for year in (2019, 2020, 2021))
    return completeness(rates, people, given(registered, "the registered births"))


def fresh_2(chance: Random) -> Problem:
    table = district(chance)
    rates = by_age(asfr(table["births"], table["women"]).to_numpy(), chance).round(1)
    registered = round(table["births"].sum() * 3 * chance.uniform(0.55, 0.9))
    return Problem(
        f"A register has {registered:,} births for the three years of a survey's window. These are the survey's rates, "
        "and the women of the middle year. Find the completeness, as a share.",
        completeness(given(rates, "the rates"), given(table["women"], "the women"), given(registered, "the births")),
        pd.DataFrame({"asfr": rates, "women": table["women"]}),
    )


def exercise_3() -> Key:
    return Key(
        "c",
        "The adjusted TFR comes from the survey, so it cannot be a check on the survey.",
        [
            ("a", "The completeness was computed from the survey. The two would agree even if the survey were wrong."),
            ("b", "The adjusted TFR has all the sampling error of the survey, because its level comes from there."),
            ("d", "That share is of children under five, registered at any age. It is not the completeness of a year."),
        ],
        ["Where did the 70% come from?", "Suppose that the survey had given 4.6. What would the adjusted TFR be?"],
    )


def jackknife(whole: float, without: pd.Series) -> Key:
    k = len(without)
    gaps = given(without, "the TFRs without one cluster") - given(whole, "the TFR")
    gaps.called("the gaps")
    squares = (gaps * gaps).sum().step("the sum of the squares")
    factor = given((k - 1) / k, "(k - 1) / k").mistaken(1, "{} leaves out the factor (k - 1) / k.")
    factor.mistaken(1 / (k - 1), "{} is the standard deviation of the TFRs. The jackknife multiplies by (k - 1) / k.")
    factor.mistaken(1 / k, "{} takes the mean of the squares. The jackknife multiplies their sum by (k - 1) / k.")
    factor.mistaken(1 / k / (k - 1), "{} is the error of a mean. These TFRs are not separate samples: see the formula.")
    factor.mistaken(199 / 200, "{} takes k as 200. How many clusters are there here?")
    variance = (squares * factor).step("the number under the square root")
    error = variance.then(np.sqrt)
    return Key(
        error,
        "The more the TFR depends on single clusters, the larger its error.",
        [
            (variance, "{} is the number under the square root. Take its root."),
            (error * 1.96, "{} is the margin of error. The standard error is smaller."),
        ],
        ["Take the TFR from each of the results, and square each gap.", "In Python, a square root is ** 0.5."],
        decimals=3,
    )


def exercise_4() -> Key:
    return jackknife(3.40, pd.Series([3.52, 3.31, 3.45, 3.24, 3.48]))


def fresh_4(chance: Random) -> Problem:
    whole, gaps = round(chance.uniform(2, 6), 2), np.array([chance.uniform(-0.3, 0.3) for _ in range(6)])
    without = pd.Series((whole + gaps - gaps.mean()).round(2), pd.RangeIndex(1, 7, name="cluster"), name="tfr_without")
    question = f"A very small survey has a TFR of {whole:.2f}. These are its TFRs without each of its clusters."
    return Problem(f"{question} Find the standard error.", jackknife(whole, without), without.to_frame())


def exercise_5() -> Key:
    births, years, factor = given(270, "the births"), given(900, "the years"), given(4, "the all-women factor")
    everyone = (years * factor).step("the years of all women")
    everyone.mistaken(years, "{} is the rate of ever-married women. The factor belongs to the years only.")
    everyone.mistaken(
        years / factor, "{} multiplies the rate by the factor. The single women add years, and no births."
    )
    everyone.mistaken(years + years * factor, "{} adds the married women twice. The factor already includes them.")
    return Key(
        births / everyone * 1000,
        "The single women add years lived, but no births.",
        hints=["Who is missing from the survey?", "Do those women add births, or years, or both?"],
        decimals=1,
    )
