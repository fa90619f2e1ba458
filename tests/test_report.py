"""The chapter's figures and sentences."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from notes import has, refused
from report_tools import AGES, BIRTHS, FILES, WOMEN, Draft, stacked

import fertility_course as fc
import helpers as h
from helpers.measures import estimates

CHILE_TFR = h.tfr(h.asfr(BIRTHS, WOMEN))
GIRLS = pd.concat([pd.Series({"10-14": 600_000}), WOMEN])


def test_seven_births_and_seven_women_are_enough():
    draft = Draft()
    assert draft.tfr == pytest.approx(2.402, abs=5e-4)
    rates = [float(draft.rows("asfrs")[age][2]) for age in AGES]
    assert rates == [62.0, 138.3, 129.1, 88.4, 45.4, 15.2, 1.9]
    assert {"trend", "fertility_by", "crude_birth_rate"} <= {what.code for what, _ in draft.chapter.gaps}
    assert not has(draft, "trend") and not re.search(r"\bin 0\b|\bnan\b", draft.text)


def test_korea_has_its_trend_but_no_claim_about_fertility():
    korea = h.load("korea")
    draft = Draft(korea, korea, country="KOR")
    assert has(draft, "stood_at", subject="registered_tfr", before=1.30, first=2012, after=0.714, last=2023)
    assert has(draft, "trend_lacks_completeness")
    assert list(draft.rows("tfr_table")) == [str(year) for year in range(2012, 2024)]
    assert has(Draft(korea, korea, country="KOR", completeness=1), "fell", before=1.30, after=0.714, last=2023)


def test_each_year_has_its_own_women_and_each_area_too():
    births = stacked("year", {year: stacked("area", {"A": BIRTHS, "B": BIRTHS}) for year in (2020, 2021)})
    sizes = {2020: {"A": WOMEN, "B": WOMEN}, 2021: {"b": WOMEN * 3, "01 a": WOMEN}}
    women = stacked("year", {2021: stacked("region", sizes[2021])})
    draft = Draft(births, women)
    assert list(draft.results.national) == [2021]
    assert draft.tfr == pytest.approx(CHILE_TFR / 2)
    areas = draft.results.areas["area"].by_year[2021]
    assert [areas[name].best.tfr.value for name in "AB"] == pytest.approx([CHILE_TFR, CHILE_TFR / 3])


def test_a_total_row_is_not_added_to_its_parts():
    births = stacked("area", {"Total": BIRTHS, "North": BIRTHS / 4, "South": BIRTHS * 3 / 4})
    assert Draft(births).tfr == pytest.approx(CHILE_TFR)


def test_open_end_groups_are_divided_by_the_right_women():
    births = pd.concat([BIRTHS[:5].rename({"15-19": "<20"}), pd.Series({"40+": 5441})])
    draft = Draft(births, pd.concat([GIRLS, pd.Series({"50+": 900_000})]))
    assert draft.best.asfr["40-49"] == pytest.approx(1000 * 5441 / WOMEN[5:].sum())
    assert draft.best.asfr["15-19"] == pytest.approx(62.003, abs=1e-3)
    assert has(draft, "open_group", group="<20", first=15, last=19)
    assert has(draft, "no_girls_rate", mixed=True, joined=False)


def test_births_under_15_have_their_own_rate_only_when_their_women_are_known():
    births = pd.concat([pd.Series({"<15": 6000}), BIRTHS])
    own, joined = Draft(births, GIRLS).best, Draft(births, WOMEN).best
    assert own.adolescent["10-14"].value == pytest.approx(10)
    assert joined.asfr["15-19"] == pytest.approx(1000 * (6000 + 36784) / 593262)
    assert joined.adolescent["15-19"].value == pytest.approx(own.adolescent["15-19"].value)


@settings(max_examples=12, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from([0.3, 3, 3000]), st.sampled_from([None, 0.8, {"A": 0.6, "B": 1}]))
def test_no_birth_is_lost_and_no_gap_reaches_the_prose(seed, size, completeness):
    rng = np.random.default_rng(seed)
    ages = [*range(rng.integers(11, 16), rng.integers(50, 54)), "unknown"]
    index = pd.MultiIndex.from_product([[2020, 2021], ["A", "B"], ages], names=["year", "area", "age"])
    births = pd.Series(rng.poisson(size, len(index)), index)
    index = pd.MultiIndex.from_product([[2020, 2021], ["A", "B"], GIRLS.index], names=index.names)
    draft = Draft(births, pd.Series(size * 100, index), completeness=completeness)
    shares = completeness if isinstance(completeness, dict) else dict.fromkeys("AB", completeness or 1)
    assert draft.results.now.registered.births.sum() == pytest.approx(births[2021].sum())
    assert draft.best.births.sum() == pytest.approx(sum(births[2021, a].sum() / shares[a] for a in "AB"))
    assert not re.search(r"\b(nan|inf|None)\b", draft.text)


def test_completeness_divides_and_both_figures_are_shown():
    draft = Draft(BIRTHS * 0.8, completeness="80%")
    row = draft.rows("main_measures")["Total fertility rate (children per woman)"]
    assert (row[0], row[3]) == ("1.92", "2.40")


def test_completeness_by_area_weights_each_age_by_its_own_mothers():
    young, old = BIRTHS.where(BIRTHS.index < "25", 0), BIRTHS.where(BIRTHS.index > "25", 0)
    births = stacked("area", {"Rural": young / 2, "Urban": old})
    for source in (
        {"completeness": {"rural": 0.5, "urban": 1}},
        {"independent_births": births.groupby("area").sum() * [2, 1]},
    ):
        assert Draft(births, **source).best.asfr.tolist() == pytest.approx(h.asfr(BIRTHS, WOMEN).tolist())


def test_completeness_from_a_file_by_year(tmp_path):
    (tmp_path / "c.csv").write_text(
        "Tabla;Valores\nAño;Cobertura (%)\n2020;50,0\n2021;100,0\nTotal;75,0\n", encoding="utf-8"
    )
    births, women = stacked("year", {2020: BIRTHS / 2, 2021: BIRTHS}), stacked("year", {2020: WOMEN, 2021: WOMEN})
    draft = Draft(births, women, completeness=tmp_path / "c.csv")
    assert has(draft, "unchanged", subject="adjusted_tfr", after=2.40)
    assert has(draft, "stood_at", subject="unadjusted_tfr", before=1.20, after=2.40)


@pytest.mark.parametrize(("scale", "code"), [(0.001, "within_chance"), (1, "fell")])
def test_the_same_fall_is_a_change_only_in_a_large_population(scale, code):
    births = stacked("year", {2020: BIRTHS * scale, 2021: BIRTHS * scale * 0.95})
    draft = Draft(births, stacked("year", {2020: WOMEN * scale, 2021: WOMEN * scale}), completeness=1)
    assert has(draft.chapter.findings["trend"], code, before=2.40)
    assert has(draft, "fell") == (scale == 1)


def test_one_difference_in_twenty_passes_for_a_change():
    counts = np.random.default_rng(1).poisson(60, (600, 2))
    counted = {count: estimates.count_estimate(count) for count in np.unique(counts)}
    assert 0.015 < np.mean([estimates.direction(counted[a], counted[b]) != 0 for a, b in counts]) < 0.065


def test_the_intervals_of_the_mean_age_and_the_sex_ratio_cover_the_truth():
    rng, women, rates = np.random.default_rng(2), WOMEN / 1000, h.asfr(BIRTHS, WOMEN)
    draws = [pd.Series(rng.poisson(BIRTHS / 1000), AGES) for _ in range(300)]
    ages = [estimates.mean_age_estimate(births / women * 1000, births) for births in draws]
    ratios = [estimates.sex_ratio_estimate(boys, 205 - boys) for boys in rng.binomial(205, 105 / 205, 2000)]
    for found, truth in ((ages, h.mean_age(rates)), (ratios, 105)):
        assert 0.92 < np.mean([one.low < truth < one.high for one in found]) < 0.98


def test_a_tiny_population_pools_its_last_five_years():
    years = range(2015, 2022)
    births = stacked("year", {year: pd.Series([year - 2015, 3, 5, 2, 1, 0, 0], AGES) for year in years})
    draft = Draft(births, stacked("year", {year: pd.Series(40, AGES) for year in years}))
    assert draft.results.pooled.best.tfr.value == pytest.approx(5 * (20 + 55) / 200)
    assert has(draft.cautions, "few_births", years=(2017, 2018, 2019, 2020, 2021))
    assert draft.rows("asfrs")["20-24"][1:3] == ["3†", "75.0*†"]


def test_a_year_without_births_counts_in_the_pool():
    births = stacked("year", {2020: BIRTHS * 0, 2021: pd.Series([0, 1, 2, 1, 0, 0, 0], AGES)})
    draft = Draft(births, stacked("year", {year: pd.Series(10, AGES) for year in (2020, 2021)}), completeness=0.8)
    assert draft.results.pooled.best.tfr.value == pytest.approx(1 / 0.8)


def test_other_sources_are_set_beside_the_same_year():
    draft = Draft(year=1983, country="Chile", compare=[("Census", 1983, 2.6)])
    assert has(draft, "other_source", source="Census", year=1983, tfr=2.6)
    assert has(draft, "own_differs", year=1983, tfr=2.40, gap=0.2, higher=False)
    assert draft.rows("several_sources")["Census"] == ["1983", "2.60"]


def test_codes_for_sex_are_used_only_when_explained():
    births = stacked("SEXO", {1: BIRTHS * 1.05, 2: BIRTHS})
    assert "sex" not in Draft(births).chapter.findings
    assert Draft(births, sex_codes=(1, 2)).chapter.findings["sex"][0].values["ratio"].value == pytest.approx(105)


@pytest.mark.parametrize("name", ["hfd_births.txt", "wonder_births.txt", "plain.csv", "excel_dates.csv"])
def test_other_forms_of_the_same_births(name):
    assert Draft(FILES / name, FILES / "undata_women.csv", year=1983).tfr == pytest.approx(2.402, abs=1e-3)


def test_what_the_reader_returned_is_accepted_but_not_swapped():
    births, women = (fc.read_table(FILES / "plain.csv", what) for what in ("births", "women"))
    assert Draft(births, women).tfr == pytest.approx(CHILE_TFR)
    with refused("read_as_other", other="women"):
        Draft(women, births)


def test_an_area_that_cannot_have_rates_does_not_take_them_from_the_others():
    births = stacked("area", {"A": BIRTHS, "B": BIRTHS, "C": BIRTHS / 2, "D": BIRTHS})
    women = stacked("area", {"A": WOMEN, "B": WOMEN.replace(266575, 0), "C": WOMEN, "D": GIRLS * 4})
    areas = Draft(births, women.drop(("D", "10-14")), year=1983).results.areas["area"]
    tfrs = {label: pair.best.tfr.value / CHILE_TFR for label, pair in areas.by_year[1983].items()}
    assert tfrs == pytest.approx({"A": 1, "C": 0.5, "D": 0.25})
    assert list(areas.without_rates) == ["B"] and has(areas.without_rates.values(), "no_women_at_age", age="45-49")


@settings(max_examples=8, deadline=None)
@given(st.integers(0, 10**6), st.sampled_from([0.5, 500]))
def test_areas_computed_together_have_the_rates_of_each_alone(seed, size):
    rng, ages = np.random.default_rng(seed), ["<15", *AGES, "unknown"]
    births = {name: pd.Series(rng.poisson(size, len(ages)), ages) + 1 for name in "ABC"}
    women = {name: pd.Series(rng.uniform(20, 40, 7) * (size + 1), AGES) for name in "ABC"}
    shares = dict(zip("ABC", rng.uniform(0.5, 1, 3), strict=True))
    areas = Draft(stacked("area", births), stacked("area", women), year=2020, completeness=shares).results.areas
    for name, pair in areas["area"].by_year[2020].items():
        alone = Draft(births[name], women[name], completeness=shares[name]).best
        for figures in (lambda one: [*one.tfr, *one.gfr, *one.mean_age], lambda one: one.adolescent["15-19"]):
            assert figures(pair.best) == pytest.approx(figures(alone))


def test_completeness_by_area_adjusts_every_year_however_many_areas_there_are():
    names = [f"District {number}" for number in range(30)]
    parts = {name: BIRTHS * (place + 10) // 900 for place, name in enumerate(names)}
    births = stacked("year", dict.fromkeys(range(2010, 2020), stacked("district", parts)))
    women = stacked("year", dict.fromkeys(range(2010, 2020), WOMEN))
    national = Draft(births.to_csv(), women, completeness=dict.fromkeys(names, 0.8)).results.national
    assert [pair.registered.tfr.value / pair.best.tfr.value for pair in national.values()] == pytest.approx([0.8] * 10)


@pytest.mark.parametrize(
    "text",
    [
        'year,births\n1983,"270,000"',
        "Año;Área;Nacimientos\n1983;Total;270.000\n1982;Total;260.000",
        "Births, in thousands\nyear,births,remarks\n1983,270,An estimate",
        "270 000",
    ],
)
def test_figures_without_ages_are_read_like_any_table(text):
    assert Draft(year=1983, independent_births=text).best.total.value == pytest.approx(270_000)
