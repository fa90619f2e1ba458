"""Run notebooks, store their outputs, and generate exercises/ from solutions/.

    uv run python tools/notebooks.py                        all of them
    uv run python tools/notebooks.py solutions/02_*.ipynb   only these

A cell of a solution that is tagged `solution` is left out of the exercise. A cell tagged `answer` keeps its
comments, and the assignment right under a comment becomes `name = ...`; its other code is left out.
A Markdown cell tagged `answer` becomes an empty raw cell, for the learner's own paragraph.
"""

import copy
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from fertility_course.app.lab import keep_pictures

ROOT = Path(__file__).resolve().parents[1]
YOUR_WORDS = "*Click in the box below, and write. It is saved as you go. Then compare it with the solutions.*"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def blank(source: str) -> str:
    """The learner's version of an answer cell."""
    steps = re.findall(r"((?:^#.*\n)+)(\w+) = ", source, flags=re.MULTILINE)
    if not steps:
        raise ValueError(f"This answer cell has no assignment under a comment:\n{source}")
    return "\n\n".join(f"{comments}{name} = ..." for comments, name in steps)


def exercise_from(solution: nbformat.NotebookNode) -> nbformat.NotebookNode:
    exercise = copy.deepcopy(solution)
    cells, exercise.cells = exercise.cells, []
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if "answer" in tags and cell.cell_type == "markdown":
            # A raw cell takes typing after one click. A Markdown cell must be opened first.
            box = nbformat.v4.new_raw_cell(metadata=cell.metadata)
            exercise.cells += [nbformat.v4.new_markdown_cell(YOUR_WORDS), box]
        elif "solution" not in tags:
            cell.source = blank(cell.source) if "answer" in tags else cell.source
            exercise.cells.append(cell)
    exercise.cells[0].source = exercise.cells[0].source.replace("# Solutions", "# Exercises", 1)
    return exercise


def run_and_store(notebook: nbformat.NotebookNode, path: Path) -> None:
    client = NotebookClient(notebook, kernel_name="python3", record_timing=False, store_widget_state=False)
    client.coalesce_streams = True
    client.execute(cwd=str(path.parent))
    keep_pictures(notebook)
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
    notebook.nbformat_minor = 5
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def main() -> None:
    every = [path for folder in ("notebooks", "solutions") for path in sorted((ROOT / folder).glob("*.ipynb"))]
    for path in [Path(name).resolve() for name in sys.argv[1:]] or every:
        notebook = nbformat.read(path, as_version=4)
        run_and_store(notebook, path)
        if path.parent.name == "solutions":
            run_and_store(exercise_from(notebook), ROOT / "exercises" / path.name)
        print(path.relative_to(ROOT))


if __name__ == "__main__":
    main()
