"""Problems with fresh numbers, and the pages that an instructor prints."""

import re

import pandas as pd
import pytest
from bs4 import BeautifulSoup

import helpers as h
from fertility_course.cli import main
from helpers.checks import functions
from helpers.checks.quiz import questions
from helpers.measures.survey import standard_error

FRESH = list(functions("fresh"))


def numbers(problem):
    return [float(one.replace(",", "")) for one in re.findall(r"\d[\d,]*(?:\.\d+)?", problem.question)]


def tfr(births, women):
    return h.tfr(h.asfr(births, women))


def tidy(births):
    return h.fold_ends(h.spread_unknown(births))


def weight(share, rate):
    return 1 - share + share * h.nuptiality_table(pd.Series({20: rate})).loc[20, "probability"] / 2


def age_group(problem):
    return re.search(r"\d\d-\d\d", problem.question)[0]


def births_of_2021(problem, rows):
    area = "Rural" if "rural" in problem.question else "Urban"
    return rows.query("outcome == 'Live birth' and year == 2021 and area == @area", local_dict={"area": area})


def gap_to_cohort(problem):
    country = re.search(r'country="(\w+)"', problem.question)[1]
    rates = h.load("un_fertility", country=country)["asfr"].unstack("year").loc["15-19":"45-49"]
    return h.cohort_tfr(rates)[numbers(problem)[-1]] - h.tfr(rates).min()


def model_tmfr(later, second):
    return h.tmfr(h.simulate_cohort(h.delay(h.models.marriages(), later), [1, second, 0])["asmfr"])


def corrected_count(t, total):
    age = (t["births"] / t["married"] * 1000 - t["printed_asmfr"]).idxmax()
    return total - t["married"].drop(age).sum()


def pf_by_hand(t):
    rates = t["births"] / t["women"]
    ratios = t["children_ever_born"] / t["women"] / (5 * rates.cumsum() - 2 * rates)
    return 5 * rates.sum() * ratios["20-24":"30-34"].mean()


