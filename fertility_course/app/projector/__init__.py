"""The explorers for a projector: Voilà shows `page.Projector` inside the template in `jupyter/`."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

from fertility_course.app.server import serve, settings
from fertility_course.model import BadInput

NOTEBOOK = "projector.ipynb"


def lesson_number(text: str) -> int:
    """The lesson meant by "2", "02" or "02_asfr_and_tfr.ipynb", if it has an explorer."""
    from helpers.explorers import EXPLORERS

    lessons = sorted({explorer.lesson for explorer in EXPLORERS.values()})
    found = re.fullmatch(r"(\d+)(_.*)?", Path(text).name)
    if not found or int(found[1]) not in lessons:
        raise BadInput(
            f"There is no explorer for lesson '{text}'. Choose one of {', '.join(map(str, lessons))}, "
            "or leave out the lesson to see the menu."
        )
    return int(found[1])


def _offline(page_config: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Without these two settings, Voilà uses its own copy of MathJax and not one on the internet."""
    return page_config | {"fullMathjaxUrl": None, "mathjaxConfig": None}


def open_projector(lesson: int | None, port: int, *, browser: bool) -> None:
    """Run the projector until Ctrl-C. It opens on the lesson's first explorer, or on the menu."""
    import nbformat

    # Voilà finds templates only on Jupyter's path.
    paths = [str(Path(__file__).with_name("jupyter")), os.environ.get("JUPYTER_PATH")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))
    cell = nbformat.v4.new_code_cell(f"from fertility_course.app.projector.page import Projector\nProjector({lesson})")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=[cell], metadata={"kernelspec": kernel, "title": "Measuring Fertility"})
    with tempfile.TemporaryDirectory(prefix="fertility-course-", ignore_cleanup_errors=True) as root:
        Path(root, NOTEBOOK).write_text(nbformat.writes(notebook), encoding="utf-8")
        config = settings(Path(root), port, f"/voila/render/{NOTEBOOK}", "voila.server_extension")
        config.ServerApp.terminals_enabled = False
        # A page that is closed or reloaded ends its kernel. This ends those of pages that could not.
        config.MappingKernelManager.update(cull_idle_timeout=120, cull_interval=30)
        config.VoilaConfiguration.update(
            template="projector",
            show_tracebacks=True,
            page_config_hook=_offline,
            extension_allowlist=["@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8"],
        )

        def build() -> Any:
            from jupyter_server.serverapp import ServerApp

            server = ServerApp.instance(config=config)
            server.initialize(argv=[])
            return server

        serve("The projector", build, browser=browser)
