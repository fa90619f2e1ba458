"""The test on screen. Each click is saved at once."""

import html
from functools import partial
from typing import Any

import ipywidgets as widgets
from IPython.display import Markdown

from helpers.checks.quiz import Sheet, paper

STYLE = """<style>
.quiz { max-width: 52em; --jp-widgets-font-size: var(--jp-content-font-size1); }
.quiz .widget-html-content { margin-top: 0.8em; line-height: 1.4; }
.quiz .widget-radio { width: auto; }
.quiz .widget-radio-box label { height: auto; padding: 0.15em 0; line-height: 1.4; cursor: pointer; }
.quiz .widget-radio-box input { float: left; height: 1.4em; margin: 0 0.5em 0 0; }
</style>"""


class QuizForm(widgets.VBox):
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.choices, self.result = sheet, [], widgets.Output()
        parts = [widgets.HTML(STYLE, layout={"display": "none"})]
        for place, question in enumerate(sheet.questions):
            options = [(f"{letter}. {text}", letter) for letter, text in question.options.items()]
            self.choices.append(widgets.RadioButtons(options=options, value=sheet.letters[place]))
            self.choices[-1].observe(partial(self._choose, place), "value")
            parts += [widgets.HTML(f"<b>{place + 1}. {html.escape(question.text)}</b>"), self.choices[-1]]
        self.button = widgets.Button(description="Show my result", button_style="primary")
        self.button.on_click(lambda _: self._finish())
        super().__init__([*parts, self.button, self.result])
        self.add_class("quiz")
        if sheet.finished:
            self._show_result()

    def _choose(self, place: int, change: Any) -> None:
        self.sheet.letters[place] = change.new
        self._save()

    def _save(self) -> None:
        self.result.outputs = ()
        try:
            self.sheet.save()
        except OSError as problem:
            self._say(f"**Your answers could not be saved** ({problem.strerror}). Write your result on paper.")

    def _finish(self) -> None:
        if missing := [str(number) for number, letter in enumerate(self.sheet.letters, 1) if letter is None]:
            self._say(f"**Answer these first: {', '.join(missing)}.** You may choose “I do not know”.")
            return
        self.sheet.finished = True
        self._save()
        self._show_result()

    def _show_result(self) -> None:
        for control in (*self.choices, self.button):
            control.disabled = True
        self.result.append_display_data(Markdown(self.sheet.result()))

    def _say(self, text: str) -> None:
        self.result.outputs = ()
        self.result.append_display_data(Markdown(text))

    def _repr_mimebundle_(self, **arguments: Any) -> dict[str, Any]:
        """The widget, and the questions for readers who have no kernel."""
        words = "Run this cell to answer on screen."
        stored = {"text/plain": words, "text/html": f"<p><b>{words}</b></p>{paper(self.sheet.form)}"}
        return super()._repr_mimebundle_(**arguments) | stored
