"""Who is counted: the people of two countries, and the rows of a register."""

import numpy as np

from helpers import practice
from helpers.datasets import load
from helpers.diagrams.frame import diagram, hidden
from helpers.plots.panel import Axis, Panel, Scene


@diagram(1, "Two population pyramids")
def pyramids() -> Scene:
    panels, shares = [], {}
    across = Axis("% of all people", -6.5, 6.5, (-4, -2, 0, 2, 4), ("4", "2", "0", "2", "4"))
    for country in ("Brazil", "France"):
        people = load("un_population", country=country, year=2020)
        people = people / people.to_numpy().sum() * 100
        shares[country] = people.loc["15-19":"45-49", "women"].sum()
        panel = Panel(
            f"{country}: {shares[country]:.0f}% are women aged 15-49",
            across,
            Axis("Age", 0, 86, (0, 15, 50, 80), ("0", "15", "50", "80+")),
        )
        for start, (women, men) in zip(range(0, 85, 5), people[["women", "men"]].to_numpy(), strict=True):
            ages, mothers = (start + 0.3, start + 4.7), 15 <= start < 50
            panel.box((-men, -0.03), ages, "population", 0.45)
            panel.box((0.03, women), ages, "fertility" if mothers else "population", 1 if mothers else 0.45)
        panel.words(-5.2, 68, "Men")
        panel.words(5.2, 68, "Women")
        panels.append(panel)
    return Scene(
        "The CBR divides by the whole pyramid, but the births come from its dark part. That part is "
        f"{shares['Brazil']:.0f}% of Brazil's people, and {shares['France']:.0f}% of France's.",
        panels,
        "2020. UN World Population Prospects 2024. The top bar holds all ages from 80.",
    )


@diagram(9, "From the rows of a register to births")
def rows_to_births() -> Scene:
    rows = practice.dated_rows()
    live = rows[rows["outcome"] == "Live birth"]
    dated = live[live["born"].notna()]
    left = [rows, live, dated, dated[practice.has_possible_age(dated)], practice.live_births()]
    counts = [len(some) for some in left]
    reasons = ("stillbirths", "impossible\ndates", "impossible\nages", "duplicates")
    panel = Panel("Every row is counted, or left out for a reason", hidden(0, 10), hidden(0, 10))
    for place, count in enumerate(counts):
        x, last = 0.8 + place * 2.1, place == len(counts) - 1
        panel.box((x - 0.75, x + 0.75), (6.2, 9.2), "fertility" if last else "population", 1 if last else 0.2)
        panel.words(x, 7.7, f"{count:,}\n{'births' if last else 'rows'}", "white" if last else "truth", width=1.2)
    for place, (reason, lost) in enumerate(zip(reasons, -np.diff(counts), strict=True)):
        x = 1.85 + place * 2.1
        panel.add("arrow", [x - 0.3, x + 0.3], [7.7, 7.7], "population", width=0.7)
        panel.add("arrow", [x - 0.08] * 2, [7.7, 4.9], "crude", width=0.7)
        panel.words(x - 0.08, 4.2, f"{lost:,}", "crude", width=1.2)
        panel.words(x - 0.08, 3.1 - 0.4 * reason.count("\n"), reason, "crude")
    unknown = practice.births_by_age()["unknown"]
    panel.words(9.2, 4.7, f"{unknown:,.0f} of them\nhave a mother of\nunknown age", "fertility", width=0.9)
    equation = f"{counts[0]:,} rows read = {counts[-1]:,} counted + {counts[0] - counts[-1]:,} left out"
    panel.words(5, 0.7, equation, width=1.1)
    return Scene(
        f"{equation}. The births of unknown age are not left out.",
        [panel],
        "Synthetic: the practice country, 2018-2023.",
    )
