"""The chapter's cautions, questions and refusals."""

import pandas as pd
import pytest
from notes import has, refused
from report_tools import AGES, BIRTHS, CHILE, FILES, WOMEN, Draft, stacked

import fertility_course as fc


def test_sound_figures_have_no_caution():
    births = stacked("sex", {"Male": BIRTHS * 0.512, "Female": BIRTHS * 0.488})
    assert Draft(births, year=1983, country="Chile", completeness=0.95).cautions == []


def table(what, *regions):
    parts = {region: CHILE[what] // size for size, region in enumerate(regions, 1)}
    return stacked("Region", parts).to_csv()


def years(*scales):
    return {
        "births": stacked("year", {1980 + place: BIRTHS * scale for place, scale in enumerate(scales)}),
        "women": stacked("year", {1980 + place: WOMEN for place in range(len(scales))}),
    }


@pytest.mark.parametrize(
    ("inputs", "code", "values"),
    [
        ({"births": BIRTHS * 0.7, "year": 1983, "country": "Chile"}, "seems_incomplete", {"share": 0.36}),
        ({"year": 2024, "country": "Chile"}, "far_from_source", {"year": 2021, "above": True}),
        ({"year": 1983}, "no_un_country", {"unnamed": True}),
        ({"year": 1983, "country": "Atlantis"}, "no_un_country", {"country": "Atlantis"}),
        ({"year": 1900, "country": "Chile"}, "no_un_year", {"year": 1900}),
        ({"births": BIRTHS * 5}, "unusual_tfr", {"tfr": 12.0}),
        ({"population": 200_000_000}, "unusual_cbr", {"cbr": 1.22}),
        ({"births": BIRTHS[::-1].set_axis(AGES)}, "odd_peak", {"age": "40-44"}),
        ({"births": BIRTHS.replace(65236, 6523)}, "dips", {"ages": ("25-29",)}),
        ({"births": BIRTHS[:6]}, "narrow_ages", {"first": 15, "last": 44}),
        (
            {"births": stacked("sex", {"Boys": BIRTHS * 0.6, "Girls": BIRTHS * 0.4})},
            "unusual_sex_ratio",
            {"ratio": 150.0},
        ),
        ({"completeness": 0.89}, "low_completeness", {"whole": True}),
        ({"independent_births": 230_000}, "over_complete", {}),
        ({"births": pd.concat([BIRTHS, pd.Series({"unknown": 30_000})])}, "many_unknown_ages", {"share": 0.11}),
        ({"births": BIRTHS // 2000, "women": WOMEN // 2000}, "few_births", {"pooled": False}),
        (years(1, 1, 0.85), "last_year_low", {"fall": 0.15}),
        (years(0.5, 1, 1), "sudden_change", {"years": (1981,)}),
        ({"women": stacked("year", {1983: WOMEN})}, "year_assumed", {"what": "births", "year": 1983}),
        ({"births": years(1, 1)["births"], "women": years(1)["women"]}, "later_years_lack_women", {"years": (1981,)}),
        (
            {"births": stacked("area", {"A": BIRTHS}), "women": stacked("area", {"A": WOMEN, "B": WOMEN})},
            "different_parts",
            {"births": ("A",), "women": ()},
        ),
        (
            {"births": table("births", "A", "C"), "women": table("women", "A", "B", "C")},
            "no_births_for",
            {"areas": ("B",)},
        ),
        (
            {
                "births": FILES / "ine_births.csv",
                "women": FILES / "plain.csv",
                "births_where": {"Región": "01 Norte"},
            },
            "different_parts",
            {"births": ("01 Norte",), "women": ()},
        ),
        (
            {"births": table("births", "Maule"), "women": table("women", "Ñuble")},
            "different_parts",
            {"women": ("Ñuble",)},
        ),
        (
            {"births": table("births", "Maule"), "women": table("women", "Maule", "Ñuble")},
            "different_parts",
            {"births": ("Maule",), "women": ()},
        ),
        (
            {"births": table("births", "A", "B"), "women": table("women", "C", "D")},
            "different_regions",
            {"women": ("C", "D")},
        ),
        (
            {"women": FILES / "undata_women.csv", "country": "Peru"},
            "different_countries",
            {"countries": ("Chile", "Peru")},
        ),
    ],
)
def test_cautions(inputs, code, values):
    draft = Draft(**inputs)
    assert has(draft.cautions, code, **values) and has(draft, code)


def test_women_of_another_year_are_used_only_on_request():
    births, women = stacked("year", {2015: BIRTHS}), stacked("year", {2010: WOMEN, 2020: WOMEN * 3})
    with refused("which_women", year=2015, years=(2010, 2020)) as asked:
        Draft(births, women)
    between, earlier = (Draft(births, women, **answer) for answer in asked.value.choices.values())
    assert between.tfr == pytest.approx(2.402 / 2, abs=1e-3)
    assert has(between, "women_interpolated", years=(2015,))
    assert earlier.tfr == pytest.approx(2.402, abs=1e-3)
    assert has(earlier.cautions, "women_borrowed", years=(2015,), counted=(2010,))


def test_women_without_a_year_serve_one_year_only():
    with refused("year_not_named", what="women"):
        Draft(years(1, 1)["births"])
    assert list(Draft(years(1, 1)["births"], year=1981).results.national) == [1981]


def test_a_question_says_which_file_it_is_about():
    with pytest.raises(fc.Question) as asked:
        Draft(women=FILES / "wpp_women.csv", year=1983)
    assert asked.value.choices["Chile"] == {"women_where": {"Location": "Chile"}}


def register(rows):
    return "born,registered,age,name\n" + "\n".join(rows)


def test_a_register_lists_no_record_and_leaves_out_its_partial_year():
    rows = [f"2021-{n % 12 + 1:02}-{n % 28 + 1:02},2022-01-05,{20 + n % 20},Person {n % 200}" for n in range(300)]
    births = register([*rows, "2022-01-02,2022-01-05,30,Person 1"])
    with refused("try_as_register"):
        Draft(births)
    answers = {"birth_date": "born", "mother_age": "age", "registration_date": "registered", "by": ["name"]}
    draft = Draft(births, stacked("year", {2021: WOMEN / 800, 2022: WOMEN / 800}), **answers)
    assert draft.results.year == 2021
    assert has(draft.cautions, "provisional", years=(2021,)) and not has(draft.cautions, "register_ends")
    assert has(draft, "timing_defined", late_after=30, delayed_after=365)
    assert "Person" not in draft.text + str(draft.chapter.tables)


def test_the_limit_for_small_counts_can_be_set():
    assert "†" not in str(Draft().rows("registered_by_age"))
    draft = Draft(small_count=600)
    assert draft.rows("registered_by_age")["45-49"][0] == "512†"
    assert has(draft.cautions, "small_counts", limit=600)


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"completeness": 90}, "bad_completeness"),
        ({"completeness": {1983: {"North": 0.9}}}, "not_one_figure"),
        ({"completeness": 0}, "bad_completeness"),
        ({"completeness": {1982: 0.9}, "year": 1983}, "no_completeness_for"),
        ({"completeness": {"North": 0.9}}, "completeness_of_strangers"),
        ({"completeness": 0.9, "independent_births": 250_000}, "completeness_and_count"),
        ({"independent_births": 250}, "independent_too_far"),
        ({"population": 11_000}, "population_too_small"),
        ({"births": WOMEN, "women": BIRTHS}, "more_births_than_women"),
        ({"births": BIRTHS * 0}, "no_births_by_age"),
        ({"births": -BIRTHS}, "not_a_count"),
        ({"births": BIRTHS.drop("25-29")}, "births_gap"),
        ({"births": BIRTHS.replace(512, None)}, "births_missing"),
        ({"births": BIRTHS.reset_index(drop=True)}, "not_by_age"),
        ({"women": WOMEN[:6]}, "ages_do_not_match"),
        ({"women": stacked("sex", {"Male": WOMEN, "Female": WOMEN})}, "men_among_women"),
        ({"compare": [("Census", 2.5)]}, "bad_benchmark"),
        ({"small_count": -1}, "bad_small_count"),
        ({"year": 83}, "bad_year"),
        ({"sheet": "Data"}, "no_such_argument"),
    ],
)
def test_refusals_write_nothing(options, code, tmp_path):
    with refused(code):
        fc.make_report(**{"births": BIRTHS, "women": WOMEN} | options, out=tmp_path / "out")
    assert not list(tmp_path.iterdir())
