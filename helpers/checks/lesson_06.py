from random import Random

import pandas as pd

from helpers.checks.keys import Key
from helpers.checks.pieces import column
from helpers.checks.problems import Problem, district, shares_married
from helpers.checks.working import Term, given
from helpers.datasets import load
from helpers.measures.coale import coale_change, coale_indices, improved_coale_indices
from helpers.measures.crude import expected_births
from helpers.measures.marital import asmfr, share_married


def standard() -> Term:
    return given(load("standards")["hutterite"], "the Hutterite rates")


def classic_ig(table: pd.DataFrame, *others: tuple[float, str]) -> Key:
    all_women = "{} gives the Hutterite rates to all women, as If does. Give them to the married women."
    married = column(table, "married", "the married women", women=all_women)
    expected = (married * standard() / 1000).sum().step("the births at the Hutterite rates")
    expected.mistaken(expected * 5, "{} multiplies the Hutterite births by 5. Both counts are for one year.")
    marital, shares = asmfr(table["births"], table["married"]), share_married(table["married"], table["women"])
    return Key(
        column(table, "births").sum().step("the real births") / expected,
        "Real births over the births that Hutterite wives would have.",
        [
            (
                improved_coale_indices(marital, shares)["Ig"],
                "{} is the improved Ig*. The classic index uses the real counts.",
            ),
            (coale_indices(0, table["women"], table["married"])["Im"], "{} is Im. Ig has the real births on top."),
            (marital.sum() / standard().sum().value(), "{} compares sums of rates. Ig compares numbers of births."),
            *others,
        ],
        ["The standard is per 1,000 married women.", "Multiply it by the married women, divide by 1000, and add."],
        decimals=4,
    )


def exercise_1() -> Key:
    module = load("module_23")[["women", "married", "births"]]
    misprinted = classic_ig(module).answer
    module.loc["15-19", "married"] += load("module_23_totals").loc["married", "total"] - module["married"].sum()
    return classic_ig(module, (misprinted, "{} uses the table with its misprint. Use the corrected one."))


def fresh_1(chance: Random) -> Problem:
    table = district(chance)
    shown = table.assign(hutterite=standard().result())
    return Problem("All these births are within marriage. Find the classic Ig.", classic_ig(table), shown)


def index_outside(i_f: float, i_g: float, i_m: float) -> Key:
    overall, marital, married = given(i_f, "If"), given(i_g, "Ig"), given(i_m, "Im")
    within = (marital * married).step("Ig x Im")
    within.mistaken(marital, "{} subtracts Ig itself. Multiply it by Im first.")
    outside = (overall - within).step("Ih x (1 - Im)")
    others = (1 - married).called("1 - Im")
    others.mistaken(1, "{} has no division by 1 - Im. That leaves Ih x (1 - Im), and one more step gives Ih itself.")
    others.mistaken(married, "{} divides by Im. Which weight belongs to the unmarried women?")
    others.mistaken(1 - marital, "{} divides by 1 - Ig. Which index is the weight of the married women?")
    others.mistaken(overall, "{} divides by If, which gives the share of births outside marriage. Ih is another thing.")
    return Key(
        outside / others,
        "Any three of the indices give the fourth.",
        [(i_f - i_g, "{} is If minus Ig. Multiply Ig by Im before you subtract it.")],
        hints=["If = Ig x Im + Ih x (1 - Im).", "Subtract Ig x Im from If. What is left?"],
        decimals=3,
    )


def exercise_2() -> Key:
    return index_outside(0.2, 0.3, 0.4)


def fresh_2(chance: Random) -> Problem:
    i_g, i_m = chance.randint(25, 60) / 100, chance.randint(30, 75) / 100
    i_f = round(i_g * i_m + chance.uniform(0.05, 0.2) * (1 - i_m), 2)
    return Problem(f"A country has If = {i_f}, Ig = {i_g} and Im = {i_m}. Find Ih.", index_outside(i_f, i_g, i_m))


