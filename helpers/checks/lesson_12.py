from random import Random

import numpy as np
import pandas as pd

from helpers.checks.keys import Key
from helpers.checks.pieces import column, rates, total
from helpers.checks.problems import Problem, district
from helpers.checks.working import given
from helpers.datasets import load
from helpers.measures.age_specific import asfr, tfr
from helpers.measures.census import TRUSTED, half_year_younger, pf_ratio


def progression(women: pd.Series, parity: int) -> Key:
    counts = given(women, "the women")
    further = counts.sum(parity + 1).step("the women who had another child")
    further.mistaken(counts.at(parity + 1), "{} counts only the women who stopped at the next child. Some went on.")
    reached = counts.sum(parity).step("the women with at least that many children")
    reached.mistaken(
        counts.sum(), "{} divides by all the women. Divide only by those with at least that many children."
    )
    reached.mistaken(
        counts.at(parity), "{} divides by the women who stopped there. Those with more children belong there too."
    )
    reached.mistaken(
        counts.sum(1), "{} divides by all the mothers. Divide only by those with at least that many children."
    )
    return Key(
        further / reached,
        "Both counts include the women who went on to larger families.",
        [
            (counts.at(parity + 1) / counts.at(parity), "{} divides one row by another. Use 'at least' for both."),
            (counts.at(parity) / reached, "{} is the share who stopped. Give the share who went on."),
            (reached / counts.sum(parity - 1), "{} is the step before the one that is asked for."),
            (counts.sum(parity + 2) / further, "{} is the step after the one that is asked for."),
        ],
        ["A woman with five children has also had a third, and a fourth.", "Add from each parity to the last row."],
        decimals=3,
    )


def exercise_1() -> Key:
    return progression(load("practice_parity", area="Rural")["women"]["45-49"], 3)


def fresh_1(chance: Random) -> Problem:
    peak, size, parity = chance.uniform(2.5, 5), chance.uniform(2000, 9000), chance.randint(2, 4)
    counts = [round(size * chance.uniform(0.9, 1.1) * np.exp(-(((one - peak) / 2.8) ** 2))) + 5 for one in range(9)]
    women = pd.Series(counts, name="women").rename_axis("parity")
    question = f"These women are aged 45-49. Find the progression ratio from {parity} children to {parity + 1}."
    return Problem(question, progression(women, parity), women.to_frame())


def pf_estimate(table: pd.DataFrame) -> Key:
    """By hand, with three years in a woman's own group. Manual X's finer weights are right too."""
    parities, own = table["children_ever_born"] / table["women"], asfr(table["births"], table["women"])
    reported = total(rates(column(table, "births"), column(table, "women"))).step("the reported TFR")

    def ratios(years: float) -> pd.Series:
        return parities / ((own.cumsum() - own) * 5 + years * own) * 1000

    factor = given(ratios(3)[TRUSTED].mean(), "the factor").step()
    factor.mistaken(ratios(2.5)[TRUSTED].mean(), "{} gives a woman 2.5 years in her own group. When were the births?")
    factor.mistaken(ratios(5)[TRUSTED].mean(), "{} gives a woman all five years of her own group. She is still in it.")
    finer = pf_ratio(parities, own)
    for seven in (ratios(3), finer["ratio"]):
        factor.mistaken(seven.mean(), "{} takes the mean of all seven ratios. Which ages do we trust?")
    for each in (ratios(3), finer["ratio"]):
        factor.mistaken(each["20-24"], "{} takes the ratio at 20-24 alone. Some authors do, but here use three groups.")
    result = reported * factor
    result.mistaken(tfr(finer["adjusted"]) * finer["ratio"][TRUSTED].mean(), "{} uses the factor twice.")
    result.mistaken(reported, "{} is the TFR as reported. Adjust it with the factor.")
    result.mistaken(reported / factor, "{} divides by the factor. P/F is not a completeness: multiply by it.")
    result.mistaken(factor, "{} is the factor. Use it to adjust the TFR.")
    at_birth, shifted = pf_ratio(parities, own, "birth"), pf_ratio(parities, half_year_younger(own))
    return Key(
        result,
        "The pattern comes from last year's births, and the level from young women's children.",
        [
            (tfr(at_birth["adjusted"]), "{} takes the mother's age as that at the birth. When was it taken?"),
            (tfr(shifted["adjusted"]), "{} allows for the half year twice. Use the rates as they were reported."),
        ],
        [
            "P is children ever born over women. F is five times the earlier rates, plus three times the group's own.",
            "Multiply the reported TFR by the mean of P/F at 20-34. h.pf_ratio does all of this.",
        ],
        also=[tfr(finer["adjusted"])],
    )


