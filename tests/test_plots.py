from itertools import pairwise

import pandas as pd
import pytest

import helpers as h

RATES = h.load("japan", year=[1980, 2000, 2020])["asfr"].unstack("year")


def test_a_chart_has_a_picture_and_alternative_text():
    shown, metadata = h.plots.lines(RATES, "Later <and> lower", note="IPSS")._repr_mimebundle_()
    assert (
        metadata["image/png"]["alt"]
        == "Chart: Later <and> lower. Births per 1,000 women by age: 1980, 2000, 2020. IPSS"
    )
    assert 'alt="Chart: Later &lt;and&gt; lower.' in shown["text/html"]
    assert shown["image/png"] in shown["text/html"]


def test_age_groups_are_drawn_to_scale():
    (bars, *_) = h.plots.bars(pd.Series({"15-19": 40, "20-29": 90}), "Two groups").panels[0].marks
    assert bars.x.tolist() == [17.5, 25]
    assert bars.width[1] == pytest.approx(2 * bars.width[0])


def test_negative_values_stay_inside_the_axes():
    (axes,) = h.plots.bars(RATES[2020] - RATES[1980], "Change").figure().axes
    assert axes.get_ylim()[0] < (RATES[2020] - RATES[1980]).min()


def test_a_name_with_dollar_signs_stays_as_typed():
    (axes,) = h.plots.lines({r"$\x$": RATES[1980]}, r"$\y$").figure().axes
    assert [(text.get_text(), text.get_parse_math()) for text in axes.texts] == [(r"$\x$", False)]


def test_saving_never_replaces_a_file(tmp_path):
    chart, path = h.plots.lines(RATES[1980], "Japan"), tmp_path / "curve.svg"
    chart.save(path)
    assert "<svg" in path.read_text(encoding="utf-8")
    with pytest.raises(ValueError, match="already a file"):
        chart.save(path)


@pytest.mark.parametrize(("values", "message"), [(2.4, "One number"), (h.load("japan")["asfr"], "unstack")])
def test_what_cannot_be_drawn_gets_advice(values, message):
    with pytest.raises(ValueError, match=message):
        h.plots.lines(values, "Title")


def points(chart):
    return [dict(zip(mark.x.tolist(), mark.y.tolist(), strict=True)) for mark in chart.panels[0].marks]


def test_series_with_open_groups_are_matched_by_age():
    ours, theirs = pd.Series({"<15": 1, "15-19": 40, "20-24": 90}), pd.Series({"25+": 7, "20-24": 80})
    chart = h.plots.lines({"Ours": ours, "Theirs": theirs}, "Title")
    assert points(chart) == [{12.5: 1, 17.5: 40, 22.5: 90}, {22.5: 80, 27.5: 7}]
    assert chart.panels[0].marks[1].x.tolist() == [22.5, 27.5]
    assert "<15 and 25+" in chart.panels[0].x.label


@pytest.mark.parametrize("labels", [("15-19", "20-24", "unknown"), ("North", "South", "West"), ("2010-15", "a", "b")])
def test_series_with_other_labels_are_matched_by_label(labels):
    ours, theirs = pd.Series([1, 2], labels[:2]), pd.Series([30, 20], labels[:0:-1])
    (panel,) = h.plots.lines({"Ours": ours, "Theirs": theirs}, "Title").panels
    assert panel.x.ticks == labels
    assert [pd.Series(mark.y, labels).dropna().to_dict() for mark in panel.marks] == [ours.to_dict(), theirs.to_dict()]


@pytest.mark.parametrize("draw", [h.plots.lines, h.plots.bars])
def test_years_may_be_text(draw):
    assert points(draw(pd.Series({"2019": 2.0, "2021": 3.0}), "Title"))[0] == {2019: 2, 2021: 3}


@pytest.mark.parametrize("count", [4, 7, 12, 20])
def test_long_names_under_bars_stay_apart_and_whole(count):
    names = sorted(h.load("un_places").index, key=len)[-count:]
    figure = h.plots.bars(pd.Series(2.0, names), "Title").figure()
    written = figure.axes[0].get_xticklabels()
    assert [" ".join(name.get_text().split()) for name in written] == names
    boxes = [name.get_window_extent() for name in written]
    assert all(one.x1 <= other.x0 for one, other in pairwise(boxes))
    assert min(box.y0 for box in boxes) >= 0


def test_a_key_of_long_names_stays_inside_the_figure():
    names = sorted(h.load("un_places").index, key=len)[-6:]
    figure = h.plots.lines(dict.fromkeys(names, RATES[1980]), "Title").figure()
    key, title = figure.axes[0].get_legend().get_window_extent(), figure.axes[0]._left_title.get_window_extent()
    assert key.x1 <= figure.bbox.x1 and key.y1 <= title.y0


def test_the_uns_countries_get_their_short_names():
    rates = h.load("un_fertility", country=["Tanzania", "Laos"], year=2020)["asfr"]
    assert h.plots.bars(h.tfr(rates), "Title").panels[0].x.ticks == ("Laos", "Tanzania")
    assert [mark.label for mark in h.plots.lines(rates.unstack("country"), "T").panels[0].marks] == ["Laos", "Tanzania"]


def test_a_line_that_would_hide_another_is_dashed():
    truth = pd.Series({2018: 3.04, 2019: 2.94})
    chart = h.plots.lines({"Unadjusted": truth * 0.7, "Adjusted": truth + 0.004, "Truth": truth}, "A title")
    assert [(mark.dashed, mark.marker) for mark in chart.panels[0].marks] == [(False, "o"), (False, "s"), (True, "")]
