"""Lessons 09 and 10: what an imperfect register does to the counts and the rates."""

from functools import cache

import numpy as np
import pandas as pd

from helpers import practice
from helpers.datasets import load
from helpers.explorers.frame import Choice, Scene, Slider, explorer
from helpers.measures.age_specific import asfr, tfr
from helpers.measures.intervals import tfr_interval
from helpers.plots.panel import AGE, Axis, Panel

NOTE = "Synthetic: the practice country."
MONTHS = 60
RUNS = 20
PERFECT = {"registered": 100, "unknown": 0, "extra": 0, "missed": 0}


@cache
def _registered_so_far() -> tuple[pd.DataFrame, pd.Series]:
    """The births of 2018 that were registered by the end of each month after that year, and the true births."""
    rows = practice.live_births(year=2018)
    month = ((rows["registered"].dt.year - 2019) * 12 + rows["registered"].dt.month).clip(lower=0)
    counts = pd.crosstab(month, rows["area"]).reindex(range(MONTHS + 1), fill_value=0).cumsum()
    return counts, load("practice_truth", year=2018)["births"].groupby("area").sum()


@explorer(
    lesson=9,
    title="When should we close the year?",
    controls={"months": Slider("Months after the year ends", 0, MONTHS, 1, 12, play=True)},
    presets={"3 months": {"months": 3}, "One year": {"months": 12}, "Five years": {"months": MONTHS}},
    question="We wait five years before we count the births of 2018. Do we then have them all?",
    answer="No: waiting brings in the late registrations, but about three births in ten were never registered.",
    reveal="Five years",
)
def cut_off(months: int) -> Scene:
    counts, true = _registered_so_far()
    total, now = counts.sum(axis=1), counts.loc[months]
    axis = Axis("Months after the end of 2018", -2, MONTHS + 2, tuple(range(0, MONTHS + 1, 12)))
    left = Panel("Births of 2018 registered so far", axis, Axis("Births", 0, 12_500), size=1.7)
    left.level(true.sum(), "All the births that took place", "truth")
    left.line(total.loc[:months], "fertility")
    left.dots(months, total[months], "fertility", f"{total[months]:,}")
    shares = (now / true * 100)[list(practice.AREAS)]
    right = Panel("By area", Axis("", -0.6, 1.6, practice.AREAS), Axis("% of births registered", 0, 100))
    right.named_bars(shares, ["fertility", "fertility"], ".0f")
    return Scene(
        f"With a cut-off {months} months after the end of 2018, we count {total[months]:,} births. "
        f"That is {total[months] / true.sum():.0%} of the births that took place.",
        [left, right],
        NOTE,
    )


@cache
def _truth() -> tuple[pd.Series, pd.Series, pd.Series]:
    births = load("practice_truth", year=2022)["births"].groupby("age").sum().loc["15-19":"45-49"]
    women = practice.women(2022).loc[births.index]
    return births, women, asfr(births, women)


@explorer(
    lesson=10,
    title="Each fault distorts the TFR",
    controls={
        "registered": Slider("Births registered, %", 50, 100, 1, 85),
        "unknown": Slider("Unknown ages, left out, %", 0, 20, 1, 0),
        "extra": Slider("Duplicates and stillbirths, %", 0, 15, 1, 0),
        "missed": Slider("Women missed by the census, %", 0, 20, 1, 0),
    },
    presets={
        "85% registered": PERFECT | {"registered": 85},
        "Census misses 10%": PERFECT | {"missed": 10},
        "Both miss 15%": PERFECT | {"registered": 85, "missed": 15},
        "Perfect data": PERFECT,
    },
    question="This register misses 15% of the births. Now the census also misses 15% of the women. Is the TFR worse?",
    answer="No, it is exactly right: the two faults cancel, so a plausible TFR does not prove that the data are good.",
    reveal="Both miss 15%",
)
def register_faults(registered: int, unknown: int, extra: int, missed: int) -> Scene:
    births, women, true = _truth()
    measured = asfr(births * (registered / 100 * (1 - unknown / 100) * (1 + extra / 100)), women * (1 - missed / 100))
    left = Panel("The fertility curve", AGE, Axis("Births per 1,000 women", 0, 220), size=1.8)
    left.line(true, "truth", "True", dashed=True)
    left.line(measured, "fertility", "Measured", marker="o")
    totals = pd.Series({"True": tfr(true), "Measured": tfr(measured)})
    right = Panel("The TFR", Axis("", -0.6, 1.6, tuple(totals.index)), Axis("Children per woman", 0, 4.4))
    right.named_bars(totals, ["truth", "fertility"])
    error = round((totals["Measured"] / totals["True"] - 1) * 100)
    verdict = f"{abs(error)}% too {'high' if error > 0 else 'low'}" if error else "right, to the nearest per cent"
    return Scene(f"The measured TFR is {totals['Measured']:.2f}, which is {verdict}.", [left, right], NOTE)


@explorer(
    lesson=10,
    title="Small numbers and chance",
    controls={
        "size": Choice("Women aged 15-49", (500, 1000, 2000, 5000, 10_000, 50_000, 200_000), 500, slide=True),
        "years": Slider("Years pooled", 1, 10, 1, 1),
    },
    presets={"Pool 4 years": {"years": 4}, "A large district": {"size": 50_000}},
    question="An island pools four years in place of one. How much narrower does the interval of its TFR become?",
    answer="About half as wide: four times the births gives half the width, not a quarter.",
    reveal="Pool 4 years",
)
def small_numbers(size: int, years: int) -> Scene:
    all_births, all_women, rates = _truth()
    births, women = (counts.to_numpy() * size * years / all_women.sum() for counts in (all_births, all_women))
    true, runs = tfr(rates), pd.RangeIndex(1, RUNS + 1)
    by_chance = np.random.default_rng([size, years]).poisson(births, (RUNS, len(births)))
    drawn = pd.DataFrame(by_chance.T, rates.index, runs, dtype=float)
    exposed = pd.DataFrame(np.tile(women, (RUNS, 1)).T, rates.index, runs)
    (low, high), totals = tfr_interval(drawn, exposed), pd.Series(tfr(asfr(drawn, exposed)))
    axis = Axis(f"{RUNS} places with exactly the same true fertility", 0, RUNS + 4.5, (1, 5, 10, 15, 20))
    panel = Panel("The measured TFR of each place", axis, Axis("Children per woman", 0, 6))
    panel.add("bars", runs, high - low, "fertility", "95% interval", base=low.to_numpy(), width=0.45, strength=0.35)
    panel.level(true, "", "truth", still=False)
    panel.add("text", RUNS + 2.6, true, "truth", f"True: {true:.2f}")
    panel.dots(runs, totals, "fertility", width=0.8)
    return Scene(
        f"With about {births.sum():,.0f} births in each place, chance alone gives TFRs from {totals.min():.2f} "
        f"to {totals.max():.2f}. The intervals are about {(high - low).mean():.2f} wide.",
        [panel],
        "Synthetic: births drawn by chance at the practice country's rates of 2022.",
    )
