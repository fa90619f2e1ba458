"""The stored notebooks as plain web pages: no script, pictures inside the page, and formulas as MathML."""

import re
import shutil
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from latex2mathml.converter import convert
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from notebooks import YOUR_WORDS

PARTS = {"notebooks": "Lesson", "exercises": "Exercises", "solutions": "Solutions"}
STYLE = Path(__file__).with_name("pages.css").read_text(encoding="utf-8") + HtmlFormatter().get_style_defs(".highlight")
READ_ONLY = "This copy is for reading. Its cells do not run, and each explorer is a picture with no sliders."
ON_PAPER = "*Write your answer on paper. Then compare it with the solutions.*"


class Renderer(IPythonRenderer):
    """Jupyter's Markdown, with formulas that the browser draws by itself, and links that lead to pages."""

    def inline_math(self, body: str) -> str:
        return convert(body)

    def block_math(self, body: str) -> str:
        return convert(body, display="block")

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(text, url if "://" in url else re.sub(r"\.ipynb(?=#|$)", ".html", url), title)


def _markdown(text: str) -> str:
    return MarkdownWithMath(renderer=Renderer(escape=False, exclude_anchor_links=True)).render(text)


def _output(output: Any) -> str:
    shown = output.get("data", {})
    if "image/png" in shown:
        alt = output.metadata.get("image/png", {}).get("alt", "")
        return f'<img alt="{escape(alt)}" src="data:image/png;base64,{shown["image/png"].strip()}">'
    if "text/html" in shown:
        return shown["text/html"]
    text = output.get("text") or shown.get("text/plain") or "\n".join(output.get("traceback", []))
    return f"<pre>{escape(strip_ansi(text))}</pre>"


def _cell(cell: Any, part: str) -> str:
    if cell.cell_type != "code":
        return _markdown(cell.source.replace(YOUR_WORDS, ON_PAPER))
    # Nobody can answer on a page, so the checker's "not attempted" would only puzzle.
    outputs = [] if part == "exercises" and "h.check(" in cell.source else cell.outputs
    code = highlight(cell.source, PythonLexer(), HtmlFormatter())
    return code + "".join(f'<div class="output">{_output(output)}</div>\n' for output in outputs)


def _write(path: Path, title: str, body: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(
        '<!doctype html>\n<html lang="en-GB">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>\n{STYLE}\n</style>\n<main>\n{body}\n</main>\n</html>\n",
        encoding="utf-8",
    )


def write_pages(course: Path, out: Path) -> None:
    """Write each notebook of the folder `course` as a page, with an index and the data sets."""
    rows = []
    for name in sorted({path.stem for part in PARTS for path in (course / part).glob("*.ipynb")}):
        parts = {part: label for part, label in PARTS.items() if (course / part / f"{name}.ipynb").exists()}
        links = {part: f'href="../{part}/{name}.html">{label}</a>' for part, label in parts.items()}
        titles = []
        for part in parts:
            cells = nbformat.read(course / part / f"{name}.ipynb", as_version=4).cells
            titles.append(cells[0].source.partition("\n")[0].lstrip("# "))
            tabs = " ".join(f"<a {'aria-current=page ' * (other == part)}{link}" for other, link in links.items())
            menu = f'<nav><a href="../index.html">All lessons</a> {tabs}</nav>'
            body = "\n".join([menu, f'<p class="note">{READ_ONLY}</p>', *(_cell(cell, part) for cell in cells), menu])
            _write(out / part / f"{name}.html", titles[-1], body)
        labels = parts | {next(iter(parts)): escape(titles[0])}
        rows.append("".join(f'<td><a href="{part}/{name}.html">{label}</a></td>' for part, label in labels.items()))
    shutil.copytree(course / "data", out / "data")
    _write(out / "data" / "index.html", "The data", _data_page(out / "data"))
    table = "\n".join(f"<tr>{row}</tr>" for row in rows)
    _write(
        out / "index.html",
        "Measuring Fertility",
        f'<h1>Measuring Fertility</h1>\n<p class="note">{READ_ONLY}</p>\n<table>\n{table}\n</table>\n'
        '<p>To compute a total fertility rate in Excel, open <a href="../chile.xlsx">the Chile workbook</a>.</p>\n'
        '<p>The <a href="data/index.html">data page</a> has each table of the course, and its source.</p>',
    )


def _data_page(data: Path) -> str:
    names = [escape(path.name) for path in sorted(data.iterdir()) if path.suffix != ".md"]
    files = "".join(f'<li><a href="{name}">{name}</a></li>' for name in names)
    sources = _markdown((data / "README.md").read_text(encoding="utf-8"))
    return f'<nav><a href="../index.html">All lessons</a></nav>\n{sources}\n<h2>The files</h2>\n<ul>{files}</ul>'
