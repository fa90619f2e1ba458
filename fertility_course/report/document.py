"""The chapter as a Word document. Its look is in named styles, so that an office can apply its own."""

from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor

from fertility_course.model.wording import printable, say
from fertility_course.report.content import Cell, Chapter, Figure, Table

WIDTH = 16.6  # Of the text, in centimetres.
LETTERS_ACROSS = 96
INK = "17365D"
ROWS_KEPT_TOGETHER = 25
TEXT_STYLES = {
    "section": "Heading 1",
    "subsection": "Heading 2",
    "paragraph": "Normal",
    "point": "List Bullet",
    "warning": "Caution",
    "prompt": "Author Prompt",
}
# Name: size, space before, space after (all in points), and the style that it is based on.
LOOKS = {
    "Normal": (10.5, 0, 7, None),
    "Title": (22, 0, 12, None),
    "Heading 1": (15, 18, 6, None),
    "Heading 2": (12, 12, 4, None),
    "Caption": (10, 8, 4, None),
    "List Bullet": (10.5, 0, 4, None),
    "Caution": (10.5, 0, 4, "List Bullet"),
    "Author Prompt": (10, 6, 8, "Normal"),
    "Table Text": (9, 1.5, 1.5, "Normal"),
    "Table Number": (9, 1.5, 1.5, "Table Text"),
    "Table Note": (8.5, 3, 10, "Normal"),
}
TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ChapterTable">
  <w:name w:val="Chapter Table"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr><w:tblBorders>
    <w:top w:val="single" w:sz="8" w:color="{INK}"/><w:bottom w:val="single" w:sz="8" w:color="{INK}"/>
    <w:insideH w:val="single" w:sz="2" w:color="C8C8C8"/>
  </w:tblBorders></w:tblPr>
</w:style>"""


def write_document(chapter: Chapter, path: Path, pictures: dict[str, Path]) -> None:
    """`pictures` gives the PNG file of each figure, by the figure's name."""
    document = _blank(printable(chapter.title))
    for block in chapter.blocks:
        if isinstance(block, Table):
            _table(document, block, chapter.notes(block))
        elif isinstance(block, Figure):
            _caption(document, block)
            picture = document.add_picture(str(pictures[block.name]), width=Cm(WIDTH - 1.6))
            picture._inline.docPr.set("descr", printable(repr(block.chart)))
        else:
            text = say("prompt", text=block.text) if block.kind == "prompt" else block.text
            document.add_paragraph(printable(text), TEXT_STYLES[block.kind])
    document.save(str(path))


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _shading(colour: str) -> Any:
    return _element("shd", val="clear", color="auto", fill=colour)


def _blank(title: str) -> Any:
    document: Any = docx.Document()
    about = document.core_properties
    about.title, about.author, about.comments, about.language = title[:255], "", "", "en-GB"
    about.created = about.modified = datetime.now(UTC)
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm((21 - WIDTH) / 2)
    _styles(document.styles)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _field(footer, "PAGE", "1")
    document.add_paragraph(title, "Title")
    return document


def _styles(styles: Any) -> None:
    for name, (size, before, after, base) in LOOKS.items():
        if base:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles[base]
        style = styles[name]
        if name == "Author Prompt":
            style.element.get_or_add_pPr().append(_shading("FFF2B3"))
            style.font.italic = True
        for tag in ("rFonts", "contextualSpacing"):
            for default in style.element.xpath(f".//w:{tag}"):
                default.getparent().remove(default)
        style.font.name, style.font.size = "Arial", Pt(size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        style.paragraph_format.line_spacing = 1.0 if name.startswith("Table") else 1.1
    for name in ("Title", "Heading 1", "Heading 2", "Caption"):
        styles[name].font.color.rgb = RGBColor.from_string(INK)
    styles["Caption"].paragraph_format.keep_with_next = True
    styles["Table Number"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Normal"].element.get_or_add_rPr().append(_element("lang", val="en-GB"))
    styles.element.append(parse_xml(TABLE_STYLE))


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    """A value that Word keeps up to date, such as a table's number."""
    code = _element("instrText")
    code.text = instruction
    for part in (_element("fldChar", fldCharType="begin"), code, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)
    paragraph.add_run(shown)
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))


def _caption(document: Any, block: Table | Figure) -> None:
    kind = "Table" if isinstance(block, Table) else "Figure"
    paragraph = document.add_paragraph(f"{say(f'term_{kind.lower()}')} ", "Caption")
    _field(paragraph, rf"SEQ {kind} \* ARABIC", str(block.number))
    paragraph.add_run(f". {printable(block.caption)}")


def _table(document: Any, table: Table, notes: list[str]) -> None:
    _caption(document, table)
    groups, names = zip(*table.columns, strict=True)
    headings = [list(groups), list(names)] if any(groups) else [list(names)]
    grid = document.add_table(0, len(names), "Chapter Table")
    grid.autofit = False
    for column, width in zip(grid.columns, _widths(table), strict=True):
        column.width = Cm(width)
    numeric = [any(isinstance(row[column], Cell) for row in table.rows) for column in range(len(names))]
    # Looking a style up by its name is slow, and a table of districts has thousands of cells.
    text_style, number_style = (document.styles[name].style_id for name in ("Table Text", "Table Number"))
    lines: list[Any] = [*headings, *table.rows]
    for place, values in enumerate(lines):
        row, is_heading = grid.add_row(), place < len(headings)
        row._tr.get_or_add_trPr().extend(map(_element, ["cantSplit", "tblHeader"] if is_heading else ["cantSplit"]))
        for cell, value, is_number in zip(row.cells, values, numeric, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = number_style if is_number else text_style
            if len(lines) <= ROWS_KEPT_TOGETHER or is_heading:
                paragraph.paragraph_format.keep_with_next = True
            paragraph.add_run(printable(str(value))).bold = is_heading or place >= len(lines) - table.totals or None
            if is_heading:
                cell._tc.get_or_add_tcPr().extend([_shading("E8EDF4"), _element("vAlign", val="bottom")])
    if any(groups):
        _merge_groups(grid.rows[0].cells, groups)
    document.add_paragraph("\n".join(map(printable, notes)), "Table Note")


def _merge_groups(cells: Any, groups: tuple[str, ...]) -> None:
    for _, run in groupby(range(len(groups)), groups.__getitem__):
        first, *others = (cells[column] for column in run)
        for cell in others:
            cell.text = ""
            cell.paragraphs[0].clear()
        merged = first.merge(others[-1]) if others else first
        merged.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER


def _widths(table: Table) -> list[float]:
    """Each column gets room in proportion to its longest entry. A heading may break between its words."""
    needs = []
    for column, (_, name) in enumerate(table.columns):
        entries = [*name.split(), *(str(row[column]) for row in table.rows)]
        needs.append(min(max(map(len, entries)), 45) + 3)
    needs[0] = min(needs[0], max(LETTERS_ACROSS - sum(needs[1:]), 14))  # Names may wrap, and numbers may not.
    return [WIDTH * need / sum(needs) for need in needs]
