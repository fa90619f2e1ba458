"""What nbval cannot see in the notebooks: their pictures, links, and how the three folders fit together."""

import re
import shutil
import subprocess
import sys
from collections import Counter

import nbformat
import pytest

import fertility_course as fc
import helpers as h
from fertility_course.app.folder import prepare_folder
from helpers.checks import functions, key
from helpers.checks.quiz import FORMS, questions
from notebooks import ROOT, exercise_from

NAMES = sorted(path.name for path in (ROOT / "notebooks").glob("[0-9]*.ipynb"))
TESTS, CAPSTONE = ["test_after.ipynb", "test_before.ipynb"], "capstone.ipynb"
FOLDERS = ("notebooks", "exercises", "solutions")
every_lesson = pytest.mark.parametrize("name", NAMES)
every_exercise_notebook = pytest.mark.parametrize("name", [*NAMES, CAPSTONE])


def read(folder, name):
    return nbformat.read(ROOT / folder / name, as_version=4)


def verdicts(notebook):
    checks = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.startswith("h.check(")]
    return {cell.source.split('"')[1]: cell.outputs[0].data["text/plain"].split(".")[0] for cell in checks}


def test_the_three_folders_hold_the_same_fourteen_lessons_and_the_tests_and_the_capstone():
    assert len(NAMES) == 14
    for folder, others in zip(FOLDERS, (TESTS, [CAPSTONE], [CAPSTONE]), strict=True):
        assert sorted(path.name for path in (ROOT / folder).glob("*.ipynb")) == NAMES + others


@every_exercise_notebook
def test_the_exercises_are_generated_from_the_solutions(name):
    generated, stored = exercise_from(read("solutions", name)), read("exercises", name)
    assert [cell.source for cell in stored.cells] == [cell.source for cell in generated.cells], "Run tools/notebooks.py"


@every_exercise_notebook
def test_solutions_are_correct_and_exercises_hold_no_answer(name):
    solution, exercise = read("solutions", name), read("exercises", name)
    numbers = re.findall(r"^## (\w+\.\d)", "\n".join(cell.source for cell in solution.cells), flags=re.MULTILINE)
    assert verdicts(solution) == dict.fromkeys(numbers, "Correct")
    assert verdicts(exercise) == dict.fromkeys(numbers, "Not attempted")
    assert any("model paragraph" in cell.source for cell in solution.cells)
    assert not any("model paragraph" in cell.source for cell in exercise.cells)
    assert [cell.source for cell in exercise.cells if cell.cell_type == "raw"] == [""]
    for cell in exercise.cells:
        if cell.cell_type == "code" and "answer" in cell.metadata.get("tags", []):
            assert all(re.fullmatch(r"|#.*|\w+ = \.\.\.", line) for line in cell.source.splitlines())


@every_lesson
def test_stored_notebooks_show_pictures_without_a_kernel_and_no_warning_or_path(name):
    for folder in FOLDERS:
        text = (ROOT / folder / name).read_text(encoding="utf-8")
        assert not re.search(r'jupyter\.widget|"stderr"|site-packages', text)
    for cell in read("notebooks", name).cells:
        if cell.cell_type == "code" and re.search(r"h\.(plots|diagrams|explorers)\.", cell.source):
            assert cell.outputs[-1].data["image/png"]
            assert cell.outputs[-1].metadata["image/png"]["alt"]


def test_every_explorer_is_in_its_own_lesson():
    for name, explorer in h.explorers.EXPLORERS.items():
        cells = read("notebooks", NAMES[explorer.lesson]).cells
        assert f"h.explorers.{name}()" in [cell.source for cell in cells]


def test_every_diagram_is_in_its_own_lesson():
    for name, diagram in h.diagrams.DIAGRAMS.items():
        assert f"h.diagrams.{name}()" in [cell.source for cell in read("notebooks", NAMES[diagram.lesson]).cells]


@every_lesson
def test_the_answer_to_each_prediction_is_folded(name):
    cells = read("notebooks", name).cells
    for place in (place for place, cell in enumerate(cells) if "**Predict first.**" in cell.source):
        assert cells[place + 1].source.startswith("h.explorers.")
        assert cells[place + 2].source.startswith("<details><summary>")


