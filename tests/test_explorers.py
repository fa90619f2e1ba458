"""nbval never moves a slider, so these tests do."""

import io
import itertools
import random
import re

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from PIL import Image

import helpers as h
from helpers.explorers.crude import _place
from helpers.explorers.frame import Country, ExplorerBox
from helpers.places import SHORT_NAMES
from helpers.plots.paint import outline

EXPLORERS = h.explorers.EXPLORERS
every_explorer = pytest.mark.parametrize("name", EXPLORERS)


def ends(control):
    if isinstance(control, Country):
        return [control.start or "Niger", "Italy" if control.start else ""]
    return list(control.options) if len(control.options) <= 3 else [control.options[0], control.options[-1]]


def corners(explorer):
    """Every combination of the controls' ends."""
    combinations = itertools.product(*map(ends, explorer.controls.values()))
    return [dict(zip(explorer.controls, values, strict=True)) for values in combinations]


def assert_inside_axes(panels, values):
    for panel in panels:
        for mark in panel.marks:
            points = outline(mark).reshape(-1, 2)
            for axis, numbers in zip((panel.x, panel.y), points.T, strict=True):
                assert axis.low - 1e-9 <= numbers.min(), (panel.title, values)
                assert numbers.max() <= axis.high + 1e-9, (panel.title, values)


def assert_labels_are_clear(box, values):
    """No label touches another, a line or a dot, or leaves the picture."""
    for panel, axes, boxes in zip(box.scene().panels, box.screen.figure.axes, box.screen.labels, strict=True):
        for one, other in itertools.combinations(boxes, 2):
            assert (np.minimum(one[2:], other[2:]) <= np.maximum(one[:2], other[:2]) + 1).any(), values
        for label in boxes:
            assert (label[:2] >= 0).all(), values
            assert (label[2:] <= box.screen.figure.bbox.size).all(), values
            for mark in (mark for mark in panel.marks if mark.kind in ("line", "dots")):
                points = axes.transData.transform(outline(mark))
                around = Bbox.from_extents(*label).padded(4 * mark.width if mark.kind == "dots" else 0)
                crossed = mark.kind == "line" and Path(points).intersects_bbox(around, filled=False)
                assert not crossed and not around.count_contains(points), (panel.title, values)


def typed(box, name, text):
    """Type into a control's box, as the browser reports it. Returns the remark."""
    box.board.numbers.get(name, box.controls[name]).set_state({"value": text})
    return box.remark.value


def texts(name, **values):
    """The numbers written on an explorer's picture."""
    panels = EXPLORERS[name].draw(**EXPLORERS[name].start | values).panels
    return [float(mark.y[0]) for panel in panels for mark in panel.marks if mark.kind == "text"]


@every_explorer
def test_each_control_changes_the_picture_and_reset_brings_it_back(name):
    box = EXPLORERS[name]()
    assert isinstance(box, widgets.Box)
    assert Image.open(io.BytesIO(box.picture.value)).format == "PNG"
    start = bytes(box.picture.value), box.words
    for control, widget in box.controls.items():
        assert widget.description or widget.placeholder
        seen = set()
        for value in ends(box.explorer.controls[control]):
            widget.value = value
            seen.add((bytes(box.picture.value), box.words))
            assert_labels_are_clear(box, {control: value})
        assert len({picture for picture, _ in seen}) > 1, control
        assert len({words for _, words in seen}) > 1, control
        box.buttons["Reset"].click()
        assert (bytes(box.picture.value), box.words) == start


@every_explorer
def test_nothing_leaves_its_axes_and_sliders_never_move_the_axes(name):
    explorer, axes = EXPLORERS[name], {}
    for values in corners(explorer):
        sentence, panels, note = explorer.draw(**values)
        assert "nan" not in sentence.split()
        assert note
        assert_inside_axes(panels, values)
        chosen = tuple(values[key] for key, one in explorer.controls.items() if not one.slide)
        assert axes.setdefault(chosen, [(p.x, p.y) for p in panels]) == [(p.x, p.y) for p in panels]


@every_explorer
def test_presets(name):
    box = EXPLORERS[name]()
    assert box.explorer.reveal in box.explorer.presets
    for preset, values in box.explorer.presets.items():
        assert not re.fullmatch(r"([AB]\d\W*)+", preset), "Name a preset by what it does."
        countries = {key: box.values[key] for key, one in box.explorer.controls.items() if isinstance(one, Country)}
        box.buttons[preset].click()
        shown = {key: widget.value for key, widget in box.controls.items()}
        assert shown == box.values == box.explorer.start | countries | dict(values)
        assert_labels_are_clear(box, preset)