def exercise_2() -> Key:
    return pf_estimate(load("practice_answers", area="Rural"))


def fresh_2(chance: Random) -> Problem:
    table = district(chance)[["women", "births"]]
    own = table["births"] / table["women"]
    parities = 5 * own.cumsum() - 2 * own
    level, drift = chance.uniform(1.15, 1.5), chance.choice([-1, 1]) * chance.uniform(0.03, 0.05)
    table.insert(1, "children_ever_born", (table["women"] * parities * (level + drift * np.arange(7))).round())
    question = "A census found these women, by their age at the census, and their births in the last year."
    return Problem(f"{question} Find the TFR by the P/F ratio.", pf_estimate(table), table.astype(int))


def exercise_3() -> Key:
    return Key(
        "d",
        "Ratios that rise with age point to falling fertility, so the P/F estimate is probably too high.",
        [
            ("a", "Missed births raise all the ratios alike. They do not explain why the ratios rise with age."),
            ("b", "Forgotten children make P too small, so the ratios would fall with age."),
            ("c", "The oldest women had their children long ago. Their ratio says least about last year."),
        ],
        ["Try each slider of the explorer alone. Which one tilts the line upwards?", "When were those children born?"],
    )


def yearly_births(table: pd.DataFrame) -> Key:
    children, survival = given(table["children"], "the children"), given(table["survival"], "the survival")
    births = (children / survival).step("the births of each year")
    births.mistaken(children, "{} counts only the children who lived until the census. Allow for those who died.")
    births.mistaken(children * survival, "{} multiplies by the survival. There were more births than children.")
    return Key(
        births.sum().step("the births of the five years") / given(5).mistaken(1, "{} is five years of births."),
        "Dividing by survival brings back the children who died, and the mean removes the heaping.",
        [(births.at(table.index[2]), "{} uses only the middle age. Take the mean of all five.")],
        hints=["Each age has its own survival.", "Divide the children by their survival, and take the mean."],
        tolerance=0.0003,
        decimals=0,
    )


def exercise_4() -> Key:
    return yearly_births(load("practice_children").loc[8:12])


def fresh_4(chance: Random) -> Problem:
    size, alive = chance.uniform(20_000, 90_000), chance.uniform(0.85, 0.95)
    rows = {age: (round(size * chance.uniform(0.9, 1.1)), round(alive - age / 400, 3)) for age in range(5, 10)}
    table = pd.DataFrame(rows.values(), pd.Index(rows, name="age"), ["children", "survival"])
    question = "A census counted these children. Find the mean yearly births of the years in which they were born."
    return Problem(question, yearly_births(table), table)


def exercise_5() -> Key:
    women, blank = given(4000, "the women"), given(1000, "the blanks")
    unknown = (women * given(0.03, "the share truly unknown")).step("the women who are truly unknown")
    unknown.mistaken(blank, "{} leaves out all the blanks. Most of them are childless women.")
    unknown.mistaken(0, "{} takes all the blanks as childless. A few are truly unknown.")
    unknown.mistaken(blank * 0.03, "{} takes 3% of the blanks. It is a share of all the women.")
    unknown.mistaken(blank - women * 0.03, "{} leaves out the blanks who are childless. Leave out the others.")
    return Key(
        given(2400, "the children") / (women - unknown).step("the women whose parity is known"),
        "Childless women belong in the mean. Only the truly unknown are left out.",
        hints=["How many women are truly unknown?", "Divide the children by all the other women."],
        decimals=3,
    )
