from dataclasses import replace
from random import Random

import pandas as pd

from helpers.checks.keys import Key
from helpers.checks.pieces import column, tfr_from
from helpers.checks.problems import Problem, district
from helpers.datasets import load
from helpers.measures.ages import USUAL_GROUPS


def all_women(table: pd.DataFrame) -> Key:
    return Key(
        column(table, "women", births="{} is the number of births. The question asks about another column.").sum(),
        "One line added all seven rows.",
        [
            (table["women"].mean(), "{} is the mean of the seven groups. The question asks for their total."),
            (table["women"].max(), "{} is the largest age group alone. Add all seven."),
            (table.to_numpy().sum(), "{} adds the whole table, with the births. Pick one column first."),
            (len(table), "{} counts the rows. Add up the numbers in them."),
        ],
        ['Pick the column with ["women"] after the name of the table.', "Write .sum() after the column."],
        tolerance=0,
        decimals=0,
    )


def exercise_1() -> Key:
    key = all_women(load("chile_1983"))
    return replace(key, hints=['chile["women"] picks the column.', *key.hints[1:]])


def fresh_1(chance: Random) -> Problem:
    table = district(chance)[["women", "births"]]
    return Problem("How many women aged 15-49 live in this district?", all_women(table), table)


def one_rate(table: pd.DataFrame, age: str) -> Key:
    births, women = column(table, "births"), column(table, "women")
    top = births.at(age).step(f"the births at {age}")
    top.mistaken(births.sum(), "{} counts the births of all ages. Whose births does the question ask about?")
    bottom = women.at(age).step(f"the women aged {age}")
    bottom.mistaken(women.sum(), "{} divides by the women of all seven groups. Which women had these births?")
    return Key(
        top / bottom * 1000,
        "The births and the women now have the same age.",
        [
            (
                table["births"].sum() / table["women"].sum() * 1000,
                f"{{}} is the rate for all ages together. Take both the births and the women from the row {age}.",
            )
        ],
        [
            "The births are those of one age group. Are the women?",
            "Pick the women with .loc, as the births are picked.",
        ],
        decimals=1,
    )


def exercise_2() -> Key:
    return one_rate(load("korea", year=2023)[["women", "births", "female_births"]], "30-34")


def fresh_2(chance: Random) -> Problem:
    table, age = district(chance)[["women", "births"]], chance.choice(USUAL_GROUPS[1:5])
    return Problem(f"What is the birth rate at ages {age}, per 1,000 women?", one_rate(table, age), table)


def first_tfr(table: pd.DataFrame) -> Key:
    return Key(
        tfr_from(table),
        "You have computed a total fertility rate from counts.",
        [
            (
                table["births"].sum() / table["women"].sum() * 35,
                "{} comes from one rate for all ages, times 35. Each age group needs its own rate first.",
            ),
            (tfr_from(table) * 200, "{} is only the sum of the rates. Two steps remain: the 5, and the 1,000."),
        ],
        [
            "Divide the column of births by the column of women, and multiply by 1000.",
            "Add the rates; then * 5 / 1000.",
        ],
    )


def exercise_3() -> Key:
    return first_tfr(load("hong_kong_1973")[["women", "births"]])


def fresh_3(chance: Random) -> Problem:
    table = district(chance)[["women", "births"]]
    return Problem("These are a district's women, and its births in one year. Find its TFR.", first_tfr(table), table)
