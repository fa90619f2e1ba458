"""Put the chapter's files in place: all of them or none, and never over an earlier chapter."""

import os
import shutil
import time
import uuid
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import NamedTuple

import matplotlib as mpl
import psutil

from fertility_course.model import Note, Refusal
from fertility_course.report.content import Chapter
from fertility_course.report.document import write_document
from fertility_course.report.workbook import write_workbook

DRAFT = ".unfinished-"
PAUSES = (0.1, 0.2, 0.5, 1, 2, 4, 4)  # Seconds. A virus scanner or a backup program locks new files for a moment.


class ChapterFiles(NamedTuple):
    document: Path
    workbook: Path
    figures: Path

    @property
    def brief(self) -> Path:
        return self.document.with_name(self.document.name.replace("chapter", "brief"))


def numbered_files(folder: Path, number: int = 1) -> ChapterFiles:
    end = "" if number == 1 else f"-{number}"
    return ChapterFiles(folder / f"chapter{end}.docx", folder / f"tables{end}.xlsx", folder / f"figures{end}")


def save(chapter: Chapter, folder: Path) -> ChapterFiles:
    """Write everything into a hidden folder first, and move it out only when it is whole."""
    if folder.exists() and not folder.is_dir():
        raise Refusal("folder_is_file", folder=folder)
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    draft = folder / f"{DRAFT}{os.getpid()}-{uuid.uuid4().hex[:8]}"
    try:
        _clear_drafts(folder)
        numbered_files(draft).figures.mkdir(parents=True)
        _write(chapter, numbered_files(draft))
        return _move(numbered_files(draft), folder)
    except OSError as problem:
        raise Refusal("cannot_write", folder=folder, reason=problem.strerror or problem) from problem
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        for path in new_folders:
            with suppress(OSError):  # It holds the chapter.
                path.rmdir()


def _clear_drafts(folder: Path) -> None:
    """Those of runs that were killed. A run that is still at work keeps its own."""
    running = set(map(str, psutil.pids()))
    for draft in folder.glob(f"{DRAFT}*"):
        if draft.name.split("-")[1] not in running:
            shutil.rmtree(draft, ignore_errors=True)


def _write(chapter: Chapter, files: ChapterFiles) -> None:
    pictures = {}
    # The SVG files keep their words as text, which can be edited and which any viewer draws in its own fonts.
    with mpl.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings(record=True, action="always") as heard:
        for place, figure in enumerate(chapter.figures, 1):
            picture = pictures[figure.caption] = files.figures / f"figure-{place}-{figure.stem}.png"
            figure.chart.save(picture, picture.with_suffix(".svg"))
    if any("missing from font" in str(warning.message) for warning in heard):
        chapter.leave_out(Note("some_letters"), Note("use_svg"))
    write_workbook(chapter, files.workbook)
    write_document(chapter, chapter.blocks, files.document, pictures)
    write_document(chapter, chapter.brief, files.brief, pictures)


def _rename(source: Path, target: Path) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            source.rename(target)
            return
        time.sleep(pause)
    source.rename(target)


def _move(draft: ChapterFiles, folder: Path) -> ChapterFiles:
    names = (numbered_files(folder, number) for number in count(1))
    files = next(one for one in names if not any(map(Path.exists, (one.brief, *one))))
    moved = []
    try:
        # The figures go first: if another run has just taken this number, a folder cannot replace its folder.
        for source, target in reversed(list(zip((draft.brief, *draft), (files.brief, *files), strict=True))):
            _rename(source, target)
            moved.append((source, target))
    except BaseException:
        for source, target in moved:
            _rename(target, source)
        raise
    return files
