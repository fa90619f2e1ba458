"""From what the user gives to bytes that can be streamed: unpacked, within a limit, and of a known kind."""

import codecs
import gzip
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Literal, TypeAlias, cast

from fertility_course.model import Note, Question, Refusal, say

# A path, pasted text (which has a line break or a tab), bytes, or (name, bytes) from an upload.
Source: TypeAlias = str | os.PathLike[str] | bytes | tuple[str, bytes]
Opener: TypeAlias = Callable[[], AbstractContextManager[IO[bytes]]]
Kind: TypeAlias = Literal["text", "workbook", "web_page", "stata_file", "spss", "dbase"]

MB = 1_000_000
EVERY = "*"  # In place of a name: all of them.
DATA_SUFFIXES = {".csv", ".tsv", ".txt", ".tab", ".dat", ".prn", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
DATA_SUFFIXES |= {".dta", ".sav", ".zsav", ".dbf"}
NOT_DATA = r"(?i)read.?me|meta.?dat|licen[cs]e|lisez|leeme"
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
KINDS: dict[bytes, Kind] = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "workbook",
    rb"(?is)\s*<(?=.*<(html|table|head|body)[\s>]|!doctype html|html|table)(?!.*<Workbook)": "web_page",
    rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01": "stata_file",
    rb"\$FL[23]": "spss",
    rb"(?s)[\x03\x04\x30\x31\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\0\0": "dbase",
}
RECORD_KINDS = ("stata_file", "spss", "dbase")
OTHER_KINDS = {
    rb"%PDF": "pdf",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "picture",
    rb"Rar!|7z\xbc\xaf": "archive",
    rb"PAR1": "parquet",
    rb"SQLite format|.{4}Standard (Jet|ACE) DB": "database",
    rb"\{\\rtf": "rtf",
    rb"(?i)\s*<(!doctype|\?xml|meta|div)": "xml",
    rb'\s*(\[\s*)?\{\s*"': "json",
}


@dataclass(frozen=True)
class File:
    """A file that can be opened any number of times. `size` is its unpacked size in bytes."""

    name: str
    kind: Kind
    size: int
    _opener: Opener

    def open(self) -> AbstractContextManager[IO[bytes]]:
        """A stream of the unpacked bytes, for a `with` block. Damage that is met in the block becomes a refusal."""
        return _guarded(self.name, self._opener)

    def read(self, size: int = -1) -> bytes:
        with self.open() as stream:
            return stream.read(size)


def open_source(source: Source, *, limit: int, member: str | None = None) -> File:
    """Find the file, look inside a zip, and refuse what is empty, of a wrong kind, or over `limit` bytes unpacked."""
    name, size, opener = _located(source)
    with refusing_damage(name):
        return _unpacked(name, size, opener, limit, member)


def is_several(source: object) -> bool:
    """A pair of a name and its bytes is one file."""
    upload = isinstance(source, tuple) and len(source) == 2 and isinstance(source[1], bytes | bytearray | memoryview)
    return isinstance(source, list | tuple) and not upload


def members_of(source: Source, member: str | None) -> list[str | None]:
    """For a register, which may be all the files in a zip."""
    try:
        open_source(source, limit=10**12, member=None if member == EVERY else member)
    except Question as question:
        if member == EVERY:
            return [name for name in question.choices if not re.search(NOT_DATA, name)]
        raise Question(question.note, {**question.choices, Note("all_as_one"): {"member": EVERY}}) from None
    return [None if member == EVERY else member]


def _unpacked(name: str, size: int, opener: Opener, limit: int, member: str | None) -> File:
    with _guarded(name, opener) as stream:
        start = stream.read(4)
        if start.startswith(b"PK") and start[2:] in (b"\x03\x04", b"\x05\x06"):
            archive = zipfile.ZipFile(stream)
            if not WORKBOOK_PARTS & set(archive.namelist()):
                chosen = _chosen_member(name, archive, member)
                name, size = say("file_in_zip", member=chosen.filename, file=name), chosen.file_size
                opener = partial(_unzipped, opener, chosen)
        elif start.startswith(b"\x1f\x8b"):
            opener = partial(_gunzipped, opener)
            with opener() as unpacked:
                size = unpacked.seek(limit + 1)
    _refuse_over(limit, size, name)
    with _guarded(name, opener) as stream:
        start = stream.read(4096)
        if start.startswith(b"PK\x03\x04"):
            archive = zipfile.ZipFile(stream)
            if not WORKBOOK_PARTS & set(archive.namelist()):
                raise Refusal("zip_in_zip", file=name)
            # A workbook spends about ten bytes of XML on each byte that a CSV file would hold.
            _refuse_over(limit * 10, sum(part.file_size for part in archive.infolist()), name)
    return File(name, _kind(name, start), size, opener)


