"""Text whose columns are set apart by spaces: a printed listing, or lines copied from a PDF."""

import re
from collections import Counter

from fertility_course.model import Refusal, fold, pattern
from fertility_course.reading.ages import are_ages, spelled_age
from fertility_course.reading.numbers import digits, is_figure

Span = tuple[int, int]
_CELL = re.compile(r"\S+(?: \S+)*")
_WORD = re.compile(r'"[^"]*"|[^ ]+')


def split_at_spaces(lines: list[str]) -> list[list[str]]:
    lines = ["" if re.fullmatch(r"[-=_+ ]*", line) else line.expandtabs().rstrip()[:5000] for line in lines]
    lines = [re.sub(r"(?<!\d)\xa0|\xa0(?!\d{3}\b)", " ", line) for line in lines]
    data = [line for line in lines if " " in line.strip() and digits(line.split()[-1])]
    if sum("  " in line.strip() for line in data) > len(data) / 2:
        rows = _aligned([line.replace("\xa0", " ").replace("\u202f", " ") for line in lines])
        if are_ages((cell for row in rows for cell in row[:-1]), named=False, unnamed=True) or len(data) < 3:
            return rows
        return max(rows, _loose(lines), key=_ages_in)
    return _loose(lines)


def _ages_in(rows: list[list[str]]) -> int:
    return sum(_is_age(cell) for row in rows for cell in row[:-1])


def _aligned(lines: list[str]) -> list[list[str]]:
    """The columns are the stretches that the rows of figures cover, with a gap all the way down between them."""
    data = {line for line in lines if len(cells := _CELL.findall(line)) > 1 and is_figure(cells[-1])}
    widths = Counter(len(_CELL.findall(line)) for line in data)
    usual = max((width for width, count in widths.items() if count > 1), default=max(widths, default=1))
    columns: list[Span] = []
    spans = {cell.span() for line in data if len(cells := list(_CELL.finditer(line))) == usual for cell in cells}
    for start, stop in sorted(spans):
        if columns and start <= columns[-1][1]:
            columns[-1] = (columns[-1][0], max(stop, columns[-1][1]))
        else:
            columns.append((start, stop))
    if len(columns) != usual:
        return [_CELL.findall(line) for line in lines]
    return [_placed(line, columns) for line in lines]


def _placed(line: str, columns: list[Span]) -> list[str]:
    cells = list(_CELL.finditer(line))
    if len(cells) == len(columns) or (len(cells) == 1 and len(line.split()) != len(columns)):
        return [cell[0] for cell in cells]
    row = [""] * len(columns)
    for cell in cells:
        words = list(_WORD.finditer(line, *cell.span()))
        apart = len({_nearest(word.span(), columns) for word in words}) == len(words)
        for piece in words if apart else [cell]:
            column = _nearest(piece.span(), columns)
            row[column] = f"{row[column]} {piece[0]}".strip()
    return row


def _nearest(span: Span, columns: list[Span]) -> int:
    return max(range(len(columns)), key=lambda c: min(span[1], columns[c][1]) - max(span[0], columns[c][0]))


def _loose(lines: list[str]) -> list[list[str]]:
    """With single spaces only, the words of an age stay together, and every row must have as many figures."""
    rows = [[line.strip()] if pattern("caption", "source_line").match(fold(line)) else _words(line) for line in lines]
    data = [r for r, row in enumerate(rows) if len(row) > 1 and is_figure(row[-1]) and any(map(_is_age, row[:-1]))]
    across = next((row for row in rows if are_ages(row, named=False)), None)
    if across:
        return [row if len(row) == len(across) else [" ".join(row)] for row in rows]
    if not data:
        return [[line.strip()] for line in lines]
    width = len(rows[data[0]])
    heading = next((r for r in reversed(range(data[0])) if rows[r]), None)
    for r in data:
        if len(rows[r]) != width or (heading is not None and 1 < len(lines[heading].split()) < width):
            raise Refusal("single_spaces", line=r + 1)
    table = [row if len(row) == width and is_figure(row[-1]) else [" ".join(row)] for row in rows]
    if heading is not None and len(words := [word.strip('"') for word in _WORD.findall(lines[heading])]) >= width:
        extra = len(words) - width + 1
        table[heading] = [" ".join(words[:extra]), *words[extra:]]
    return table


def _words(line: str) -> list[str]:
    words = [word.strip('"') for word in _WORD.findall(line)]
    row = []
    while words:
        phrases = (" ".join(words[:size]) for size in range(min(len(words) - 1, 7), 1, -1))
        size = next((len(text.split(" ")) for text in phrases if _is_phrase(text)), 1)
        row.append(" ".join(words[:size]))
        words = words[size:]
    return row


def _is_phrase(text: str) -> bool:
    """Whether these words are one age, with no figure from the next column and no label from the one before."""
    *_, before, last = text.split(" ")
    found = spelled_age(text)
    if found is None or (digits(last) and digits(before)) or (last == "-" and not found.age.closed):
        return False
    shorter = spelled_age(text.partition(" ")[2])
    return shorter is None or shorter.age != found.age or text.lower().startswith(("de ", "age", "from "))


def _is_age(text: str) -> bool:
    return spelled_age(text) is not None
