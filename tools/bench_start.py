"""How long a learner waits: for `import helpers`, and for each lesson to run from top to bottom."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import nbformat
from nbclient import NotebookClient

from fertility_course.app.folder import prepare_folder

IMPORT_TARGET = 1.3
LESSON_TARGET = 10


def import_seconds(module: str) -> float:
    code = f"import time; started = time.perf_counter(); import {module}; print(time.perf_counter() - started)"
    return float(subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout)


def run_import(quick: bool) -> None:
    rounds = 3 if quick else 11
    print(f"Import in a new process: elapsed ms, median of {rounds}. Target: {IMPORT_TARGET} times pandas or less.")
    import_seconds("helpers")  # The first import after a change also compiles.
    pairs = [(import_seconds("helpers"), import_seconds("pandas")) for _ in range(rounds)]
    ours, pandas = (median(times) * 1000 for times in zip(*pairs, strict=True))
    verdict = "" if ours / pandas <= IMPORT_TARGET else "  short"
    print(f"import helpers {ours:.0f}, import pandas {pandas:.0f}: {ours / pandas:.2f} times{verdict}")


def notebook_seconds(notebook: nbformat.NotebookNode, folder: Path) -> float:
    started = time.perf_counter()
    NotebookClient(notebook, kernel_name="python3").execute(cwd=str(folder), stderr=subprocess.DEVNULL)
    return time.perf_counter() - started


def run_lessons(quick: bool) -> None:
    rounds = 1 if quick else 3
    print(f"A whole lesson in a new kernel: elapsed s, median of {rounds}. Aim: under {LESSON_TARGET} s.")
    imports = nbformat.v4.new_code_cell("import ipywidgets, matplotlib.pyplot, pandas")
    with tempfile.TemporaryDirectory() as folder:
        prepare_folder(Path(folder))
        lessons = Path(folder, "notebooks")
        notebooks = {"baseline: imports only": nbformat.v4.new_notebook(cells=[imports])}
        notebooks |= {path.stem: nbformat.read(path, as_version=4) for path in sorted(lessons.glob("*.ipynb"))}
        for name, notebook in notebooks.items():
            seconds = median(notebook_seconds(notebook, lessons) for _ in range(rounds))
            print(f"{name:<26} {seconds:>5.1f}{'' if seconds < LESSON_TARGET else '  short'}", flush=True)
