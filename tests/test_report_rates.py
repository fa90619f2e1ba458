"""A chapter whose completeness comes from the rates of a census or a survey."""

import re

import make_practice_answers as made
import numpy as np
import pandas as pd
import pytest
from form_tools import answer, choose, control, give, press, text_of
from notes import has, refused
from report_tools import Draft, document_text, stacked

import fertility_course as fc
import helpers as h
from fertility_course.cli import main
from fertility_course.model import WHOLE, Receipt
from fertility_course.reading.independent.survey import Survey
from helpers.datasets import DATA

YEARS, AREAS = range(2018, 2024), h.practice.AREAS
BIRTHS = stacked(
    "year", {y: stacked("area", {one: h.practice.births_by_age(year=y, area=one) for one in AREAS}) for y in YEARS}
)
WOMEN, TRUE = h.load("practice_women")["women"], h.load("practice_truth")["births"]
SURVEY = fc.read_survey(DATA / "practice_survey.dta")
RATES = h.survey_rates(SURVEY.women, SURVEY.births)["asfr"]
PRINTED = """Age-specific and total fertility rates for the 3 years before the survey, DHS 2022
Age group\tUrban\tRural\tTotal
10-14\t[0]\t[1]\t[1]
15-19\t40\t68\t55
20-24\t115\t178\t144
25-29\t133\t174\t152
30-34\t106\t123\t113
35-39\t66\t80\t72
40-44\t20\t32\t26
45-49\t[1]\t[1]\t[1]
TFR (15-49)\t2.4\t3.3\t2.8
"""
AGREEMENT = ("own_same", "own_within_chance", "own_differs")


def draft(births=BIRTHS, women=WOMEN, **options):
    return Draft(births, women, **{"independent_rates": SURVEY, "year": 2020} | options)


def expected(rates, **where):
    return h.expected_births(rates, h.practice.women(**where))


def test_each_area_and_year_is_registered_over_expected_births():
    known = draft().results.completeness
    assert known.years == [2019, 2020]
    for year in known.years:
        for area in AREAS:
            part = SURVEY.only(area=area)
            count = expected(h.survey_rates(part.women, part.births)["asfr"], year=year, area=area)
            assert known.shares[year, area] == pytest.approx(BIRTHS[year][area].sum() / count)
            _, low, high = known.rates.estimates[year, area]
            assert low < BIRTHS[year][area].sum() / TRUE[year][area].sum() < high
        assert known.expected[year, WHOLE] == pytest.approx(sum(known.expected[year, area] for area in AREAS))
    registered, counts, _ = zip(*known.rates.by_age.values(), strict=True)
    assert [sum(registered), sum(counts)] == pytest.approx([BIRTHS[2020].sum(), known.expected[2020, WHOLE]])


def test_the_adjusted_tfr_has_the_surveys_level_and_its_sampling_error():
    (total, error), best = h.survey_tfr(SURVEY.women, SURVEY.births), draft().best
    assert best.tfr == pytest.approx([total, total - 1.96 * error, total + 1.96 * error], abs=0.02)
    pooled = draft(year=2021, pool=3).results.pooled.best.tfr
    assert pooled.high - pooled.low > 0.9 * 2 * 1.96 * error


def test_the_intervals_of_completeness_hold_the_truth_and_alike_ages_are_seldom_told_apart():
    """Each country has new births and a new survey. It registers 70% of births in the towns and outside them."""
    rates, held, told_apart = h.load("practice_truth", year=2020)["rate"], 0, 0
    for seed in range(60):
        chance = made.Random(seed)
        true = (rates * WOMEN[2020] / 1000).map(chance.poisson)
        registered = pd.Series(chance.binomial(true, 0.7), true.index)
        survey = Survey(*made.survey(chance), [2019, 2020, 2021], Receipt())
        found = draft(registered, independent_rates=survey).results.from_rates
        _, low, high = found.estimates[2020, WHOLE]
        held += low < registered.sum() / true.sum() < high
        told_apart += any(found.sides.values())
    assert held >= 53 and told_apart <= 7


def test_an_age_that_registers_far_less_is_named():
    births = BIRTHS * np.where(BIRTHS.index.get_level_values("age") == "15-19", 0.4, 1)
    assert has(draft(births.round()).cautions, "ages_too_low", ages=("15-19",))
    assert has(
        draft(births.round(), independent_rates=RATES, rates_years=2020).cautions, "ages_too_low", ages=("15-19",)
    )
    assert not has(draft().cautions + draft(independent_rates=RATES, rates_years=2020).cautions, "ages_too_low")
    assert draft().rows("completeness_by_age_table")["45-49"][2:] == ["–"] * 3


