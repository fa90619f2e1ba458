"""Lesson 12: what the P/F ratio mends, and what misleads it."""

from functools import cache

import numpy as np
import pandas as pd

from helpers import practice
from helpers.datasets import load
from helpers.explorers.frame import Scene, Slider, explorer
from helpers.measures.age_specific import asfr, tfr
from helpers.measures.ages import USUAL_GROUPS
from helpers.measures.census import pf_ratio
from helpers.plots.panel import AGE, Axis, Panel

YEARS_OF_CHANGE = FORGOTTEN_AFTER = 15


@cache
def _truth() -> tuple[float, np.ndarray]:
    """The TFR of 2022, and a woman's births in each month from her tenth birthday."""
    rates = asfr(load("practice_truth", year=2022)["births"].groupby("age").sum(), practice.women(2022))
    return float(tfr(rates)), practice.by_month_of_age(rates.to_numpy())


def answers(fall: float, missed: float, forgotten: float) -> tuple[pd.Series, pd.Series]:
    """The mean parities and last year's rates that a census would find. The three faults are shares."""
    births = _truth()[1]
    ago = np.arange(len(births)) / 12
    level = (1 - fall) ** -(ago.clip(max=YEARS_OF_CHANGE) - 0.5)

    def by_age(reported: np.ndarray) -> pd.Series:
        """`reported` is what one birth, so many months ago, adds to a woman's answer."""
        at_month_end = np.convolve(births, reported)[59:480]
        return pd.Series((at_month_end[1:] + at_month_end[:-1]).reshape(7, 60).mean(axis=1) / 2, USUAL_GROUPS)

    return by_age(level * (1 - forgotten * (ago > FORGOTTEN_AFTER))), by_age(level[:12] * (1 - missed)) * 1000


@explorer(
    lesson=12,
    title="When does the P/F ratio find the truth?",
    controls={
        "missed": Slider("Last year's births missed (%)", 0, 40, 5, 20),
        "fall": Slider("Fall in fertility (% a year)", 0, 4, 0.5, 0),
        "forgotten": Slider(f"Children over {FORGOTTEN_AFTER} forgotten (%)", 0, 40, 5, 0),
    },
    presets={
        "Perfect answers": {"missed": 0},
        "Fertility falls": {"fall": 3},
        "Women forget": {"forgotten": 30},
        "A fall, and perfect answers": {"missed": 0, "fall": 3},
    },
    question="The P/F ratio mends the missed births. Now fertility has been falling. Is its estimate still right?",
    answer="No, it is too high. The children ever born come from earlier years, when fertility was higher.",
    reveal="Fertility falls",
)
def pf_method(missed: int, fall: float, forgotten: int) -> Scene:
    true, (parities, rates) = _truth()[0], answers(fall / 100, missed / 100, forgotten / 100)
    result = pf_ratio(parities, rates)
    left = Panel("The P/F ratio at each age", AGE, Axis("P / F", 0.5, 3), size=1.4)
    left.add("line", [20.5, 20.5, 34.5, 34.5], [2.6, 2.7, 2.7, 2.6], "reference", width=0.5, still=True)
    left.words(27.5, 2.84, "Used for the factor", still=True, width=0.9)
    left.level(1)
    left.line(result["ratio"], "fertility", marker="o", ghost=True)
    totals = pd.Series({"Reported": tfr(rates), "P/F": tfr(result["adjusted"]), "Truth": true})
    right = Panel("The TFR of last year", Axis("", -0.6, 2.6, tuple(totals.index)), Axis("Children per woman", 0, 4))
    right.named_bars(totals, ["reference", "fertility", "truth"])
    gap = totals["P/F"] / true - 1
    verdict = "is within 2% of" if abs(gap) < 0.02 else f"is {abs(gap):.0%} {'above' if gap > 0 else 'below'}"
    return Scene(
        f"Last year's births give a TFR of {totals['Reported']:.2f}. The P/F ratio makes it {totals['P/F']:.2f}, "
        f"which {verdict} the truth.",
        [left, right],
        f"Synthetic: a model with the practice country's rates. Any fall lasts {YEARS_OF_CHANGE} years.",
    )
