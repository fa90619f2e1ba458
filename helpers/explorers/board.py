"""An explorer's controls on show, kept in step with one set of values."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

import ipywidgets as widgets

from helpers.explorers.controls import Control, Country, Slider


class Board(widgets.Box):
    """`values` is the truth. Whatever is dragged, typed or pressed, the controls end up showing it.

    `on_change` is called after each change, with a remark for the user or with "".
    """

    def __init__(self, controls: Mapping[str, Control], on_change: Callable[[str], None]) -> None:
        self.controls, self._on_change = controls, on_change
        self.values: dict[str, Any] = {name: control.start for name, control in controls.items()}
        self.chosen: set[str] = set()  # The controls that the user has set by hand.
        self.inputs = {name: control.widget() for name, control in controls.items()}
        # A slider's own readout can keep text that was never taken, so each has a text box in its place.
        self.numbers = {name: widgets.Text(continuous_update=False) for name, one in controls.items() if one.slide}
        self.players: dict[str, widgets.Play] = {}
        self._quiet = False
        # Moves made before the browser saw a `set` can arrive after it. So `set` sends a number that the browser
        # sends back, behind the last of those moves, and they are then undone.
        self._sent, self._seen = widgets.IntText(), widgets.IntText()
        self._unseen: dict[str, Any] = {}
        widgets.jsdlink((self._sent, "value"), (self._seen, "value"))
        self._seen.observe(lambda _: self._undo_late_moves(), "value")
        super().__init__([self._row(name) for name in controls], layout={"flex_flow": "row wrap"})

    def _row(self, name: str) -> widgets.Widget:
        control, widget = self.controls[name], self.inputs[name]
        widget.description, widget.style.description_width = control.label, "initial"
        parts = [widget]
        if control.slide:
            widget.readout = False
            # Do not echo each move back to the browser. That message would hold up the picture.
            widget._value_metadata = widget._index_metadata = {"echo_update": False}
            parts.append(self.numbers[name].add_class("explorer-number"))
        for part in parts:
            part.observe(partial(self._changed, name), "value")
        if isinstance(control, Slider) and control.play:
            limits = {"min": control.low, "max": control.high, "step": control.step}
            self.players[name] = widgets.Play(value=control.start, interval=400, show_repeat=False, **limits)
            self.players[name].observe(partial(self._played, name), "value")
            parts.append(self.players[name])
        row = widgets.HBox(parts).add_class("explorer-control")
        return row.add_class("explorer-country") if isinstance(control, Country) else row

    def _changed(self, name: str, change: Any) -> None:
        if self._quiet:
            return
        if isinstance(change.owner, widgets.Text):
            try:
                value, remark = self.controls[name].read(change.new)
                self.chosen.add(name)
            except ValueError as problem:
                value, remark = self.values[name], str(problem)
            self.pause()
            self.set({name: value}, remark)
            return
        if not change.owner._property_lock:  # A program has moved it, and not the browser.
            self._unseen.pop(name, None)
        self.chosen.add(name)
        self.values[name] = _rounded(change.new)
        self._on_change("")

    def _played(self, name: str, change: Any) -> None:
        """Follow the play and stop buttons. A tick that was on its way when a preset paused is undone."""
        if self._quiet:
            return
        if change.owner.playing or change.new == change.owner.min:
            self.chosen.add(name)
            self.set({name: change.new})
        else:
            with self._quietly():
                change.owner.value = self.values[name]

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Change widgets without taking that for the user's doing."""
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def set(self, values: Mapping[str, Any], remark: str = "") -> None:
        """Set these controls, and report it once."""
        values = {
            name: control.read(value)[0] if isinstance(control := self.controls[name], Country) else value
            for name, value in values.items()
        }
        with self._quietly():
            for name, value in values.items():
                self.inputs[name].value = value
                self.values[name] = self._unseen[name] = _rounded(self.inputs[name].value)
        self._sent.value += 1
        self._on_change(remark)

    def _undo_late_moves(self) -> None:
        if self._seen.value == self._sent.value:
            late = {name: value for name, value in self._unseen.items() if self.values[name] != value}
            self._unseen = {}
            if late:
                self.set(late)

    def write_numbers(self, idle: Collection[str]) -> None:
        """Write each slider's value beside it. The `idle` controls do nothing just now, and are disabled."""
        with self._quietly():
            for name, number in self.numbers.items():
                number.value = "?" if name in idle else self.controls[name].write(self.values[name])
            for name, player in self.players.items():
                player.value = self.values[name]
        for name, row in zip(self.controls, self.children, strict=True):
            (row.add_class if name in idle else row.remove_class)("explorer-idle")
            for part in row.children:
                part.disabled = name in idle

    def pause(self) -> None:
        for player in self.players.values():
            player.playing = False


def _rounded(value: Any) -> Any:
    return round(value, 9) if isinstance(value, float) else value
