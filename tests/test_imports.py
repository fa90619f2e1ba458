"""Imports run one way."""

import ast
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def imports(folder):
    found = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                found |= {(path, f"{start}{alias.name}") for alias in node.names}
    assert found
    return {(path, name) for path, name in found if name.partition(".")[0] not in sys.stdlib_module_names}


def test_the_measures_import_only_numpy_pandas_and_each_other():
    assert [
        name for _, name in imports("helpers/measures") if not name.startswith(("numpy", "pandas", "helpers.meas"))
    ] == []


@pytest.mark.parametrize(
    ("folder", "banned"),
    [
        ("helpers", "fertility_course"),
        ("helpers/plots", "helpers.explorers"),
    ],
)
def test_no_import_runs_backwards(folder, banned):
    assert [path for path, name in imports(folder) if name.startswith(banned)] == []


LAYERS = {
    "model": set(),
    "reading": {"model"},
    "analysis": {"model"},
    "report": {"model", "analysis"},
    "app": {"model", "reading", "analysis", "report"},
    "cli": {"model", "app"},
}


def test_every_module_is_in_a_layer():
    tops = {path.relative_to(ROOT / "fertility_course").parts[0] for path in ROOT.glob("fertility_course/**/*.py")}
    assert tops == {*LAYERS, "__init__.py", "__main__.py"}


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    names = [name for _, name in imports(f"fertility_course/{layer}") if name.startswith("fertility_course")]
    used = {[*name.split("."), "cli"][1] for name in names}  # Only the command may use the package's public names.
    assert used - {layer} <= LAYERS[layer]


@pytest.mark.parametrize("layer", ["analysis", "report"])
def test_only_the_readers_guess_what_a_word_means(layer):
    names = {name.rpartition(".")[2] for _, name in imports(f"fertility_course/{layer}")}
    assert not names & {"vocabulary", "WORDS", "fold", "means", "meanings", "pattern", "other_words", "is_unstated"}


def test_no_private_name_is_imported_and_no_class_name_means_two_things():
    assert [name for _, name in imports("fertility_course") if "._" in name] == []
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in ROOT.glob("fertility_course/**/*.py")]
    classes = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert classes.most_common(1)[0][1] == 1


def test_importing_helpers_loads_neither_matplotlib_nor_widgets():
    code = "import sys, helpers; print(sorted({'matplotlib', 'ipywidgets', 'IPython'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
