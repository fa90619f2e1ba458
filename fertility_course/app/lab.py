"""Open JupyterLab on the working folder."""

import json
from contextlib import suppress
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any
from urllib.parse import quote

from fertility_course.app.folder import NEW_VERSION, outdated
from fertility_course.app.server import UPLOAD_MB, serve, settings

FIRST_LESSON = "notebooks/00_start_here.ipynb"
WORKSPACES = ".workspaces"  # JupyterLab's open tabs are in "default", and place.js writes "place".
WIDGET = "application/vnd.jupyter.widget-view+json"


def keep_pictures(notebook: dict[str, Any]) -> None:
    """Store each widget as its picture or text. A stored widget says "model not found" once its kernel is gone."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            shown = output.get("data", {})
            shown.pop(WIDGET, None)
            if "image/png" in shown and "alt" in output.get("metadata", {}).get("image/png", {}):
                shown.pop("text/html", None)  # The same picture again.


def _before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and model.get("content"):
        keep_pictures(model["content"])


def last_notebook(folder: Path) -> str:
    """The notebook that the learner had in front, or else the first lesson."""
    for pattern, keys in (("place-*", ["last"]), ("default-*", ["layout-restorer:data", "main", "current"])):
        for path in (folder / WORKSPACES).glob(pattern):
            with suppress(OSError, ValueError, LookupError, TypeError):
                name = str(reduce(getitem, keys, json.loads(path.read_bytes())["data"])).removeprefix("notebook:")
                if (folder / name).is_file():
                    return name
    return FIRST_LESSON


def open_lab(folder: Path, port: int, *, browser: bool) -> None:
    """Run JupyterLab until Ctrl-C, with no pop-up and nothing that asks the network."""
    page = f"/lab/tree/{quote(last_notebook(folder))}"
    config = settings(folder, port, page, "jupyterlab")
    config.LabApp.update(
        app_settings_dir=str(Path(__file__).with_name("lab_settings")),
        workspaces_dir=str(folder / WORKSPACES),
        extra_labextensions_path=[str(Path(__file__).with_name("lab_extensions"))],
        default_url=page,
        extension_manager="readonly",
        news_url=None,
        check_for_updates_class="jupyterlab.NeverCheckForUpdate",
    )
    notices = {"outdatedFiles": outdated(folder), "newVersionAdvice": NEW_VERSION, "uploadMegabytes": UPLOAD_MB}
    config.ServerApp.tornado_settings = {
        "page_config_data": {"buildAvailable": False, "buildCheck": False, **notices},
        "websocket_max_message_size": (UPLOAD_MB + 1) * 1_000_000,
    }

    def build() -> Any:
        from jupyterlab.labapp import LabApp

        server = LabApp.make_serverapp(config=config)
        server.initialize(argv=[], starter_extension=LabApp.name)
        server.contents_manager.register_pre_save_hook(_before_saving)
        return server

    serve("JupyterLab", build, browser=browser)
