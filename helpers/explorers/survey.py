"""Lesson 13: a survey's size and window, against its interval and the date of its estimate."""

from functools import cache

import pandas as pd

from helpers.datasets import load
from helpers.explorers.frame import Scene, Slider, explorer
from helpers.measures.estimates import Z
from helpers.measures.survey import survey_tfr
from helpers.plots.panel import Axis, Panel

SIZES = Slider("Women interviewed", 600, 6000, 600, 1200)
END = 2022  # The middle interviews were in January of this year.


@cache
def _estimates(years: int) -> pd.DataFrame:
    """The TFR and its error for each size. A smaller survey has the first clusters of each area."""
    women, births = load("practice_survey_women"), load("practice_survey_births")
    place = women.groupby("area")["cluster"].rank(method="max", pct=True)
    parts = {size: women[place <= size / len(women) + 1e-9] for size in SIZES.options}
    found = {size: survey_tfr(own, births[births["woman"].isin(own.index)], 12 * years) for size, own in parts.items()}
    return pd.DataFrame(found).T


@explorer(
    lesson=13,
    title="More women, or more years?",
    controls={"women": SIZES, "years": Slider("Window (years)", 1, 8, 1, 3)},
    presets={"Four times the women": {"women": 4800}, "One year": {"years": 1}, "Six years": {"years": 6}},
    question="A survey's interval is too wide, and we cannot interview more women. What does a longer window cost?",
    answer="The interval narrows only a little, and the estimate is older: it belongs to the middle of the window.",
    reveal="Six years",
)
def survey_size(women: int, years: int) -> Scene:
    estimates, true = _estimates(years), load("practice_past")["tfr"].loc[2011:END]
    total, margin, middle = estimates["tfr"][women], Z * estimates["error"][women], END - years / 2
    axes = Axis("Year", 2011.5, 2022.6, tuple(range(2012, 2023, 2))), Axis("Children per woman", 1.5, 4.5)
    left = Panel("The estimate, its window and its 95% interval", *axes, size=1.6)
    left.box((END - years, END), (total - margin, total + margin), "fertility", 0.2)
    left.line(true.set_axis(true.index + 0.5), "truth", "The truth", width=0.7)
    left.add("line", [middle] * 2, [total - margin, total + margin], "fertility")
    left.dots(middle, total, "fertility")
    sizes = Axis("Women interviewed", 0, 6400, (0, 2000, 4000, 6000))
    right = Panel("The margin of error", sizes, Axis("Children per woman", 0, 1.2))
    right.line(Z * estimates["error"], "fertility", ghost=True)
    right.dots(women, margin, "fertility", f"{margin:.2f}")
    return Scene(
        f"With {women:,} women and a window of {12 * years} months, the TFR is {total:.2f}, plus or minus "
        f"{margin:.2f}. It describes a time {6 * years} months before the interviews.",
        [left, right],
        "Synthetic: parts of the practice country's survey.",
    )