def _located(source: Source) -> tuple[str, int, Opener]:
    if isinstance(source, str) and re.search(r"[\n\r\t]", source.strip()):
        source = (say("pasted_text"), source.encode("utf-8-sig", errors="replace"))  # The mark says how it is stored.
    if isinstance(source, bytes | bytearray | memoryview):
        source = (say("unnamed_file"), source)
    if isinstance(source, tuple):
        name, content = source[0], bytes(source[1])
        return name, len(content), lambda: io.BytesIO(content)
    if not isinstance(source, str | os.PathLike):
        raise Refusal("not_a_file", kind=type(source).__name__)
    text = os.fspath(source).strip().strip('"')  # "Copy as path" in Windows adds the quotes.
    if not text:
        raise Refusal("no_file_given")
    if re.match(r"https?://", text):
        raise Refusal("web_address")
    path = Path(os.path.expanduser(text))  # noqa: PTH111 (Path.expanduser fails on a name such as "~$book.xlsx")
    try:
        if path.is_dir():
            raise Refusal("is_folder", path=path)
        if path.exists() and not path.is_file():  # A pipe can be read only once.
            return _located((path.name, path.read_bytes()))
        return path.name, path.stat().st_size, lambda: path.open("rb")
    except OSError:
        raise Refusal("no_such_file", path=path, folder=Path.cwd()) from None


@contextmanager
def _guarded(name: str, opener: Opener) -> Iterator[IO[bytes]]:
    try:
        with opener() as stream:
            yield stream
    except PermissionError:
        raise Refusal("file_locked", file=name) from None
    except NotImplementedError:
        raise Refusal("odd_packing", file=name) from None
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError):
        raise Refusal("damaged", file=name) from None


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    """The libraries raise many kinds of error for a damaged file, and a panic in one is not even an Exception."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, GeneratorExit, Refusal):
        raise
    except BaseException:
        raise Refusal("damaged_workbook", file=name) from None


def _chosen_member(name: str, archive: zipfile.ZipFile, member: str | None) -> zipfile.ZipInfo:
    if "word/document.xml" in archive.namelist():
        raise Refusal("word_document", file=name)
    parts = [part for part in archive.infolist() if not re.search(r"/$|(^|/)(\.|~\$|__MACOSX)", part.filename)]
    if not parts:
        raise Refusal("empty_zip", file=name)
    likely = [part for part in parts if PurePosixPath(part.filename).suffix.lower() in DATA_SUFFIXES] or parts
    data = [part for part in likely if not re.search(NOT_DATA, part.filename)]
    found = [part for part in parts if member in (part.filename, PurePosixPath(part.filename).name)]
    if member is None:
        found = data or likely
    if len(found) != 1:
        note = Note("which_member", file=name, member=member, absent=member is not None)
        raise Question(note, {part.filename: {"member": part.filename} for part in likely})
    if found[0].flag_bits & 1:
        raise Refusal("zip_password", file=name)
    return found[0]


@contextmanager
def _unzipped(opener: Opener, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    with opener() as stream, zipfile.ZipFile(stream) as archive, archive.open(member.filename) as inner:
        yield inner


@contextmanager
def _gunzipped(opener: Opener) -> Iterator[IO[bytes]]:
    with opener() as stream, gzip.open(stream) as inner:
        yield cast(IO[bytes], inner)


def _refuse_over(limit: int, size: int, name: str) -> None:
    if size > limit:
        raise Refusal("file_too_large", file=name, megabytes=limit / MB)


def _kind(name: str, start: bytes) -> Kind:
    text = start.removeprefix(codecs.BOM_UTF8)
    if len(start) < 4096 and not text.strip(b" \t\r\n\0\xff\xfe"):
        raise Refusal("empty_file", file=name)
    if text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = text[2:].replace(b"\0", b"")
    if known := next((kind for signature, kind in KINDS.items() if re.match(signature, text)), None):
        return known
    for signature, kind in OTHER_KINDS.items():
        if re.match(signature, text):
            raise Refusal("other_kind", file=name, kind=kind)
    return "text"
