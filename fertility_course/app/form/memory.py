"""The form's answers, kept in its folder, so that neither a reload nor a new day empties it."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from helpers.learner_files import write_whole

FILE, VERSION = ".form.json", 1


def recalled(folder: Path) -> dict[str, dict[str, Any]]:
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):
        stored = json.loads((folder / FILE).read_text(encoding="utf-8"))
        if stored["version"] == VERSION:
            return {part: dict(values) for part, values in stored["parts"].items()}
    return {}


def remember(folder: Path, parts: dict[str, dict[str, Any]]) -> None:
    with suppress(OSError):  # The form works without it, and the chapter says if the folder cannot be written.
        folder.mkdir(parents=True, exist_ok=True)
        write_whole(folder / FILE, json.dumps({"version": VERSION, "parts": parts}).encode())
