"""The usual tables of a births chapter, against the same counts made with pandas."""

import pandas as pd
import pytest
from notes import has
from report_tools import BIRTHS, WOMEN, Draft, made_up_register, stacked

from fertility_course.model import say

ROWS = made_up_register(0, 6000)


def chapter_of(rows, *by):
    return Draft(rows, WOMEN // 40, birth_date="born", mother_age="mother_age", by=list(by), year=2022)


def test_months_have_their_births_per_day():
    draft, months = chapter_of(ROWS), pd.to_datetime(ROWS["born"]).dt.month_name().value_counts()
    assert {month: int(draft.rows("registered_by")[month][0]) for month in months.index} == months.to_dict()
    assert draft.rows("registered_by")["February"][2] == f"{months['February'] / 28:.1f}"


def test_age_by_birth_order():
    draft, young = chapter_of(ROWS, "birth_order"), ROWS[ROWS["mother_age"].between(20, 24)]
    row = draft.rows("registered_by", other="birth_order", two=True)["20-24"]
    assert list(map(int, row[:-1])) == young["birth_order"].clip(upper=6).value_counts().sort_index().tolist()


def test_occurrence_by_residence():
    table = chapter_of(ROWS, "area", "area_of_birth").rows("registered_by", other="area", two=True)
    both = pd.crosstab(ROWS["area_of_birth"], ROWS["area"])
    assert {place: table[place][:3] for place in both.index} == {one: [f"{n:,}" for n in both.loc[one]] for one in both}


def test_many_areas_show_how_many_births_were_in_the_mother_s_own():
    rows = ROWS.assign(area=[f"District {n % 12}" for n in ROWS.index])
    rows["area_of_birth"] = rows["area"].where(rows.index % 5 > 0, "District 0")
    own = (rows["area"] == rows["area_of_birth"]).sum()
    total = chapter_of(rows, "area", "area_of_birth").rows("registered_by", column="area_of_birth")["Total"]
    assert total[:2] == [f"{own:,}", f"{len(rows) - own:,}"]


@pytest.mark.parametrize("scale", [1, 1000], ids=["grams", "kilograms"])
def test_low_birth_weight_leaves_out_the_code_for_not_known(scale):
    grams = ROWS["birth_weight"]
    draft = chapter_of(ROWS.assign(birth_weight=grams / scale), "birth_weight")
    assert has(draft, "low_weight_was", share=(grams < 2500).sum() / (grams < 9999).sum())
    assert list(draft.rows("registered_by", column="birth_weight").values())[-2][0] == str((grams == 9999).sum())


@pytest.mark.parametrize(
    ("labels", "share"), [(["Under 2,500 g", "2,500 g and over"], 0.25), (["<2000", "2000-2999"], None)]
)
def test_groups_of_weights_must_meet_at_the_limit(labels, share):
    draft = Draft(stacked("Birth weight", dict(zip(labels, [BIRTHS, BIRTHS * 3], strict=True))), WOMEN * 4)
    assert has(draft, "low_weight_was", share=share) if share else not has(draft, "low_weight_was")
    assert has([mend for _, mend in draft.chapter.gaps], "low_weight_unclear") == (share is None)


def test_skilled_attendance_is_given_only_if_every_label_is_clear():
    stated = ROWS["attendant"][ROWS["attendant"] != "Unknown"]
    assert has(chapter_of(ROWS, "attendant"), "skilled_attendance_was", share=stated.isin(["Doctor", "Midwife"]).mean())
    draft = chapter_of(ROWS.replace("Midwife", "Auxiliary midwife"), "attendant")
    assert not has(draft, "skilled_attendance_was")
    assert has([mend for _, mend in draft.chapter.gaps], "skilled_attendance_unclear", labels=("Auxiliary midwife",))


@pytest.mark.parametrize(("column", "code"), [("birth_weight", 999), ("father_age", 88), ("birth_order", 9)])
def test_a_heap_on_a_code_is_not_stated(column, code):
    rows = ROWS.assign(**{column: ROWS[column].where(ROWS.index >= 500, code)})
    table = [one for one in chapter_of(rows, column).chapter.tables if has([one.caption], "registered_by", two=False)]
    stated = [row[1].value for one in table for row in one.rows if row[0] == "Not stated" and len(row) == 3]
    assert stated == [rows[column].isin([code, 9999]).sum() + rows[column].isna().sum()]


def test_weights_in_pounds_get_no_table():
    draft = chapter_of(ROWS.assign(birth_weight=(ROWS["birth_weight"] / 454).round(1)), "birth_weight")
    assert not has(draft, "births_divided") and has([mend for _, mend in draft.chapter.gaps], "low_weight_unclear")


def test_fathers_ages_are_grouped():
    rows = chapter_of(ROWS, "father_age").rows("registered_by", column=say("term_by_father"))
    assert rows["30-34"][0] == f"{ROWS['father_age'].between(30, 34).sum():,}"
    assert rows["Not stated"][0] == str(ROWS["father_age"].isna().sum())