def exercise_3() -> Key:
    return Key(
        "b",
        "This is what happened in Japan in the 1990s.",
        [
            ("a", "The two indices answer different questions, so they can disagree without any error."),
            ("c", "If* is the TFR divided by 12.44. If one falls by 15%, so does the other."),
            ("d", "That would move Im and Ig. It does not explain a gap between the two kinds of If."),
        ],
        ["How is If* related to the TFR?", "What affects the classic indices, but not the improved ones?"],
    )


def improved_im(table: pd.DataFrame, *others: tuple[float, str]) -> Key:
    women, shares = table["women"], table["share_married"]
    weights = standard()
    weights.mistaken(women, "{} weights by the numbers of women. The improved indices use no counts of women.")
    weights.mistaken(
        weights * given(women), "{} uses the numbers of women, as the classic Im does. The improved one does not."
    )
    single = given(shares, "the shares married")
    top, bottom = (
        (single * weights).sum().step("the sum of share times standard"),
        weights.sum().step("the sum of the standard"),
    )
    bottom.mistaken(single.sum(), "{} divides by the sum of the shares. Divide by the sum of the weights.")
    bottom.mistaken(len(table), "{} divides by the number of groups. Divide by the sum of the weights.")
    bottom.mistaken(
        bottom / 200, "{} divides by the Hutterite total for one woman. Divide by the sum of the same rates."
    )
    plain = "{} is the plain mean of the shares. Should every age have the same weight?"
    return Key(
        top / bottom,
        "Each share is weighted by the Hutterite rate of its age.",
        [(shares.mean(), plain), *others],
        ["Look at the formula for Im* in the lesson.", "Multiply the shares by the standard, and add."],
        decimals=4,
    )


def exercise_4() -> Key:
    japan = load("japan", year=2020)
    indices, shares = improved_coale_indices(japan["asmfr"], japan["share_married"]), japan["share_married"]
    return improved_im(
        japan,
        *((indices[name], f"{{}} is {name}*. The question asks for Im*.") for name in ("If", "Ig")),
        *(
            (shares @ japan[name] / japan[name].sum(), "{} weights by Japan's own rates. Use the Hutterite rates.")
            for name in ("asfr", "asmfr")
        ),
    )


def fresh_4(chance: Random) -> Problem:
    table = pd.DataFrame({"women": district(chance)["women"], "share_married": shares_married(chance)})
    return Problem("Find the improved Im*.", improved_im(table), table.assign(hutterite=standard().result()))


def exercise_5() -> Key:
    tables = [load("japan", year=year) for year in (1970, 2020)]
    base, end = (improved_coale_indices(one["asmfr"], one["share_married"]) for one in tables)
    wives = [one["women"] * one["share_married"] for one in tables]
    old, new = (
        coale_indices(expected_births(one["asmfr"], married), one["women"], married)
        for one, married in zip(tables, wives, strict=True)
    )
    change = (given(end["Im"], "the Im* of 2020") - given(base["Im"], "the Im* of 1970")).step("the change in Im*")
    weight = given(base["Ig"], "the Ig* of 1970").step()
    weight.mistaken(end["Ig"], "{} uses the Ig* of 2020. The base is 1970.")
    weight.mistaken((base + end)["Ig"] / 2, "{} uses the mean Ig*, as Kitagawa does. Use the Ig* of the base year.")
    weight.mistaken(base["Im"], "{} multiplies by Im*. Multiply by the other index.")
    part, whole, parts = change * weight, (end - base)["If"], coale_change(base, end)
    return Key(
        part,
        "Marriage accounts for more than the whole fall.",
        [
            (part * -1, "{} has the right size. Did marriage raise If*, or lower it?"),
            (parts["marital_fertility"], "{} is the part of marital fertility."),
            (parts["interaction"], "{} is the interaction, where both indices change."),
            (coale_change(end, base)["marriage"], "{} takes 2020 as the base, and goes back to 1970."),
            (whole, "{} is the whole change in If*. The question asks for one part of it."),
            (part / whole * 100, "{} is the part of marriage in per cent. Give the part itself."),
            (coale_change(old, new)["marriage"], "{} uses the classic indices. Use the improved ones."),
        ],
        ["Compute the improved indices for both years first.", "Multiply the change in Im by the Ig of the base year."],
        decimals=4,
    )