def test_neither_its_length_nor_its_letter_gives_a_choice_away():
    lessons = []
    for name in [*NAMES, CAPSTONE]:
        text = "\n".join(cell.source for cell in read("exercises", name).cells)
        for number, body in re.findall(r"^## (\w+\.\d)(.*?)h\.check", text, flags=re.MULTILINE | re.DOTALL):
            if options := dict(re.findall(r"^- \*\*([a-d])\.\*\* (.*)", body, flags=re.MULTILINE)):
                lessons.append((key(number).answer, options))
    assert len(lessons) == 17
    tests = [[(one.right, {k: one.options[k] for k in "abcd"}) for one in questions(form)] for form in FORMS]
    for choices in (lessons, *tests):
        letters = Counter(right for right, _ in choices)
        assert sorted(letters) == list("abcd") and max(letters.values()) - min(letters.values()) <= 2
        for extreme in (max, min):
            found = [
                right
                for right, options in choices
                if all(
                    len(options[right]) != len(text) and extreme(options[right], text, key=len) == options[right]
                    for letter, text in options.items()
                    if letter != right
                )
            ]
            assert len(found) <= 0.4 * len(choices)


def test_each_core_calculation_has_fresh_numbers_and_says_how_to_round():
    for exercise in h.progress(ROOT).exercises:
        if exercise.core and exercise.notebook != CAPSTONE and not isinstance(key(exercise.number).answer, str):
            assert exercise.number in functions("fresh")
    words = {"one decimal": 1, "two decimals": 2, "three decimals": 3, "four decimals": 4}
    for name in [*NAMES, CAPSTONE]:
        text = "\n".join(cell.source for cell in read("exercises", name).cells)
        for number, body in re.findall(r"^## (\w+\.\d)(.*?)h\.check", text, flags=re.MULTILINE | re.DOTALL):
            if isinstance(key(number).answer, float) and key(number).answer != round(key(number).answer, 1):
                assert max((n for said, n in words.items() if said in body), default=0) == key(number).decimals, number


def test_each_question_of_the_tests_points_to_a_section_in_a_core():
    for question in questions("before"):
        text = "\n".join(cell.source for cell in read("notebooks", f"{question.lesson}.ipynb").cells)
        assert f"# {question.section}\n" in text.partition("## Going further")[0]


def test_every_link_works_in_the_working_folder(tmp_path):
    prepare_folder(tmp_path)
    links = [
        path.parent / target
        for path in tmp_path.glob("*/*.ipynb")
        for cell in nbformat.read(path, as_version=4).cells
        if cell.cell_type == "markdown"
        for target in re.findall(r"\]\(([^)\s]+)\)", cell.source)
    ]
    assert len(links) > 80
    assert [link for link in links if not link.exists()] == []


def test_every_link_in_the_docs_works():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    targets = [(page, re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))) for page in pages]
    assert [(page.name, link) for page, links in targets for link in links if not (page.parent / link).exists()] == []


def test_a_wrong_answer_in_a_solution_fails_nbval(tmp_path):
    text = (ROOT / "solutions" / NAMES[0]).read_text(encoding="utf-8")
    right = '"h.check(\\"00.3\\", tfr)"'
    assert right in text
    (tmp_path / "wrong.ipynb").write_text(text.replace(right, right.replace("tfr", "tfr / 5")), encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", "wrong.ipynb"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace")
    assert "1 failed" in result.stdout


def test_the_solutions_of_the_first_release_still_give_their_stored_results(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    shutil.unpack_archive(ROOT / "tests" / "first_release_solutions.zip", tmp_path)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-q", "solutions"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace")
    assert result.returncode == 0, result.stdout


def test_the_keys_count_the_practice_register_as_the_tabulator_does():
    columns = {"birth_date": "date_of_birth", "mother_age": "mother_age", "id": "record_id"}
    register = fc.tabulate(ROOT / "data" / "practice_register.csv.zip", **columns)
    assert h.practice.births_by_age(year=2021).to_dict() == h.regroup(register.by_age(2021)).to_dict()
    assert len(h.practice.live_births()) == register.rows_counted
