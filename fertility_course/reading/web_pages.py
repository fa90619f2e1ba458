"""A web page, which many databases export under the name of an Excel file."""

import io
from collections import defaultdict
from typing import Any

import pandas as pd
from lxml import etree, html

from fertility_course.model import Refusal
from fertility_course.reading.files import File, refusing_damage
from fertility_course.reading.text import opened_text

PLACE = "\ue000"  # Stands in the page's text where a table was.


def page_rows(file: File, encoding: str, most_cells: int) -> list[list[str]]:
    """The rows of its tables, and the lines of text between them, which may give the year or the unit."""
    with opened_text(file, encoding, "strict") as stream:
        text = stream.read()
    with refusing_damage(file.name):
        page = html.fromstring(text.replace(PLACE, "").encode(), parser=html.HTMLParser(encoding="utf-8"))
        etree.strip_elements(page, "head", "script", "style", etree.Comment, with_tail=False)
        for mark in page.xpath("//sup[translate(., '0123456789', '') = '']"):
            mark.text = f" ({mark.text or 0})"  # A footnote's number must not become a digit of the figure.
        tables = []
        for table in page.xpath("//table[not(.//table)][.//td[normalize-space()]]"):
            caption = " ".join(table.xpath("caption//text()"))
            tables.append(_cells(table, file.name, most_cells))
            most_cells -= sum(map(len, tables[-1]))
            table.clear(keep_tail=True)
            table.text = caption + PLACE
        between = "\n".join(page.itertext()).split(PLACE)
    if not tables:
        raise Refusal("page_without_table", file=file.name)
    lines = [[[line] for line in part.splitlines() if line.strip()] for part in between]
    return [row for above, table in zip(lines, [*tables, []], strict=True) for row in above + table]


def _cells(table: Any, name: str, most_cells: int) -> list[list[str]]:
    """With no heading and no conversion, pandas gives each cell as it is written, and repeats one that is merged."""
    plain = html.Element("table")
    plain.extend(table.xpath(".//tr"))
    for cell in plain.xpath("tr/th"):
        cell.tag = "td"
    for title in plain.xpath("tr[count(td) = 1]/td"):
        title.attrib.pop("colspan", None)
    if sum(int(cell.get("colspan") or 1) * int(cell.get("rowspan") or 1) for cell in plain.iter("td")) > most_cells:
        raise Refusal("page_too_large", file=name)
    text = io.StringIO(html.tostring(plain, encoding="unicode"))
    as_written: dict[int, type] = defaultdict(lambda: str)
    found = pd.read_html(text, flavor="lxml", thousands=None, keep_default_na=False, converters=as_written)
    return list(found[0].to_numpy().tolist())
