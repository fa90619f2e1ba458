"""The projector's page: a menu, and one diagram, or one explorer with its question and answer, at a time.

The look is in projector.css. The keys are in keys.js, which presses the buttons that are made here.
"""

import html
import json
from collections.abc import Callable, Mapping
from itertools import groupby
from typing import Any, Literal

import ipywidgets as widgets

from helpers.diagrams import DIAGRAMS
from helpers.explorers import EXPLORERS
from helpers.explorers.frame import Explorer, ExplorerBox

Stage = Literal["menu", "question", "controls", "answer", "diagram"]
KEYS = (
    "<b>N</b> next, <b>P</b> previous, <b>M</b> menu, <b>F</b> full screen, <b>S</b> save the picture.<br>"
    "<b>C</b> controls, <b>R</b> reveal, <b>1</b> to <b>9</b> presets, <b>0</b> reset. "
    "<b>Tab</b> chooses a control, and the <b>arrows</b> move it."
)
OTHER_CASE = "This is your own case. <b>R</b> leads back to the question's case, and its answer."

# A diagram is shown as an explorer with no controls and no question. Each lesson's explorers come first.
_DRAWN = {name: Explorer(one.draw, one.lesson, one.title, {}, {}, "", "", "") for name, one in DIAGRAMS.items()}
PAGES = dict(sorted((EXPLORERS | _DRAWN).items(), key=lambda page: page[1].lesson))


def _button(text: str, name: str, action: Callable[[], None]) -> widgets.Button:
    button = widgets.Button(description=text)
    button.on_click(lambda _: action())
    return button.add_class(name)


