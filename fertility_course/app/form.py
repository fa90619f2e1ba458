"""A form that makes the chapter without any Python, and then shows the call that repeats it."""

import os
import re
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

import helpers as h
from fertility_course.app.form_parts import Asked, FileChooser, RegisterColumns, field, heading, text
from fertility_course.app.further_measures import further_measures
from fertility_course.app.make import make_report
from fertility_course.app.result import Report, near
from fertility_course.model import AS_TYPED, BadInput, Question, Refusal, say
from fertility_course.reading.numbers import read_decimal
from fertility_course.reading.years import given_year
from helpers.learner_files import OWN_FILES

BUTTON = "Make the chapter"
COMPARE_HINT = "One on each line, such as: Census, 2020, 2.5"


def report_form(folder: str | os.PathLike[str] | None = None) -> "ReportForm":
    """The form for your own files. After it has made a chapter, its `report` holds what `make_report` returned.

    The chapter goes into `folder`, with a copy of whatever you upload or paste. By default that is `my-files`.
    """
    usual = [place for place in (Path(OWN_FILES), Path("..", OWN_FILES)) if place.is_dir()] or [Path(OWN_FILES)]
    return ReportForm(usual[0] if folder is None else Path(folder))


class ReportForm(widgets.VBox):
    def __init__(self, folder: Path) -> None:
        self.report: Report | None = None
        self._folder = folder
        self._files = {what: FileChooser(what, folder) for what in ("births", "women", "independent_births")}
        places = h.load("un_places")
        countries = tuple(places.index[places["kind"] == "country"])
        self._fields = {
            "country": field("Country", widgets.Combobox(options=countries)),
            "year": field("Year", widgets.Text(), "the last with births and women"),
            "completeness": field("Completeness", widgets.Text(), "such as 0.9 or 90%, if you know it"),
            "population": field("Total population", widgets.Text(), "if the women's file does not have it"),
            "compare": field("TFR from other sources", widgets.Textarea(), COMPARE_HINT),
            "sex_codes": field("Codes for boy, girl", widgets.Text(), "if the sex is in codes, such as 1, 2"),
            "small_count": field("Mark counts below", widgets.BoundedIntText(5, min=0, max=1_000_000)),
        }
        fields = list(self._fields.values())
        independent = text("An independent count of all births, by year and area, to estimate completeness:")
        more = widgets.VBox([*fields[3:], independent, self._files["independent_births"]])
        self._columns, self._asked = RegisterColumns(), widgets.VBox()
        self._result = widgets.HTML()
        self._button = widgets.Button(description=BUTTON, button_style="primary", layout={"width": "14em"})
        self._button.on_click(lambda _: self._press())
        for chooser in self._files.values():
            chooser.on_change(self._forget_answers)
        self._fields["year"].observe(lambda _: self._keep_answers(0), "value")
        super().__init__(
            [
                heading("1. Births: a table by the mother's age, or a register with one row for each birth"),
                self._files["births"],
                heading("2. Women, or the whole population, by age"),
                self._files["women"],
                heading("3. What else you know. You may leave these empty"),
                *fields[:3],
                widgets.Accordion([more], titles=["More choices"]),
                self._columns,
                self._asked,
                self._button,
                self._result,
            ],
            layout={"max_width": "62em"},
        )

    def __repr__(self) -> str:
        return "The form for your own files. Run this cell to use it."

    def _forget_answers(self) -> None:
        self._keep_answers(0)
        self._columns.offer([])

    def _keep_answers(self, count: int) -> None:
        self._asked.children = self._asked.children[:count]

    def _press(self) -> None:
        self._button.disabled, self._result.value = True, say("working")
        try:
            self._result.value = self._make()
        except Question as question:
            if not self._columns.children and all("birth_date" in answer for answer in question.choices.values()):
                self._columns.offer([answer["birth_date"] for answer in question.choices.values()])
            place = len(self._asked.children)
            # A new answer to this question makes the later questions out of date.
            self._asked.children += (Asked(question, lambda: self._keep_answers(place + 1)),)
            self._result.value = say("answer_then_press", button=f"<b>{BUTTON}</b>")
        except (BadInput, OSError) as problem:
            self._result.value = _problem(str(problem))
        except Exception as problem:  # Jupyter hides an error that happens behind a button.
            self._result.value = _problem(say("fault_in_course", problem=problem))
        finally:
            self._button.disabled = False

    def _make(self) -> str:
        sources: dict[str, Any] = {what: chooser.source() for what, chooser in self._files.items()}
        for what in ("births", "women"):
            if sources[what] is None:
                raise Refusal("give_a_file", what=what)
        sources = {what: source for what, source in sources.items() if source is not None}
        options = self._typed() | self._columns.chosen()
        for asked in self._asked.children:
            options = asked.added_to(options)
        out = self._folder / "report"
        self.report = make_report(**sources, out=out, **options)
        call = {what: near(self._files[what].kept()) for what in sources} | {"out": near(out)} | options
        lines = "".join(f"    {name}={value!r},\n" for name, value in call.items())
        receipts = [
            f"<p><b>{say('how_read', what=what)}</b></p>{receipt._repr_html_()}"
            for what, receipt in self.report.receipts.items()
        ]
        return (
            f"{self.report._repr_html_()}<div style='line-height:1.45'>{''.join(receipts)}</div>"
            f"{further_measures(self.report)._repr_html_()}"
            f"<p><b>{say('to_repeat')}</b></p>"
            f"<pre {AS_TYPED} style='line-height:1.4'>import fertility_course as fc\n\n"
            f"fc.make_report(\n{escape(lines)})</pre>"
        )

    def _typed(self) -> dict[str, Any]:
        typed = {name: str(widget.value).strip() for name, widget in self._fields.items()}
        options: dict[str, Any] = {name: value for name, value in typed.items() if value}
        for name in options.keys() & {"year", "small_count", "population", "completeness"}:
            if typed[name].isdecimal():
                options[name] = int(typed[name])
            elif re.fullmatch(r"0[.,]\d+", typed[name]):
                options[name] = read_decimal(typed[name])
            elif (self._folder / typed[name]).is_file():
                options[name] = near(self._folder / typed[name])
        if "sex_codes" in options:
            options["sex_codes"] = re.split(r"[,; ]+", typed["sex_codes"])
        if "compare" in options:
            options["compare"] = [_estimate(line) for line in typed["compare"].splitlines() if line.strip()]
        return options


def _estimate(line: str) -> tuple[str, int, float | None]:
    found = re.fullmatch(r"(.+?)[,;\t ]+(\d{4})[,;\t ]+(\d+(?:[.,]\d+)?)", line.strip())
    if not found:
        raise Refusal("bad_comparison_line", line=line)
    return found[1], given_year(found[2]), read_decimal(found[3])


def _problem(message: str) -> str:
    style = "white-space:pre-wrap;line-height:1.45;border-left:4px solid #D55E00;padding-left:0.7em"
    return f'<div role="alert" {AS_TYPED} style="{style}">{escape(message)}</div>'