@every_explorer
def test_a_preset_keeps_each_choice_that_it_does_not_name(name):
    box = EXPLORERS[name]()
    own = {key: next(end for end in ends(one) if end != one.start) for key, one in box.explorer.controls.items()}
    for preset, values in box.explorer.presets.items():
        box.board.set(own)
        box.board.chosen = set(own)
        box.buttons[preset].click()
        assert box.values == own | dict(values)


@every_explorer
@pytest.mark.parametrize("size", [(960, None), (960, 552)])
def test_nothing_crosses_a_label_wherever_the_sliders_stand(name, size):
    box, chance = ExplorerBox(EXPLORERS[name], *size), random.Random(name)
    sliders = {key: one.options for key, one in box.explorer.controls.items() if one.slide}
    for _ in range(40):
        box.show({key: chance.choice(options) for key, options in sliders.items()})
        assert_labels_are_clear(box, box.values)


def test_a_label_makes_way_for_the_marker_and_then_returns():
    box = EXPLORERS["coale_plane"]()
    start = bytes(box.picture.value)
    for im, ig in itertools.product((0.3, 0.6, 0.72, 0.76, 0.8), (0.1, 0.26, 0.31, 0.34)):
        box.show({"im": im, "ig": ig})
        assert_labels_are_clear(box, (im, ig))
    box.show({})
    assert bytes(box.picture.value) == start


@pytest.mark.parametrize(
    ("name", "control", "text", "value", "remark"),
    [
        ("countries", "year", " 1990 ", 1990, ""),
        ("countries", "year", "2030", 2021, "goes from 1950 to 2021"),
        ("countries", "year", "199o", 1960, "not a number"),
        ("countries", "year", "", 1960, "not a number"),
        ("countries", "year", "<b>", 1960, "&lt;b&gt;"),
        ("coale_plane", "ig", "0,3", 0.3, ""),
        ("coale_plane", "ig", ".3", 0.3, ""),
        ("coale_plane", "ig", "0,300", 0.3, ""),
        ("coale_age_structure", "tilt", "−10 %", -10, ""),
        ("tfr_change", "first", "1990", 1990, ""),
        ("tfr_change", "first", "1993", 1990, "no stop at 1993"),
        *(("small_numbers", "size", f"50{mark}000", 50_000, "") for mark in ("", ",", ".", " ", "\u202f", "'")),
        ("countries", "first", "tanzania", "Tanzania", ""),
        ("countries", "first", "Korea", "South Korea", "North Korea"),
        ("countries", "first", "United Republic of Tanzania", "Tanzania", ""),
        ("countries", "first", "Swaziland", "Eswatini", ""),
        ("countries", "first", "St. Lucia", "Saint Lucia", ""),
        ("countries", "first", "the Gambia", "Gambia", ""),
        ("countries", "first", "Mexco", "Chile", "Did you mean Mexico"),
        ("countries", "first", "Virgin Islands", "Chile", "US Virgin Islands or British Virgin Islands"),
        ("countries", "first", "", "Chile", "needs a country"),
        ("countries", "second", "", "", ""),
        ("age_structure", "place", "kenya", "Kenya", ""),
    ],
)
def test_what_is_typed_is_taken_or_explained_and_the_box_shows_the_result(name, control, text, value, remark):
    box = EXPLORERS[name]()
    said = typed(box, control, text)
    assert remark in said and bool(said) == bool(remark)
    assert box.values[control] == box.controls[control].value == value
    assert box.board.numbers.get(control, box.controls[control]).value == box.explorer.controls[control].write(value)
    assert box.words == box.explorer.draw(**box.explorer.start | {control: value}).sentence


def test_every_place_is_found_by_its_short_name_which_is_short():
    places, control = h.load("un_places").index, Country()
    assert set(SHORT_NAMES) <= set(places) == set(map(h.find_country, control.options))
    assert [control.read(name)[0] for name in control.options] == list(control.options)
    assert max(map(len, control.options)) <= 25


def test_six_countries_each_have_their_own_name_colour_and_marker():
    box, names = EXPLORERS["countries"](), ["Kenya", "Tanzania", "Peru", "Fiji", "Laos", "DR Congo"]
    for control, name in zip(box.controls, names, strict=False):
        typed(box, control, name)
    box.buttons["2021"].click()
    lines = box.scene().panels[0].marks
    assert [line.label for line in lines] == [*names, "World"]
    assert len({line.colour for line in lines}) == len({line.marker for line in lines}) == 7
    assert f"Laos: {h.tfr(h.load('un_fertility', country='Laos', year=2021)['asfr']):.2f}." in box.words


def test_the_uns_names_still_work_in_a_program():
    box = EXPLORERS["countries"]()
    box.show({"first": "Iran (Islamic Republic of)", "year": 1980})
    assert box.words == box.explorer.draw("Iran (Islamic Republic of)", "Republic of Korea", 1980).sentence


