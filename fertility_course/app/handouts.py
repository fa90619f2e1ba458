"""Pages for an instructor to print: the two tests, a set of problems with fresh numbers, and the answers to both."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fertility_course.model import BadInput
from helpers.checks import fresh, functions, lesson_name
from helpers.checks.quiz import FORMS, paper, questions

STYLE = """
body { max-width: 46em; margin: 1em auto; font: 11pt/1.3 system-ui, sans-serif; }
h1 { font-size: 1.4em; }
li, section { margin-bottom: 0.9em; break-inside: avoid; }
li p { margin: 0 0 0.2em; font-weight: bold; }
table { border-collapse: collapse; }
th, td { padding: 0.15em 0.6em; border-bottom: 1px solid #ccc; text-align: left; }
section :is(th, td) { text-align: right; }
"""
NAME = "<p>Name: ______________________________</p>"


def write_handouts(out: Path, seed: int, lessons: Sequence[str] = ()) -> list[Path]:
    """Write the pages into `out`. The problems are those of `h.fresh(exercise, seed)`, for these lessons or for all."""
    pages = {out / name: _page(*parts) for name, parts in (_tests() | _problems(seed, lessons)).items()}
    for path, page in pages.items():
        if path.exists() and path.read_bytes() != page:
            raise BadInput(f"There is already another file called {path}. Choose a new folder with --out.")
    out.mkdir(parents=True, exist_ok=True)
    for path, page in pages.items():
        path.write_bytes(page)
    return list(pages)


def _tests() -> dict[str, tuple[str, str]]:
    advice = "<p>Mark one answer to each question. If you do not know, say so: do not guess.</p>"
    pages = {f"test-{form}.html": (f"The test {form} the workshop", NAME + advice + paper(form)) for form in FORMS}
    rows = [
        (number, before.right, after.right, before.place)
        for number, (before, after) in enumerate(zip(*map(questions, FORMS), strict=True), 1)
    ]
    answers = _table(("Question", "Before", "After", "After a wrong answer, read"), rows)
    return pages | {"test-answers.html": ("Answers to the two tests", answers)}


def _problems(seed: int, lessons: Sequence[str]) -> dict[str, tuple[str, str]]:
    possible = {name: name.partition(".")[0] for name in functions("fresh")}
    wanted = [lesson_name(lesson) for lesson in lessons]
    if unknown := [lesson for lesson in wanted if lesson not in possible.values()]:
        known = ", ".join(dict.fromkeys(possible.values()))
        raise BadInput(
            f"There are no problems for lesson '{unknown[0]}'. Choose from {known}, where C is the capstone."
        )
    problems = [fresh(name, seed) for name, lesson in possible.items() if lesson in wanted or not wanted]
    on_screen = (
        f'<p>To check an answer in a notebook, run <code>problem = h.fresh("{problems[0].exercise}", {seed})</code> '
        "with the problem's own number, and then <code>h.check(problem, your_answer)</code>.</p>"
    )
    sections = "".join(f"<section>{one._repr_html_()}<p>Answer: ______________</p></section>" for one in problems)
    rows = [(one.exercise, f"{one.key.answer:,.{one.key.decimals}f}") for one in problems]
    name = "-".join(["problems", str(seed), *(["lessons", *sorted(set(wanted))] if wanted else [])])
    return {
        f"{name}.html": (f"Problems, set {seed}", NAME + on_screen + sections),
        f"{name}-answers.html": (f"Answers to set {seed}", _table(("Problem", "Answer"), rows)),
    }


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return pd.DataFrame(rows, columns=headings).to_html(index=False, border=0)


def _page(title: str, body: str) -> bytes:
    head = (
        f'<!doctype html>\n<html lang="en-GB">\n<meta charset="utf-8">\n<title>{title}</title>\n<style>{STYLE}</style>'
    )
    return f"{head}\n<h1>Measuring Fertility. {title}</h1>\n{body}\n</html>\n".encode()
