"""A learner's first day, in real JupyterLab and Chromium, with the internet cut off."""

import re
import string

import nbformat
import pytest
from browser import changing, menu, need_browser, notebook, run_all, serve, visit, wait_until
from habits import SCREENS, Hands
from playwright.sync_api import expect
from test_folder import cells, first_release

import helpers as h
from fertility_course.app.lab import WIDGET
from helpers.checks.quiz import Sheet, questions
from helpers.explorers import EXPLORERS

LESSON = "02_asfr_and_tfr.ipynb"
PARAGRAPH = "Maybe add: Korea's TFR was 1.23 in 2015, about half of the world's. Mexico's was higher."
PASTED = "\r\n".join(["38,050\t761,000"] * 7)
POP_UPS = ".jp-Dialog, .Toastify__toast"
# Parts of an explorer that stick out of it, or that are cut short or have a scroll bar.
MISFITS = """box => [box, ...box.querySelectorAll(".jupyter-widgets:not(.widget-play), .widget-label")]
    .filter(part => part.scrollWidth > part.clientWidth + 1
        || part.getBoundingClientRect().right > box.closest(".jp-Cell").getBoundingClientRect().right)
    .map(part => part.className)"""


def in_front(page, name):
    expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_have_text(name)
    return notebook(page)


def use_the_explorers(page):
    lesson = run_all(page)
    expect(lesson.locator("[data-mime-type='application/vnd.jupyter.error']")).to_have_count(0)
    expect(lesson.locator("mjx-container").first).to_be_attached()
    curve = lesson.locator(".explorer", has_text="Age at the peak")
    expect(curve).to_contain_text("a TFR of")
    before = curve.locator(".explorer-sentence").inner_text()
    with changing(curve.locator("img")):
        curve.locator(".noUi-handle").first.press("ArrowRight")
    expect(curve.locator(".explorer-sentence")).not_to_have_text(before)
    with changing(curve.locator("img")):
        curve.get_by_role("button", name="Reset").click()
    expect(curve.locator(".explorer-sentence")).to_have_text(before)

    countries = lesson.locator(".explorer", has_text="Compare with")
    countries.locator(".widget-play .fa-play").click()
    expect(countries.locator(".explorer-sentence")).to_contain_text(re.compile(r"In (196[3-9]|19[7-9]\d|20\d\d) "))
    countries.get_by_role("button", name="Reset").click()
    expect(countries.locator(".widget-play .fa-play")).to_be_visible()
    assert page.evaluate("[...document.fonts].some(font => /Awesome/.test(font.family) && font.status == 'loaded')")
    for width in (1366, 1280):
        page.set_viewport_size({"width": width, "height": 720})
        page.wait_for_function(f"document.querySelector('#main').offsetWidth == {width}")
        assert curve.evaluate(MISFITS) == countries.evaluate(MISFITS) == []
    return lesson


def answer_wrongly(page):
    exercises = in_front(page, LESSON)
    expect(exercises.locator("h1")).to_contain_text("Exercises 02")
    editor = exercises.locator(".jp-CodeCell .cm-content", has_text="tfr = ...").first
    editor.click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text('tfr = (korea["births"] / korea["women"]).sum()  # without the five years')
    run_all(page)
    feedback = exercises.locator(".jp-CodeCell", has_text='h.check("02.1"').locator(".jp-OutputArea-output")
    expect(feedback).to_contain_text(re.compile("Not yet.*five years"))


def kinds_of_tabs(page):
    labels = page.locator(".lm-TabBar-tab", has_text=LESSON).locator(".lm-TabBar-tabLabel")
    return labels.evaluate_all("labels => labels.map(label => getComputedStyle(label, '::before').content)")


def paste_own_figures(page):
    """Before any other cell has been run."""
    cell = notebook(page).locator(".jp-CodeCell", has_text="my_counts")
    cell.locator(".cm-line", has_text="36784").click()
    for key in ("Home", *["Shift+ArrowDown"] * 6, "Shift+End"):
        page.keyboard.press(key)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", PASTED)
    page.keyboard.press("ControlOrMeta+v")
    page.keyboard.press("Shift+Enter")
    expect(cell.locator("img")).to_have_attribute("alt", re.compile("the TFR is 1.75 "))