def test_a_move_that_was_on_its_way_does_not_undo_a_preset():
    box = EXPLORERS["countries"]()
    year, board = box.controls["year"], box.board
    year.set_state({"value": 1961})
    box.buttons["2021"].click()
    year.set_state({"value": 1965})
    board._seen.set_state({"value": board._sent.value})
    assert (box.values["year"], year.value, board.numbers["year"].value) == (2021, 2021, "2021")
    board._seen.set_state({"value": board._sent.value})
    year.set_state({"value": 2020})  # The browser has now seen the preset, so this move is a new one.
    assert box.values["year"] == 2020

    box.show({})
    year.value = 1999  # A program's move is never late.
    board._seen.set_state({"value": board._sent.value})
    assert box.values["year"] == 1999


@every_explorer
def test_a_reader_without_a_kernel_gets_the_picture_and_the_sentence(name):
    box = EXPLORERS[name]()
    shown, metadata = box._repr_mimebundle_()
    assert shown["image/png"]
    assert box.words in metadata["image/png"]["alt"]


def test_every_country_and_population_fits_its_axes():
    rates = h.load("un_fertility")["asfr"]
    curve, total = EXPLORERS["countries"].draw(**EXPLORERS["countries"].start).panels
    assert rates.max() < curve.y.high
    assert h.tfr(rates).max() < total.y.high
    people, births = EXPLORERS["age_structure"].draw(**EXPLORERS["age_structure"].start).panels
    for women, crude in map(_place, Country().options):
        assert women.max().max() < people.y.high and crude.max() < births.y.high


@pytest.mark.parametrize("ages", EXPLORERS["two_children"].controls["ages"].options)
def test_later_marriage_raises_the_plotted_tmfr_and_nothing_else(ages):
    window, every_age, couple = np.array([texts("two_children", later=years, ages=ages) for years in range(4)]).T
    assert (np.diff(window) > 0.3).all()
    assert every_age == pytest.approx([every_age[0]] * 4)
    assert couple == pytest.approx([2] * 4)


def test_what_the_reveals_say_is_what_the_pictures_show():
    def revealed(name):
        return texts(name, **EXPLORERS[name].presets[EXPLORERS[name].reveal])

    assert revealed("fertility_curve") == pytest.approx(texts("fertility_curve"), rel=0.02)
    assert np.diff(revealed("replacement")[:3]) == pytest.approx([0.5, 1.6], abs=0.05)
    marital, marriage, both = revealed("tfr_change")
    assert marriage < both < 0 < marital
    assert revealed("coale_age_structure")[2] < texts("coale_age_structure")[2]
    assert revealed("coale_age_structure")[3:] == texts("coale_age_structure")[3:]
    before, waiting = (EXPLORERS["marriage_postponed"].draw(4, 100, year).sentence for year in (0, 35))
    assert "aTFR is 1.43 and the TFR is 2.47" in before and "aTFR is 1.43 and the TFR is 1.43" in waiting
    assert revealed("coale_plane") == pytest.approx(texts("coale_plane", ig=0.2))
    assert revealed("two_children")[0] > 2 * texts("two_children")[0]
    true, measured = revealed("register_faults")
    assert measured == pytest.approx(true)


def test_the_mystery_is_b4_and_shows_nothing_after_1991():
    lexis = EXPLORERS["lexis"]
    mystery = lexis.draw(**lexis.start | lexis.presets["Mystery"] | {"year": 1999})
    b4 = lexis.draw(**lexis.start | lexis.presets["Later marriages (B4)"] | {"year": 1991})
    assert b4.sentence.endswith(mystery.sentence.removeprefix("1999 is still in the future. "))
    figures = [mark for panel in mystery.panels[1:] for mark in panel.marks if mark.y.any()]  # Not the zero line.
    assert max(mark.x.max() for mark in figures) == 1991


def test_the_sliders_that_the_mystery_ignores_are_disabled():
    box = EXPLORERS["lexis"]()
    box.buttons["Mystery"].click()
    assert [name for name, widget in box.controls.items() if widget.disabled] == ["second", "wait", "marry", "later"]
    assert box.board.numbers["later"].value == "?"
    assert box.case == "Year: 1991; Show: A mystery, up to 1991."
    box.buttons["Later marriages (B4)"].click()
    assert not any(widget.disabled for widget in box.controls.values())
    assert box.board.numbers["later"].value == "1"


def test_a_late_tick_of_the_play_button_does_not_undo_a_preset():
    box = EXPLORERS["countries"]()
    player = box.board.players["year"]
    player.set_state({"playing": True})
    player.set_state({"value": 1961})
    assert box.controls["year"].value == 1961
    box.press("2021")
    player.set_state({"value": 1962})
    assert (box.controls["year"].value, player.value, player.playing) == (2021, 2021, False)
    player.set_state({"value": player.min})  # The stop button.
    assert box.controls["year"].value == player.min
