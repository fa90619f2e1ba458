"""Finding records that were entered twice. Each id is kept as a number of eight bytes."""

import numpy as np
import pandas as pd

from fertility_course.model import is_blank


def fingerprints(cells: np.ndarray) -> np.ndarray:
    """A 64-bit number for each cell. Among five million, the chance that any two share one is 1 in a million."""
    size = -(-cells.itemsize // 8)
    prints = np.zeros(len(cells), dtype=np.uint64)
    for word in np.ascontiguousarray(cells, dtype=f"S{8 * size}").view(np.uint64).reshape(len(cells), size).T:
        if not word.any():
            break
        prints = np.where(word == 0, prints, pd.util.hash_array(prints ^ word))  # Padding changes nothing.
    return prints


def _blank(cells: np.ndarray) -> np.ndarray:
    """Which cells say that there is no id. Only those without a digit can."""
    letters = cells.view(np.uint8).reshape(len(cells), cells.itemsize)
    words = ~(letters[:, : np.strings.str_len(cells).max(initial=0)] - ord("0") < 10).any(axis=1)
    blanks = [cell for cell in set(cells[words].tolist()) if is_blank(cell.decode(errors="replace"))]
    return np.isin(cells, blanks) if blanks else np.zeros(len(cells), dtype=bool)


class Duplicates:
    """Remembers the ids seen so far. The first row with an id is the record, and any later one is a duplicate."""

    def __init__(self) -> None:
        self._seen = pd.Series([], pd.Index([], np.uint64), np.uint16)  # The date of birth of each fingerprint.
        self.without_id = 0
        self.other_date = 0  # Duplicates whose date of birth differs from the record's.

    def find(self, ids: list[np.ndarray], dates: np.ndarray, among: np.ndarray) -> np.ndarray:
        """Which of the rows marked in `among` repeat an id. An id may be made of several columns."""
        prints, usable = np.zeros(len(among), dtype=np.uint64), among.copy()
        for column in map(np.strings.strip, ids):
            usable &= ~_blank(column)
            prints = pd.util.hash_array(prints) ^ fingerprints(column)
        self.without_id += int(among.sum() - usable.sum())
        new = pd.Series(dates[usable].astype(np.uint16), prints[usable])
        rows = pd.concat([self._seen[self._seen.index.isin(new.index)], new])
        again = rows.index.duplicated()
        repeats, records = rows[again], rows[~again]
        self.other_date += int((repeats != records.reindex(repeats.index)).sum())
        usable[usable] = again = again[len(rows) - len(new) :]
        self._seen = pd.concat([self._seen, new[~again]])
        return usable