class Projector(widgets.VBox):
    """Each explorer opens on its question, with only the picture and the sentence that describes it.

    Its title, controls and presets could each tell the answer, so they wait until they are asked for.
    """

    def __init__(self, lesson: int | None = None, explorers: Mapping[str, Explorer] = PAGES) -> None:
        self.explorers, self.names = explorers, list(explorers)
        self.name = ""
        self.stage: Stage = "menu"
        self.box: ExplorerBox | None = None
        self._boxes: dict[str, ExplorerBox] = {}
        self._revealed = False
        self._size: tuple[int, int | None] = 1200, None
        # The browser writes here how many pixels the picture covers, and after a reload, the last state.
        self.told = widgets.Text().add_class("projector-told")
        self.told.observe(lambda _: self._hear(json.loads(self.told.value)), "value")
        self.state = widgets.HTML().add_class("projector-state")  # What a reload needs, and a saved picture.
        self.heading = widgets.HTML().add_class("projector-heading")
        self.banner = widgets.HTML().add_class("projector-banner")
        self.buttons = {
            "c": _button("Controls", "key-c", self.explore),
            "r": _button("Reveal", "key-r", self.reveal),
            "s": widgets.Button(description="Save").add_class("key-s"),  # The browser saves the picture.
            "p": _button("Previous", "key-p", lambda: self.move(-1)),
            "n": _button("Next", "key-n", lambda: self.move(1)),
            "m": _button("Menu", "key-m", self.show_menu),
        }
        self.body = widgets.Box().add_class("projector-body")
        self.menu = self._menu()
        top = widgets.HBox([self.heading, *self.buttons.values()]).add_class("projector-top")
        super().__init__([top, self.banner, self.body, self.told, self.state])
        if lesson is None:
            self.show_menu()
        else:
            self.ask(next(name for name in self.names if explorers[name].lesson == lesson))

    def _menu(self) -> widgets.Widget:
        def entry(name: str) -> widgets.Button:
            button = _button(self.explorers[name].title, "projector-entry", lambda: self.ask(name))
            return button if self.explorers[name].controls else button.add_class("projector-diagram")

        lessons = [
            widgets.VBox([widgets.HTML(f"<h2>Lesson {lesson:02}</h2>"), *map(entry, names)])
            for lesson, names in groupby(self.names, lambda name: self.explorers[name].lesson)
        ]
        return widgets.Box(lessons).add_class("projector-menu")

    def show_menu(self) -> None:
        self._leave()
        self.body.children = [self.menu]
        self._enter("menu", "<h1>Measuring Fertility</h1>", KEYS, {})

    def move(self, steps: int) -> None:
        """Go to the next page or the previous one. The menu stands before the first and after the last."""
        ring = ["", *self.names]
        if name := ring[(ring.index(self.name) + steps) % len(ring)]:
            self.ask(name)
        else:
            self.show_menu()

    def ask(self, name: str) -> None:
        """Put this explorer's question, with its case."""
        box = self._open(name)
        self.stage, self._revealed = "question" if box.explorer.controls else "diagram", False
        box.show(self._kept(box, exact=True) | self._case(box.explorer.ask))

    def _open(self, name: str) -> ExplorerBox:
        if name != self.name:
            self._leave()
        if name not in self._boxes:
            self._boxes[name] = ExplorerBox(self.explorers[name], *self._size)
            self._boxes[name].on_redraw = self._say
        self._boxes[name].resize(*self._size)
        self.name, self.box = name, self._boxes[name]
        return self.box

    def explore(self) -> None:
        """Show the controls without the answer, so that the class can test its prediction."""
        if self.stage == "question":
            self.stage = "controls"
            self._say()

    def reveal(self) -> None:
        """Give the answer, with the case that shows it. Pressed again, go back to the question.

        What the class chose in a list stays. If that makes it another case, a second press gives the answer's own.
        """
        if self.stage == "answer":
            self.ask(self.name)
        elif (box := self.box) and self.stage != "diagram":
            lists = self._kept(box, exact=False)
            case = self._case(box.explorer.reveal) | {name: lists[name] for name in box.board.chosen if name in lists}
            if self._revealed and box.explorer.start | lists | case == box.values:
                lists, case = self._kept(box, exact=True), self._case(box.explorer.reveal)
            self._revealed = True
            box.show(lists | case)

    def _case(self, preset: str) -> dict[str, Any]:
        return dict(self.explorers[self.name].presets.get(preset, {}))

    @staticmethod
    def _kept(box: ExplorerBox, *, exact: bool) -> dict[str, Any]:
        """The lists and countries. For an `exact` case, only those that were added to it, in boxes that start empty."""
        controls = box.explorer.controls.items()
        return {name: box.values[name] for name, one in controls if (one.start == "" if exact else not one.slide)}

    def _leave(self) -> None:
        if self.box:
            self.box.pause()
        self.name, self.box = "", None

    def _say(self) -> None:
        """Write the heading and the banner for the picture on show. The answer stands above its own case only."""
        if not (box := self.box):
            return
        explorer, banner = box.explorer, html.escape(box.explorer.question)
        if self._revealed:
            answered = box.values == explorer.start | self._kept(box, exact=True) | self._case(explorer.reveal)
            self.stage, banner = ("answer", html.escape(explorer.answer)) if answered else ("controls", OTHER_CASE)
        title = "What do you predict?" if self.stage == "question" else html.escape(explorer.title)
        state = {"name": self.name, "stage": self.stage, "revealed": self._revealed, "values": box.values}
        state |= {
            "chosen": sorted(box.board.chosen),
            "caption": f"{explorer.title} – {box.case}" if box.values else explorer.title,
        }
        state["file"] = f"lesson-{explorer.lesson:02}-{self.name.replace('_', '-')}.png"
        self.body.children = [box]
        self._enter(self.stage, f"<h1><small>Lesson {explorer.lesson:02}</small> {title}</h1>", banner, state)

    def _enter(self, stage: Stage, heading: str, banner: str, state: Mapping[str, Any]) -> None:
        self.state.value = html.escape(json.dumps(state))  # First, so that a reload returns to what was on show.
        self._dom_classes = ("projector", f"stage-{stage}")
        self.stage, self.heading.value, self.banner.value = stage, heading, f'<p role="status">{banner}</p>'
        self.buttons["r"].description = "Ask again" if stage == "answer" else "Reveal"

    def _hear(self, told: Mapping[str, Any]) -> None:
        width = min(max(told["width"], 480), 2400)
        self._size = width, round(told["height"] * width / told["width"])
        try:
            if (state := told.get("state")) is not None:
                self._restore(state)
            elif self.box:
                self.box.resize(*self._size)
        finally:
            self.told.add_class("projector-heard")  # After a reload, the page is hidden until then.

    def _restore(self, state: Mapping[str, Any]) -> None:
        if state.get("name") not in self.explorers:
            self.show_menu()
            return
        box = self._open(state["name"])
        self.stage, self._revealed = state["stage"], state["revealed"]
        box.show(state["values"])
        box.board.chosen = set(state["chosen"])
        self._say()
