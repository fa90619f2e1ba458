"""The frame that all explorers share: controls, presets, a reset button, a picture and a sentence.

An explorer is one function, from the values of its controls to a `Scene`.
"""

import base64
import html
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from helpers.explorers.board import Board
from helpers.explorers.controls import Choice, Control, Country, Slider
from helpers.explorers.screen import Screen
from helpers.plots.panel import Scene

__all__ = ["Choice", "Country", "Explorer", "ExplorerBox", "Scene", "Slider", "explorer"]

STYLE = f"<style>{Path(__file__).with_name('explorer.css').read_text(encoding='utf-8')}</style>"
NOTEBOOK_WIDTH = 960


@dataclass(frozen=True)
class Explorer:
    """Call it to get the widget.

    `question` is for a class to predict, and `answer` says what happens. A preset lists the controls that it sets.
    The projector shows the preset `ask` with the question, and `reveal` with the answer. `idle` names the controls
    that do nothing at the given values.
    """

    draw: Callable[..., Scene]
    lesson: int
    title: str
    controls: Mapping[str, Control]
    presets: Mapping[str, Mapping[str, Any]]
    question: str
    answer: str
    reveal: str
    ask: str = ""
    idle: Callable[[Mapping[str, Any]], Collection[str]] = lambda _: ()

    def __call__(self) -> "ExplorerBox":
        return ExplorerBox(self)

    @property
    def start(self) -> dict[str, Any]:
        return {name: control.start for name, control in self.controls.items()}


def explorer(**description: Any) -> Callable[[Callable[..., Scene]], Explorer]:
    """Make an `Explorer` of the function below."""
    return lambda draw: Explorer(draw, **description)


class ExplorerBox(widgets.VBox):
    """An explorer on show. It calls `on_redraw` after each new picture."""

    def __init__(self, explorer: Explorer, width: int = NOTEBOOK_WIDTH, height: int | None = None) -> None:
        self.explorer, self.screen = explorer, Screen(width, height)
        self._starts: dict[tuple[Any, ...], Scene] = {}
        self.picture = widgets.Image(format="png", layout={"max_width": "100%", "object_fit": "contain"})
        self.sentence, self.remark = widgets.HTML(layout={"min_height": "3.4em"}), widgets.HTML()
        self.on_redraw: Callable[[], None] = lambda: None
        self.board = Board(explorer.controls, self.redraw)
        self.controls, self.values = self.board.inputs, self.board.values
        self.buttons = {name: self._button(name) for name in (*explorer.presets, "Reset")}
        buttons = widgets.Box(list(self.buttons.values()), layout={"flex_flow": "row wrap"})
        style = widgets.HTML(STYLE, layout={"display": "none"})
        parts = {"style": style, "picture": self.picture, "sentence": self.sentence}
        parts |= {"controls": self.board, "presets": buttons, "remark": self.remark}
        super().__init__([part.add_class(f"explorer-{name}") for name, part in parts.items()])
        self.add_class("explorer")
        self.layout.max_width = f"{width}px"
        self.redraw()

    def _button(self, name: str) -> widgets.Button:
        button = widgets.Button(description=name, layout={"width": "auto"})
        button.on_click(lambda _: self.press(name) if name in self.explorer.presets else self.show({}))
        return button

    def press(self, preset: str) -> None:
        """Set the preset's controls, and undo the preset before it. The countries and the user's own choices stay."""
        named = self.explorer.presets[preset]
        kept = self.board.chosen | {name for name, one in self.explorer.controls.items() if isinstance(one, Country)}
        self.pause()
        self.board.chosen -= set(named)
        self.board.set({name: start for name, start in self.explorer.start.items() if name not in kept} | dict(named))

    def show(self, values: Mapping[str, Any]) -> None:
        """Set these controls, put the others back at their start, and draw once."""
        self.pause()
        self.board.chosen.clear()
        self.board.set(self.explorer.start | dict(values))

    def pause(self) -> None:
        self.board.pause()

    def resize(self, width: int, height: int | None = None) -> None:
        """Draw the picture with this many pixels from now on."""
        if (width, height) != (self.screen.width, self.screen.height):
            self.screen = Screen(width, height)
            self.redraw()

    @property
    def case(self) -> str:
        """The controls in words."""
        idle, said = self.explorer.idle(self.values), []
        for name, control in self.explorer.controls.items():
            if name not in idle and (value := control.write(self.values[name])):
                said.append(f"{control.label}: {value}" if control.label else value)
        return "; ".join(said) + "."

    def scene(self, values: Mapping[str, Any] | None = None) -> Scene:
        """The scene for these values, or for the controls as they stand.

        Behind it in grey is the same choice with the sliders reset.
        """
        values = values or self.values
        scene = self.explorer.draw(**values)
        if not any(mark.ghost for panel in scene.panels for mark in panel.marks):
            return scene
        chosen = {name: values[name] for name, control in self.explorer.controls.items() if not control.slide}
        key = tuple(chosen.values())
        if key not in self._starts:
            self._starts[key] = self.explorer.draw(**(self.explorer.start | chosen))
        panels = [
            replace(panel, marks=[mark.faded() for mark in start.marks if mark.ghost] + panel.marks)
            for panel, start in zip(scene.panels, self._starts[key].panels, strict=True)
        ]
        return scene._replace(panels=panels, note=f"{scene.note} Pale grey: the starting case.")

    def redraw(self, remark: str = "") -> None:
        self.words, panels, note = self.scene()
        # The picture goes first: after the sentence, it reaches the screen later.
        # It must have no tooltip: with one, the browser fails to show an Image widget.
        self.picture.value = self.screen.png(panels, note)
        style = "font-size:1.15em;line-height:1.4;margin:0"
        self.sentence.value = f'<p role="status" style="{style}">{html.escape(self.words)}</p>'
        self.board.write_numbers(self.explorer.idle(self.values))
        self.remark.value = remark and f'<p role="alert">{html.escape(remark)}</p>'
        self.on_redraw()

    def _repr_mimebundle_(self, **arguments: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget, and its picture and sentence for readers who have no kernel."""
        text = f"Explorer: {self.explorer.title}\n{self.words}"
        stored = {"text/plain": text, "image/png": base64.b64encode(self.picture.value).decode("ascii")}
        return super()._repr_mimebundle_(**arguments) | stored, {"image/png": {"alt": text}}
