"""Lesson 08: cohorts change, and calendar years show it."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from helpers.datasets import load
from helpers.explorers.frame import Choice, Scene, Slider, explorer
from helpers.measures.age_specific import tfr
from helpers.measures.simulation import delay, period_summary, simulate_cohort, simulate_periods
from helpers.plots.panel import Axis, Panel

SLIDERS, MYSTERY = "The sliders' case", "A mystery, up to 1991"
FIRST, CHANGE, KNOWN, LAST, OLDEST = 1984, 1985, 1991, 1999, 29
UNCHANGED = {"second": 100, "wait": 0, "marry": 100, "later": 0}
CASE: dict[str, Any] = {**UNCHANGED, "year": LAST, "show": SLIDERS}
YEARS = Axis("Year", FIRST - 0.5, LAST + 0.5, (1985, 1990, 1995))


@cache
def _marriages(later: int) -> pd.Series:
    return delay(load("hirosima_marriages")["baseline"].dropna(), later)


def _cohort(second: int, wait: int, marry: int, later: int) -> pd.DataFrame:
    """A cohort that always runs to the same age, so that every case has the same grid."""
    births = np.zeros(OLDEST - _marriages(later).index[-1])
    births[wait : wait + 2] = 1, second / 100
    return simulate_cohort(_marriages(later) * (marry / 100), births.tolist())


@cache
def _before() -> pd.DataFrame:
    return _cohort(**UNCHANGED)


@explorer(
    lesson=8,
    title="Fewer births, or later births?",
    controls={
        "second": Slider("Couples with a second child, %", 20, 100, 10, 100),
        "wait": Slider("Births later by, years", 0, 2, 1, 1),
        "marry": Slider("Women who marry, %", 60, 100, 5, 100),
        "later": Slider("Marriage later by, years", 0, 2, 1, 0),
        "year": Slider("Year", FIRST, LAST, 1, KNOWN, play=True),
        "show": Choice("Show", (SLIDERS, MYSTERY), SLIDERS),
    },
    presets={
        "Fewer births (B1)": CASE | {"second": 60},
        "Later births (B2)": CASE | {"wait": 1},
        "Fewer marriages (B3)": CASE | {"marry": 80},
        "Later marriages (B4)": CASE | {"later": 1},
        "Two causes (B1, B4)": CASE | {"second": 60, "later": 1},
        "Mystery": {"show": MYSTERY, "year": KNOWN},
    },
    question="Here are the period figures up to 1991. Is it fewer births, later births, fewer or later marriages?",
    answer="Later marriages (B4): every woman still has two children, and the TFR returns to 2 by itself.",
    ask="Mystery",
    reveal="Later marriages (B4)",
    idle=lambda values: UNCHANGED if values["show"] == MYSTERY else (),
)
def lexis(second: int, wait: int, marry: int, later: int, year: int, show: str) -> Scene:
    known = show == SLIDERS
    after = _cohort(second, wait, marry, later) if known else _cohort(100, 0, 100, 1)
    last = LAST if known else KNOWN
    latest, periods = min(year, last), simulate_periods(_before(), after, CHANGE)
    summary, cohort_total = period_summary(periods).loc[:last], tfr(after["asfr"])
    now = dict(zip(summary.columns, summary.to_numpy()[latest - FIRST], strict=True))

    surface = Panel("Births: darker is more", YEARS, Axis("Age", 14.5, OLDEST + 0.5, (15, 20, 25)), size=1.05)
    rates = periods["asfr"].to_numpy().reshape(LAST - FIRST + 1, -1)[: last - FIRST + 1]
    surface.cells(pd.DataFrame(rates.T, after.index, summary.index), 400, "fertility")
    surface.add("line", [CHANGE, LAST], [15, OLDEST], "truth", "Cohort", width=0.8, keyed=True)
    outline = year + np.array([-1, -1, 1, 1, -1]) / 2, [14.5, OLDEST + 0.5, OLDEST + 0.5, 14.5, 14.5]
    surface.add("line", *outline, "crude", "Year", keyed=True)
    totals = Panel("TFR", YEARS, Axis("Children per woman", 0, 2.4))
    if known:
        totals.level(cohort_total, "New cohorts", "truth", still=False)
    totals.line(summary["tfr"], "fertility", "Period")
    totals.dots(latest, now["tfr"], "fertility")
    split = Panel("Its decomposition", YEARS, Axis(f"Change since {FIRST}", -2, 1.5))
    split.level(0, dashed=False, width=0.3)  # As a mark, so that the labels keep off it.
    for column, colour, label in (("marital_fertility", "marital", "Marital"), ("marriage", "marriage", "Marriage")):
        split.line(summary[column], colour, label, dashed=column == "marriage")
        split.dots(latest, now[column], colour)
    marital, marriage = (round(now[part], 2) + 0.0 for part in ("marital_fertility", "marriage"))
    truth = f"The new cohorts have {cohort_total:.2f} children per woman. " if known else ""
    future = f"{year} is still in the future. " if year > latest else ""
    return Scene(
        f"{truth}{future}The TFR of {latest} is {now['tfr']:.2f}. "
        f"The decomposition says {marital:+.2f} from marital fertility and {marriage:+.2f} from marriage.",
        [surface, totals, split],
        "Synthetic: Hirosima (2010), with compressed ages. The cohort aged 15 in 1985 is the first to change.",
    )
