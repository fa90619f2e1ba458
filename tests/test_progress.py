"""What a learner has done, as read from the working folder: the exercises, and the two tests."""

import shutil

import nbformat
import pytest
from test_folder import first_release

import helpers as h
from fertility_course.app.folder import prepare_folder
from helpers.checks.quiz import questions

LESSON = "02_asfr_and_tfr.ipynb"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    prepare_folder(tmp_path)
    monkeypatch.chdir(tmp_path / "notebooks")
    return tmp_path


def check(path, number, answer):
    """Store the check's result, as JupyterLab would."""
    notebook = nbformat.read(path, as_version=4)
    cell = next(cell for cell in notebook.cells if cell.source.startswith(f'h.check("{number}"'))
    cell.outputs = [nbformat.v4.new_output("execute_result", {"text/plain": repr(h.check(number, answer))})]
    nbformat.write(notebook, path)


def solve(folder, *lessons):
    for lesson in lessons:
        (source,) = (h.datasets.COURSE / "solutions").glob(f"{lesson}*")
        shutil.copy(source, folder / "exercises")


def ways():
    return [(words, exercise.number) for words, exercise in h.progress().go_on()]


def test_a_new_folder_has_nothing_started_although_it_holds_the_solutions(folder):
    shutil.copy(h.datasets.COURSE / "solutions" / LESSON, folder / "solutions")
    before = sorted(folder.rglob("*"))
    assert set(h.progress().states.values()) == {"not started"}
    assert set(h.checks.functions("exercise")) - set(h.progress().states) == {"04.3", "09.3", "11.5"}
    assert ways() == [("Go on with", "00.1")]
    assert sorted(folder.rglob("*")) == before


def test_done_tried_and_not_started(folder):
    path = folder / "exercises" / LESSON
    for number, answer in (("02.1", 1.23), ("02.2", 9.38), ("02.3", ...)):
        check(path, number, answer)
    path.write_text(path.read_text(encoding="utf-8").replace("wide_tfr = ...", "wide_tfr = 1"), encoding="utf-8")
    states = h.progress().states
    assert [states[f"02.{n}"] for n in (1, 2, 3, 4, 6)] == ["done", "tried", "not started", "not started", "tried"]
    assert ways() == [("Go on with", "02.2")]


def test_where_to_go_on(folder):
    solve(folder, "02")
    assert ways() == [("Go on with", "03.1"), ("On the workshop path, go on with", "09.1")]
    solve(folder, "03")
    assert ways() == [("Go on with", "04.1")]
    solve(folder, "04", "05", "06", "07", "08")
    assert ways() == [("Go on with", "C.1")]
    solve(folder, "capstone")
    assert ways() == [("Go on with", "09.1")]
    solve(folder, "09", "10", "11")
    assert ways() == [("Go on with", "12.1")]
    solve(folder, "12", "13")
    assert ways() == [("Go back to", "00.1")]
    solve(folder, "00", "01")
    assert ways() == [] and "0 tried, 0 not started" in repr(h.progress())


def test_a_renamed_copy_and_an_old_number_count_and_a_damaged_file_is_named(folder):
    old = folder / "exercises" / "my old work.ipynb"
    cells = [nbformat.v4.new_code_cell(f'h.check("{number}", x)') for number in ("09.3", "02.1")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), old)
    check(old, "09.3", "b")
    check(old, "02.1", 1.23)
    check(folder / "exercises" / LESSON, "02.1", 5)
    (folder / "exercises" / "a & b.ipynb").write_text("{", encoding="utf-8")
    progress = h.progress()
    assert progress.states["09.6"] == progress.states["02.1"] == "done"
    assert "a &amp; b.ipynb could not be read" in progress._repr_html_()


def test_a_folder_of_the_first_release(tmp_path):
    check(first_release(tmp_path) / "exercises" / LESSON, "02.3", "b")
    assert h.progress(tmp_path).states["02.3"] == "done"


def test_outside_a_working_folder(tmp_path):
    with pytest.raises(ValueError, match="no folder called exercises"):
        h.progress(tmp_path)


def test_a_test_keeps_each_click_and_its_result_points_to_the_sections(folder):
    form, asked = h.quiz("before"), questions("before")
    form.choices[0].value = "a"
    form.button.click()
    assert "Answer these first: 2, 3" in form.result.outputs[0]["data"]["text/markdown"]
    assert h.progress().remarks == []

    form = h.quiz("before")
    assert [choice.value for choice in form.choices] == ["a", *[None] * 9]
    for choice, letter in zip(form.choices[1:], ["e", *(one.right for one in asked[2:])], strict=True):
        choice.value = letter
    form.button.click()
    for shown in (form, h.quiz("before")):
        (result,) = (output["data"]["text/markdown"] for output in shown.result.outputs)
        assert "8 of 10" in result and result.count("01_crude_measures.ipynb#") == 2
        assert asked[0].why_not["a"] in result and asked[0].options[asked[0].right] not in result
        assert all(choice.disabled for choice in shown.choices)
    assert h.progress().remarks == ["Your test before the workshop path: 8 of 10 right."]
    assert [choice.value for choice in h.quiz("after").choices] == [None] * 10


def test_a_damaged_answer_sheet_is_kept_and_named(folder):
    path = folder / "my-files" / "test-after.json"
    path.write_text('{"letters": ["a"]}', encoding="utf-8")
    with pytest.raises(ValueError, match="test-after.json is damaged"):
        h.quiz("after")
    assert "is damaged" in repr(h.progress()) and path.read_text(encoding="utf-8") == '{"letters": ["a"]}'