@pytest.mark.parametrize("source", [SURVEY, RATES, PRINTED], ids=["file", "series", "table"])
@pytest.mark.parametrize("year", [2020, 2022])
def test_the_adjusted_tfr_is_never_offered_as_agreeing_with_a_source_or_as_a_trend(source, year):
    options = {"rates_years": "2019-2021", "year": year, "carry_completeness": True, "country": "Bolivia"}
    chapter = draft(independent_rates=source, compare=[("DHS", 2020, 2.82), ("DHS", 2022, 2.82)], **options)
    assert has(chapter.notes, "own_is_no_check") and has(chapter.chapter.findings["tfr"], "doubt_level")
    assert not any(has(chapter.notes, code) for code in AGREEMENT)
    assert has(chapter.table("several_sources").source, "source_of_level")
    assert chapter.results.trend.obstacle.code == "trend_of_one_source"
    assert has(chapter.cautions, "rates_have_errors") == (source is not SURVEY)


def test_a_completeness_that_was_typed_may_have_come_from_the_survey_too():
    assert has(
        Draft(BIRTHS, WOMEN, year=2020, completeness=0.85, compare=[("DHS", 2020, 2.87)]).notes, "may_be_circular"
    )


def test_a_later_year_is_asked_about_and_carried_with_a_caution():
    with refused("rates_are_older") as stopped:
        draft(year=None)
    assert list(stopped.value.choices.values()) == [{"year": 2021}, {"carry_completeness": True}]
    carried = draft(year=2022, carry_completeness=True)
    assert has(carried.notes, "completeness_range", year=2021) and has(carried.notes, "doubt_level", carried=True)
    assert has(carried.cautions, "completeness_carried", measured=2021, year=2022)
    assert (
        carried.results.completeness.shares[2022, "Rural"]
        == draft(year=2021).results.completeness.shares[2021, "Rural"]
    )


def test_a_published_table_gives_the_areas_and_other_areas_give_the_whole():
    known = draft(independent_rates=PRINTED, rates_years="2019-2021").results.completeness
    rural = pd.Series([68, 178, 174, 123, 80, 32, 1], RATES.index)
    assert known.expected[2020, "Rural"] == pytest.approx(expected(rural, year=2020, area="Rural"))
    headed = PRINTED.replace("Age group", "\tResidence\t\t\nAge group")
    assert not draft(independent_rates=headed, rates_years=2020).results.mismatches
    other = draft(*(table.rename({"Urban": "North", "Rural": "South"}) for table in (BIRTHS, WOMEN)))
    assert other.results.completeness.expected[2020, WHOLE] == pytest.approx(expected(RATES, year=2020))
    assert has([what for what, _ in other.chapter.gaps], "completeness_by_area")


def test_a_census_is_asked_about_and_its_fault_is_a_caution():
    options = {"independent_rates": DATA / "practice_answers.csv", "rates_years": 2022, "year": 2022}
    with refused("which_census_method"):
        draft(**options)
    adjusted, reported = (draft(**options, census_method=way) for way in ("pf", "reported"))
    rural = h.load("practice_answers", area="Rural")
    rates = h.pf_ratio(rural["children_ever_born"] / rural["women"], h.asfr(rural["births"], rural["women"]))[
        "adjusted"
    ]
    assert adjusted.results.completeness.expected[2022, "Rural"] == pytest.approx(
        expected(rates, year=2022, area="Rural")
    )
    assert has(adjusted.cautions, "rates_have_errors", pf=True)
    assert has(reported.cautions, "over_complete", rates=True) and has(
        reported.cautions, "rates_have_errors", census=True
    )


def test_a_register_that_is_too_incomplete_or_may_be_complete_is_told_so():
    assert draft((BIRTHS * 0.4).round()).cautions[0].code == "too_incomplete"
    assert has(draft((TRUE * 0.95).round()).cautions, "may_be_complete")
    assert not has(draft().cautions, "too_incomplete") and not has(draft().cautions, "may_be_complete")


def test_a_safe_copy_has_no_table_by_age():
    safe = draft(year=2021, hide_small=True)
    assert safe.tfr == pytest.approx(draft(year=2021).tfr, abs=0.01)
    assert not has([table.caption for table in safe.chapter.tables], "completeness_by_age_table")


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"year": 2018}, "rates_of_other_years"),
        ({"births": BIRTHS[[2023]], "year": 2023, "carry_completeness": True}, "rates_of_other_years"),
        (
            {"independent_rates": PRINTED.replace("total fertility", "wanted fertility"), "rates_years": 2020},
            "not_all_women",
        ),
        ({"independent_rates": list(RATES), "rates_years": 2020}, "give_one_schedule"),
        ({"completeness": 0.9}, "completeness_and_count"),
        ({"independent_rates": RATES}, "rates_need_years"),
        ({"independent_rates": RATES / 1000, "rates_years": 2020}, "rates_implausible"),
        ({"independent_rates": RATES[1:], "rates_years": 2020}, "rates_ages"),
        ({"independent_rates": RATES.to_frame(), "rates_years": 2020}, "give_one_schedule"),
        ({"independent_rates": DATA / "practice_parity.csv", "rates_years": 2020}, "census_needs_question"),
        ({"independent_rates": DATA / "practice_survey_women.csv"}, "no_table_of_rates"),
        ({"independent_rates": None, "rates_years": 2020}, "rates_options_alone"),
        ({"rates_years": "2000-2020"}, "bad_rates_years"),
        ({"census_method": "pf"}, "method_without_census"),
        ({"women": WOMEN * 1000}, "independent_too_far"),
    ],
)
def test_what_cannot_be_done(options, code):
    with refused(code):
        draft(**options)


