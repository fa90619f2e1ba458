"""The course's figures: `h.plots.lines` and `h.plots.bars`.

`colour` names the quantity (see `COLOURS`). For several lines, one name gives shades of its colour, and a list
gives each line its own.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from helpers.places import short_name
from helpers.plots.chart import Chart
from helpers.plots.panel import COLOURS, MARKERS, Axis, Panel, needs_key
from helpers.plots.scales import on_one_axis

__all__ = ["COLOURS", "bars", "lines"]

Values: TypeAlias = pd.Series | pd.DataFrame | Mapping[Any, pd.Series]


def lines(
    values: Values,
    title: str,
    y: str = "Births per 1,000 women",
    *,
    x: str | None = None,
    colour: str | Sequence[str] = "fertility",
    levels: Mapping[str, float] | None = None,
    from_zero: bool = True,
    note: str = "",
) -> Chart:
    """A line chart of a Series, of a table's columns, or of a dict of Series.

    `levels` adds dashed lines to compare with, such as {"Replacement": 2.1}.
    """
    series, axis = on_one_axis(_named(values), x)
    panel = _panel(series, title, axis, y, from_zero)
    names = list(series)
    for order, (name, style) in enumerate(zip(names, _colours(colour, len(names)), strict=True)):
        marker = MARKERS[order % 6] if len(series[name]) <= 16 else ""
        dashed = not marker and isinstance(colour, str) and (len(names) - order) % 2 == 0
        if any(_hides(series[name], series[earlier]) for earlier in names[:order]):
            marker, dashed = "", True
        panel.line(series[name], label=name, marker=marker, dashed=dashed, keyed=needs_key(names), **style)
    drawn = np.concatenate([mark.x for mark in panel.marks])
    ends = [drawn.min(), drawn.max()] if panel.x.low is None else [panel.x.low, panel.x.high]
    for name, level in (levels or {}).items():
        panel.add("line", ends, [level, level], "reference", name, dashed=True, width=0.6)
    return Chart([panel], note)


def bars(
    values: pd.Series,
    title: str,
    y: str = "Births per 1,000 women",
    *,
    x: str | None = None,
    colour: str = "fertility",
    note: str = "",
) -> Chart:
    """A bar chart of one Series."""
    series, axis = on_one_axis(_named(values), x)
    if len(series) > 1:
        raise ValueError('A bar chart shows one column. Pick it, as in table["name"], or use h.plots.lines.')
    (values,) = series.values()
    panel = _panel(series, title, axis, y, from_zero=True)
    panel.bars(values, colour)
    if len(values) <= 12:
        panel.numbers(values.dropna(), ",.2f" if values.abs().max() < 10 else ",.1f")
    return Chart([panel], note)


def _hides(line: pd.Series, under: pd.Series) -> bool:
    return line.index.equals(under.index) and np.allclose(line, under, rtol=0.005, atol=0)


def _named(values: Values) -> dict[str, pd.Series]:
    if not isinstance(values, pd.Series | pd.DataFrame | Mapping):
        raise ValueError("A chart needs a Series or a table, such as the rates by age. One number is not enough.")
    if not isinstance(values, Mapping):
        for axis, labels in enumerate(values.axes):
            if labels.name == "country":  # As `load` gives them, with the UN's formal names.
                values = values.set_axis(labels.map(short_name), axis=axis)
    series = {"": values} if isinstance(values, pd.Series) else {str(name): one for name, one in values.items()}
    if not series or not all(isinstance(one, pd.Series) and one.index.nlevels == 1 for one in series.values()):
        raise ValueError("Each line needs a Series with one label a row. Choose one year, or use .unstack('year').")
    return series


def _panel(series: dict[str, pd.Series], title: str, axis: Axis, y: str, from_zero: bool) -> Panel:
    negative = any((one < 0).any() for one in series.values())
    return Panel(title, axis, Axis(y, 0 if from_zero and not negative else None))


def _colours(colour: str | Sequence[str], count: int) -> list[dict[str, Any]]:
    """Series of the same colour run from pale to full, so the last one stands out."""
    colours = [colour] * count if isinstance(colour, str) else list(colour)
    if len(colours) != count:
        raise ValueError(f"There are {count} series but {len(colours)} colours. Give one colour, or one for each.")
    return [
        {"colour": name, "strength": 1 - 0.55 * colours[order + 1 :].count(name) / max(colours.count(name) - 1, 1)}
        for order, name in enumerate(colours)
    ]
