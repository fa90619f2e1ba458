"""How a text file is written: its encoding, its separator, and whether its rows have names."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain

import chardet

from fertility_course.model import Note, Refusal, means
from fertility_course.reading.files import MB, File

ENCODINGS = (
    "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp850", "mac-roman", "cp1251", "cp1256",
    "cp932", "cp949", "cp874", "gb18030",
)  # fmt: skip
SEPARATORS = "\t;|,"


def encoding_of(file: File, named: str | None) -> str:
    """The encoding that the user has named, or else the one that chardet finds."""
    found = named or "ascii"
    if not named and (words := _wording(file)):
        found = chardet.detect(words, include_encodings=ENCODINGS, compat_names=False)["encoding"] or ""
    if not found:
        raise Refusal("not_text", file=file.name)
    try:
        "".encode(found)
    except (LookupError, TypeError, UnicodeError):
        raise Refusal("bad_encoding", encoding=named) from None
    return codecs.lookup(found).name.removesuffix("-sig")


def encoding_note(encoding: str) -> Note:
    return Note("encoding", encoding=encoding, certain=encoding.startswith(("ascii", "utf")))


def _wording(file: File) -> bytes:
    """Each word once, from where the accents start. Given rows of "15 à 19", chardet takes French for Russian."""
    with file.open() as stream:
        start = stream.read(MB)
        parts = chain([start], iter(lambda: stream.read(MB), b""))
        sample = next((part for part in parts if not part.isascii()), start)
    if b"\0" in sample:  # UTF-16 cannot be cut into words as bytes.
        return sample
    return b"" if sample.isascii() else b" ".join(dict.fromkeys(re.findall(rb"[@-\xff]{2,}", sample))) or sample


@contextmanager
def opened_text(file: File, encoding: str, errors: str) -> Iterator[io.TextIOWrapper]:
    try:
        with file.open() as stream:
            yield io.TextIOWrapper(stream, "utf-8-sig" if encoding == "utf-8" else encoding, errors)
    except UnicodeError:
        raise Refusal("wrong_encoding", file=file.name, encoding=encoding) from None


def cells_of(line: str, separator: str) -> list[str]:
    return next(csv.reader([line[:5000]], delimiter=separator, skipinitialspace=True), [])


def separator_of(text: str, headings_in: Callable[[list[str]], int] = lambda _: 0) -> str | None:
    """The sign that sets the columns apart, judged from the lines that hold figures. None if only spaces do.

    Free text, such as an address, can hide it there. So it is best shown by the count of known `headings_in` a row.
    csv.Sniffer gives up on a table with titles or sections, and can take a decimal comma for the separator.
    """
    lines = text[:200_000].splitlines()[:1000]
    named = {sign: max(headings_in(cells_of(one, sign)) for one in ["", *lines[:50]]) for sign in SEPARATORS}
    if any(named.values()):
        return max(named, key=named.__getitem__)
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE)):
        return declared[1]
    if lines and (re.fullmatch(r'"[^"]*"( "[^"]*")+', lines[0]) or has_row_names(lines, " ")):
        return " "
    return _commonest_separator(lines)


def _commonest_separator(lines: list[str]) -> str | None:
    headings = {line.count(",") for line in lines if re.search(r"[^\W\d],[^\W\d]", line)}
    lines = [line[:5000] for line in lines if re.search(r"\d", line)] or lines
    spaced = {line for line in lines if _spaced(line) and line.count(",") not in headings}
    scores = {}
    for separator in SEPARATORS:
        split = [line for line in lines if separator in line and not (separator == "," and line in spaced)]
        widths = Counter(len(cells_of(line, separator)) for line in split)
        scores[separator] = max((count for width, count in widths.items() if width > 1), default=0)
        if separator == "\t":  # Pasted rows differ in length, and a tab is seldom anything else.
            scores[separator] = sum("\t" in line.strip() for line in split)
    best = max(scores.values())
    if best == 0 or best < len(spaced) / 2:
        return None
    return next(separator for separator, score in scores.items() if score >= best * 0.6)


def _spaced(line: str) -> bool:
    """Whether spaces set this line's figures apart, so that any comma belongs to a number."""
    return not re.search(r"\D,|,\D|,$|[;\t|]", line) and bool(
        re.search(r"\S {2,}[\d.,]+\s*$|(\d ?[-–] ?\d+|\d\+|,\d+)( +\d[\d.,]*+)++\s*$", line)
    )


def has_row_names(lines: list[str], separator: str) -> bool:
    """Whether each row starts with a name or number that has no heading over it, as R writes a table."""
    lines = [line for line in lines[:20] if line.strip()]
    if len(lines) < 3:
        return False
    heading, *rows = (cells_of(line, separator) for line in lines)
    if any(len(row) != len(heading) + 1 for row in rows) or not any(row[-1] for row in rows):
        return False
    names = [row[0] for row in rows]
    quoted = all(line.startswith('"') for line in lines) and len(set(names)) == len(names)
    numbered = any(names == [str(start + number) for number in range(len(rows))] for start in (0, 1))
    return quoted or (numbered and not means(heading[0], "code", "count"))


def bare(cell: str) -> str:
    """Without spare spaces. Some exports write ="05" to stop Excel from dropping the zero."""
    cell = cell.strip()
    return cell[2:-1] if cell[:2] == '="' and cell[-1] == '"' else cell
