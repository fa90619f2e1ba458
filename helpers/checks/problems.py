"""A problem with fresh numbers, and the made-up figures that it is built from."""

import html
from dataclasses import dataclass
from random import Random

import numpy as np
import pandas as pd

from helpers.checks.keys import Key
from helpers.measures.ages import USUAL_GROUPS, midpoints


@dataclass(frozen=True, repr=False)
class Problem:
    """A question, and the `table` that it speaks of. Give both it and your answer to `h.check`."""

    question: str
    key: Key
    table: pd.DataFrame | None = None
    source: str = "The figures are synthetic: they were made up for this problem."
    exercise: str = ""
    number: int = 0

    @property
    def title(self) -> str:
        return f"{self.exercise} with fresh numbers, problem {self.number}"

    @property
    def text(self) -> str:
        decimals = {0: "a whole number", 1: "1 decimal"}.get(self.key.decimals, f"{self.key.decimals} decimals")
        return f"{self.question} Give {decimals}. {self.source}"

    def __repr__(self) -> str:
        return "\n".join([self.title, self.text, "" if self.table is None else self.table.to_string()]).strip()

    def _repr_html_(self) -> str:
        table = "" if self.table is None else self.table.to_html(border=0, float_format="{:g}".format, na_rep="")
        return f"<p><b>{self.title}.</b> {html.escape(self.text)}</p>{table}"


def by_age(values: np.ndarray, chance: Random, noise: float = 0.05) -> pd.Series:
    return pd.Series([value * chance.uniform(1 - noise, 1 + noise) for value in values], USUAL_GROUPS)


def shares_married(chance: Random) -> pd.Series:
    rise = 1 / (1 + np.exp((chance.uniform(21, 28) - midpoints(USUAL_GROUPS)) / 3))
    return by_age(rise * chance.uniform(0.75, 0.9), chance, 0.02).round(3)


def marital_rates(chance: Random) -> pd.Series:
    fall = 1 / (1 + np.exp((midpoints(USUAL_GROUPS) - chance.uniform(30, 35)) / 3.5))
    return by_age(fall * chance.uniform(220, 400), chance).round(1)


def marriage_rates(chance: Random, peak: float) -> pd.Series:
    hill = np.exp(-0.5 * ((midpoints(USUAL_GROUPS) - peak) / 5) ** 2)
    return by_age(hill * chance.uniform(110, 190) + 6, chance).round(1)


def survival(chance: Random, lowest: float, highest: float) -> pd.Series:
    young = chance.uniform(lowest, highest)
    return pd.Series(young ** (1 + np.arange(len(USUAL_GROUPS)) / 6), USUAL_GROUPS).round(3)


def district(chance: Random, ageing: float | None = None) -> pd.DataFrame:
    """Women, married women and a year's births. Each group is `ageing` times as large as the one before."""
    sizes = chance.uniform(20_000, 90_000) * (ageing or chance.uniform(0.84, 1)) ** np.arange(len(USUAL_GROUPS))
    women = by_age(sizes, chance)
    married = women * shares_married(chance)
    counts = {"women": women, "married": married, "births": married * marital_rates(chance) / 1000}
    return pd.DataFrame(counts).round().astype(int)


def registered(chance: Random) -> tuple[pd.Series, pd.Series]:
    """Births with mothers under 15, over 49 and of unknown age, and the women aged 15-49."""
    table = district(chance)
    births = table["births"]
    young, old, unknown = (round(births.sum() * chance.uniform(0.5, 1) * share) for share in (0.008, 0.002, 0.08))
    rows = {"10-14": young, **births, "50-54": old, "unknown": unknown}
    return pd.Series(rows, name="births").rename_axis("age"), table["women"]
