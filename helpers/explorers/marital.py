"""Lesson 04: a change in the TFR, split by age and cause."""

from functools import cache

import pandas as pd

from helpers.datasets import load
from helpers.explorers.frame import Choice, Scene, explorer
from helpers.measures.marital import kitagawa
from helpers.plots.panel import AGE, Axis, Panel

YEARS = tuple(load("japan").index.unique("year").tolist())


@cache
def _japan(year: int) -> tuple[pd.Series, pd.Series]:
    table = load("japan", year=year)
    return table["asmfr"], table["share_married"]


@explorer(
    lesson=4,
    title="Fewer marriages, or fewer births within marriage?",
    controls={"first": Choice("Between", YEARS, 1970, slide=True), "last": Choice("and", YEARS, 2020, slide=True)},
    presets={
        "The 1970s": {"first": 1970, "last": 1980},
        "The 1980s": {"first": 1980, "last": 1990},
        "Fifty years": {"first": 1970, "last": 2020},
    },
    question="In the 1970s, both causes lowered Japan's TFR. It fell again in the 1980s. Will both parts be negative?",
    answer="No: marital fertility seems to have risen, and marriage explains more than the whole fall.",
    ask="The 1970s",
    reveal="The 1980s",
)
def tfr_change(first: int, last: int) -> Scene:
    first, last = sorted((first, last))
    parts = kitagawa(*_japan(first), *_japan(last))
    marital, marriage = parts.sum()
    left = Panel("By age", AGE, Axis("Children per woman", -0.6, 0.35), size=1.3)
    left.bars(parts["marital_fertility"], "marital", "Marital fertility", slot=(0, 2))
    left.bars(parts["marriage"], "marriage", "Marriage", slot=(1, 2))
    totals = pd.Series({"Marital\nfertility": marital, "Marriage": marriage, "Both": marital + marriage})
    right = Panel("All ages", Axis("", -0.6, 2.6, tuple(totals.index)), Axis("Children per woman", -1.55, 1))
    right.named_bars(totals, ["marital", "marriage", "fertility"], "+.3f")
    return Scene(
        f"From {first} to {last}, marital fertility changed Japan's TFR by {marital:+.3f}, "
        f"and marriage changed it by {marriage:+.3f}. Together: {marital + marriage:+.3f}.",
        [left, right],
        "Kitagawa's decomposition, derived from the five-year rates and shares of IPSS, Japan.",
    )
