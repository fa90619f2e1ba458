"""The ideas behind the measures of marriage and of marital fertility."""

import numpy as np

from helpers.datasets import load
from helpers.diagrams.frame import diagram, hidden
from helpers.measures.marital import kitagawa_parts, smam
from helpers.measures.nuptiality import nuptiality_table
from helpers.plots.panel import Axis, Panel, Scene

JAPAN = "Derived from IPSS, Japan."


@diagram(4, "The SMAM is an area")
def smam_area() -> Scene:
    shares = load("japan_never_married", year=1990)["share_never_married"]
    never, age = shares.iloc[-2:].mean(), smam(shares)
    axes = Axis("Age", 0, 50, (0, 10, 20, 30, 40, 50)), Axis("Share never married", 0, 1.05)
    steps, block = Panel("The years lived before marriage", *axes), Panel("The same area as one block", *axes)
    edges, heights = np.repeat([0, *range(15, 55, 5)], 2), np.repeat([1, *shares.iloc[:-1]], 2)
    steps.shape(edges, [never, *heights, never], "marriage", 0.35)
    block.box((0, age), (never, 1), "marriage", 0.35)
    for panel in (steps, block):
        panel.box((0, 50), (0, never), "population", 0.8)
        panel.words(12, 0.55, f"Area:\n{age * (1 - never):.2f} years")
    steps.words(50, 0.42, f"Never marry:\n50 × {never:.4f}", "population", align="right")
    steps.add("arrow", [44, 44], [0.3, never], "population", width=0.6)
    block.add("arrow", [0, age], [0.25, 0.25], "truth", width=0.6)
    block.words(age / 2, 0.17, f"Width: {age:.2f}, the SMAM", width=0.95)
    block.add("arrow", [age + 1.5] * 2, [never, 1], "truth", width=0.6)
    block.words(age + 3, 0.55, f"Height: {1 - never:.4f},\nthe share\nwho marry", align="left")
    return Scene(
        "The green area is the years lived before marriage by the women who marry. "
        f"Divide it by their share, and you have their mean age at marriage: {age:.2f}.",
        [steps, block],
        f"Women in Japan, 1990. {JAPAN}",
    )


@diagram(4, "Kitagawa's two parts are areas")
def kitagawa_areas() -> Scene:
    (wide, high), (narrow, low) = (
        load("japan", year=year).loc["25-29", ["share_married", "asmfr"]] for year in (1970, 1980)
    )
    by_rate, by_share = (part * 1000 for part in kitagawa_parts(high, wide, low, narrow).values())
    whole = Panel(
        "The ASFR is a rectangle, and it shrank", Axis("Share married", 0, 0.9), Axis("Marital rate", 0, 300), size=1.1
    )
    corner = Panel(
        "Its corner, enlarged",
        Axis("Share married", 0.64, 0.82, (narrow, wide)),
        Axis("Marital rate", 215, 263, (low, high)),
    )
    for panel in (whole, corner):
        left, bottom = panel.x.low or 0, panel.y.low or 0
        panel.box((left, narrow), (bottom, low), "fertility", 0.2)
        panel.shape([left, narrow, wide, left], [low, low, high, high], "marital", 0.55)
        panel.shape([narrow, narrow, wide, wide], [bottom, low, high, bottom], "marriage", 0.55)
    whole.words(narrow / 2, low / 2, f"1980:\n{narrow} × {low} = {narrow * low:.1f}")
    whole.words(wide / 2, 280, f"1970: {wide} × {high} = {wide * high:.1f}")
    corner.words(0.7, (low + high) / 2, f"Marital fertility:\n{by_rate:.1f} in all".replace("-", "−"))
    corner.words((narrow + wide) / 2, 230, f"Marriage:\n{by_share:.1f} in all".replace("-", "−"))
    return Scene(
        f"The ASFR lost two strips: {-by_rate:.1f} through the marital rate, and {-by_share:.1f} through the "
        "share married. The corner belongs to both, and Kitagawa gives half of it to each.",
        [whole, corner],
        f"Japan, ages 25-29. Rates are per 1,000. {JAPAN}",
    )


@diagram(5, "The flow through the nuptiality table")
def nuptiality_flow() -> Scene:
    japan = load("japan_first_marriages", year=1990)
    table = nuptiality_table(japan["first_marriages_per_1000"] / japan["share_never_married"]).loc[24:27]
    panel = Panel("Each year, some of the never married become wives", hidden(0, 10), hidden(0, 10))
    for y, name, colour in (
        (7.3, "Never\nmarried", "population"),
        (4.5, "Marry in\nthe year", "truth"),
        (1.5, "Married", "marriage"),
    ):
        panel.words(0, y, name, colour, align="left")
    for place, (age, row) in enumerate(table.iterrows()):
        x = 1.9 + place * 2.45
        panel.words(x, 9.3, f"{age}th birthday")
        for y, share, colour in (
            (7.3, row["never_married"], "population"),
            (1.5, 1 - row["never_married"], "marriage"),
        ):
            panel.box((x - 0.55, x + 0.55), (y - 1.1, y + 1.1), colour, 0.25)
            panel.words(x, y, f"{share:.3f}", width=1.15)
            if age != table.index[-1]:
                panel.add("arrow", [x + 0.55, x + 1.9], [y, y], colour, width=0.6)
        if age != table.index[-1]:
            panel.add("arrow", [x + 0.55, x + 1.9], [6.4, 2.4], "truth", width=0.6)
            panel.words(x + 1.22, 7.9, f"× {1 - row['probability']:.3f}", "population")
            panel.words(x + 1.4, 4.7, f"× {row['probability']:.3f}\n= {row['marriages']:.3f}", align="left")
    row = table.loc[25]
    return Scene(
        f"At 25, a share of {row['never_married']:.3f} has never married. Their probability of marrying in that "
        f"year is {row['probability']:.3f}, so {row['marriages']:.3f} of the cohort become wives.",
        [panel],
        f"Shares of a synthetic cohort, at Japan's marriage rates of 1990. {JAPAN}",
    )


@diagram(7, "Natural and controlled fertility")
def natural_and_controlled() -> Scene:
    axes = Axis("Wife's age", 17.5, 48, (20, 25, 30, 35, 40, 45)), Axis("Marital rate", 0, 1.3, (0, 1), ("0", "High"))
    natural, controlled = (
        Panel("Natural: age decides (a sketch)", *axes),
        Panel("Controlled: duration decides (a sketch)", *axes),
    )
    for order, wedding in enumerate((20, 25, 30)):
        ages = np.linspace(wedding, 48, 60)
        by_age = (1 - ((ages - 20) / 28) ** 2.2) * (0.92 + 0.04 * order)
        by_duration = np.exp(-(ages - wedding) / 4.5) * (1 - 0.04 * order)
        for panel, rates in ((natural, by_age), (controlled, by_duration)):
            panel.add("line", ages, rates, "marital", strength=1 - 0.22 * order)
            panel.dots(wedding, rates[0], "marital", strength=1 - 0.22 * order)
            panel.words(wedding + 0.4, 1.15, f"Marries\nat {wedding}", "marital", width=0.85)
    return Scene(
        "Under natural fertility, wives of one age have nearly the same rate, whenever they married. "
        "Under controlled fertility, the rate is high after each wedding, and then falls.",
        [natural, controlled],
        "A sketch with no data, after the idea of Figure 1 in Hirosima (2010). Each line starts at a wedding.",
    )
