"""The measures of a survey: a count month by month, and the practice country's known truth."""

import make_practice_answers as made
import numpy as np
import pandas as pd
import pytest

import helpers as h
from helpers.measures.ages import USUAL_GROUPS
from helpers.measures.estimates import Z

WOMEN, BIRTHS = h.load("practice_survey_women"), h.load("practice_survey_births")


def of(women):
    return women, BIRTHS[BIRTHS["woman"].isin(women.index)]


@pytest.mark.parametrize("months", [12, 36, 60])
def test_the_rates_are_those_of_a_count_month_by_month(months):
    women, births = of(WOMEN.sample(400, random_state=months))
    women = women.assign(all_women=1 + women.index % 3)
    born, lived = np.zeros(12), np.zeros(12)
    for number, one in women.iterrows():
        dates = births.loc[births["woman"] == number, "child_born"].tolist()
        for month in range(one.interview - months, one.interview):
            group = (month - one.born) // 12 // 5
            born[group] += dates.count(month) * one.weight
            lived[group] += one.weight * one.all_women / 12
    found = h.survey_rates(women, births, months)
    assert found.index.equals(USUAL_GROUPS) and found.columns.tolist() == ["births", "years", "asfr"]
    assert pytest.approx(np.array([born, lived, born / (lived + 1e-300) * 1000])[:, 3:10]) == found.to_numpy().T


def test_the_ends_of_the_window_and_twins():
    women = pd.DataFrame({"interview": [1465], "born": [1165], "weight": [1]})
    for dates, counted in (([1465], 0), ([1464, 1464], 2), ([1429], 1), ([1428], 0), ([], 0)):
        assert h.survey_rates(women, pd.DataFrame({"woman": 0, "child_born": dates}))["births"].sum() == counted


def test_the_jackknife_is_the_survey_done_again_without_each_cluster():
    women, births = of(WOMEN[WOMEN["cluster"] % 20 == 0])
    whole = h.survey_rates(women, births)["asfr"]
    again = pd.DataFrame(h.survey_rates(*of(women[women["cluster"] != one]))["asfr"] for one in range(20, 201, 20))
    error = np.sqrt(0.9 * (((again - whole).sum(axis=1) / 200) ** 2).sum())
    assert h.survey_tfr(women, births).to_dict() == pytest.approx({"tfr": h.tfr(whole), "error": error})
    assert h.survey_errors(women, births).to_numpy() == pytest.approx(np.sqrt(0.9 * ((again - whole) ** 2).sum()))
    other_scale = women.assign(weight=women["weight"] * 1e6).sample(frac=1, random_state=0).reset_index()
    assert h.survey_tfr(other_scale, births).to_numpy() == pytest.approx(h.survey_tfr(women, births))


def test_the_intervals_hold_the_truth_as_often_as_they_say():
    """Of 200 surveys, 181 to 197 is the usual range for 95%. A Poisson interval holds it less often."""
    people = {area: made.women_at(2022, area) for area in made.AREAS}
    births = sum(people[area] * made.true_rates(area, 2020) for area in people)
    true = h.tfr((births / sum(people.values()))[USUAL_GROUPS])
    held = pd.Series(0, ["jackknife", "poisson", "unweighted"])
    for seed in range(200):
        women, births = made.survey(made.Random(seed))
        (total, error), table = h.survey_tfr(women, births), h.survey_rates(women, births)
        low, high = h.tfr_interval(table["births"], table["years"])
        plain, its_error = h.survey_tfr(women.assign(weight=1), births)
        held += [abs(total - true) < Z * error, low < true < high, abs(plain - true) < Z * its_error]
    assert 181 <= held["jackknife"] <= 197
    assert held["unweighted"] < 100 < held["poisson"] < held["jackknife"]


def changed(table, column, value):
    table = table.astype({column: object})
    table.iloc[5, table.columns.get_loc(column)] = value
    return table


@pytest.mark.parametrize(
    ("women", "births", "words"),
    [
        (WOMEN, changed(BIRTHS, "child_born", 500), "before her own birth"),
        (WOMEN, changed(BIRTHS, "child_born", 1500), "after her interview"),
        (WOMEN, changed(BIRTHS, "child_born", None), "no number under 'child_born'"),
        (WOMEN, changed(BIRTHS, "woman", 9999), "woman 9999, who is not among"),
        (changed(WOMEN, "weight", -1), BIRTHS, "Woman 6 has a negative weight"),
        (changed(WOMEN, "weight", "x"), BIRTHS, "Woman 6 has no number under 'weight'"),
        (changed(WOMEN, "cluster", None), BIRTHS, "Woman 6 has no cluster"),
        (changed(WOMEN, "born", 1105.5), BIRTHS, "century-month"),
        (WOMEN.assign(weight=0), BIRTHS, "Every weight is 0"),
        (WOMEN.assign(cluster=7), BIRTHS, "one cluster"),
        (WOMEN.assign(interview=2022, born=1990), BIRTHS, "century-month"),
        (WOMEN.assign(all_women=150), BIRTHS, "divide by 100"),
        (WOMEN.assign(all_women=0.5), BIRTHS, "below 1"),
        (pd.concat([WOMEN, WOMEN[:1]]), BIRTHS, "Woman 1 has two rows"),
        (WOMEN[:0], BIRTHS[:0], "no rows"),
        (BIRTHS, WOMEN, "women first"),
        (*of(WOMEN[WOMEN["born"] > 1000]), "aged 40-44"),
    ],
)
def test_impossible_input(women, births, words):
    with pytest.raises(ValueError, match=words):
        h.survey_tfr(women, births)


@pytest.mark.parametrize(
    ("women", "births", "words"),
    [
        (WOMEN.loc[BIRTHS["woman"].unique()], BIRTHS, "Every woman has had a birth"),
        (WOMEN, of(WOMEN[WOMEN["area"] == "Urban"])[1], "no birth at all"),
        (WOMEN, pd.concat([BIRTHS, BIRTHS]), "each birth once"),
        (WOMEN.assign(cluster=WOMEN["area"]), BIRTHS, "only 2 clusters"),
    ],
)
def test_tables_that_were_filtered_or_joined_wrongly_get_a_warning(women, births, words):
    with pytest.warns(UserWarning, match=words):
        h.survey_tfr(women, births)


@pytest.mark.parametrize("months", [3, 36.5, "36", 0])
def test_a_window_is_in_whole_months(months):
    with pytest.raises(ValueError, match="months"):
        h.survey_rates(WOMEN, BIRTHS, months)
