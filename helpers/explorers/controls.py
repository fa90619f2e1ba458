"""The three kinds of control, and what each makes of the text that is typed into it.

`read` gives the value for some text and a remark, which is empty if the text was taken as it stands.
For text that it cannot use, it raises a ValueError that says what to type.
"""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import ipywidgets as widgets

from helpers.datasets import countries_like, find_country, load
from helpers.places import short_name


class Slider(NamedTuple):
    label: str
    low: float
    high: float
    step: float
    start: float
    play: bool = False

    @property
    def slide(self) -> bool:
        return True

    @property
    def options(self) -> list[float]:
        count = round((self.high - self.low) / self.step) + 1
        return [round(self.low + place * self.step, 9) for place in range(count)]

    @property
    def _format(self) -> str:
        return f".{len(str(self.step).partition('.')[2])}f"

    def widget(self) -> widgets.ValueWidget:
        settings = {"value": self.start, "min": self.low, "max": self.high, "step": self.step}
        if isinstance(self.step, int):
            return widgets.IntSlider(**settings)
        return widgets.FloatSlider(**settings, readout_format=self._format)

    def write(self, value: float) -> str:
        return format(value, self._format)

    def read(self, text: str) -> tuple[float, str]:
        return _nearest_stop(self, text)


class Choice(NamedTuple):
    """A drop-down list, or with `slide` a slider that moves through the options."""

    label: str
    options: Sequence[Any]
    start: Any
    slide: bool = False

    def widget(self) -> widgets.ValueWidget:
        return (widgets.SelectionSlider if self.slide else widgets.Dropdown)(options=self.options, value=self.start)

    def write(self, value: Any) -> str:
        return str(value)

    def read(self, text: str) -> tuple[Any, str]:
        named = {str(option).casefold(): option for option in self.options}
        if text.strip().casefold() in named:
            return named[text.strip().casefold()], ""
        if any(isinstance(option, str) for option in self.options):
            raise ValueError(f"“{text}” is not a choice here. Type one of: {', '.join(map(str, self.options))}.")
        return _nearest_stop(self, text)


class Country(NamedTuple):
    """A box that finds a country by any usual name. Its value is the short name, or "" if it may stay empty."""

    label: str = ""
    start: str = ""
    optional: bool = False

    @property
    def slide(self) -> bool:
        return False

    @property
    def options(self) -> tuple[str, ...]:
        return _countries()

    def widget(self) -> widgets.ValueWidget:
        return widgets.Combobox(self.start, options=self.options, placeholder="Add a country", continuous_update=False)

    def write(self, value: str) -> str:
        return value

    def read(self, text: str) -> tuple[str, str]:
        """
        >>> [Country().read(text)[0] for text in ("tanzania", "Korea", "Ivory Coast", "bosnia")]
        ['Tanzania', 'South Korea', "Côte d'Ivoire", 'Bosnia and Herzegovina']
        """
        if not text.strip():
            if self.optional:
                return "", ""
            raise ValueError("This box needs a country. Type its name.")
        if text.strip().casefold() == "korea":  # The lessons' name for it.
            return "South Korea", "“Korea” is taken as South Korea. You can also type North Korea."
        try:
            return short_name(find_country(text)), ""
        except ValueError:
            if len(containing := countries_like(text, misspelt=False)) == 1:
                return short_name(containing[0]), ""
        near = " or ".join(map(short_name, countries_like(text)[:4]))
        advice = f"Did you mean {near}?" if near else "Type a part of its name, and choose from the list."
        raise ValueError(f"No country is called “{text}”. {advice}")


Control: TypeAlias = Slider | Choice | Country


@cache
def _countries() -> tuple[str, ...]:
    return tuple(sorted(map(short_name, load("un_places").index)))


def _nearest_stop(control: Slider | Choice, text: str) -> tuple[Any, str]:
    """A comma or a point can mark decimals or thousands. The reading that lies closer to a stop is the one meant."""
    number = re.sub(r"[\s%'’]", "", text).replace("−", "-")
    readings = []
    if re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)", number):
        readings.append(float(number.replace(",", ".")))
    if re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", number):
        readings.append(float(re.sub("[.,]", "", number)))
    low, high = min(control.options), max(control.options)
    span = f"from {control.write(low)} to {control.write(high)}"
    if not readings:
        raise ValueError(f"“{text}” is not a number. Type one {span}.")
    inside = [(min(max(reading, low), high), reading) for reading in readings]
    wanted, reading = min(inside, key=lambda pair: abs(pair[0] - pair[1]))
    stop = min(control.options, key=lambda option: abs(option - wanted))
    if abs(stop - reading) < 1e-9:
        return stop, ""
    reason = "has no stop at " + text.strip() if wanted == reading else f"goes {span}"
    return stop, f"This slider {reason}. It now stands at {control.write(stop)}."
