"""The form, through its widgets and in a browser."""

import html
import re

import nbformat
import pytest
from browser import need_browser, run_all, serve, visit
from playwright.sync_api import expect
from report_tools import FILES, PRACTICE, document_text

import fertility_course as fc
from fertility_course.app.form_parts import NAME, PASTE
from fertility_course.model import say


def give(form, what, *, name=None, pasted=None):
    chooser = form._files[what]
    chooser.selected_index, chooser.path.value, chooser.pasted.value = NAME if name else PASTE, str(name), pasted or ""


def press(form):
    form._button.click()
    return html.unescape(form._result.value)


def test_pasted_cells_and_the_printed_call_give_the_same_chapter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    form = fc.report_form()
    assert say("give_a_file", what="births") in press(form)
    give(form, "births", pasted=(FILES / "plain.csv").read_text(encoding="utf-8"))
    give(form, "women", name=FILES / "plain.csv")
    form._fields["completeness"].value, form._fields["year"].value = "90", "1983"
    assert say("bad_completeness", value=90.0) in press(form) and not list(tmp_path.iterdir())
    form._fields["completeness"].value, form._fields["compare"].value = "90%", "Census 1982, 1982, 2,7"
    call = re.search(r"import fertility_course.*(?=</pre>)", press(form), re.DOTALL)[0]
    assert form.report.tfr == pytest.approx(2.402 / 0.9, abs=1e-3)
    exec(call, {})
    folder = tmp_path / "my-files" / "report"
    again = document_text(folder / "chapter-2.docx")
    assert again == document_text(folder / "chapter.docx") and "Census 1982" in again


def test_a_register_is_asked_about_column_by_column(tmp_path):
    form = fc.report_form(tmp_path)
    give(form, "births", name=PRACTICE[0])
    give(form, "women", name=PRACTICE[1])
    form._fields["year"].value = "2018"
    press(form)
    assert say("choose_an_answer") in press(form)
    form._columns.boxes["sex"].value, form._columns.lists["id"].value = True, "record_id"
    for answer in ("date_of_birth", "mother_age"):
        form._asked.children[-1].choice.value = answer
        shown = press(form)
    assert form.report.table["sex_ratio"].notna().all() and "id='record_id'" in shown
    give(form, "births", name=FILES / "plain.csv")
    assert not form._asked.children and not form._columns.chosen()


def test_an_upload_never_replaces_a_file(tmp_path):
    (tmp_path / "pasted-births.txt").write_text("last year's", encoding="utf-8")
    form = fc.report_form(tmp_path)
    give(form, "births", pasted="new")
    assert [form._files["births"].kept().name for _ in range(2)] == ["pasted-births-2.txt"] * 2
    assert (tmp_path / "pasted-births.txt").read_text(encoding="utf-8") == "last year's"


def test_in_a_browser_two_uploads_and_one_answer_give_the_chapter(tmp_path):
    need_browser()
    folder, typed = tmp_path / "course", "$x$ <b>y</b>"
    (folder / "notebooks").mkdir(parents=True)
    book = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell("import fertility_course as fc\nfc.report_form()")]
    )
    book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(book, folder / "notebooks" / "form.ipynb")
    women = tmp_path / "women.csv"
    women.write_text((FILES / "wpp_women.csv").read_text(encoding="utf-8").replace("Bigland", typed), encoding="utf-8")

    with serve("--folder", folder) as server, visit(server.url("lab/tree/notebooks/form.ipynb"), height=1600) as tab:
        panel = run_all(tab.page)
        for place, path in enumerate((FILES / "ine_births.csv", women)):
            with tab.page.expect_file_chooser() as chooser:
                panel.get_by_role("button", name="Choose a file").nth(place).click()
            chooser.value.set_files(path)
            expect(panel.get_by_text(path.name)).to_be_visible()
        button = panel.get_by_role("button", name="Make the chapter")
        button.click()
        answers = panel.locator(".widget-dropdown select")
        expect(answers.locator("option", has_text=typed)).to_have_count(1)
        answers.select_option(label="Chile")
        button.click()
        expect(panel.get_by_text("was 2.40 children per woman in 1983")).to_be_visible()
        expect(panel.get_by_text("women_where={'Location': 'Chile'}")).to_be_visible()
        expect(panel.get_by_text(say("how_read", what="women"))).to_be_visible()
        assert tab.outside == tab.errors == []
    assert "2.40 children per woman" in document_text(folder / "my-files" / "report" / "chapter.docx")
    assert (folder / "my-files" / "women.csv").read_bytes() == women.read_bytes()
