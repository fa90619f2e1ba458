import re

import numpy as np
import pandas as pd
import pytest

import helpers as h
from helpers.checks import functions, key
from helpers.checks.diagnosis import Attempt

NAMES = list(functions("exercise"))
# The answers of the first release, from its own keys.
RELEASED = """
00.1=3087315 00.2=66.42641 00.3=3.127358 01.1=22.79918 01.2=14.73934 01.3=c 01.4=875.082 01.5=26.66667 01.6=b
02.1=1.230288 02.2=3.127358 02.3=b 02.5=31.84264 02.6=1.199932 03.1=0.8875589 03.2=0.8503654 03.3=d 03.4=1.527414
03.5=2.75 04.1=2.386801 04.2=208733 04.3=b 04.4=28.27059 04.5=2.698313 05.1=0.3777778 05.2=0.2566625 05.3=c
05.4=0.2044279 05.5=1.384988 06.1=0.2212415 06.2=0.1333333 06.3=b 06.4=0.3736921 06.5=-0.06821372 07.1=800
07.2=2.279037 07.3=c 07.4=1.5 07.5=0.6063482 08.1=1.4 08.2=0.73557 08.3=d 08.4=1.5 08.5=0.5190614 09.1=4555
09.2=0.7966977 09.3=b 09.4=68.64121 09.5=19 10.1=1291.949 10.2=3.430713 10.3=c 10.4=3.002345 10.5=31.25 11.1=-8.484929
11.2=104.5523 11.3=d 11.4=56.89768 11.5=b
"""
ODD_ANSWERS = [[], {}, (2, 4), "2,4", True, len, np.nan, np.inf, 10**400, 1j, object(), pd.DataFrame(), [[1], [2, 3]]]
ODD_ANSWERS += [pd.Series(["a", "b"]), pd.Series(dtype=float), h.load("korea"), h.load("korea")["births"], pd.NA]


def test_each_lesson_has_enough_exercises():
    counts = pd.Series(NAMES).str.partition(".")[0].value_counts()
    assert counts["00"] == 3
    assert (counts.drop("00") >= 5).all()


@pytest.mark.parametrize("name", NAMES)
def test_the_answer_passes_and_each_mistake_gets_its_own_diagnosis(name):
    exercise = key(name)
    assert h.check(name, exercise.answer).status == "correct"
    assert h.check(name, ...).status == "not attempted"
    assert len(exercise.mistakes) >= 2
    for value, explanation in exercise.mistakes:
        feedback = h.check(name, value)
        assert feedback.status == "not yet"
        assert explanation.split("{}")[-1] in feedback.message


@pytest.mark.parametrize("name", [name for name in NAMES if not isinstance(key(name).answer, str)])
def test_no_slip_is_accepted_and_each_with_two_figures_is_explained(name):
    for slip in key(name).single_slips:
        feedback = h.check(name, slip.value)
        if not slip.only_rounding and not np.allclose(
            slip.value, key(name).answer, 0, 0.5 * 10.0 ** -key(name).decimals
        ):
            assert feedback.status == "not yet", slip
            assert "{}" not in feedback.message, slip
            assert "that I know" not in feedback.message or Attempt(slip.value, 0).digits < 2, slip


def test_the_released_exercises_keep_their_answers():
    for name, answer in (pair.split("=") for pair in RELEASED.split()):
        assert h.check(name, answer if answer.isalpha() else float(answer)), name


@pytest.mark.parametrize("name", NAMES)
def test_no_hint_or_diagnosis_gives_a_number_away(name):
    exercise = key(name)
    words = " ".join([*exercise.hints, *(why for _, why in exercise.mistakes)])
    if isinstance(exercise.answer, str):
        assert f'"{exercise.answer}"' not in words
    elif np.ndim(exercise.answer) == 0:
        numbers = [float(number.replace(",", "")) for number in re.findall(r"(?<![\d.\"])\d[\d,]*\.?\d*", words)]
        assert abs(exercise.answer) not in [pytest.approx(number, rel=exercise.tolerance) for number in numbers]


@pytest.mark.parametrize("name", ["02.1", "02.3", "02.4"], ids=["number", "choice", "series"])
@pytest.mark.parametrize("answer", ODD_ANSWERS, ids=lambda answer: type(answer).__name__)
def test_the_wrong_type_gets_advice(name, answer):
    feedback = h.check(name, answer)
    assert feedback.status == "not yet"
    assert "not a mistake that I know" not in feedback.message


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("02.1", 1.23, "Correct"),
        ("00.3", 3.1, "Correct"),
        ("02.1", 1.2, "Keep more decimals"),
        ("06.4", 0.4, "Keep more decimals"),
        ("08.4", 2, "not a mistake that I know"),
        ("07.4", 2, "do all couples have a second child?"),
        ("04.1", 2.39, "Correct"),
        ("10.2", 3.43, "Correct"),
        ("10.5", 31.3, "Correct"),
        ("11.2", 105, "Keep more decimals"),
        ("11.4", 56.8, "Correct"),
        ("03.1", 1.82 * 0.488, "Correct"),
        ("02.1", np.float32(1.2303), "Correct"),
        ("02.1", pd.Series([1.23]), "Correct"),
        ("02.1", 1, "Keep more decimals"),
        ("02.1", 1.25, "Perhaps it rounds"),
        ("02.1", 1.27, "not a mistake that I know"),
        ("02.1", 0.25, "0.25 is one fifth"),
        ("02.1", 123, "100 times too large"),
        ("02.1", "1.23", "without quotes"),
        ("02.5", 32, "Keep more decimals"),
        ("00.1", 3_087_314, "Not yet"),
        ("02.3", " (B) ", "Correct"),
        ("02.3", "e", '"a", "b", "c", "d"'),
    ],
)
def test_rounding_and_spelling(name, answer, words):
    assert words in repr(h.check(name, answer))


