"""Lesson 02: the fertility curve and the TFR."""

from functools import cache

import pandas as pd

from helpers.datasets import find_country, load
from helpers.explorers.frame import Country, Scene, Slider, explorer
from helpers.measures.age_specific import mean_age, tfr
from helpers.models import bell
from helpers.places import short_name
from helpers.plots.panel import AGE, MARKERS, Axis, Panel

COUNTRY_COLOURS = ("fertility", "truth", "marital", "marriage", "atfr", "crude")
REPLACEMENT = 2.1


@explorer(
    lesson=2,
    title="The TFR is the area under the curve",
    controls={
        "height": Slider("Highest rate", 20, 300, 5, 140),
        "peak": Slider("Age at the peak", 22, 36, 1, 26),
        "spread": Slider("Spread, in years", 3.0, 8.0, 0.5, 5.0),
    },
    presets={"Later": {"peak": 33}, "Half as high": {"height": 70}, "Tall and narrow": {"height": 235, "spread": 3.0}},
    question="Move the whole curve seven years to the right. Does the TFR rise, fall or stay?",
    answer="It stays almost the same: the TFR is the area under the curve, wherever the curve stands.",
    reveal="Later",
)
def fertility_curve(height: float, peak: float, spread: float) -> Scene:
    rates = bell(peak, spread) * height
    total, drawn = tfr(rates), rates.set_axis(rates.index + 0.5)
    left = Panel("The fertility curve", AGE, Axis("Births per 1,000 women", 0, 320), size=3)
    left.area(drawn * 0, drawn, "fertility")
    left.line(drawn, "fertility", ghost=True)
    right = Panel("Its area", Axis("", -0.7, 0.7, ("TFR",)), Axis("Children per woman", 0, 6.5))
    right.named_bars(pd.Series({"TFR": total}), ["fertility"])
    return Scene(
        f"This curve has a TFR of {total:.2f} children per woman. "
        f"The mean age at childbearing is {mean_age(rates):.1f}.",
        [left, right],
        "A synthetic curve.",
    )


@cache
def _history(place: str) -> tuple[pd.DataFrame, pd.Series]:
    rates = load("un_fertility", country=place)["asfr"].unstack("year")
    return rates, tfr(rates)


@explorer(
    lesson=2,
    title="Your country and the world",
    controls={
        "first": Country("Country", "Chile"),
        "second": Country("Compare with", "South Korea", optional=True),
        **dict.fromkeys(("third", "fourth", "fifth", "sixth"), Country(optional=True)),
        "year": Slider("Year", 1950, 2021, 1, 1960, play=True),
    },
    presets={
        "2021": {"year": 2021},
        "Niger and Italy": {"first": "Niger", "second": "Italy", "year": 2021},
        "Iran and Egypt": {"first": "Iran", "second": "Egypt", "year": 1980},
    },
    question="In 1960, South Korea's TFR was higher than Chile's. Which of the two is lower in 2021?",
    answer="South Korea: its TFR fell below one child per woman, and the peak of its curve moved to ages 30-34.",
    reveal="2021",
)
def countries(first: str, second: str, year: int, **more: str) -> Scene:
    left = Panel("The fertility curve", Axis("Age", 10, 55), Axis("Births per 1,000 women", 0, 450))
    right = Panel("The TFR", Axis("Year", 1948, 2023), Axis("Children per woman", 0, 9.5))
    right.level(REPLACEMENT, "Replacement")
    styles: dict[str, tuple[str, str]] = {}
    for typed, colour, marker in zip((first, second, *more.values()), COUNTRY_COLOURS, MARKERS, strict=False):
        if typed:
            styles.setdefault(short_name(find_country(typed)), (colour, marker))
    styles.setdefault("World", ("reference", ""))
    now = {}
    for place, (colour, marker) in styles.items():
        rates, totals = _history(place)
        now[place] = totals[year]
        left.line(rates[year], colour, place, marker=marker, width=1 if marker else 0.6, keyed=True)
        right.line(totals.loc[:year], colour, width=0.7 if marker else 0.45)
    for place, (colour, marker) in reversed(styles.items()):  # The first country's dot lies on top.
        right.dots(year, now[place], colour, marker=marker, width=1 if marker else 0.6)
    (name, one), *others = now.items()
    side = "about at" if abs(one - REPLACEMENT) < 0.05 else "above" if one > REPLACEMENT else "below"
    return Scene(
        f"In {year} the TFR of {name} was {one:.2f}, {side} {REPLACEMENT}."
        + "".join(f" {place}: {total:.2f}." for place, total in others),
        [left, right],
        "UN World Population Prospects 2022. Replacement is drawn at 2.1; it is higher where many girls die young.",
    )
