"""The test before and after the workshop path: its questions, a learner's saved answers, and the result."""

import html
import json
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from helpers.learner_files import OWN_FILES, working_folder, write_whole

FORMS = ("before", "after")
LETTERS, DO_NOT_KNOW = "abcde", "I do not know."


@dataclass(frozen=True)
class Question:
    """`options` are by letter. `why_not` explains each wrong one, and `section` of `lesson` teaches the idea."""

    text: str
    options: dict[str, str]
    why_not: dict[str, str]
    lesson: str
    section: str

    @property
    def right(self) -> str:
        (letter,) = self.options.keys() - self.why_not.keys()
        return letter

    @property
    def place(self) -> str:
        return f"lesson {self.lesson[:2]}, “{self.section}”"


@cache
def questions(form: str) -> list[Question]:
    if form not in FORMS:
        raise ValueError('There are two tests. Write h.quiz("before") or h.quiz("after").')
    found = []
    for idea in tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["idea"]:
        options = dict(zip(LETTERS, [*idea[form]["options"], [DO_NOT_KNOW, ""]], strict=True))
        texts, why_not = {k: one[0] for k, one in options.items()}, {k: one[1] for k, one in options.items() if one[1:]}
        found.append(Question(idea[form]["question"], texts, why_not, idea["lesson"], idea["section"]))
    return found


def paper(form: str) -> str:
    """The questions as HTML, to print."""
    items = [
        f"<li><p>{html.escape(question.text)}</p>"
        + "".join(f"<div>☐ {letter}. {html.escape(text)}</div>" for letter, text in question.options.items())
        + "</li>"
        for question in questions(form)
    ]
    return f"<ol>{''.join(items)}</ol>"


class Sheet:
    """One learner's answers to one form, kept in the working folder. Once it is `finished`, they no longer change."""

    def __init__(self, form: str, folder: Path) -> None:
        self.form, self.questions, self.path = form, questions(form), folder / OWN_FILES / f"test-{form}.json"
        self.letters: list[str | None] = [None] * len(self.questions)
        self.finished = False
        if self.path.exists():
            try:
                saved = json.loads(self.path.read_bytes())
                self.letters = [letter for letter, _ in zip(saved["letters"], self.questions, strict=True)]
                self.finished = bool(saved["finished"])
            except (ValueError, LookupError, TypeError):
                raise ValueError(f"The file my-files/{self.path.name} is damaged. Delete it to start again.") from None

    def save(self) -> None:
        self.path.parent.mkdir(exist_ok=True)
        write_whole(self.path, json.dumps({"letters": self.letters, "finished": self.finished}).encode("utf-8"))

    @property
    def score(self) -> str:
        right = sum(letter == question.right for letter, question in zip(self.letters, self.questions, strict=True))
        return f"{right} of {len(self.questions)}"

    def result(self) -> str:
        """As Markdown. It says where to read, and keeps the right options to itself."""
        lines = [f"**You have {self.score} right.**", ""]
        for number, (letter, question) in enumerate(zip(self.letters, self.questions, strict=True), 1):
            if letter != question.right:
                link = f"[{question.place}]({question.lesson}.ipynb#{question.section.replace(' ', '-')})"
                lines.append(f"- **Question {number}.** {question.why_not.get(letter or '', '')} Read {link}.")
        again = f"Your answers are in `my-files/{self.path.name}`. To start again, delete that file and run this cell."
        return "\n".join([*lines, "", again])


def quiz(form: str) -> Any:
    """Show the test to take "before" the workshop path, or the one to take "after" it."""
    from helpers.checks.quiz_form import QuizForm

    return QuizForm(Sheet(form, working_folder()))
