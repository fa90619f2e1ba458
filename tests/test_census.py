"""The measures of a census: Manual X's published example, and the practice country's known truth."""

import make_practice_answers as made
import numpy as np
import pandas as pd
import pytest

import helpers as h
from helpers.explorers.census import answers
from helpers.measures.ages import USUAL_GROUPS

BANGLADESH, PUBLISHED = h.load("bangladesh_1974"), h.load("bangladesh_1974_published")
PARITIES, RATES = (
    BANGLADESH["children_ever_born"] / BANGLADESH["women"],
    h.asfr(BANGLADESH["births"], BANGLADESH["women"]),
)
TRUTH = h.load("practice_past")["tfr"]
WOMEN, CHILDREN = h.load("practice_census_women"), h.load("practice_children")
CENSUS = h.load("practice_answers").groupby("age").sum()
REPORTED = h.asfr(CENSUS["births"], CENSUS["women"])


def pf_tfr(*arguments):
    return h.tfr(h.pf_ratio(*arguments)["adjusted"])


def reversed_tfr(children):
    found = h.reverse_survival(children, CHILDREN["survival"], WOMEN["women"], WOMEN["survival"], REPORTED)
    return found["tfr"].set_axis(2022 - found.index)


def test_bangladesh_as_published():
    result = h.pf_ratio(PARITIES, RATES)
    assert result.columns.tolist() == ["parity_equivalent", "ratio", "adjusted"]
    assert result["parity_equivalent"].to_numpy() == pytest.approx(PUBLISHED["parity_equivalent"], abs=0.0015)
    assert result["ratio"].to_numpy() == pytest.approx(PUBLISHED["pf_ratio"], abs=0.0025)
    assert [h.tfr(RATES), h.tfr(result["adjusted"])] == pytest.approx([4.83, 7.24], abs=0.005)
    assert result["ratio"]["20-24":"30-34"].mean() == pytest.approx(1.50, abs=0.005)
    assert pf_tfr(PARITIES, RATES, "birth") == pytest.approx(7.67, abs=0.005)
    assert h.tfr(RATES) * result["ratio"].mean() == pytest.approx(7.03, abs=0.005)


@pytest.mark.filterwarnings("ignore:The P/F factor")
@pytest.mark.parametrize("seed", range(20))
def test_the_identities_of_the_pf_ratio(seed):
    chance = np.random.default_rng(seed)
    rates, level = RATES * chance.uniform(0.3, 1.2, 7) * [1, 1, 1, 1, 1, 1, seed % 2], chance.uniform(0.5, 1)
    shifted, shuffled = h.half_year_younger(rates), rates.sample(frac=1, random_state=seed)
    assert h.tfr(shifted) == pytest.approx(h.tfr(rates)) and shifted.min() >= 0
    assert h.mean_age(rates) - h.mean_age(shifted) == pytest.approx(0.5, abs=0.12)
    assert pf_tfr(PARITIES, shuffled * level) == pytest.approx(pf_tfr(PARITIES, rates))
    at_birth = h.pf_ratio(PARITIES, rates, age_at="birth")
    assert at_birth["adjusted"].to_numpy() == pytest.approx(rates * at_birth["ratio"].iloc[1:4].mean())


@pytest.mark.parametrize("missed", [0, 0.2, 0.4])
def test_with_unchanging_fertility_the_pf_ratio_finds_the_true_rates(missed):
    true = h.asfr(
        h.fold_ends(h.load("practice_truth", year=2022)["births"].groupby("age").sum()), h.practice.women(2022)
    )
    adjusted = h.pf_ratio(*answers(0, missed, 0))["adjusted"]
    assert h.tfr(adjusted) == pytest.approx(TRUTH[2022], rel=0.01)
    assert adjusted.to_numpy() == pytest.approx(true, abs=3)


def test_falling_fertility_raises_the_estimate_and_forgetting_lowers_the_last_ratios():
    falling, forgetting = h.pf_ratio(*answers(0.03, 0.2, 0)), h.pf_ratio(*answers(0, 0.2, 0.3))
    assert falling["ratio"].iloc[1:].is_monotonic_increasing and forgetting["ratio"].is_monotonic_decreasing
    assert h.tfr(falling["adjusted"]) > 1.1 * TRUTH[2022]
    assert h.tfr(forgetting["adjusted"]) == pytest.approx(TRUTH[2022], rel=0.01)
    assert h.tfr(REPORTED) < TRUTH[2022] < pf_tfr(CENSUS["children_ever_born"] / CENSUS["women"], REPORTED)


def test_reverse_survival_finds_the_truth_from_children_who_are_counted_right():
    found = reversed_tfr(made.children_alive(h.load("practice_past")["births"]))
    assert found.to_numpy() == pytest.approx(TRUTH[found.index], rel=0.025)
    faulty = reversed_tfr(CHILDREN["children"]) / TRUTH
    assert faulty[2022] < 0.93 and faulty[2012] > 1.1
    assert reversed_tfr(CHILDREN["children"][:7]).to_numpy() == pytest.approx(reversed_tfr(CHILDREN["children"])[:7])


