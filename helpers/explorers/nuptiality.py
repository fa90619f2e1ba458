"""Lesson 05: aTFR responds at once, and the TFR over the years."""

from functools import cache

import pandas as pd

from helpers import models
from helpers.explorers.frame import Scene, Slider, explorer
from helpers.measures.age_specific import tfr
from helpers.measures.marital import tmfr
from helpers.measures.nuptiality import nuptiality_table, project_shares
from helpers.plots.panel import AGE, Axis, Panel

YEARS, BEFORE = 40, 10


@cache
def _before() -> tuple[pd.Series, pd.Series, float]:
    rates = models.marital_rates()
    return nuptiality_table(models.marriage_rates())["weight"], rates, tmfr(rates)


@explorer(
    lesson=5,
    title="Marriage changes today. When does the TFR show it?",
    controls={
        "delay": Slider("Marriage later by, years", 0, 8, 1, 4),
        "level": Slider("Marriage rates, % of before", 30, 100, 5, 100),
        "year": Slider("Years since the change", 0, YEARS, 1, 2, play=True),
    },
    presets={
        "4 years later": {"delay": 4, "level": 100, "year": 0},
        "Half the rates": {"delay": 0, "level": 50, "year": 0},
        "4 years later, after 35 years": {"delay": 4, "level": 100, "year": 35},
    },
    question="Two years ago, women began to marry four years later. aTFR fell at once. What will the TFR and TMFR do?",
    answer="The TFR follows aTFR down, until the two meet. The TMFR does not move while the marital rates stay.",
    reveal="4 years later, after 35 years",
)
def marriage_postponed(delay: int, level: int, year: int) -> Scene:
    married, rates, marital_total = _before()
    shares = project_shares(married, models.marriage_rates(delay, level / 100), YEARS)
    totals = pd.Series(tfr(shares.mul(rates, axis=0)))
    weights, lasting = shares[YEARS], totals[YEARS]  # By then, the whole population has met the new rates.
    left = Panel("The three sets of weights", AGE, Axis("Weight of each marital rate", 0, 1.05))
    left.add("line", [15, 20, 20, 50], [0, 0, 1, 1], "marital", "TMFR", still=True, keyed=True)
    left.add("line", weights.index + 0.5, shares[0], "start", "TFR and aTFR before", still=True, keyed=True)
    left.add("line", weights.index + 0.5, shares[year], "fertility", "TFR", keyed=True)
    left.add("line", weights.index + 0.5, weights, "atfr", "aTFR", dashed=True, keyed=True)
    axis = Axis("Years since the change", -BEFORE, YEARS + 1)
    right = Panel("The three totals", axis, Axis("Children per woman", 0, 4.5))
    right.add("line", [-BEFORE, year], [marital_total] * 2, "marital", "TMFR")
    right.add("line", [-BEFORE, *range(year + 1)], [totals[0], *totals.loc[:year]], "fertility")
    right.add("line", [-BEFORE, 0, 0, year], [totals[0], totals[0], lasting, lasting], "atfr", dashed=True)
    right.dots(year, totals[year], "fertility", "TFR")
    right.dots(year, lasting, "atfr", "aTFR", width=0.55)
    return Scene(
        f"In year {year}, aTFR is {lasting:.2f} and the TFR is {totals[year]:.2f}. "
        f"Both were {totals[0]:.2f} before the change. The TMFR is {marital_total:.2f}.",
        [left, right],
        "A synthetic model, in which the marital rate at each age never changes.",
    )
