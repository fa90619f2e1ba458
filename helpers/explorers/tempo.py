"""Lesson 07: the marital rates move although every couple has two children."""

from functools import cache

import numpy as np
import pandas as pd

from helpers import models
from helpers.datasets import load
from helpers.explorers.frame import Choice, Scene, Slider, explorer
from helpers.measures.marital import tmfr
from helpers.measures.simulation import completed_marital_fertility, delay, simulate_cohort
from helpers.plots.panel import Axis, Panel

PAPER, A4, REAL = "The paper's, compressed", "A4, reconstructed", "A model on ages 15-49"
WINDOW = 20
A1 = {"later": 0, "first": 1, "gap": 1}


@cache
def _ages(ages: str) -> tuple[pd.Series, int, int]:
    """The marriages, the end of the age axis, and the top of the axis of totals."""
    if ages == REAL:
        return models.marriages(), 50, 12
    return load("hirosima_marriages")["baseline" if ages == PAPER else "a4_reconstructed"].dropna(), 35, 8


def _wives(cohort: pd.DataFrame, axis: Axis) -> Panel:
    panel = Panel("Wives by years married", axis, Axis("Share of the wives", 0, 1))
    married, below = cohort["share_married"].to_numpy(), np.zeros(len(cohort))
    for years, strength in ((1, 1), (2, 0.65), (3, 0.35), (4, 0.14)):
        wives = cohort["marriages"].shift(years, fill_value=0).to_numpy() / np.where(married > 0, married, 1)
        share = wives if years < 4 else (married > 0) - below
        label = f"{years}" if years < 4 else "4+"
        panel.add("bars", cohort.index + 0.5, share, "marriage", label, base=below, strength=strength)
        below = below + share
    return panel


@explorer(
    lesson=7,
    title="Every couple has exactly two children",
    controls={
        "later": Slider("Marriage later by, years", 0, 3, 1, 0),
        "first": Slider("Years to the first birth", 1, 3, 1, 1),
        "gap": Slider("Years between births", 0, 3, 1, 1),
        "ages": Choice("Ages", (PAPER, A4, REAL), PAPER),
    },
    presets={
        "Marry 1 year later": {"later": 1},
        "Marry 3 years later": {"later": 3},
        "Twins": {"gap": 0},
        "A longer gap (A2)": A1 | {"gap": 2},
        "Later births (A3)": A1 | {"first": 2},
        "Marry a little later (A4)": A1 | {"ages": A4},
    },
    question="Everyone marries three years later, and still has two children. What happens to the TMFR from age 20?",
    answer="It more than doubles, because at every age more of the wives are newly married and having their children.",
    reveal="Marry 3 years later",
)
def two_children(later: int, first: int, gap: int, ages: str) -> Scene:
    marriages, oldest, highest = _ages(ages)
    births = np.bincount([first - 1, first + gap - 1], minlength=oldest - 1 - marriages.index[-1] - later)
    cohort = simulate_cohort(delay(marriages, later), births.tolist())
    rates, axis = cohort["asmfr"].dropna(), Axis("Age", 15, oldest)
    curve = Panel("Marital rates", axis, Axis("Births per 1,000 wives", 0, 2100), size=1.15)
    edges = pd.Series(0, [WINDOW, oldest])
    curve.area(edges, edges + 2100, "marital", f"Window: age {WINDOW}+", strength=0.13, still=True)
    curve.add("line", rates.index + 0.5, rates, "marital", ghost=True)
    window, every_age, couple = tmfr(rates, WINDOW), tmfr(rates, 15), completed_marital_fertility(cohort)
    totals = pd.Series({f"TMFR\n{WINDOW}+": window, "All\nages": every_age, "Each\ncouple": couple})
    bars = Panel("Totals", Axis("", -0.6, 2.6, tuple(totals.index)), Axis("Children", 0, highest), size=0.95)
    bars.named_bars(totals, ["marital", "reference", "truth"])
    return Scene(
        f"Each couple has {couple:.0f} children. The TMFR from age {WINDOW} says {window:.2f}, "
        f"and the sum over all ages says {every_age:.2f}.",
        [curve, _wives(cohort, axis), bars],
        "Synthetic: the model of Hirosima (2010)."
        + {PAPER: "", A4: " A4's marriages are reconstructed.", REAL: " These marriage ages are our own."}[ages],
    )