def test_of_several_surveys_in_a_table_one_is_chosen():
    table = pd.DataFrame({"DHS 2016": RATES * 1.2, "DHS 2022": RATES}).round(1).to_csv()
    options = {"independent_rates": f"Fertility rates\n{table}", "rates_years": "2019-2021"}
    with refused("rates_of_several_years") as stopped:
        draft(**options)
    known = draft(**options, **stopped.value.choices["DHS 2022"]).results.completeness
    assert known.expected[2020, WHOLE] == pytest.approx(expected(RATES.round(1), year=2020))


def test_the_rates_must_be_of_the_same_area_as_the_births():
    rural = draft(independent_rates=SURVEY.only(area="Rural"))
    assert rural.cautions[0].code == "rates_of_other_part" and has(rural.chapter.findings["tfr"], "doubt_mismatch")
    towns = [table[table.index.get_level_values("area") == "Urban"] for table in (BIRTHS, WOMEN)]
    share = draft().results.completeness.shares[2020, "Urban"]
    for source in (SURVEY, SURVEY.only(area="Urban")):
        own = draft(*towns, independent_rates=source)
        assert own.results.completeness.shares[2020, WHOLE] == pytest.approx(share) and not own.results.mismatches
    assert has(draft(*towns, independent_rates=RATES, rates_years=2020).cautions, "rates_of_other_part", all_rates=True)


def test_an_area_with_a_short_name_is_still_a_part_of_the_country():
    births = stacked("region", {"Region D": BIRTHS[2020].groupby("age").sum()})
    assert has(draft(births, h.practice.women(2020)).cautions, "rates_of_other_part", births=("Region D",))


def test_areas_need_no_total_and_may_be_named_in_french():
    options = {"independent_rates": re.sub(r"\t[^\t]*\n", "\n", PRINTED), "rates_years": 2020}
    french = [table.rename({"Urban": "Urbain"}) for table in (BIRTHS, WOMEN)]
    whole = draft(independent_rates=PRINTED, rates_years=2020).results.completeness
    assert draft(*french, **options).results.completeness.shares[2020, "Urbain"] == whole.shares[2020, "Urban"]
    with refused("rates_lack_whole"):
        draft(BIRTHS.groupby(["year", "age"]).sum(), **options)


def test_a_register_above_the_source_keeps_its_own_level():
    above = draft((TRUE * 1.2).round())
    assert above.tfr == above.results.now.registered.tfr.value
    assert not any(has(above.notes, code) for code in ("doubt_level", "completeness_interval"))


def test_women_who_were_not_counted_widen_the_interval_of_completeness():
    counted, borrowed = draft(), draft(women=WOMEN[[2018]], women_year=2018)
    own, other = (one.results.from_rates.estimates[2020, WHOLE] for one in (counted, borrowed))
    assert other.high - other.low > 1.5 * (own.high - own.low) and has(borrowed.cautions, "expected_women_doubtful")


def test_the_command_and_the_form_ask_and_write_the_same_chapter(tmp_path, capsys):
    births, women, census = tmp_path / "births.csv", DATA / "practice_women.csv", DATA / "practice_answers.csv"
    BIRTHS.rename("births").to_csv(births)
    command = ["report", f"--births={births}", f"--women={women}", f"--independent-rates={census}", f"--out={tmp_path}"]
    assert main([*command, "--rates-years", "2022"]) == 2 and "--census-method pf" in capsys.readouterr().err
    assert main([*command, "--rates-years", "2022", "--census-method", "pf", "--carry-completeness"]) == 0

    form = fc.report_form(tmp_path / "form")
    give(form._births, name=births)
    give(form._women, name=women)
    choose(form, "Completeness", "Estimate it from a census")
    give(form._extras.choosers["independent_rates"], name=census)
    assert "Years of the rates" in press(form)
    control(form, "Years of the rates").value = "2022"
    for option in ("P/F", "Use the completeness of 2022"):
        press(form)
        answer(form, option)
    assert "census_method='pf'" in press(form) and "holds the children ever born" in text_of(form)
    assert document_text(form.report.files.document) == document_text(tmp_path / "chapter.docx")
    give(form._extras.choosers["independent_rates"], name=DATA / "practice_survey.dta")
    assert "census_method" not in form._extras.arguments()
