"""Lives on the Lexis diagram: years across, ages up."""

import numpy as np

from helpers import models
from helpers.diagrams.frame import diagram, hidden
from helpers.plots.panel import Axis, Panel, Scene

MADE_UP = "Synthetic: made-up women."


def life(
    panel: Panel, born: float, colour: str = "population", years: tuple[float, float] | None = None, width: float = 0.5
) -> None:
    """The line of a woman born at this time, as far as it lies inside the panel and these years."""
    x, y = (np.array([axis.low, axis.high], dtype=float) for axis in (panel.x, panel.y))
    ends = np.clip(np.clip(x if years is None else years, *(born + y)), *x)
    panel.add("line", ends, ends - born, colour, width=width)


@diagram(1, "A period and a cohort")
def period_and_cohort() -> Scene:
    # Each woman's date of birth, and her ages at her children's births.
    women = {
        1975.5: (23.4, 27.5, 35.0),
        1980.5: (19.5, 25.2),
        1985.5: (20.0, 25.0, 31.4),
        1990.5: (20.0, 27.2),
        1995.5: (22.0,),
    }
    year, cohort = 2010, 1985
    axes = Axis("Year", 1995, 2022, (1995, 2000, 2005, 2010, 2015, 2020)), Axis("Age", 15, 40, (15, 20, 25, 30, 35, 40))
    period, followed = Panel(f"A period: the year {year}", *axes), Panel(f"A cohort: the women born in {cohort}", *axes)
    period.box((year, year + 1), (15, 40), "fertility", 0.3)
    followed.shape([cohort + 15, cohort + 16, 2022, 2022], [15, 15, 2021 - cohort, 2022 - cohort], "fertility", 0.3)
    for born, ages in women.items():
        times = born + np.array(ages)
        for panel, counted in ((period, times // 1 == year), (followed, np.full(len(ages), born // 1 == cohort))):
            life(panel, born)
            panel.dots(times[~counted], np.array(ages)[~counted], "population", width=0.6)
            panel.dots(times[counted], np.array(ages)[counted], "fertility")
    return Scene(
        "A period counts the births in one column, to women of all ages. A cohort counts those along one diagonal.",
        [period, followed],
        f"{MADE_UP} Each line is one woman, and each dot is a birth. The large dots are counted.",
    )


@diagram(1, "Exposure: the years that women lived")
def person_years() -> Scene:
    year, first, last = 2020, 20, 25
    born = {"A": 1995.75, "B": 1998.0, "C": 2000.75}
    lexis = Panel(
        f"Who was aged 20-24 in {year}?",
        Axis("Year", 2018.5, 2022.5, (2019, 2020, 2021, 2022)),
        Axis("Age", 18.5, 26.5, (20, 25)),
    )
    months = Axis(
        f"The year {year}", year - 0.12, year + 1.36, (year, year + 0.5, year + 1), ("Start", "Middle", "End")
    )
    bars = Panel("Their time inside the box", months, hidden(-0.9, 2.6))
    lexis.box((year, year + 1), (first, last), "fertility", 0.2)
    lived = []
    for row, (name, birthday) in zip((2, 1, 0), born.items(), strict=True):
        start, end = max(year, birthday + first), min(year + 1, birthday + last)
        lived.append(end - start)
        life(lexis, birthday)
        life(lexis, birthday, "fertility", (start, end), 1.8)
        lexis.words(year + 1.45, year + 1.45 - birthday + 0.5, name)
        bars.box((year, year + 1), (row - 0.25, row + 0.25), "population", 0.12)
        bars.box((start, end), (row - 0.25, row + 0.25), "fertility", 1)
        bars.words(year - 0.06, row, name)
        bars.words(year + 1.05, row, f"{end - start:.2f}", align="left")
    bars.add("line", [year + 0.5] * 2, [-0.9, 2.6], "truth", dashed=True, width=0.5)
    bars.words(year + 1.05, -0.62, f"Sum {sum(lived):.2f}", "fertility", align="left")
    return Scene(
        "A turns 25 in October, B is in the group all year, and C turns 20 in October. Together they live "
        f"{sum(lived):.0f} person-years there. A count at mid-year also finds two women.",
        [lexis, bars],
        MADE_UP,
    )


@diagram(9, "A birth has one year and one age")
def year_and_age() -> Scene:
    born, birth, registered = 2001.8, 2021.6, 2022.5
    years, ages = (
        Axis("Year", 2020, 2023.6, (2020, 2021, 2022, 2023)),
        Axis("Mother's exact age", 18, 22, (18, 19, 20, 21, 22)),
    )
    panel, age = Panel("Count a birth in the box where it happened", years, ages), int(birth - born)
    panel.box((int(birth), int(birth) + 1), (age, age + 1), "fertility", 0.25)
    panel.box((int(registered), int(registered) + 1), (age + 1, age + 2), "population", 0.12)
    life(panel, born)
    panel.dots(birth, birth - born, "fertility", width=1.2)
    panel.dots(registered, registered - born, "population", marker="s")
    panel.words(int(birth) + 0.98, age + 0.22, f"Born: {int(birth)}, age {age}", "fertility", align="right")
    panel.words(
        int(registered) + 0.98,
        age + 1.14,
        f"Registered: {int(registered)}, age {int(registered - born)}",
        align="right",
        width=0.9,
    )
    panel.words(2020.3, 18.2, "The mother's life", "population", align="left")
    return Scene(
        f"The baby was born in {int(birth)}, when its mother was {age}. It was registered in the next year, after her "
        "next birthday. It belongs to the year and the age of the birth.",
        [panel],
        "Synthetic: a made-up birth.",
    )


@diagram(12, "The two questions of a census")
def two_questions() -> Scene:
    census = 2022.8
    # Each woman's age at the census, and her ages at her children's births.
    women = {22.4: (19.0, 21.9), 27.5: (22.5,), 32.5: (19.5, 24.0, 31.9), 37.6: (21.0, 26.0, 30.5)}
    axes = Axis("Year", 2002, 2026, (2005, 2010, 2015, 2020)), Axis("Age", 15, 40, (15, 20, 25, 30, 35, 40))
    ever, last = Panel("Children ever born, at ages 30-34", *axes), Panel("Births in the last 12 months", *axes)
    ever.shape([census - 20, census - 15, census, census], [15, 15, 30, 35], "fertility", 0.3)
    last.box((census - 1, census), (15, 40), "fertility", 0.3)
    for age, births in women.items():
        ages = np.array(births)
        for panel, counted in ((ever, np.full(len(ages), 30 <= age < 35)), (last, ages > age - 1)):
            life(panel, census - age, years=(2002, census))
            panel.dots(census - age + ages[~counted], ages[~counted], "population", width=0.6)
            panel.dots(census - age + ages[counted], ages[counted], "fertility")
    for panel in (ever, last):
        panel.add("line", [census] * 2, [15, 40], "truth", dashed=True, width=0.5)
        panel.words(census + 0.3, 16.2, "Census", align="left", width=0.9)
    return Scene(
        "Children ever born counts a cohort's births over many years. The other question counts one year, at all ages.",
        [ever, last],
        f"{MADE_UP} Each line is one woman, and each dot is a birth. The large dots are counted.",
    )


@diagram(13, "Three women in a survey")
def three_women() -> Scene:
    women, births = models.three_women()
    born, end = (women["born"] - 1) / 12 + 1900, (women["interview"].iloc[0] - 1) / 12 + 1900
    start, years = end - 3, tuple(range(2016, 2023))
    lexis = Panel("Their lives, and the window", Axis("Year", 2016, 2023, years), Axis("Age", 15, 30, (15, 20, 25, 30)))
    bars = Panel("Their years in each age group", Axis("Year", 2018.6, 2022.2, years[3:]), hidden(-0.6, 2.6))
    lexis.box((start, end), (15, 30), "fertility", 0.15)
    for row, (name, birthday) in zip((0, 1, 2), born.items(), strict=True):
        times = (births.loc[births["woman"] == name, "child_born"].to_numpy() - 0.5) / 12 + 1900
        life(lexis, birthday, years=(2016, end))
        life(lexis, birthday, "fertility", (start, end), 1.2)
        lexis.dots(times[times < start], times[times < start] - birthday, "population", width=0.6)
        lexis.dots(times[times >= start], times[times >= start] - birthday, "fertility", width=1.2)
        lexis.words(end + 0.3, end - birthday, str(name))
        bars.words(start - 0.2, row, str(name))
        for first, strength in ((15, 0.12), (20, 0.5), (25, 0.28)):
            left, right = np.clip([birthday + first, birthday + first + 5], start, end)
            if right > left:
                bars.box((left, right), (row - 0.35, row + 0.35), "fertility", strength)
                bars.words((left + right) / 2, row, f"{first}-{first + 4}\n{right - left:g}", width=0.85)
    for age in (20, 25):
        lexis.add("line", [start, end], [age, age], "truth", dashed=True, width=0.4)
    return Scene(
        "Each woman lives three years in the window. A turns 20 there and B turns 25, so each gives years to two age "
        "groups. Two births are inside the window, both at ages 20-24.",
        [lexis, bars],
        f"{MADE_UP} Each dot is a birth. The large dots are counted.",
    )
