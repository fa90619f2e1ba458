"""Where a learner's own files are, and how to write one without losing what it held."""

from pathlib import Path

OWN_FILES = "my-files"


def working_folder(folder: str | Path | None = None) -> Path:
    """The folder that holds exercises/: this one or the nearest above it."""
    start = Path(folder or ".").resolve()
    for one in (start, *start.parents):
        if (one / "exercises").is_dir():
            return one
    raise ValueError(f"There is no folder called exercises in or above {start}. Run this in a notebook of the course.")


def write_whole(target: Path, content: bytes) -> None:
    """A write that is cut short leaves the old file as it was."""
    partial = target.with_name(f".{target.name}.partial")
    partial.write_bytes(content)
    partial.replace(target)