def survey_rate(t):
    women = t.assign(interview=1465, born=1465 - 12 * t["age_at_interview"])
    births = (women["born"] + 12 * t["age_at_birth"] // 1).rename("child_born").reset_index()
    return h.survey_rates(women, births).loc["20-24", "asfr"]


# Each problem solved from what the learner sees, with the course's measures: p is the problem, t its table, and n the
# numbers in its question.
SOLVED = {
    "00.1": lambda p, t, n: t["women"].sum(),
    "00.2": lambda p, t, n: h.asfr(t["births"], t["women"])[age_group(p)],
    "00.3": lambda p, t, n: tfr(t["births"], t["women"]),
    "01.1": lambda p, t, n: h.gfr(n[0], t.mean(axis=1)),
    "01.2": lambda p, t, n: h.cbr(
        h.expected_births(h.asfr(t["north_births"], t["north_women"]), t["south_women"]), n[1]
    ),
    "01.4": lambda p, t, n: h.child_woman_ratio(t.loc["0-4"].sum(), t["women"]),
    "02.1": lambda p, t, n: tfr(t["births"], t["women"]),
    "02.2": lambda p, t, n: tfr(t["births"] / n[0], t["women"]),
    "02.5": lambda p, t, n: h.mean_age(h.asfr(t["births"], t["women"])),
    "03.1": lambda p, t, n: h.grr(h.asfr(t["births"], t["women"]), n[0]),
    "03.2": lambda p, t, n: (
        h.replacement_tfr(t["asfr_1960"], t["survival_1960"]) - h.replacement_tfr(t["asfr_2020"], t["survival_2020"])
    ),
    "03.4": lambda p, t, n: h.nrr(t["asfr"], t["survival"]),
    "04.1": lambda p, t, n: h.tmfr(h.asmfr(t["births"], t["married"])),
    "04.2": lambda p, t, n: corrected_count(t, n[0]),
    "04.4": lambda p, t, n: h.smam(t["share_never_married"]),
    "05.1": lambda p, t, n: weight(n[1] / 100, n[2]),
    "05.2": lambda p, t, n: (h.nuptiality_table(t[2020]) - h.nuptiality_table(t[1990])).loc[n[1], "never_married"],
    "05.5": lambda p, t, n: h.atfr(t["marriage_rate"], t["asmfr"]),
    "06.1": lambda p, t, n: h.coale_indices(t["births"], t["women"], t["married"])["Ig"],
    "06.2": lambda p, t, n: (n[0] - n[1] * n[2]) / (1 - n[2]),
    "06.4": lambda p, t, n: h.improved_coale_indices(t["hutterite"], t["share_married"])["Im"],
    "07.1": lambda p, t, n: h.simulate_cohort(pd.Series(n[0:6:2], [20, 21, 22]) / 100, n[6:9]).loc[22, "asmfr"],
    "07.2": lambda p, t, n: model_tmfr(n[3], n[4] / 100) - model_tmfr(0, 1),
    "08.1": lambda p, t, n: h.tfr(t["new"].where(n[-1] - t.index >= 1985 - 15, t["old"])),
    "08.2": lambda p, t, n: gap_to_cohort(p),
    "09.1": lambda p, t, n: births_of_2021(p, t)["records"].sum(),
    "09.2": lambda p, t, n: tfr(tidy(t["births"]), (t["women_at_start"] + t["women_at_end"]).dropna() / 2),
    "10.1": lambda p, t, n: h.spread_unknown(t["births"])[age_group(p)],
    "10.2": lambda p, t, n: tfr(tidy(t["births"]), t["women"].dropna()) / h.completeness(t["births"].sum(), n[0]),
    "10.5": lambda p, t, n: t["births"].sum() / t["women"].sum() * 1000,
    "11.1": lambda p, t, n: (t.loc[2022, "adjusted_tfr"] / t.loc[2019, "adjusted_tfr"] - 1) * 100,
    "11.2": lambda p, t, n: (
        100 / t.query("area == 'Rural'").groupby("sex")["births"].sum().pipe(lambda s: s["Female"] / s["Male"])
    ),
    "12.1": lambda p, t, n: h.parity_progression(t["women"])[n[2]],
    "12.2": lambda p, t, n: pf_by_hand(t),
    "12.4": lambda p, t, n: (t["children"] / t["survival"]).mean(),
    "13.1": lambda p, t, n: survey_rate(t),
    "13.2": lambda p, t, n: h.completeness(n[0], 3 * h.expected_births(t["asfr"], t["women"])),
    "13.4": lambda p, t, n: standard_error(n[0], t["tfr_without"]),
    "C.2": lambda p, t, n: h.kitagawa(
        t["asmfr_1990"], t["share_married_1990"], t["asmfr_2010"], t["share_married_2010"]
    )["marriage"].sum(),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", FRESH)
def test_a_problem_can_be_solved_from_what_it_shows_and_its_mistakes_are_diagnosed(name):
    answers = set()
    for number in range(6):
        problem = h.fresh(name, number)
        answer = SOLVED[name](problem, problem.table, numbers(problem))
        answers.add(answer)
        assert answer == pytest.approx(problem.key.answer)
        assert h.check(problem, answer) and h.check(problem, round(answer, problem.key.decimals))
        assert "synthetic" in repr(problem) or "UN's" in repr(problem)
        for value, explanation in problem.key.mistakes:
            assert explanation.split("{}")[-1] in h.check(problem, value).message
            assert not h.check(problem, round(value, problem.key.decimals))
    assert len(answers) >= 4


@pytest.mark.parametrize("name", FRESH)
def test_any_number_makes_a_problem(name):
    for number in (-1, 10**12, *range(6, 30)):
        problem = h.fresh(name, number)
        assert h.check(problem, round(problem.key.answer, problem.key.decimals))


def test_a_number_always_gives_the_same_problem():
    problem = h.fresh("02.1", 3)
    problem.table["births"] = 0  # The learner's table is their own.
    assert h.fresh("2.1", 3).table["births"].tolist() == [881, 3047, 6805, 6194, 2907, 765, 177]
    assert h.check(problem, 2.04)
    assert "h.hint(problem)" in h.check(problem, 0.41).message
    assert "(1 of 3)" in h.hint(problem).message


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(("02.3",), "These have: 02.1, 02.2, 02.5"), (("02.1", "2"), "whole"), (("02.9",), "no ex")],
)
def test_a_problem_that_cannot_be_made(arguments, words):
    with pytest.raises(ValueError, match=words):
        h.fresh(*arguments)


def rows(path):
    soup = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    return [[cell.text for cell in row.select("td")] for row in soup.select("tr")[1:]]


def test_the_handouts_hold_the_problems_and_the_tests_and_keep_the_answers_apart(tmp_path, capsys):
    command = ["handouts", "2", "c", "--seed", "417", "--out", str(tmp_path)]
    assert main(command) == main(command) == 0
    page = (tmp_path / "problems-417-lessons-02-C.html").read_text(encoding="utf-8")
    answers = dict(rows(tmp_path / "problems-417-lessons-02-C-answers.html"))
    assert list(answers) == ["02.1", "02.2", "02.5", "C.2"]
    for name, answer in answers.items():
        assert h.check(h.fresh(name, 417), float(answer))
        assert h.fresh(name, 417)._repr_html_() in page and f">{answer}<" not in page
    assert [row[2] for row in rows(tmp_path / "test-answers.html")] == [one.right for one in questions("after")]
    assert (tmp_path / "test-before.html").read_text(encoding="utf-8").count("☐") == 50

    (tmp_path / "test-after.html").write_text("My own version", encoding="utf-8")
    assert main(command) == main(["handouts", "14", "--out", str(tmp_path)]) == 2
    assert re.search("Choose a new folder.*\n.*no problems for lesson '14'", capsys.readouterr().err)
    assert (tmp_path / "test-after.html").read_text(encoding="utf-8") == "My own version"
