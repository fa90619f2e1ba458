"""Calculations that several exercises share, with the mistakes that belong to them."""

import pandas as pd

from helpers.checks.working import Term, given
from helpers.measures.regrouping import fold_ends, spread_unknown

FIVE_YEARS = "Each rate applies for the five years that a woman spends in its age group."


def column(table: pd.DataFrame, name: str, words: str = "", **why_not: str) -> Term:
    """A column, which may be confused with each other one. `why_not` explains a confusion better."""
    term = given(table[name], words or f"the {name}")
    for other in table.columns.drop(name):
        term.mistaken(table[other], why_not.get(other, f'{{}} uses the column "{other}" where {term} belong.'))
    return term


def five() -> Term:
    return (
        given(5)
        .mistaken(1, f"{{}} counts only one year in each group. {FIVE_YEARS}")
        .mistaken(4, "{} counts four years in each group. The group 15-19 holds five ages: count them.")
        .mistaken(7, f"{{}} multiplies by the number of groups, and not by their width. {FIVE_YEARS}")
        .mistaken(35, f"{{}} multiplies every rate by all 35 years. {FIVE_YEARS}")
    )


def rates(births: Term, women: Term, name: str = "the rates per 1,000 women") -> Term:
    return (births / women * 1000).step(name)


def total(rates: Term) -> Term:
    """From five-year rates per 1,000 to children per woman."""
    return rates.sum().step("the sum of the rates") * five() / 1000


def tfr_from(table: pd.DataFrame) -> Term:
    return total(rates(column(table, "births"), column(table, "women")))


def mid_year(start: Term, end: Term) -> Term:
    return (
        ((start + end) / 2)
        .step("the mid-year women")
        .mistaken(end, "{} divides by the women at the end of the year. Use the middle.")
        .mistaken(start, "{} divides by the women at the start of the year. Use the middle.")
        .mistaken(start + end, "{} adds the two counts of women. Take their mean.")
    )


def all_births(births: pd.Series) -> Term:
    """From the rows under 15, 15-19 to 45-49, over 49 and unknown, in that order, to the seven usual groups."""
    known, spread = births.iloc[:-1], spread_unknown(births)
    term = given(fold_ends(spread), "the births at 15-49, with none lost").step()
    term.mistaken(known, "{} drops the births outside ages 15-49, and those of unknown age. Keep them all.")
    term.mistaken(fold_ends(known), "{} drops the births of unknown age. Spread them.")
    term.mistaken(spread, "{} drops the youngest and the oldest mothers. Fold them in.")
    term.mistaken(fold_ends(spread.iloc[1:]), "{} drops the mothers under 15. Fold them in.")
    term.mistaken(fold_ends(spread.iloc[:-1]), "{} drops the mothers over 49. Fold them in.")
    term.mistaken(
        fold_ends(known) + births.iloc[-1] / 7, "{} shares the unknown ages equally. Share them in proportion."
    )
    return term


def per_cent_change(first: Term, last: Term) -> Term:
    change = (last - first).step("the change")
    return (
        (change / first * 100)
        .mistaken(change, "{} gives the change itself. Give it in per cent.")
        .mistaken(change / last * 100, f"{{}} gives the change as a per cent of {last}. Divide by {first}.")
        .mistaken(last / first * 100, f"{{}} gives {last} as a per cent of {first}. How much of that is change?")
        .mistaken((first - last) / last * 100, f"{{}} goes backwards, from {last} to {first}.")
        .mistaken(change * 100, f"{{}} multiplies the change by 100. Divide it by {first} too.")
    )
