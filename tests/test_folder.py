"""Corrections reach the working folder, and nothing that the learner made is touched."""

import json
import shutil
from pathlib import Path
from zipfile import ZipFile

import nbformat
import pytest

from fertility_course.app import folder as folders
from fertility_course.app.folder import PARTS, RECORD, outdated, prepare_folder
from fertility_course.app.lab import FIRST_LESSON, last_notebook
from helpers.datasets import COURSE

LESSON, EXERCISES = "notebooks/02_asfr_and_tfr.ipynb", "exercises/02_asfr_and_tfr.ipynb"


def first_release(folder):
    """Part of a folder that release e8bc5be made. In its JupyterLab, lesson 02 was run and exercise 02.3 answered."""
    with ZipFile(Path(__file__).with_name("first_release_folder.zip")) as packed:
        packed.extractall(folder)
    return folder


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def cells(path):
    return nbformat.read(path, as_version=4).cells


def change(path, act):
    notebook = nbformat.read(path, as_version=4)
    act(notebook.cells)
    nbformat.write(notebook, path)


def run(cells):
    for cell in cells:
        if cell.cell_type == "code":
            cell.update(execution_count=1, outputs=[nbformat.v4.new_output("stream", text="2.4")])
            cell.metadata["scrolled"] = True
    cells.append(nbformat.v4.new_code_cell())


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A copy of the course, which a test can correct."""
    for part in PARTS:
        shutil.copytree(COURSE / part, tmp_path / "course" / part)
    monkeypatch.setattr(folders, "COURSE", tmp_path / "course")
    return tmp_path / "course"


def correct(course):
    change(course / LESSON, lambda cells: cells[0].update(source="# A correction"))
    (course / "data" / "korea.csv").write_text("corrected", encoding="utf-8")


def test_a_second_start_adds_what_is_missing_and_keeps_all_work(tmp_path):
    folder = tmp_path / "mon cours de fécondité"
    added, kept = prepare_folder(folder)
    assert added > 0 and kept == 0
    (folder / FIRST_LESSON).write_text("my work", encoding="utf-8")
    (folder / "my-files" / "births.csv").write_text("my births", encoding="utf-8")
    change(folder / LESSON, run)
    before = contents(folder)
    (folder / "data" / "korea.csv").unlink()

    assert prepare_folder(folder) == (1, added - 1)
    assert contents(folder) == before
    assert outdated(folder) == []


def test_no_notebook_looks_as_if_it_had_been_run(tmp_path):
    prepare_folder(tmp_path)
    for path in tmp_path.glob("*/*.ipynb"):
        nbformat.validate(nbformat.read(path, as_version=4))
        assert [c.source for c in cells(path)] == [c.source for c in cells(COURSE / path.relative_to(tmp_path))]
        assert not any(cell.get("execution_count") or cell.get("outputs") for cell in cells(path))


def test_a_correction_replaces_what_was_only_run(course, tmp_path):
    prepare_folder(folder := tmp_path / "mine")
    change(folder / LESSON, run)
    correct(course)
    assert prepare_folder(folder)[0] == 2
    assert cells(folder / LESSON)[0].source == "# A correction"
    assert (folder / "data" / "korea.csv").read_text(encoding="utf-8") == "corrected"
    assert outdated(folder) == []


EDITS = {
    "a space": lambda cells: cells[1].update(source=cells[1].source + " "),
    "a new cell": lambda cells: cells.append(nbformat.v4.new_raw_cell("My note")),
    "a deleted cell": lambda cells: cells.pop(),
    "a moved cell": lambda cells: cells.insert(0, cells.pop()),
    "a tag": lambda cells: cells[0].metadata.update(tags=["ask"]),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_an_edited_file_is_kept_and_renaming_it_brings_the_new_one(course, tmp_path, edit):
    prepare_folder(folder := tmp_path / "mine")
    change(folder / LESSON, edit)
    mine = (folder / LESSON).read_bytes()
    correct(course)
    for _ in range(2):
        prepare_folder(folder)
        assert (folder / LESSON).read_bytes() == mine and outdated(folder) == [LESSON]
    (folder / LESSON).rename(folder / "notebooks" / "mine.ipynb")
    prepare_folder(folder)
    assert cells(folder / LESSON)[0].source == "# A correction" and outdated(folder) == []
    assert (folder / "notebooks" / "mine.ipynb").read_bytes() == mine


@pytest.mark.parametrize("damage", ["", "{", "[1]", "null", json.dumps({"cells": [1]})])
def test_damage_never_costs_a_file(tmp_path, damage):
    prepare_folder(tmp_path)
    for name in (RECORD, LESSON, "data/template.xlsx"):
        (tmp_path / name).write_text(damage, encoding="utf-8")
    prepare_folder(tmp_path)
    assert [(tmp_path / name).read_text(encoding="utf-8") for name in (LESSON, "data/template.xlsx")] == [damage] * 2


def test_a_folder_of_the_first_release_is_brought_up_to_date(tmp_path):
    old, new = first_release(tmp_path / "old"), tmp_path / "new"
    before = contents(old)
    assert b'choice = \\"b\\"' in before[EXERCISES] and b"codemirror_mode" in before[LESSON]
    prepare_folder(old)
    prepare_folder(new)
    mine = {name: before[name] for name in before if name.startswith((EXERCISES, "my-files", ".workspaces"))}
    assert contents(old) | {RECORD: b""} == contents(new) | mine | {RECORD: b""}
    assert outdated(old) == [EXERCISES]
    assert (last_notebook(old), last_notebook(new)) == (EXERCISES, FIRST_LESSON)
    (old / EXERCISES).unlink()
    assert last_notebook(old) == FIRST_LESSON
