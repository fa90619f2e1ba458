"""The document, the workbook, the figures and the command."""

import argparse
import inspect
import os
import re
import subprocess
import sys
from html import escape
from pathlib import Path
from xml.etree import ElementTree

import docx
import openpyxl
import pytest
from browser import need
from notes import refused
from report_tools import BIRTHS, FILES, PRACTICE, REGISTER, WOMEN, document_text, stacked

import fertility_course as fc
import helpers as h
from fertility_course.cli import main
from fertility_course.cli import report as command
from fertility_course.model.wording import number, say
from fertility_course.report import saving
from helpers.datasets import DATA


@pytest.fixture(scope="module")
def practice(tmp_path_factory):
    out = tmp_path_factory.mktemp("practice")
    return fc.make_report(*PRACTICE, out, independent_births=DATA / "practice_health_births.csv", **REGISTER)


def test_the_adjusted_tfr_recovers_the_truth_of_the_practice_country(practice):
    truth, women = h.load("practice_truth"), h.load("practice_women")["women"]
    births = (truth["rate"] * women / 1000).groupby(["year", "age"]).sum()
    true_tfr = h.tfr(h.asfr(births, women.groupby(["year", "age"]).sum()))
    table = practice.table
    assert true_tfr.between(table["adjusted_tfr_low"], table["adjusted_tfr_high"]).all()
    assert (table["tfr_high"] < true_tfr).all()
    for area, row in practice.areas.iterrows():
        assert (
            row["adjusted_tfr_low"]
            < h.tfr(h.load("practice_truth", year=2023, area=area)["rate"])
            < row["adjusted_tfr_high"]
        )
    assert list(practice.areas.index) == ["Rural", "Urban"]
    people = h.load("practice_population", year=2023)["population"].sum()
    assert table.loc[2023, "cbr"] == pytest.approx(1000 * table.loc[2023, "births"] / people)


def test_the_document_has_real_styles_and_the_summary_s_sentences(practice):
    document = docx.Document(practice.files.document)
    styled = [(paragraph.style.name, paragraph.text) for paragraph in document.paragraphs]
    sections = list(
        map(say, ["key_findings", "data_quality", "registered_births", "fertility_rates", "trend", "methods"])
    )
    assert [text for style, text in styled if style == "Heading 1"] == sections
    cautions = [text for style, text in styled if style == "Caution"]
    prompts = [text for _, text in styled if text.startswith("[Author")]
    assert cautions == practice.warnings[:2]
    assert [say("prompt", text=task) in prompts for task in practice.warnings[2:]] == [True, True]
    assert [text for style, text in styled if style == "List Bullet"] == practice.summary.parts["Key findings"]
    captions = [text.split()[0] for style, text in styled if style == "Caption"]
    assert (captions.count("Table"), captions.count("Figure")) == (len(document.tables), len(document.inline_shapes))
    for kind in ("png", "svg"):
        assert len(list(practice.files.figures.glob(f"*.{kind}"))) == len(document.inline_shapes) > 4
    assert "B000001" not in document_text(practice.files.document)


def test_each_mention_is_a_reference_to_its_caption(practice):
    document = docx.Document(practice.files.document)
    captions, references, mentions = {}, [], []
    for paragraph in document.paragraphs:
        if names := paragraph._p.xpath("w:bookmarkStart/@w:name"):
            captions[names[0]] = paragraph.text.partition(".")[0]
        else:
            references += re.findall(r" REF (\w+) ", paragraph._p.xml)
            mentions += re.findall(r"(?:Table|Figure) \d+", paragraph.text)
    assert [captions[name] for name in references] == mentions and set(mentions) == set(captions.values())
    assert document.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]


def test_each_table_has_a_source_line(practice):
    document = docx.Document(practice.files.document)
    notes = [paragraph.text for paragraph in document.paragraphs if paragraph.style.name == "Table Note"]
    assert len(notes) == len(document.tables) and all(note.splitlines()[-1].startswith("Source") for note in notes)


def recalculated(book, folder):
    """openpyxl saves no stored values, so LibreOffice has to compute every formula."""
    program = need("LibreOffice", "soffice", "libreoffice")
    book.save(folder / "book.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", folder / "new", folder / "book.xlsx"]
    subprocess.run([program, profile, *convert], check=True, capture_output=True, timeout=300)
    return openpyxl.load_workbook(folder / "new" / "book.xlsx", data_only=True)


def test_the_document_the_recalculated_workbook_and_the_notebook_agree(practice, tmp_path):
    stored = openpyxl.load_workbook(practice.files.workbook, data_only=True)
    formulas = openpyxl.load_workbook(practice.files.workbook)
    new = recalculated(formulas, tmp_path)
    live = [(s.title, c.coordinate) for s in formulas for row in s.iter_rows() for c in row if c.data_type == "f"]
    assert len(live) > 500
    assert [new[s][at].value for s, at in live] == pytest.approx([stored[s][at].value for s, at in live], rel=1e-9)

    for place, table in enumerate(docx.Document(practice.files.document).tables, 1):
        rows = [row for row in table.rows if not row._tr.xpath("./w:trPr/w:tblHeader")]
        for row, cells in zip(rows, new[f"Table {place}"].iter_rows(min_row=4), strict=False):
            for printed, cell in zip((one.text.rstrip("*†") for one in row.cells), cells, strict=True):
                digits = len(printed.partition(".")[2])
                assert printed == (
                    number(cell.value, digits) if isinstance(cell.value, int | float) else cell.value or ""
                )

    totals = [row for row in new["Workings"].values if row[0] == "Whole population" and row[2] == "TFR"]
    assert [row[7] for row in totals] == pytest.approx(practice.table["tfr"].tolist())
    assert [row[10] for row in totals] == pytest.approx(practice.table["adjusted_tfr"].tolist())


