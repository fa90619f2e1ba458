"""`h.progress()`: what the saved exercise notebooks say. It keeps no record of its own."""

import html
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from helpers.checks import lesson_name
from helpers.checks.quiz import FORMS, Sheet
from helpers.datasets import COURSE
from helpers.learner_files import working_folder

STATES = NOT_STARTED, TRIED, DONE = "not started", "tried", "done"
LOOKS = {DONE: "background:#00694A;color:white", TRIED: "background:#FFD9A8;color:black", NOT_STARTED: ""}
# A question that took a new number when its right letter changed. Work under the old number still counts.
RENUMBERED = {"04.3": "04.6", "09.3": "09.6", "11.5": "11.6"}
WORKSHOP_PATH = ("00", "01", "02", "09", "10", "11")
HEADING = re.compile(r"^## (\w+\.\d+) (.*)", flags=re.MULTILINE)
CHECK = re.compile(r"""^[^#\n]*\bcheck\(\s*["']?(\w+)\.(\d+)(?![^\n]*step=)""", flags=re.MULTILINE)
VERDICT = re.compile(r"^(Correct|Not yet|Not attempted)\. ", flags=re.MULTILINE)


class Exercise(NamedTuple):
    number: str
    title: str
    notebook: str
    core: bool
    state: str

    @property
    def place(self) -> str:
        """Its notebook's place in the course. The capstone follows lesson 08."""
        return "08+" if self.number.startswith("C") else self.number[:2]


@dataclass(frozen=True, repr=False)
class Progress:
    """`states` gives each exercise's state by its number. `remarks` are about the tests, and unreadable files."""

    exercises: list[Exercise]
    remarks: list[str]

    @property
    def states(self) -> dict[str, str]:
        return {one.number: one.state for one in self.exercises}

    def go_on(self) -> list[tuple[str, Exercise]]:
        """The first open core exercise, from the furthest lesson that has been started. Then any that was skipped."""
        furthest = max((one.place for one in self.exercises if one.state != NOT_STARTED), default="")
        waiting = [one for one in self.exercises if one.core and one.state != DONE]
        ahead = [one for one in waiting if one.place >= furthest]
        if not ahead:
            return [("Go back to", one) for one in waiting[:1] or [o for o in self.exercises if o.state != DONE][:1]]
        ways = [("Go on with", ahead[0])]
        on_path = [one for one in ahead if one.place in WORKSHOP_PATH]
        if furthest in WORKSHOP_PATH and on_path[:1] != ahead[:1]:
            ways += [("On the workshop path, go on with", one) for one in on_path[:1]]
        return ways

    def _summary(self) -> str:
        counts = ", ".join(f"{list(self.states.values()).count(state)} {state}" for state in reversed(STATES))
        return f"Exercises, as last saved: {counts}."

    def _rows(self) -> Iterator[tuple[str, list[Exercise]]]:
        return ((name, list(some)) for name, some in groupby(self.exercises, lambda one: one.notebook))

    def __repr__(self) -> str:
        rows = [", ".join(f"{one.number} {one.state}" for one in some) for _, some in self._rows()]
        ways = [f"{words} {one.number}, in exercises/{one.notebook}." for words, one in self.go_on()]
        return "\n".join([self._summary(), *ways, *self.remarks, *rows])

    def _repr_html_(self) -> str:
        def link(one: Exercise, text: str) -> str:
            return f'<a href="../exercises/{one.notebook}">{html.escape(text)}</a>'

        def cell(some: list[Exercise], *, core: bool) -> str:
            look = "display:inline-block;margin:1px;padding:1px 6px;border:1px solid #999;border-radius:4px"
            words = {o: o.number if o.state == NOT_STARTED else f"{o.number} {o.state}" for o in some if o.core == core}
            chips = [f'<span style="{look};{LOOKS[one.state]}">{text}</span>' for one, text in words.items()]
            return f'<td style="text-align:left">{" ".join(chips)}</td>'

        ways = [f"<b>{words} {link(one, f'{one.number} {one.title}')}.</b>" for words, one in self.go_on()]
        lines = "<br>".join([self._summary(), *ways, *map(html.escape, self.remarks), "A plain number is not started."])
        heads = "".join(f'<th style="text-align:left">{name}</th>' for name in ("Notebook", "Core", "Going further"))
        rows = [
            f'<tr><td style="text-align:left">{link(some[0], Path(name).stem)}</td>'
            f"{cell(some, core=True)}{cell(some, core=False)}</tr>"
            for name, some in self._rows()
        ]
        return f'<p>{lines}</p><table style="margin:0;table-layout:auto"><tr>{heads}</tr>{"".join(rows)}</table>'


def progress(folder: str | Path | None = None) -> Progress:
    """Each exercise as done, tried or not started, and where to go on.

    It reads the saved notebooks in exercises/, of this working folder or of `folder`. Renamed copies count too.
    """
    home, states, remarks = working_folder(folder), dict[str, str](), []
    for path in sorted((home / "exercises").glob("*.ipynb")):
        try:
            found = list(_states(_cells(path)))
        except (OSError, ValueError, LookupError, TypeError, AttributeError):
            remarks.append(f"exercises/{path.name} could not be read, so its work is not counted.")
            continue
        for old_number, state in found:
            number = RENUMBERED.get(old_number, old_number)
            states[number] = max(state, states.get(number, NOT_STARTED), key=STATES.index)
    for form in FORMS:
        try:
            if (sheet := Sheet(form, home)).finished:
                remarks.append(f"Your test {form} the workshop path: {sheet.score} right.")
        except ValueError as problem:
            remarks.append(str(problem))
    exercises = []
    for path in sorted((COURSE / "exercises").glob("*.ipynb")):
        if not re.fullmatch(r"\d\d_[a-z_]+|capstone", path.stem):
            continue  # In a checkout, this folder may hold a learner's renamed copies.
        text = "\n".join(_text(cell["source"]) for cell in _cells(path) if cell["cell_type"] == "markdown")
        core = text.partition("## Going further")[0]
        exercises += [
            Exercise(number, title, path.name, f"## {number} " in core, states.get(number, NOT_STARTED))
            for number, title in HEADING.findall(text)
        ]
    return Progress(sorted(exercises, key=lambda one: one.place), remarks)


def _cells(path: Path) -> list[dict[str, Any]]:
    return json.loads(path.read_bytes())["cells"]


def _text(lines: str | list[str]) -> str:
    return "".join(lines)


def _states(cells: list[dict[str, Any]]) -> Iterator[tuple[str, str]]:
    """An exercise is done if its check says so. It is tried if the check refused it, or its dots were replaced."""
    number = ""
    for cell in cells:
        source = _text(cell["source"])
        if cell["cell_type"] == "markdown":
            number = next((found for found, _ in HEADING.findall(source)), "" if source.startswith("## ") else number)
        elif cell["cell_type"] == "code":
            lines = [line for line in source.splitlines() if not re.fullmatch(r"\s*(#.*|\w+ = \.\.\.)?\s*", line)]
            if number and lines and "answer" in cell["metadata"].get("tags", []):
                yield number, TRIED
            said = (one.get("text") or one.get("data", {}).get("text/plain", "") for one in cell["outputs"])
            verdicts = VERDICT.findall("\n".join(map(_text, said)))
            # A notebook shows only the last value of a cell, so the checks and the verdicts are matched from the end.
            for (lesson, place), verdict in zip(reversed(CHECK.findall(source)), reversed(verdicts), strict=False):
                yield f"{lesson_name(lesson)}.{place}", {"Correct": DONE, "Not yet": TRIED}.get(verdict, NOT_STARTED)
