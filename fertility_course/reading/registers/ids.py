"""Finding records that were entered twice. Each id is kept as a number of eight bytes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fertility_course.model import is_blank

FEWEST_UNDER_FILLER = 3  # Different births, besides the first.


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
    """Which cells say that there is no id. Only those without a digit other than 0 can."""
    letters = cells.view(np.uint8).reshape(len(cells), cells.itemsize)
    words = ~(letters[:, : np.strings.str_len(cells).max(initial=0)] - ord("1") < 9).any(axis=1)
    blanks = [cell for cell in set(cells[words].tolist()) if is_blank(cell.decode(errors="replace").replace("0", ""))]
    return np.isin(cells, blanks) if blanks else np.zeros(len(cells), dtype=bool)


class Duplicates:
    """Remembers the ids seen so far. The first row with an id is the record, and any later one is a duplicate."""

    def __init__(self, fillers: Sequence[int] = ()) -> None:
        self._fillers = np.array(fillers, dtype=np.uint64)  # The fingerprints of values that stand for no id.
        self._repeats: list[pd.DataFrame] = []
        self._seen = pd.Series([], pd.Index([], np.uint64), np.uint16)  # The date of birth of each fingerprint.
        self.without_id = 0
        self.other_date = 0  # Duplicates whose date of birth differs from the record's.

    def find(self, ids: list[np.ndarray], dates: np.ndarray, ages: np.ndarray, among: np.ndarray) -> np.ndarray:
        """Which of the rows marked in `among` repeat an id. An id may be made of several columns."""
        prints, usable = np.zeros(len(among), dtype=np.uint64), among.copy()
        for column in map(np.strings.strip, ids):
            usable &= ~_blank(column)
            prints = pd.util.hash_array(prints) ^ fingerprints(column)
        usable &= ~np.isin(prints, self._fillers)
        self.without_id += int(among.sum() - usable.sum())
        new = pd.Series(dates[usable].astype(np.uint16), prints[usable])
        rows = pd.concat([self._seen[self._seen.index.isin(new.index)], new])
        again = rows.index.duplicated()
        repeats, records = rows[again], rows[~again]
        self.other_date += int((repeats != records.reindex(repeats.index)).sum())
        usable[usable] = again = again[len(rows) - len(new) :]
        self._seen = pd.concat([self._seen, new[~again]])
        self._repeats.append(
            pd.DataFrame({"id": prints[usable], "date": dates[usable], "age": ages[usable]}).drop_duplicates()
        )
        return usable

    def fillers(self) -> list[int]:
        """The few values that are on many different births. If most values are, the numbers start again instead."""
        births = pd.concat(self._repeats).drop_duplicates()["id"].value_counts()
        crowded = births.index[births >= FEWEST_UNDER_FILLER].tolist()
        return list(crowded) if len(crowded) <= max(2, len(self._seen) / 100) else []
