"""Workbooks of each format, for both readers, and their limits of size."""

import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from notes import has, refused

import fertility_course as fc
from fertility_course.reading import workbooks
from fertility_course.reading.tables import grid

FILES = Path(__file__).parent / "workbooks"
COLUMNS = {"birth_date": "born", "mother_age": "age"}
READERS = [lambda file: fc.read_table(file, "births"), lambda file: fc.tabulate(file, **COLUMNS)]


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_a_register_saved_by_libreoffice(suffix):
    """Made-up rows under a title, from cell B3, after a sheet of notes. The dates are stored as dates."""
    result = fc.tabulate(FILES / f"register.{suffix}", **COLUMNS, id="number")
    assert result.counts.to_numpy().tolist() == [[2021, 24, 2], [2022, 31, 1], [2022, "unknown", 1]]
    assert has(result.receipt, "rows_left_out", reason="duplicate", rows=(8,))


def far_xlsx():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.add_worksheet().write("XFD1048576", "x")
    return content.getvalue()


def crowded_xlsx():
    """Its cells have no addresses."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "")
        archive.writestr("xl/worksheets/sheet1.xml", "<row><c><v>1</v></c><c><v>2</v></c></row>" * 600)
    return content.getvalue()


def far_ods():
    far = (
        b'<table:table-row table:number-rows-repeated="1048574"/><table:table-row>'
        b'<table:table-cell table:number-columns-repeated="16383"/>'
        b'<table:table-cell office:value-type="float" office:value="1"/></table:table-row></table:table>'
    )
    content = io.BytesIO()
    with zipfile.ZipFile(FILES / "register.ods") as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</table:table>", far, 1))
    return content.getvalue()


@pytest.mark.parametrize("read", READERS, ids=["table", "register"])
@pytest.mark.parametrize("far", [far_xlsx, far_ods])
def test_a_stray_far_cell_is_refused_before_the_sheet_is_loaded(far, read, monkeypatch):
    monkeypatch.setattr(workbooks, "CalamineWorkbook", None)
    with refused("sheet_too_large") as stopped:
        read(far())
    assert stopped.value.note.values["cell"].startswith("XFD")


def test_cells_without_addresses_are_counted_before_the_sheet_is_loaded(monkeypatch):
    monkeypatch.setattr(grid, "MOST_CELLS", 1000)
    with refused("sheet_too_large", cell="B600"):
        fc.read_table(crowded_xlsx(), "births")
