"""What a picture shows, as plain data. `paint` turns it into pixels, for figures and explorers alike."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from helpers.measures.ages import age_of, midpoints, widths

# Each quantity keeps its colour through the course. The hues are safe for colour-blind readers.
COLOURS = {
    "fertility": "#0072B2",  # ASFR, TFR, births
    "marital": "#D55E00",  # marital rates, TMFR, Ig
    "marriage": "#00875F",  # marriage rates, shares married, Im
    "atfr": "#AA4499",  # aTFR and its weights
    "crude": "#A87000",  # CBR, GFR, child-woman ratio
    "population": "#6B7A8F",  # numbers of people, survival
    "truth": "#1A1A1A",  # totals, cohorts and known truths
    "reference": "#707070",  # the world, replacement, standards
    "start": "#C4C4C4",  # where an explorer started
}
MARKERS = "osD^vP"  # For lines that must differ without colour too.
LINE_POINTS, DOT_POINTS, MARKER_POINTS = 2.6, 10, 6  # The usual width of a line, a dot, and a marker on a line.


class Axis(NamedTuple):
    """An axis and its units. A limit left as None follows the data. `ticks` are numbers, or names for 0, 1, 2...

    `names` are written in place of numeric ticks. An axis that is not `shown` has no line, ticks or grid.
    """

    label: str
    low: float | None = None
    high: float | None = None
    ticks: tuple[Any, ...] = ()
    names: tuple[str, ...] = ()
    shown: bool = True


AGE = Axis("Age", 15, 50)


@dataclass(frozen=True)
class Mark:
    """One thing drawn on a panel.

    In an explorer, a `still` mark is drawn once, and a `ghost` mark leaves its starting shape behind in grey.
    """

    kind: Literal["line", "dots", "bars", "area", "cells", "text", "shape", "arrow", "words"]
    x: np.ndarray
    y: np.ndarray
    colour: str = "fertility"
    label: str = ""
    strength: float = 1  # Below 1, the colour is mixed with white.
    base: Any = 0  # Where bars and areas start; for cells, their values from 0 to 1.
    width: Any = 1  # Of bars, in x units; of lines, dots and words, relative to the usual.
    dashed: bool = False
    marker: str = ""
    still: bool = False
    ghost: bool = False
    keyed: bool = False  # A line that is named in the key above the panel, as bars and areas always are.
    align: Literal["left", "center", "right"] = "center"  # Of words.

    def faded(self) -> "Mark":
        return replace(self, colour="start", strength=1, label="", still=True)

    def identity(self) -> tuple[Any, ...]:
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in vars(self).values())


def holds_ages(index: pd.Index) -> bool:
    """Whether the labels are age groups, which are drawn to scale, and not numbers or names."""
    return not pd.api.types.is_numeric_dtype(index) and all((age := age_of(one)) and age.closed for one in index)


def positions(index: pd.Index) -> np.ndarray:
    """Where labels fall on the x axis: numbers as they are, age groups at their middles, and names at 0, 1, 2..."""
    if pd.api.types.is_numeric_dtype(index):
        return index.to_numpy(dtype=float)
    return midpoints(index) if holds_ages(index) else np.arange(len(index), dtype=float)


def needs_key(names: Collection[str]) -> bool:
    """A line between two others has no room for its label, so three or more get a key, if they can differ in it."""
    return 2 < len(names) <= len(MARKERS) + 2


@dataclass
class Panel:
    """One pair of axes. Each method adds a mark, and takes any field of `Mark` as its style."""

    title: str
    x: Axis
    y: Axis
    size: float = 1  # Width, relative to the other panels.
    marks: list[Mark] = field(default_factory=list)

    def add(self, kind: Any, x: Any, y: Any, colour: str, label: str = "", **style: Any) -> None:
        x, y = (np.atleast_1d(np.asarray(values, dtype=float)) for values in (x, y))
        self.marks.append(Mark(kind, x, y, colour, label, **style))

    def line(self, values: pd.Series, colour: str, label: str = "", **style: Any) -> None:
        """A line, labelled where it runs."""
        self.add("line", positions(values.index), values, colour, label, **style)

    def dots(self, x: Any, y: Any, colour: str, label: str = "", **style: Any) -> None:
        self.add("dots", x, y, colour, label, **style)

    def bars(
        self, values: pd.Series, colour: str, label: str = "", slot: tuple[int, int] = (0, 1), **style: Any
    ) -> None:
        """Bars, named in a key above the panel. `slot=(0, 2)` makes them the first of two side by side."""
        room = widths(values.index) * 0.94 if holds_ages(values.index) else np.full(len(values), 0.8)
        x = positions(values.index) + room * ((slot[0] + 0.5) / slot[1] - 0.5)
        self.add("bars", x, values, colour, label, width=room / slot[1], **style)

    def area(self, low: pd.Series, high: pd.Series, colour: str, label: str = "", **style: Any) -> None:
        """A pale band between two lines."""
        style = {"strength": 0.25, "base": low.to_numpy(dtype=float)} | style
        self.add("area", positions(high.index), high, colour, label, **style)

    def cells(self, table: pd.DataFrame, highest: float, colour: str) -> None:
        """A table with whole numbers as its labels, as squares: white for 0, the full colour for `highest`."""
        self.add("cells", table.columns, table.index, colour, base=table.to_numpy(dtype=float) / highest)

    def shape(self, x: Any, y: Any, colour: str, strength: float = 0.25) -> None:
        """A filled shape with these corners."""
        self.add("shape", x, y, colour, strength=strength)

    def box(self, x: tuple[float, float], y: tuple[float, float], colour: str, strength: float = 0.25) -> None:
        self.shape(np.repeat(x, 2), [y[0], y[1], y[1], y[0]], colour, strength)

    def words(self, x: float, y: float, text: str, colour: str = "truth", **style: Any) -> None:
        """Words that stand exactly here, for a diagram. They may have several lines."""
        self.add("words", x, y, colour, text, **style)

    def level(self, y: float, label: str = "", colour: str = "reference", **style: Any) -> None:
        """A thin dashed line right across the panel, whose x limits must be set."""
        style = {"dashed": True, "width": 0.6, "still": True} | style
        self.add("line", [self.x.low, self.x.high], [y, y], colour, label, **style)

    def named_bars(self, values: pd.Series, colours: list[str], form: str = ".2f") -> None:
        """One bar for each name, in its own colour and with its value."""
        for place, (value, colour) in enumerate(zip(values, colours, strict=True)):
            self.add("bars", place, value, colour, width=0.8)
        self.numbers(values, form)

    def numbers(self, values: pd.Series, form: str = ".2f") -> None:
        """Write each value at the end of its bar."""
        for x, value in zip(positions(values.index), values, strict=True):
            self.add("text", x, value, "truth", format(value, form))


class Scene(NamedTuple):
    """The result in words, the picture, and the source of its figures."""

    sentence: str
    panels: Sequence[Panel]
    note: str
