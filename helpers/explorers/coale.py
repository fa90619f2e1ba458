"""Lesson 06: Coale's indices, classic and improved."""

from functools import cache

import numpy as np
import pandas as pd

from helpers.datasets import load
from helpers.explorers.frame import Scene, Slider, explorer
from helpers.measures.age_specific import tfr
from helpers.measures.ages import midpoints
from helpers.measures.coale import coale_indices, hutterite, improved_coale_indices
from helpers.plots.panel import AGE, Axis, Panel

SHOWN = ["If", "Ig", "Im"]


@cache
def _japan(year: int) -> tuple[pd.Series, pd.Series, pd.Series]:
    table = load("japan", year=year)
    return table["asmfr"], table["share_married"], improved_coale_indices(table["asmfr"], table["share_married"])[SHOWN]


@explorer(
    lesson=6,
    title="Change only the age structure",
    controls={"tilt": Slider("Each group against the one before, %", -30, 30, 2, 14)},
    presets={"Many young women": {"tilt": -20}, "Equal groups": {"tilt": 0}, "Many older women": {"tilt": 20}},
    question="Every rate and every share married stays the same. With more young women, does Im rise or fall?",
    answer="The classic Im falls, because few young women are married; the improved Im does not move.",
    reveal="Many young women",
)
def coale_age_structure(tilt: int) -> Scene:
    rates, shares, improved = _japan(1990)
    sizes = (1 + tilt / 100) ** (midpoints(rates.index) / 5)
    women = pd.Series(sizes * 100 / sizes.sum(), rates.index)
    married = women * shares
    classic = coale_indices(married.to_numpy() @ rates.to_numpy() / 1000, women, married).drop("Ih")
    left = Panel("The age structure", AGE, Axis("% of women aged 15-49", 0, 35))
    left.bars(women, "population", "Not married", strength=0.45)
    left.bars(married, "marriage", "Married")
    right = Panel("The indices", Axis("", -0.6, 2.6, tuple(SHOWN)), Axis("Index", 0, 0.8))
    right.bars(classic, "truth", "Classic", slot=(0, 2), strength=0.75)
    right.bars(improved, "truth", "Improved", slot=(1, 2), strength=0.3)
    for side, indices in ((-0.21, classic), (0.21, improved)):
        for place, value in enumerate(indices):
            right.add("text", place + side, value, "truth", f"{value:.2f}", still=indices is improved)
    return Scene(
        f"The classic Im is {classic['Im']:.3f} and Ig is {classic['Ig']:.3f}. "
        f"The improved ones are {improved['Im']:.3f} and {improved['Ig']:.3f}.",
        [left, right],
        "Japan's marital rates and shares married in 1990 (IPSS), with a synthetic age structure.",
    )


@cache
def _plane() -> tuple[Panel, float]:
    """The curves of equal If and the two countries' paths, and the Hutterite total."""
    panel = Panel("Curves of equal If", Axis("Im: marriage", 0.2, 1), Axis("Ig: marital fertility", 0, 0.5), size=3.2)
    im = np.linspace(0.2, 1, 81)
    for level in (0.05, 0.1, 0.2, 0.3):
        inside = im[level / im <= 0.5]
        panel.add("line", inside, level / inside, "reference", f"If {level:g}", width=0.4, dashed=True, still=True)
    japan = pd.DataFrame({year: _japan(year)[2] for year in load("japan").index.unique("year")}).T
    for name, path, colour in (("China", load("china_indices"), "truth"), ("Japan", japan, "fertility")):
        panel.add("line", path["Im"], path["Ig"], colour, marker="o", still=True)
        for year in path.index[[0, -1]]:
            panel.dots(path.loc[year, "Im"], path.loc[year, "Ig"], colour, f"{name} {year}", width=0.7, still=True)
    return panel, tfr(hutterite(_japan(1990)[0].index))


@explorer(
    lesson=6,
    title="Two roads to low fertility",
    controls={
        "im": Slider("Im: marriage", 0.25, 0.95, 0.01, 0.8),
        "ig": Slider("Ig: marital fertility", 0.05, 0.45, 0.01, 0.4),
    },
    presets={"Half as many married": {"im": 0.4}, "Half the marital fertility": {"ig": 0.2}},
    question="Halve Im, or halve Ig. Which of the two lowers overall fertility more?",
    answer="Neither: overall fertility is Im × Ig, so both moves end on the same curve.",
    reveal="Half as many married",
)
def coale_plane(im: float, ig: float) -> Scene:
    plane, maximum = _plane()
    left = Panel(plane.title, plane.x, plane.y, plane.size, list(plane.marks))
    left.dots(im, ig, "marital", marker="D", width=1.3, ghost=True)
    right = Panel("Your point", Axis("", -0.7, 0.7, ("TFR",)), Axis("Children per woman", 0, 6.2))
    right.named_bars(pd.Series({"TFR": im * ig * maximum}), ["fertility"])
    return Scene(
        f"The diamond: Im {im:.2f} and Ig {ig:.2f}, so If = {im * ig:.3f}. That is a TFR of {im * ig * maximum:.2f}.",
        [left, right],
        "Improved indices, with all births taken as marital. China: as published. Japan: derived from IPSS.",
    )