@pytest.mark.parametrize("seed", range(20))
def test_the_running_products_of_the_progression_ratios_add_up_to_the_mean_parity(seed):
    women = pd.Series(np.random.default_rng(seed).integers(0, 50, 9) + np.eye(9)[1])
    ratios = h.parity_progression(women.sample(frac=1, random_state=seed))
    assert ratios.cumprod().sum() == pytest.approx(women @ women.index / women.sum())
    assert ratios.equals(h.parity_progression(women.rename(str).rename({"8": "8+"})))


def test_el_badry_recovers_the_parities_of_a_census_with_no_blanks():
    blanks = h.load("practice_blanks")
    mended = h.el_badry(blanks["women"], blanks["childless"], blanks["not_stated"])
    assert (mended["unknown"] / blanks["women"]).to_numpy() == pytest.approx(made.TRULY_UNKNOWN, abs=0.002)
    assert mended.sum(axis=1).to_numpy() == pytest.approx(blanks["childless"] + blanks["not_stated"])
    found = blanks["children_ever_born"] / (blanks["women"] - mended["unknown"])
    assert found.to_numpy() == pytest.approx(CENSUS["children_ever_born"] / CENSUS["women"], rel=0.005)


SURVIVING = CHILDREN["children"], CHILDREN["survival"], WOMEN["women"], WOMEN["survival"], REPORTED
SOME = pd.Series([900, 600, 300, 200, 100, 90, 80], USUAL_GROUPS)


@pytest.mark.parametrize(
    ("measure", "arguments", "words"),
    [
        (h.pf_ratio, (BANGLADESH["children_ever_born"], RATES), "per woman"),
        (h.pf_ratio, (PARITIES, RATES[:-1]), "seven groups"),
        (h.pf_ratio, (PARITIES, RATES, "survey"), "age_at"),
        (h.pf_ratio, (PARITIES, RATES * [1, 0, 1, 1, 1, 1, 1]), "20-24"),
        (h.pf_ratio, (PARITIES.where(PARITIES < 6), RATES), "no value at age 40-44"),
        (h.parity_progression, ({1: 5, 2: 4},), "parity 0"),
        (h.parity_progression, ({0: 5, 2: 4},), "no gap"),
        (h.el_badry, (SOME * 0 + 20_000, SOME / 10, SOME / 20), "per cents"),
        (h.reverse_survival, (SURVIVING[0] / 1000, *SURVIVING[1:]), "in persons"),
        (h.parity_progression, ({0: 5, 1: 4, "not stated": 3},), "not stated"),
        (h.parity_progression, ({0: 5, 1: -4},), "parity 1"),
        (h.parity_progression, (h.load("practice_parity")["women"],), "one age group"),
        (h.el_badry, (SOME * 0 + 2000, SOME, 1000 - SOME), "does not rise"),
        (h.el_badry, (SOME, SOME, SOME), "too few women"),
        (h.reverse_survival, (SURVIVING[0][1:], *SURVIVING[1:]), "single age"),
        (h.reverse_survival, (*SURVIVING[:2], WOMEN["women"][:-1], *SURVIVING[3:]), "15 to 64"),
        (h.reverse_survival, (SURVIVING[0], SURVIVING[1] * 100, *SURVIVING[2:]), "Divide per cents"),
    ],
)
def test_bad_input(measure, arguments, words):
    with pytest.raises(ValueError, match=words):
        measure(*arguments)


BLANKS = h.load("practice_blanks")


@pytest.mark.parametrize(
    ("measure", "arguments", "words"),
    [
        (h.pf_ratio, (RATES / 1000, PARITIES), "mean parities"),
        (h.pf_ratio, (PARITIES + 1, RATES), "not mothers"),
        (h.pf_ratio, (PARITIES, RATES / 10), "per 1,000"),
        (h.el_badry, (BLANKS["women"], BLANKS["not_stated"], BLANKS["childless"]), "order of the arguments"),
        (h.el_badry, (SOME * 0 + 2000, SOME, SOME * 0 + [200, 20, 300, 20, 40, 40, 60]), "near a line"),
        (h.reverse_survival, (*SURVIVING[:4], PARITIES), "not mean parities"),
        (h.reverse_survival, (SURVIVING[0], SURVIVING[1].shift(fill_value=1), *SURVIVING[2:]), "not lx"),
        (h.reverse_survival, (SURVIVING[0], SURVIVING[1] / SURVIVING[1].shift(fill_value=1), *SURVIVING[2:]), "not lx"),
    ],
)
def test_a_slip_that_can_be_computed_with_gets_a_warning(measure, arguments, words):
    with pytest.warns(UserWarning, match=words):
        measure(*arguments)
