"""The diagrams show the lessons' own numbers, and their words can be read."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import helpers as h
from helpers.explorers.screen import Screen
from helpers.plots.paint import outline

DIAGRAMS = h.diagrams.DIAGRAMS


def areas(name, panel, colour):
    marks = [m for m in DIAGRAMS[name].draw().panels[panel].marks if (m.kind, m.colour) == ("shape", colour)]
    return [abs(m.x @ np.roll(m.y, 1) - m.y @ np.roll(m.x, 1)) / 2 for m in marks]


def test_the_areas_are_the_measures():
    assert sum(areas("tfr_strips", 0, "fertility")) / 1000 == pytest.approx(2.402, abs=0.0005)
    for panel in (0, 1):
        (green,), (grey,) = (areas("smam_area", panel, colour) for colour in ("marriage", "population"))
        assert green / (1 - grey / 50) == pytest.approx(26.87, abs=0.005)
    years = [h.load("japan", year=year) for year in (1970, 1980)]
    parts = h.kitagawa(*(one[name] for one in years for name in ("asmfr", "share_married"))).loc["25-29"]
    drawn = [-areas("kitagawa_areas", 0, colour)[0] * 5 / 1000 for colour in ("marital", "marriage")]
    assert drawn == pytest.approx(parts.tolist())


@pytest.mark.parametrize("name", DIAGRAMS)
def test_everything_lies_inside_its_axes_and_no_words_overlap_at_any_size(name):
    scene = DIAGRAMS[name].draw()
    for panel in scene.panels:
        for mark in panel.marks:
            for axis, numbers in zip((panel.x, panel.y), outline(mark).reshape(-1, 2).T, strict=True):
                assert ((axis.low - 1e-9 <= numbers) & (numbers <= axis.high + 1e-9)).all(), panel.title
    figures = [DIAGRAMS[name]().figure()]
    for size in ((1200, 450), (960, 552)):
        screen = Screen(*size)
        screen.png([replace(p, marks=[replace(m, still=True) for m in p.marks]) for p in scene.panels], scene.note)
        figures.append(screen.figure)
    for figure in figures:
        boxes = [one.get_window_extent() for axes in figure.axes for one in (*axes.texts, axes._left_title)]
        assert len(boxes) >= len(scene.panels)
        assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())
        assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
