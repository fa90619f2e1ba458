"""Reading a census's tables and a DHS women's file."""

import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from notes import has, refused, warned

import fertility_course as fc
import helpers as h
from helpers.datasets import DATA

AREAS = h.load("practice_answers")
CENSUS = AREAS.groupby("age").sum()
PARITY = h.load("practice_parity")["women"].groupby(["age", "parity"]).sum().unstack()
LAST_YEAR = pd.DataFrame({0: CENSUS["women"] - CENSUS["births"] + CENSUS["births"] // 90})
LAST_YEAR[[1, 2]] = np.c_[CENSUS["births"] - CENSUS["births"] // 90 * 2, CENSUS["births"] // 90]
DHS = pd.read_stata(DATA / "practice_survey.dta", convert_categoricals=False)
WOMEN, BIRTHS = h.load("practice_survey_women"), h.load("practice_survey_births")


def pasted(table, headings=None, title=""):
    table = table if headings is None else table.set_axis(headings, axis=1)
    return f"{title}\n" + table.to_csv(sep="\t", lineterminator="\n")


def halves(name):
    return [CENSUS[name], CENSUS[name] // 2 + 7, CENSUS[name] - CENSUS[name] // 2 - 7]


BY_SEX = pd.concat([CENSUS["women"], *halves("children_ever_born"), *halves("births")], axis=1).to_csv(header=False)
PRINTED = CENSUS.assign(mean=1.5, alive=CENSUS["children_ever_born"] - 99, rate=0.1)
BOTH = {
    "plain": pasted(CENSUS),
    "areas down": pasted(AREAS),
    "with other columns": pasted(
        PRINTED,
        [
            "Number of women",
            "Children ever born",
            "Births in the last 12 months",
            "Mean CEB",
            "Children surviving",
            "ASFR",
        ],
        "Table 8. Fertility of women aged 15-49, 2022",
    ),
    "french": pasted(CENSUS, ["Femmes", "Enfants nés vivants", "Naissances des 12 derniers mois"]),
    "french, with a mean": pasted(
        CENSUS.assign(mean=1.5),
        ["Effectif des femmes", "Enfants nés vivants", "Naissances des 12 derniers mois", "Parité moyenne"],
        "Femmes, enfants nés vivants et naissances des 12 derniers mois",
    ),
    "mothers": pasted(CENSUS, ["Women", "CEB", "Women who gave birth in the last 12 months"]),
    "spanish": pasted(CENSUS, ["Mujeres", "Hijos tenidos", "Nacimientos en el último año"]),
    "by sex": "Age,Total women,Children ever born,,,Births in last year,,\n,,"
    + "Both sexes,Male,Female," * 2
    + f"\n{BY_SEX}",
    "two files": [
        ("a.txt", pasted(PARITY, title="Women by children ever born").encode()),
        ("b.txt", pasted(LAST_YEAR, title="Women by births in the last 12 months").encode()),
    ],
}


@pytest.mark.parametrize("form", BOTH)
def test_both_questions_in_the_forms_that_offices_print(form):
    read = fc.read_census(BOTH[form])
    assert read.table[CENSUS.columns].to_numpy().tolist() == CENSUS.to_numpy().tolist()
    assert read.table["parity"].to_numpy() == pytest.approx(CENSUS["children_ever_born"] / CENSUS["women"])
    assert read.table["asfr"].to_numpy() == pytest.approx(h.asfr(CENSUS["births"], CENSUS["women"]))
    assert warned(read.receipt) == [] and "15-19" in repr(read) and "15-19" in read._repr_html_()


@pytest.mark.parametrize(
    "text",
    [
        pasted(PARITY, title="Women by age and number of children ever born"),
        pasted(PARITY.T.rename_axis("Children ever born")),
        pasted(h.load("practice_parity")),
        pasted(PARITY.rename(columns=float), title="Children ever born"),
        "Women,\n,Children ever born\n" + PARITY.to_csv(),
        pasted(
            PARITY.assign(total=CENSUS["women"]),
            ["None", "1 child", *(f"{n} children" for n in range(2, 9)), "9 or more", "All women"],
            "Children ever born",
        ),
    ],
)
def test_women_by_parity(text):
    read = fc.read_census(text)
    assert read.by_parity.to_numpy().tolist() == PARITY.to_numpy().tolist()
    assert read.table["children_ever_born"].tolist() == CENSUS["children_ever_born"].tolist()
    assert h.parity_progression(read.by_parity.loc["45-49"]).equals(h.parity_progression(PARITY.loc["45-49"]))


def test_areas_and_a_chosen_part():
    assert fc.read_census(pasted(AREAS)).areas["Rural"]["births"].tolist() == AREAS.loc["Rural", "births"].tolist()
    urban = fc.read_census(pasted(AREAS), where={"area": "Urban"})
    assert urban.table["women"].tolist() == AREAS.loc["Urban", "women"].tolist()


def test_no_birth_of_the_last_year_is_lost():
    extra = pd.DataFrame(
        [[9000, 5, 4], [9000, 30_000, 3], [50, 70, 6]], ["12-14", "50-54", "Not stated"], CENSUS.columns
    )
    table = fc.read_census(pasted(pd.concat([CENSUS, extra]).rename_axis("Age"))).table
    assert table["births"].sum() == pytest.approx(CENSUS["births"].sum() + 13)
    assert table["children_ever_born"].tolist() == CENSUS["children_ever_born"].tolist()


def test_the_not_stated_and_a_large_open_group_are_told():
    table = PARITY.iloc[:, :5].assign(**{"5+": PARITY.iloc[:, 5:].sum(axis=1), "Not stated": range(2000, 1300, -100)})
    read = fc.read_census(pasted(table, title="Women by children ever born"))
    assert warned(read.receipt) == ["many_not_stated", "open_answer"]
    assert read.table.loc["15-19", "parity"] == pytest.approx(2417 / 21772)


def test_a_table_of_means_and_rates_serves_the_pf_ratio():
    table = pd.DataFrame({"Mean parity": CENSUS["children_ever_born"], "ASFR": CENSUS["births"]}).div(
        CENSUS["women"], axis=0
    )
    read = fc.read_census(pasted(table.round(4))).table
    assert h.tfr(h.pf_ratio(read["parity"], read["asfr"])["adjusted"]) == pytest.approx(3.0, abs=0.005)


def test_per_cents_give_way_to_the_mean():
    shares = (PARITY.div(CENSUS["women"], axis=0) * 100).round(1)
    mean = (CENSUS["children_ever_born"] / CENSUS["women"]).round(2)
    table = shares.assign(**{"Number of women": CENSUS["women"], "Mean number of children ever born": mean})
    read = fc.read_census(pasted(table, title="Women by children ever born"))
    assert read.by_parity is None and read.table["parity"].tolist() == mean.tolist()


@pytest.mark.parametrize(
    ("text", "code", "choice", "column"),
    [
        (pasted(CENSUS[["women", "births"]]), "which_births", "Births in the last 12 months", "births"),
        (pasted(PARITY.rename_axis(columns=None)), "which_answers", "Children ever born", "children_ever_born"),
        (
            pasted(
                CENSUS.assign(x=CENSUS["births"] // 2),
                ["Women", "CEB", "Births last year", "Births last year, registered"],
            ),
            "census_lacks",
            "Births last year",
            "births",
        ),
        (pasted(CENSUS, ["Wanita", "CEB", "Births last year"]), "census_lacks", "'Wanita' holds the women", "women"),
        (
            pasted(PARITY.assign(Total=CENSUS["children_ever_born"]), title="Children ever born"),
            "answers_not_total",
            "Children ever born",
            "children_ever_born",
        ),
    ],
)
def test_an_unclear_column_gets_a_question_whose_answer_reads_it(text, code, choice, column):
    with refused(code) as stopped:
        fc.read_census(text)
    assert fc.read_census(text, **stopped.value.choices[choice]).table[column].tolist() == CENSUS[column].tolist()


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (pasted(CENSUS, ["Women", "Births last year", "Children ever born"]), "not_last_year"),
        (pasted(CENSUS[["women", "births"]], ["Women", "Children ever born"]), "not_ever_born"),
        (pasted(CENSUS, title="Ever-married women by age"), "not_all_women"),
        (pasted(CENSUS, ["Mujeres", "Hijos tenidos", "Hijas nacidas en el último año"]), "census_of_one_sex"),
        (pasted(CENSUS, title="Femmes en union"), "not_all_women"),
        (pasted(PARITY[[0, 1, 3, 5]], ["0", "1-2", "3-4", "5+"], "Children ever born"), "answers_grouped"),
        (pasted(CENSUS[["women"]].assign(CEB=PARITY[0])), "not_ever_born"),
        (pasted(CENSUS, ["Women", "CEB", "Girls born last year"]), "census_of_one_sex"),
        (pasted(CENSUS.drop("30-34")), "census_ages"),
        (pasted(CENSUS.rename({"45-49": "45+"})), "census_ages"),
        (pasted(PARITY.drop(columns=0), title="Children ever born"), "answers_with_gap"),
        (pasted(PARITY.drop(columns=3), title="Children ever born"), "answers_with_gap"),
        (pasted(PARITY.rename(columns={9: "9-12"}), title="Children ever born"), "answers_grouped"),
        (pasted(PARITY.rename_axis(columns=None), title="Women by children surviving"), "which_answers"),
        (pasted(CENSUS[["women", "births"]], ["Women", "Births in the last 5 years"]), "census_lacks"),
    ],
)
def test_a_table_that_would_mislead_is_not_read(text, code):
    with refused(code):
        fc.read_census(text)


def saved(folder, table, kind="dta", **labels):
    path = folder / f"XXIR81FL.{kind.upper()}"
    if kind == "sav":
        table = table.rename(columns=lambda name: name.upper().replace("_", "$"))
    (pyreadstat.write_sav if kind == "sav" else pyreadstat.write_dta)(table, path, variable_value_labels=labels)
    return path


@pytest.mark.parametrize("kind", ["dta", "sav", "zip"])
def test_a_dhs_file_gives_the_survey(tmp_path, kind):
    path = saved(tmp_path, DHS.assign(v133=5, b30_01=1, b4_01=2), kind.replace("zip", "dta"))
    if kind == "zip":
        with zipfile.ZipFile(tmp_path / "XXIR81DT.zip", "w") as archive:
            archive.write(path, path.name)
            archive.writestr("XXIR81FL.DO", "infile")
        path = archive.filename
    survey = fc.read_survey(path)
    assert h.survey_rates(survey.women, survey.births).to_numpy() == pytest.approx(
        h.survey_rates(WOMEN, BIRTHS).to_numpy()
    )
    assert survey.years == [2019, 2020, 2021] and warned(survey.receipt) == []
    assert has(survey.receipt, "survey_other_ages", count=2)
    assert has(survey.only(area="rural").receipt, "survey_part", women=1800)
    assert not has(survey.only(area="rural").receipt, "survey_total")
    assert survey.only(area="rural").women.index.equals(WOMEN.index[WOMEN["area"] == "Rural"])


def ever_married():
    """Half of the childless are single. Each factor brings its own part of the sample back to all women, by age."""
    table = DHS.assign(v020=1, age=(DHS["v008"] - DHS["v011"]) // 12, married=(DHS["v201"] > 0) | (DHS.index % 2 == 0))
    for name, keys in (("awfactt", ["age"]), ("awfactu", ["age", "v025"])):
        weights = table.assign(theirs=table["v005"] * table["married"].astype(float)).groupby(keys)
        table[name] = (100.0 * weights["v005"].transform("sum") / weights["theirs"].transform("sum")).round()
    return table[table["married"]].drop(columns=["age", "married"])


def test_a_survey_of_ever_married_women_gives_the_rates_of_all_women(tmp_path):
    everyone, survey = fc.read_survey(DATA / "practice_survey.dta"), fc.read_survey(saved(tmp_path, ever_married()))
    for one, other in ((survey, everyone), (survey.only(area="Urban"), everyone.only(area="Urban"))):
        found, wanted = (h.survey_rates(its.women, its.births)["asfr"].to_numpy() for its in (one, other))
        assert found == pytest.approx(wanted, rel=0.02)
    assert (
        h.survey_tfr(survey.women.drop(columns="all_women"), survey.births)["tfr"]
        > 1.1 * h.survey_tfr(WOMEN, BIRTHS)["tfr"]
    )
    with refused("survey_not_divided"):
        fc.read_survey(saved(tmp_path, ever_married().drop(columns="awfactu"))).only(area="Urban")


@pytest.mark.parametrize(
    ("table", "code"),
    [
        (DHS.assign(v020=1), "survey_needs_factor"),
        (DHS.drop(columns="v020").assign(v501=1), "survey_needs_factor"),
        (DHS.rename(columns={"b3_01": "b3"}), "survey_of_births"),
        (DHS.drop(columns="v011"), "survey_lacks"),
        (DHS[["caseid"]].rename(columns={"caseid": "wm1"}), "survey_lacks"),
        (DHS.drop(columns="b3_04"), "births_without_dates"),
        (pd.concat([DHS, DHS[:1]]), "woman_twice"),
        (DHS.assign(v021=1), "survey_impossible"),
        (DHS.assign(v005=-DHS["v005"]), "survey_impossible"),
        (DHS.assign(b3_01=DHS["b3_01"] - 600), "survey_impossible"),
    ],
)
def test_a_survey_file_that_would_mislead_is_not_read(tmp_path, table, code):
    with refused(code):
        fc.read_survey(saved(tmp_path, table))


def test_what_a_survey_file_leaves_open(tmp_path):
    assert warned(fc.read_survey(saved(tmp_path, DHS.drop(columns="v020"))).receipt) == ["survey_sample_unknown"]
    assert warned(fc.read_survey(saved(tmp_path, DHS[DHS["v201"] > 0])).receipt) == ["survey_doubtful"]
    assert fc.read_survey(saved(tmp_path, DHS.assign(v000="ET7"))).years == []
    assert has(
        fc.read_survey(saved(tmp_path, DHS.assign(v001=DHS["v021"], v021=0))).receipt, "survey_design", clusters=200
    )
    with refused("not_a_survey_file"):
        fc.read_survey(DATA / "practice_survey_women.csv")


@pytest.mark.parametrize(("later", "first"), [(5, 2019), (7, 2020), (-5, 2019), (-8, 2018)])
def test_the_years_of_a_survey_are_those_that_its_window_mostly_covers(tmp_path, later, first):
    dates = DHS.filter(regex="v008|v011|b3_")
    assert fc.read_survey(saved(tmp_path, DHS.assign(**dates + later))).years == [first, first + 1, first + 2]
