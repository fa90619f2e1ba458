"""Find room for each label beside the line or dot that it names. Everything here is in pixels."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties

from helpers.plots.panel import DOT_POINTS, LINE_POINTS, MARKER_POINTS, Mark

# The sides to try, best first: above, above right, above left, right, below, and so on.
SIDES = np.array([(0, 1), (1, 1), (-1, 1), (1, 0), (0, -1), (1, -1), (-1, -1), (-1, 0)])
# The points to try along a line, and the distances from them in heights of the label. The second search is slower.
SEARCHES = ((11, (0.3,)), (41, (0.3, 0.7, 1.2, 1.8, 2.5)))
COVERED = 100  # The cost of a label that touches ink or another label.


class Label(NamedTuple):
    mark: Mark
    box: np.ndarray  # Left, bottom, right, top.


def arrange(
    marks: Sequence[Mark], axes: Axes, font: FontProperties, homes: Mapping[str, np.ndarray] | None = None
) -> list[Label]:
    """A box for each label, off the lines, the dots and the other labels. One with a home stays there while it can."""
    named = [mark for mark in marks if mark.label and mark.kind in ("line", "dots", "text") and not mark.keyed]
    dpi, frame, homes = axes.figure.dpi, np.array(axes.bbox.extents), homes or {}
    labels, waiting = [], []
    for mark in (mark for mark in named if np.isfinite(mark.y).any()):
        if mark.kind == "text":
            size = text_size(mark.label, font, dpi)
            centre = axes.transData.transform([mark.x[0], mark.y[0]]) + [0, size[1] * (-0.75, 0.7)[int(mark.y[0] >= 0)]]
            labels.append(Label(mark, np.concatenate([centre - size / 2, centre + size / 2])))
        else:
            waiting.append(mark)
    inks = {id(mark): _ink(mark, axes) for mark in marks if waiting and mark.kind in ("line", "dots")}
    for mark in sorted(waiting, key=lambda mark: mark.label not in homes):
        size, own, box = text_size(mark.label, font, dpi), inks[id(mark)], homes.get(mark.label)
        others = np.concatenate([np.empty((0, 3)), *(ink for key, ink in inks.items() if key != id(mark))])
        taken = [label.box for label in labels]
        if box is None or _covered((box[None, :2] + box[None, 2:]) / 2, size, others, taken)[0]:
            box = _place(size, own, others, taken, frame)
        labels.append(Label(mark, box))
    return labels


@lru_cache(maxsize=2048)
def text_size(text: str, font: FontProperties, dpi: float) -> np.ndarray:
    width = RendererAgg(1, 1, dpi).get_text_width_height_descent(text, font, ismath=False)[0]
    return np.array([width, font.get_size_in_points() * dpi / 72 * 1.1])


def _ink(mark: Mark, axes: Axes) -> np.ndarray:
    """Discs (x, y, radius) that cover a line or its dots."""
    points = axes.transData.transform(np.column_stack([mark.x, mark.y])[np.isfinite(mark.y)])
    half = axes.figure.dpi / 72 / 2
    if mark.kind == "dots" or len(points) < 2:
        return _discs(points, DOT_POINTS * mark.width * half * (1.4 if mark.marker == "D" else 1))
    spacing = axes.figure.dpi / 14
    distance = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    steps = np.linspace(0, distance[-1], int(distance[-1] / spacing) + 2)
    along = np.column_stack([np.interp(steps, distance, points[:, 0]), np.interp(steps, distance, points[:, 1])])
    line = _discs(along, LINE_POINTS * mark.width * half + spacing / 4)
    return np.concatenate([line, _discs(points, MARKER_POINTS * half)]) if mark.marker else line


def _discs(points: np.ndarray, radius: float) -> np.ndarray:
    return np.column_stack([points, np.full(len(points), radius)])


def _clearance(centres: np.ndarray, size: np.ndarray, ink: np.ndarray) -> np.ndarray:
    """For a label at each centre, its distance from the nearest ink."""
    across = np.abs(centres[:, :1] - ink[:, 0]) - size[0] / 2
    upward = np.abs(centres[:, 1:] - ink[:, 1]) - size[1] / 2
    return (np.maximum(across, upward) - ink[:, 2]).min(axis=1, initial=np.inf)


def _covered(centres: np.ndarray, size: np.ndarray, ink: np.ndarray, taken: list[np.ndarray]) -> np.ndarray:
    """For a label at each centre: 1 if it touches ink, and more if it touches another label."""
    covered = (_clearance(centres, size, ink) < 0).astype(float)
    for box in taken:
        apart = np.abs(centres - (box[:2] + box[2:]) / 2) - (size + box[2:] - box[:2]) / 2
        covered += 10 * (apart < [size[1] * 0.35, 0]).all(axis=1)
    return covered


def _place(
    size: np.ndarray, own: np.ndarray, others: np.ndarray, taken: list[np.ndarray], frame: np.ndarray
) -> np.ndarray:
    """The best box for a label of this size.

    It lies inside `frame`, beside its `own` ink, and where that is furthest from the `others`, so that nobody can
    doubt which line it names.
    """
    height = size[1]
    for count, distances in SEARCHES:
        anchors = own[np.linspace(0, len(own) - 1, min(len(own), count)).astype(int)]
        offsets = np.concatenate([SIDES * (size / 2 + own[0, 2] + height * distance) for distance in distances])
        wanted = (anchors[:, None, :2] + offsets).reshape(-1, 2)
        centres = np.clip(wanted, frame[:2] + size / 2 + [height * 0.35, 0], frame[2:] - size / 2)
        order, clear = np.arange(len(offsets)), _clearance(centres, size, others)
        cost = np.tile(order % len(SIDES) * 0.12 + order // len(SIDES) * 2, len(anchors))
        cost += np.abs(centres - wanted).sum(axis=1) / height * 0.3 - 1.5 * np.clip(clear / height, 0, 1.5)
        apart = np.hypot(anchors[:, :1] - others[:, 0], anchors[:, 1:2] - others[:, 1]).min(axis=1, initial=np.inf)
        liked = 3 * (apart / height).clip(0, 1) + (anchors[:, 1] - frame[1]) / (frame[3] - frame[1])
        covered = _covered(centres, size, own, taken) + (clear < 0)
        best = (cost - np.repeat(liked, len(offsets)) + COVERED * covered).argmin()
        if not covered[best]:
            break
    return np.concatenate([centres[best] - size / 2, centres[best] + size / 2])