def test_a_changed_count_flows_to_the_tfr(tmp_path):
    book = openpyxl.load_workbook(fc.make_report(BIRTHS, WOMEN, tmp_path / "out").files.workbook)
    next(cell for row in book["Workings"].iter_rows() for cell in row if cell.value == 81213).value = 0
    tfrs = [row[3] for sheet in recalculated(book, tmp_path) for row in sheet.values if row[0] == "TFR"]
    assert tfrs == pytest.approx([h.tfr(h.asfr(BIRTHS.replace(81213, 0), WOMEN))])


def test_names_stay_as_typed_and_small_counts_are_marked(tmp_path):
    names = ["=1+1", "<b>x</b>", "$x$", "Île 東京", "{=A1}", "http://x.invalid"]
    births = stacked("area", dict.fromkeys([*names, "bell\x07"], BIRTHS // 200))
    women = stacked("area", dict.fromkeys([*names, "bell\x07"], WOMEN // 200))
    report = fc.make_report(births, women, tmp_path, year=2020, country="<i>$y$</i>")
    cells = [
        cell for sheet in openpyxl.load_workbook(report.files.workbook) for row in sheet.iter_rows() for cell in row
    ]
    drawn = list(ElementTree.parse(next(report.files.figures.glob("*areas.svg"))).getroot().itertext())
    printed = document_text(report.files.document).splitlines()
    for name in names:
        assert {(cell.data_type, cell.hyperlink) for cell in cells if cell.value == name} == {("s", None)}
        assert name in drawn
        assert name in printed
    assert escape("<i>$y$</i>") in report._repr_html_() and "<i>" not in report._repr_html_()
    assert any(cell.value == 2 and "†" in cell.number_format for cell in cells)
    assert say("mark_small", limit=5) in printed


def test_a_letter_that_no_font_has_is_reported(tmp_path):
    report = fc.make_report(BIRTHS, WOMEN, tmp_path, year=2020, compare=[("\U000f1234", 2020, 2.5)])
    assert report.left_out[say("some_letters")] == say("use_svg")


def test_an_earlier_chapter_is_kept_and_the_summary_repeats(tmp_path):
    first = fc.make_report(BIRTHS, WOMEN, tmp_path)
    first.files.document.write_bytes(b"my edits")
    second = fc.make_report(BIRTHS, WOMEN, tmp_path)
    assert first.files.document.read_bytes() == b"my edits"
    assert [path.name for path in second.files] == ["chapter-2.docx", "tables-2.xlsx", "figures-2"]
    assert [say("earlier_chapter_kept") in repr(report) for report in (first, second)] == [False, True]
    assert repr(first.summary) == repr(second.summary) and tmp_path.name not in repr(second.summary)
    assert len(list(tmp_path.iterdir())) == 8


def test_a_failed_run_leaves_nothing(tmp_path, monkeypatch):
    def full_disk(chapter, blocks, path, pictures):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(saving, "write_document", full_disk)
    with refused("cannot_write", reason="No space left on device"):
        fc.make_report(BIRTHS, WOMEN, tmp_path / "new" / "out")
    assert not list(tmp_path.iterdir())


def test_a_brief_lock_on_the_new_files_does_not_lose_the_chapter(tmp_path, monkeypatch):
    rename, locks = Path.rename, [True] * 3

    def locked(source, target):
        if locks and locks.pop():
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    report = fc.make_report(BIRTHS, WOMEN, tmp_path)
    assert not locks and set(tmp_path.iterdir()) == {*report.files, report.files.brief}


def test_what_a_killed_run_left_is_cleared_but_a_running_one_keeps_its_own(tmp_path):
    with subprocess.Popen([sys.executable, "-c", ""]) as ended:
        killed, running = (tmp_path / f"{saving.DRAFT}{pid}-0" for pid in (ended.pid, os.getpid()))
    for draft in (killed, running):
        (draft / "figures").mkdir(parents=True)
    fc.make_report(BIRTHS, WOMEN, tmp_path)
    assert (killed.exists(), running.exists()) == (False, True)


def test_the_command_on_chile(tmp_path, capsys):
    files = ["--births", str(FILES / "ine_births.csv"), "--women", str(FILES / "undata_women.csv")]
    assert main(["report", *files, "--out", str(tmp_path), "--completeness", "0,9"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert all(figure in printed for figure in ("Chile, 1983", " 2.67 ", " 2.40."))
    assert "2.40" in document_text(tmp_path / "chapter.docx")


def test_the_command_s_question_shows_a_flag_that_answers_it(tmp_path, capsys):
    files = ["--births", str(FILES / "plain.csv"), "--women", str(FILES / "wpp_women.csv")]
    arguments = ["report", *files, "--year", "1983", "--out", str(tmp_path / "out")]
    assert main(arguments) == 2
    assert "--women-where Location=Chile" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
    assert main([*arguments, "--women-where", "Location=Chile"]) == 0
    assert " 2.40 " in capsys.readouterr().out


def test_every_argument_has_a_flag():
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    assert set(inspect.signature(fc.make_report).parameters) - {action.dest for action in parser._actions} == {
        "progress"
    }
