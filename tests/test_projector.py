"""The projector's page and its pictures, without a browser."""

import html
import io
import json

import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from fertility_course.app.projector import lesson_number
from fertility_course.app.projector.page import PAGES, Projector
from fertility_course.cli import main
from helpers.diagrams import DIAGRAMS
from helpers.explorers import EXPLORERS, screen
from helpers.explorers.frame import ExplorerBox
from helpers.plots.paint import paint


def values(box):
    return {name: control.value for name, control in box.controls.items()}


def pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=int)


@pytest.mark.parametrize("text", ["2", "02", "02_asfr_and_tfr", "notebooks/02_asfr_and_tfr.ipynb"])
def test_a_lesson_is_named_in_any_usual_way(text):
    assert lesson_number(text) == 2


@pytest.mark.parametrize("text", ["99", "0", "two", "2.5", ""])
def test_an_unknown_lesson_gets_the_list_of_lessons(text, capsys):
    assert main(["present", text]) == 2
    assert capsys.readouterr().err.startswith(f"There is no explorer for lesson '{text}'. Choose one of 1, 2, 3")


def test_a_lesson_opens_on_its_first_explorer_and_none_on_the_menu():
    assert (Projector(2).name, Projector().stage) == ("fertility_curve", "menu")


def test_the_browser_has_the_place_to_return_to_before_it_shows_the_question():
    page, stored = Projector(2), []
    page.banner.observe(lambda _: stored.append(json.loads(html.unescape(page.state.value))["name"]), "value")
    page.buttons["n"].click()
    assert stored == [page.name] != ["fertility_curve"]


def test_each_explorer_asks_before_it_answers():
    page = Projector()
    for name, explorer in PAGES.items():
        page.buttons["n"].click()
        if name in DIAGRAMS:
            page.buttons["c"].click()
            page.buttons["r"].click()
            assert (page.name, page.stage, page.box.words) == (name, "diagram", DIAGRAMS[name].draw().sentence)
            continue
        asked = explorer.start | dict(explorer.presets.get(explorer.ask, {}))
        assert (page.name, page.stage, values(page.box)) == (name, "question", asked)
        assert html.escape(explorer.question) in page.banner.value
        assert html.escape(explorer.title) not in page.heading.value
        page.buttons["c"].click()
        assert page.stage == "controls" and html.escape(explorer.answer) not in page.banner.value
        page.buttons["r"].click()
        assert values(page.box) == explorer.start | dict(explorer.presets[explorer.reveal]) != asked
        assert html.escape(explorer.answer) in page.banner.value
    page.buttons["n"].click()
    assert page.stage == "menu"
    page.buttons["p"].click()
    assert (page.name, page.stage) == (name, "diagram")
    page.buttons["p"].click()
    assert (page.name, page.stage, values(page.box)) == (list(PAGES)[-2], "question", asked)


def test_the_picture_follows_the_size_of_the_screen():
    page = Projector(2)
    page.move(1)
    page.told.value = json.dumps({"width": 960, "height": 552})
    assert pixels(page.box.picture.value).shape[:2] == (552, 960)
    page.move(-1)
    assert pixels(page.box.picture.value).shape[:2] == (552, 960)


def test_a_step_leaves_nothing_of_the_last_picture():
    moved, fresh = EXPLORERS["countries"](), EXPLORERS["countries"]()
    moved.show({"first": "Niger", "year": 2000})
    moved.show({"year": 1990})
    moved.show({})
    assert moved.picture.value == fresh.picture.value


@pytest.mark.parametrize("name", EXPLORERS)
def test_the_answer_stands_above_its_own_case_only(name):
    page, answer = Projector(), html.escape(EXPLORERS[name].answer)
    page.ask(name)
    page.reveal()
    case = dict(page.box.values)
    for key, control in EXPLORERS[name].controls.items():
        if control.start != "":
            page.box.controls[key].value = next(option for option in control.options if option != case[key])
            assert answer not in page.banner.value and page.stage == "controls"
            page.reveal()
            if page.stage != "answer":
                assert not control.slide
                page.reveal()
            assert answer in page.banner.value and page.box.values == case


def test_reveal_keeps_the_countries_of_the_class():
    page = Projector()
    page.ask("countries")
    page.box.controls["third"].value = "Kenya"
    page.reveal()
    assert page.stage == "answer" and "In 2021" in page.box.words and "Kenya" in page.box.words
    page.reveal()
    page.box.controls["first"].value = "Peru"
    page.reveal()
    assert page.stage == "controls" and "In 2021 the TFR of Peru" in page.box.words
    page.ask("age_structure")
    page.box.controls["place"].value = "Kenya"
    for place in ("Kenya", "Japan"):
        page.reveal()
        assert page.box.words.startswith(f"{place}, 2020")


def test_quick_labels_stand_where_matplotlib_would_draw_them(monkeypatch):
    explorer = EXPLORERS["tfr_change"]
    quick = pixels(ExplorerBox(explorer, 1800).picture.value)
    monkeypatch.setattr(screen, "_write", lambda *_: None)
    bare = pixels(ExplorerBox(explorer, 1800).picture.value)
    _, panels, note = ExplorerBox(explorer).scene()
    figure = Figure(figsize=screen.INCHES, dpi=1800 / screen.INCHES[0])
    paint(panels, note, figure)
    figure.canvas.draw()
    usual = np.asarray(figure.canvas.buffer_rgba(), dtype=int)[..., :3]
    ours, theirs = (np.argwhere(np.abs(picture - bare).max(axis=2) > 60) for picture in (quick, usual))
    assert len(ours) == pytest.approx(len(theirs), rel=0.1)
    for corner in (np.min, np.max):
        assert corner(ours, axis=0) == pytest.approx(corner(theirs, axis=0), abs=6)