KOREA, MODULE = h.load("korea", year=2015), h.load("module_23")
RATES, MARITAL = KOREA["births"] / KOREA["women"] * 1000, MODULE["births"] / MODULE["married"]
RURAL, WOMEN = h.practice.births_by_age(year=2020, area="Rural"), h.practice.women(2020, "Rural")
LAST_YEAR = h.load("korea", year=2023)


def rural_tfr(births, registered=RURAL):
    health = h.load("practice_health_births", year=2020).loc["Rural", "births"]
    return h.tfr(h.asfr(births, WOMEN)) / (registered.sum() / health)


@pytest.mark.parametrize(
    ("name", "answer", "words"),
    [
        ("02.1", (RATES * RATES.reset_index(drop=True)).sum(), "labels do not match"),
        ("06.2", 0.2 - 0.3 * 0.4 / (1 - 0.4), "lacks the brackets around If minus Ig x Im"),
        ("05.1", (0.3 + 0.7 * 0.5 / 2.25) / 2, "where none belong"),
        ("02.1", RATES.mean() * 5 / 1000, "takes the mean"),
        ("06.1", 1 / key("06.1").answer, "the wrong way round"),
        ("06.4", 1 - key("06.4").answer, "1 minus"),
        ("03.1", h.tfr(h.asfr(MODULE["births"], MODULE["women"])), "counts the sons too"),
        ("01.1", h.load("korea", year=2020)["women"].sum(), "stops at the mid-year women"),
        ("04.1", MARITAL["20-24":"40-44"].sum() * 5, "leaves the row 45-49 out"),
        ("04.1", MARITAL["25-29":].sum(), "one year in each group.*also leaves the row 20-24 out"),
        ("10.2", rural_tfr(h.fold_ends(h.spread_unknown(RURAL).drop("50-54"))), "drops the mothers over 49"),
        ("10.2", rural_tfr(h.spread_unknown(RURAL)["15-19":"45-49"]), "youngest and the oldest"),
        ("10.2", rural_tfr(RURAL["15-19":"45-49"], RURAL["15-19":"45-49"]), "from the completeness too"),
        ("10.2", rural_tfr(h.spread_unknown(RURAL)), "^Correct"),  # Every age has its own women, and no birth is lost.
        ("00.2", LAST_YEAR["births"] / LAST_YEAR["women"] * 1000, "Pick that row"),
        ("02.1", RATES, "right so far: it holds the rates per 1,000 women. Next, find the births"),
        ("08.1", 1.25, "Perhaps it gives the new rates up to age 21.*Or perhaps .* up to age 22"),
    ],
)
def test_general_rules(name, answer, words):
    assert re.search(words, repr(h.check(name, answer)))


def test_a_slip_is_seldom_named_for_a_number_that_came_by_chance():
    chance, named = np.random.default_rng(1), []
    for name in ("01.2", "02.1", "03.1", "04.1", "05.5", "06.4", "10.2"):
        for factor in chance.uniform(1.02, 3, 30) ** chance.choice([-1, 1], 30):
            feedback = h.check(name, key(name).answer * factor)
            assert not feedback
            named.append("that I know" not in feedback.message)
    assert np.mean(named) < 0.1


def test_when_no_rule_fits_the_steps_can_be_checked_one_by_one():
    assert "(1) the rates per 1,000 women; (2) the births" in h.check("02.1", 1.2611).message
    assert h.check("02.1", RATES.round(1), step=1).status == "right so far"
    assert "one year in each group" in h.check("02.1", RATES / 1000, step=2).message
    assert "Look again at 25-29" in h.check("02.1", RATES.mask(RATES.index == "25-29", 61), step=1).message
    assert not h.check("02.1", RATES, step=1), "A step does not finish the exercise."
    for name, step in (("02.1", 3), ("02.1", "1"), ("02.3", 1)):
        with pytest.raises(ValueError, match="has no step"):
            h.check(name, 1, step=step)


@pytest.mark.parametrize("name", [name for name in NAMES if not isinstance(key(name).answer, str)])
def test_each_step_accepts_its_own_result(name):
    for number, step in enumerate(key(name).steps, 1):
        assert h.check(name, step.result(), step=number).status == "right so far"


def test_a_series_is_matched_by_age_and_its_wrong_row_is_named():
    answer = key("02.4").answer
    assert h.check("02.4", answer.iloc[::-1].round(2))
    assert h.check("02.4", answer.to_frame())
    assert h.check("02.4", answer.tolist())
    assert "Look again at 25-29" in h.check("02.4", answer.mask(answer.index == "25-29", 0)).message
    assert "no number at 25-29" in h.check("02.4", answer.mask(answer.index == "25-29")).message
    assert "other rows" in h.check("02.4", answer.iloc[1:]).message


def test_hints_go_on_from_one_run_of_a_cell_to_the_next():
    # Each run of a cell makes a new string, and the learner may spell the number in another way.
    shown = [h.hint(".".join([lesson, "6"])).message for lesson in ("02", "2")]
    assert sorted(message[:8] for message in shown) == ["(1 of 2)", "(2 of 2)"]


def test_hints_come_one_at_a_time_and_then_start_again():
    hints = key("01.2").hints
    shown = [h.hint("01.2").message for _ in range(len(hints) + 1)]
    assert [[hint in message for hint in hints].count(True) for message in shown] == [1] * len(shown)
    assert len(set(shown)) == len(hints)


@pytest.mark.parametrize(("name", "message"), [("02.9", "no exercise 02.9"), ("77.1", "no exercise"), (..., "first")])
def test_an_unknown_exercise(name, message):
    with pytest.raises(ValueError, match=message):
        h.check(name, 1)
