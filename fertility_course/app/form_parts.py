"""The form's controls: for a file, for a register's columns, and for a reader's question."""

from collections.abc import Callable
from html import escape
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any

import ipywidgets as widgets

from fertility_course.model import AS_TYPED, Question, Refusal
from fertility_course.reading.files import Source

UPLOAD, NAME, PASTE = range(3)
WIDE = {"width": "95%"}


def text(words: str) -> widgets.HTML:
    """Words as typed. A widget's own description would show text between dollar signs as a formula."""
    return widgets.HTML(f"<span {AS_TYPED}>{escape(words)}</span>")


def heading(words: str) -> widgets.HTML:
    return widgets.HTML(
        f'<div {AS_TYPED} style="font-weight:bold;line-height:1.45;margin-top:0.8em">{escape(words)}</div>'
    )


def field(label: str, widget: widgets.ValueWidget, placeholder: str = "") -> widgets.ValueWidget:
    widget.description, widget.style.description_width, widget.layout.width = label, "13em", "36em"
    if placeholder:
        widget.placeholder = placeholder
    return widget


class FileChooser(widgets.Tab):
    """Three ways to give a file. The tab that is open is the one that counts."""

    def __init__(self, what: str, folder: Path) -> None:
        self._what, self._folder = what, folder
        self.upload = widgets.FileUpload(description="Choose a file", layout={"width": "12em"})
        known = sorted(path.name for path in folder.glob("[!.~]*") if path.is_file())
        self.path = widgets.Combobox(options=known, placeholder="The file's name, or its full path", layout=WIDE)
        self.pasted = widgets.Textarea(placeholder="Copy the cells with their headings, and paste here", layout=WIDE)
        limit = "Up to 10 MB. For a larger file, use the next tab."
        chosen = text(limit)
        self.upload.observe(
            lambda _: setattr(chosen, "value", text(self.upload.value[0].name if self.upload.value else limit).value),
            "value",
        )
        titles = ["Upload", "Name or path", "Paste"]
        super().__init__([widgets.HBox([self.upload, chosen]), self.path, self.pasted], titles=titles)

    def on_change(self, act: Callable[[], None]) -> None:
        for control in (self.upload, self.path, self.pasted):
            control.observe(lambda _: act(), "value")
        self.observe(lambda _: act(), "selected_index")

    def source(self) -> Source | None:
        if self.selected_index == UPLOAD and self.upload.value:
            return PureWindowsPath(self.upload.value[0].name).name, bytes(self.upload.value[0].content)
        if self.selected_index == PASTE and self.pasted.value.strip():
            return f"pasted-{self._what}.txt", self.pasted.value.encode("utf-8", errors="replace")
        if self.selected_index == NAME and (typed := self.path.value.strip().strip('"')):
            return self._folder / typed if (self._folder / typed).is_file() else typed
        return None

    def kept(self) -> Path:
        """Where the file is. What was uploaded or pasted is saved first, and never over another file."""
        source = self.source()
        if not isinstance(source, tuple):
            return Path(str(source)).expanduser()
        name, content = Path(source[0]), source[1]
        paths = (self._folder / (name if n == 1 else f"{name.stem}-{n}{name.suffix}") for n in count(1))
        path = next(path for path in paths if not path.exists() or (path.is_file() and path.read_bytes() == content))
        if not path.exists():
            path.write_bytes(content)
        return path


class RegisterColumns(widgets.VBox):
    """The columns that a register may add to the chapter. Those that it must have are asked for as questions."""

    def __init__(self) -> None:
        super().__init__()
        self.offer([])

    def offer(self, columns: list[str]) -> None:
        choices = [("(none)", None), *((column, column) for column in columns)]
        labels = {"registration_date": "Date of registration", "id": "Record number"}
        self.lists = {name: field(label, widgets.Dropdown(options=choices)) for name, label in labels.items()}
        self.boxes = {
            column: widgets.Checkbox(indent=False, tooltip=column, layout={"width": "1.6em"}) for column in columns
        }
        ticks = [widgets.HBox([box, text(column)], layout={"min_width": "14em"}) for column, box in self.boxes.items()]
        controls = [
            heading("If the births are a register, choose the columns that it has"),
            *self.lists.values(),
            text("Tick the columns that the chapter should have tables for, such as sex, area and marital status:"),
            widgets.Box(ticks, layout={"flex_flow": "row wrap"}),
        ]
        self.children = controls if columns else []

    def chosen(self) -> dict[str, Any]:
        options = {name: control.value for name, control in self.lists.items()}
        options["by"] = [column for column, box in self.boxes.items() if box.value]
        return {name: value for name, value in options.items() if value}


class Asked(widgets.VBox):
    """A question as a drop-down list. No answer is chosen for the user."""

    def __init__(self, question: Question, on_change: Callable[[], None]) -> None:
        self.question = question
        self.choice = widgets.Dropdown(options=list(question.choices), value=None, layout={"width": "36em"})
        self.choice.observe(lambda _: on_change(), "value")
        super().__init__([heading(question.text), self.choice])

    def added_to(self, options: dict[str, Any]) -> dict[str, Any]:
        if self.choice.value is None:
            raise Refusal("choose_an_answer")
        return self.question.answered(self.choice.value, options)