def test_a_learner_works_through_a_lesson_stops_and_goes_on_the_next_day(tmp_path):
    need_browser()
    folder = tmp_path / "mon cours de fécondité"
    lesson_file, exercise_file = (folder / part / LESSON for part in ("notebooks", "exercises"))
    with serve("--folder", folder) as server, visit(server.address) as tab:
        page = tab.page
        first = in_front(page, "00_start_here.ipynb")
        expect(first.locator("h1")).to_contain_text("Start here")
        expect(first.locator(".jp-InputPrompt", has_text=re.compile(r"\d"))).to_have_count(0)
        page.locator(".jp-DirListing-item", has_text=LESSON).dblclick()
        in_front(page, LESSON)
        paste_own_figures(page)
        lesson = use_the_explorers(page)

        lesson.locator(f"a[href*='exercises/{LESSON}']").first.click()
        expect(page.locator(".lm-TabBar-tab", has_text=LESSON)).to_have_count(2)
        assert kinds_of_tabs(page) == ['"Lesson"', '"Exercises"']
        answer_wrongly(page)
        notebook(page).locator(".cm-content", has_text="corrected = ...").click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text("corrected = SUM(rates)")
        notebook(page).locator("em", has_text="Click in the box below").click()
        page.keyboard.press("Shift+Enter")  # The box is now chosen, but not open.
        expect(notebook(page).locator(".jp-RawCell")).to_be_focused()
        page.keyboard.type(PARAGRAPH)
        # Nobody presses Save.
        wait_until(lambda: PARAGRAPH.encode() in exercise_file.read_bytes(), "the paragraph to be saved")
        wait_until(lambda: b"38,050\\t761,000" in lesson_file.read_bytes(), "the pasted figures to be saved")
        expect(page.locator(f"{POP_UPS}, .course-notice")).to_have_count(0)
        assert tab.outside == tab.errors == []
        expect(page.locator(".course-stopped")).to_be_hidden()
        assert server.stop() == []
        expect(page.locator(".course-stopped:modal")).to_contain_text("Close this browser tab")
    assert "Warning" not in server.output and "ServerApp" not in server.output
    assert WIDGET not in lesson_file.read_text(encoding="utf-8")

    with serve("--folder", folder) as server, visit(server.address) as tab:
        page = tab.page
        expect(page.locator(".jp-mod-current")).to_have_attribute("title", re.compile(f"exercises/{LESSON}"))
        exercises = notebook(page)
        expect(exercises.locator(".course-notice")).to_contain_text("Python has started again")
        expect(exercises.locator(".jp-InputPrompt", has_text=re.compile(r"\d"))).to_have_count(0)
        expect(exercises.locator(".jp-RawCell.jp-mod-active")).to_contain_text(PARAGRAPH)
        expect(exercises.locator(".jp-RawCell")).to_be_in_viewport()
        exercises.get_by_role("button", name="Run the cells above").click()
        check = exercises.locator(".jp-CodeCell", has_text='h.check("02.1"')
        expect(check.locator(".jp-InputPrompt")).to_contain_text(re.compile(r"\d"))
        expect(check).to_contain_text(re.compile("Not yet.*five years"))
        last = exercises.locator(".jp-CodeCell", has_text='h.check("02.3"')
        expect(last.locator(".jp-InputPrompt")).to_contain_text(re.compile(r"\d"))  # It went on past the error.

        page.locator(".lm-TabBar-tab[data-kind=notebooks]", has_text=LESSON).click()
        cell = notebook(page).locator(".jp-CodeCell", has_text="h.explorers.fertility_curve()")
        expect(cell.locator(".jp-OutputArea img")).to_have_js_property("naturalWidth", 960)
        expect(page.get_by_text("model not found")).to_have_count(0)
        expect(page.locator(POP_UPS)).to_have_count(0)
        assert tab.outside == tab.errors == []


def test_a_test_survives_a_restart_and_leads_to_its_section_and_progress_follows_the_exercises(tmp_path):
    need_browser()
    with serve("--folder", tmp_path) as server, visit(server.url("lab/tree/notebooks/test_before.ipynb")) as tab:
        choices = run_all(tab.page).locator(".widget-radio-box")
        for place, question in enumerate(questions("before")[:-1]):
            choices.nth(place).get_by_label(question.options[question.right]).check()
        wait_until(lambda: Sheet("before", tmp_path).letters.count(None) == 1, "the answers to be saved")

        tab.page.goto(server.url("lab/tree/notebooks/10_data_quality.ipynb"))
        folded = in_front(tab.page, "10_data_quality.ipynb").locator("details").first
        expect(folded.locator("p")).to_be_hidden()
        folded.locator("summary").dblclick()
        expect(folded.locator("p")).to_be_visible()
        tab.page.goto(server.url(f"lab/tree/exercises/{LESSON}"))
        answer_wrongly(tab.page)
        wait_until(lambda: h.progress(tmp_path).states["02.1"] == "tried", "the exercise to be saved")

    with serve("--folder", tmp_path) as server, visit(server.url("lab/tree/notebooks/test_before.ipynb")) as tab:
        page = tab.page
        in_front(page, "test_before.ipynb")
        test = run_all(page)
        expect(test.locator(".quiz input:checked")).to_have_count(9)
        test.get_by_label("I do not know").last.check()
        test.get_by_role("button", name="Show my result").click()
        expect(test).to_contain_text("You have 9 of 10 right")
        test.locator(".quiz a").click()
        lesson = in_front(page, "11_your_country.ipynb")
        expect(lesson.locator("h2", has_text="What may you say about a trend?")).to_be_in_viewport()

        page.locator(".lm-TabBar-tab", has_text="test_before").click()
        editor = in_front(page, "test_before.ipynb").locator(".jp-CodeCell .cm-content").first
        editor.fill("h.progress()")
        editor.press("Control+Enter")
        expect(test).to_contain_text(re.compile("1 tried.*9 of 10 right.*02.1 tried", re.DOTALL))
        test.get_by_role("link", name="02.1 A TFR").click()
        expect(in_front(page, LESSON).locator("h1")).to_contain_text("Exercises 02")
        assert tab.outside == tab.errors == []


