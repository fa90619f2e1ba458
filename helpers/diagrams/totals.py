"""From seven rates to one total."""

import pandas as pd

from helpers.datasets import load
from helpers.diagrams.frame import diagram, hidden
from helpers.diagrams.lexis import life
from helpers.measures.age_specific import asfr, tfr
from helpers.plots.panel import Axis, Panel, Scene

STARTS, BIRTHDAYS, YEAR = range(15, 50, 5), tuple(range(15, 55, 5)), 1983
SOURCE = f"Chile, {YEAR}. Counts: U.S. Census Bureau."


def _rates() -> pd.Series:
    chile = load("chile_1983")
    return asfr(chile["births"], chile["women"])


@diagram(2, "The synthetic cohort")
def synthetic_cohort() -> Scene:
    rates, ages = _rates(), Axis("Age", 15, 50, BIRTHDAYS)
    real = Panel(
        f"Real women: seven groups in {YEAR}", Axis("Year", YEAR - 9, YEAR + 13, (YEAR - 5, YEAR, YEAR + 5)), ages
    )
    imagined = Panel(
        "One imagined woman meets all seven rates",
        Axis("Years since her 15th birthday", 0, 35, tuple(range(0, 40, 5))),
        ages,
        size=1.25,
    )
    for start, rate in zip(STARTS, rates, strict=True):
        strength = 0.12 + 0.5 * rate / rates.max()
        life(real, YEAR + 0.5 - (start + 2.5), years=(YEAR - 7.5, YEAR + 7.5), width=0.4)
        real.box((YEAR, YEAR + 1), (start + 0.1, start + 4.9), "fertility", strength + 0.3)
        real.words(YEAR + 12.5, start + 2.5, f"{rate:.1f}", "fertility", align="right")
        imagined.box((start - 15, start - 10), (start, start + 5), "fertility", strength)
        side = (start - 9.3, "left") if start < 35 else (start - 15.7, "right")
        imagined.words(side[0], start + 2.5, f"{rate:.1f} for five years", "fertility", align=side[1])
    imagined.add("line", [0, 35], [15, 50], "truth", width=0.8)
    return Scene(
        f"The rates of {YEAR} come from different women, each of one age. The imagined woman meets each rate for five "
        f"years, and has {tfr(rates):.2f} children. No real woman lives that life.",
        [real, imagined],
        f"{SOURCE} The numbers are births in a year per 1,000 women.",
    )


@diagram(2, "Seven strips add up to the TFR")
def tfr_strips() -> Scene:
    rates = _rates()
    strips = Panel(
        "Each strip's area: 5 years × its rate",
        Axis("Age", 15, 50, BIRTHDAYS),
        Axis("Births per 1,000 women", 0, 160),
        size=2,
    )
    pile = Panel(f"Together: {tfr(rates):.2f}", hidden(0, 3), Axis("Children per woman", 0, 2.6))
    children = rates * 5 / 1000
    for place, (start, (age, part)) in enumerate(zip(STARTS, children.items(), strict=True)):
        strength, top = (0.75, 0.4)[place % 2], children.iloc[: place + 1].sum()
        strips.box((start, start + 5), (0, rates[age]), "fertility", strength)
        strips.words(start + 2.5, rates[age] + 9, f"{part:.2f}")
        pile.box((0.3, 1.4), (top - part, top), "fertility", strength)
        if part > 0.2:
            pile.words(1.55, top - part / 2, f"Ages {age}", align="left", width=0.9)
    return Scene(
        f"The strip for ages 20-24 is 5 × {rates['20-24']:.1f} / 1,000 = {children['20-24']:.2f} children per woman. "
        f"All seven add up to the TFR, {tfr(rates):.2f}.",
        [strips, pile],
        f"{SOURCE} The number on each strip is children per woman.",
    )
