import pandas as pd

from helpers.checks.checker import Key
from helpers.datasets import load
from helpers.measures.ages import single_ages
from helpers.measures.nuptiality import atfr, nuptiality_table

ONCE_A_GROUP = "uses each probability once per group. It is for one year, and a woman spends five years there."


def _singapore(year: int) -> pd.Series:
    return load("singapore_marriages", year=year)["marriage_rate"]


def _once_a_group(rates: pd.Series) -> pd.DataFrame:
    """The table of someone who treats each five-year group as one year."""
    return nuptiality_table(rates.set_axis(pd.RangeIndex(15, 15 + len(rates), name="age"))).set_axis(rates.index)


def exercise_1() -> Key:
    single, rate = 0.7, 250
    probability = nuptiality_table(pd.Series({26: rate})).loc[26, "probability"]
    married, marriages = 1 - single, single * probability
    return Key(
        married + marriages / 2,
        "Those already married, and half of this year's brides.",
        [
            (
                married + marriages,
                "{} counts this year's brides for the whole year. On average they marry at mid-year.",
            ),
            (married, "{} is the share married on the birthday. Some more marry during the year."),
            (married + single * rate / 2000, "{} uses the rate as the probability. Turn it into a probability first."),
            (married + probability / 2, "{} applies the probability to everyone. Only the single women can marry."),
            (single - marriages / 2, "{} is the share who are single. The weight is the share married."),
        ],
        ["Use the rate per woman, 0.25, in the formula.", "30% are already married. Add half of the new marriages."],
    )


def exercise_2() -> Key:
    rise = nuptiality_table(_singapore(2017)) - nuptiality_table(_singapore(1980))
    single = rise["never_married"]
    return Key(
        single[30],
        "At the later rates, about half would be single at 30.",
        [
            (-single[30], "The sign is reversed. Take the share single in 2017 minus that in 1980."),
            (-rise.loc[30, "weight"], "{} is for the middle of age 30. Which column is for the birthday?"),
            (single[29], "{} is for the 29th birthday. Each row of never_married is for the start of its age."),
            (nuptiality_table(_singapore(2017)).loc[30, "never_married"], "{} is the share in 2017. Subtract 1980's."),
        ],
        ["Make a table for each year with h.nuptiality_table(singapore[1980]).", 'Pick .loc[30, "never_married"].'],
    )


def exercise_3() -> Key:
    return Key(
        "c",
        "The two totals differ mainly in their shares married.",
        [
            ("a", "That would follow only if no rate changed for 35 years. aTFR is a projection, not a forecast."),
            ("b", "aTFR is per woman, and includes those who never marry. It is not a count of real children."),
            ("d", "Births outside marriage were only 7-14%. They can explain a third of the gap at most."),
        ],
        ["Both totals weight the marital rates.", "Where does each set of weights come from?"],
    )


def exercise_4() -> Key:
    rates = _singapore(2017)
    single, wrong = (1 - table["marriages"].sum() for table in (nuptiality_table(rates), _once_a_group(rates)))
    return Key(
        single,
        "A woman must stay single for five years in each group.",
        [
            (wrong, f"{{}} is your colleague's result. It {ONCE_A_GROUP}"),
            (1 - single, "{} is the share who have married. The question asks for the others."),
            (nuptiality_table(rates).loc[49, "never_married"], "{} is for the 49th birthday. One more year remains."),
            (
                (1 - 5 * _once_a_group(rates)["probability"]).prod(),
                "{} multiplies the probabilities by 5. Each year's probability applies only to those still single.",
            ),
        ],
        ["For how long is each probability valid?", "Make single ages with h.single_ages, and repeat the calculation."],
    )


def exercise_5() -> Key:
    rates, marital = _singapore(2017), load("japan", year=2015)["asmfr"]
    table, per_woman, total = nuptiality_table(rates), single_ages(marital) / 1000, atfr(rates, marital)
    return Key(
        total,
        "aTFR is the marital rates, weighted by the table's shares married.",
        [
            (
                (1 - table["never_married"]) @ per_woman,
                "{} drops the half year. New brides have births at that age too.",
            ),
            (
                (table["weight"] + table["marriages"] / 2) @ per_woman,
                "{} gives new brides a whole year. Give them half.",
            ),
            (table["marriages"] @ per_woman, "{} counts each wife only in her wedding year. She stays married."),
            (_once_a_group(rates)["weight"] @ marital * 5 / 1000, f"{{}} {ONCE_A_GROUP}"),
            (total * 5, "{} is five times the answer. With single ages there is no multiplying by 5."),
        ],
        ['The table has a column "weight".', "Turn the marital rates into single ages with h.single_ages."],
    )