def test_a_folder_of_the_first_release_opens_where_it_was_left_and_takes_typing_safely(tmp_path):
    need_browser()
    file = first_release(tmp_path) / "exercises" / LESSON
    mine, sources = file.read_bytes(), [(cell.cell_type, cell.source) for cell in cells(file)]
    with serve("--folder", tmp_path) as server, visit(server.address) as tab:
        page, exercises = tab.page, in_front(tab.page, LESSON)
        assert re.search(f"(?s)were kept:.*exercises/{LESSON}.*choose Rename", server.output)
        expect(exercises.locator(".course-notice", has_text="newer version")).to_be_visible()
        expect(exercises.locator(".course-notice", has_text="started again")).to_be_visible()
        assert file.read_bytes() == mine

        place = exercises.locator(".jp-MarkdownCell", has_text="Double-click here").locator("p")
        place.click()
        page.keyboard.type("".join(key * 2 for key in string.ascii_letters + string.digits))
        for key in string.ascii_uppercase:
            page.keyboard.press(f"Shift+Key{key}")
        expect(page.locator(POP_UPS)).to_have_count(0)
        menu(page, "Edit", "Delete Cell")
        expect(exercises.locator(".jp-Cell")).to_have_count(len(sources) - 1)
        menu(page, "Edit", "Undo Cell Operation")
        place.dblclick()
        expect(exercises.locator(".jp-MarkdownCell .cm-content:focus")).to_be_visible()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.type(PARAGRAPH)
        wait_until(lambda: PARAGRAPH.encode() in file.read_bytes(), "the paragraph to be saved")
    written = [(kind, PARAGRAPH if "Double-click here" in source else source) for kind, source in sources]
    assert [(cell.cell_type, cell.source) for cell in cells(file)] == written


@pytest.mark.parametrize(("width", "height"), SCREENS)
def test_every_explorer_in_a_notebook(tmp_path, width, height):
    need_browser()
    sources = ["import helpers as h", *(f"h.explorers.{name}()" for name in EXPLORERS)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    file = tmp_path / "all.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)), metadata=kernel), file)
    with serve("--folder", tmp_path) as server, visit(server.url("lab/tree/all.ipynb"), width, height) as tab:
        page, panel = tab.page, run_all(tab.page)
        for box, name in zip(panel.locator(".explorer").all(), EXPLORERS, strict=True):
            hands = Hands(box, name)
            for _ in hands.try_everything():
                assert box.evaluate(MISFITS) == []
            box.screenshot(path=tmp_path / f"{name}.png")
            for control in (box.locator(".noUi-handle").first, box.locator("button").last):
                control.focus()
                page.keyboard.type("Mexicoddz")
                for key in ("Shift+ArrowDown", "Shift+ArrowUp", "ControlOrMeta+Shift+ArrowUp", "ControlOrMeta+x"):
                    page.keyboard.press(key)
                expect(control).to_be_focused()

        countries = Hands(panel.locator(".explorer", has_text="Compare with"), "countries")
        countries.reset()
        countries.type("first", "kenia", "Enter")
        countries.agree(first="Kenya")
        page.keyboard.type("Mexico\n")
        countries.agree(first="Mexico")
        countries.type("first", "Peru", "Enter")
        countries.agree(first="Peru")
        countries.type("third", "Tanzania")
        page.keyboard.type("Ivory Coast\t")
        countries.press("2021")
        countries.agree(third="Tanzania", fourth="Côte d'Ivoire", year=2021)
        ages = panel.locator(".explorer select").first
        ages.focus()
        page.keyboard.type("Mexico")
        page.keyboard.press("ControlOrMeta+s")
        expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
        assert [cell.source for cell in cells(file)] == sources

        # Controls that could no longer change the picture must go.
        menu(page, "Kernel", "Restart Kernel…")
        page.get_by_role("button", name="Confirm Kernel Restart").click()
        expect(panel.locator(".course-notice")).to_contain_text("Python has started again")
        expect(panel.locator(".noUi-handle:visible")).to_have_count(0)
        page.keyboard.press("ControlOrMeta+s")
        expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
        page.reload()
        expect(notebook(page).locator(".jp-OutputArea img")).to_have_count(len(EXPLORERS))
        for box, name in zip(run_all(page).locator(".explorer").all(), EXPLORERS, strict=True):
            Hands(box, name).agree()
        assert tab.outside == tab.errors == []
