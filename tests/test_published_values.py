"""The measures against values that others have published or recomputed from the same inputs."""

import pandas as pd
import pytest
from pytest import approx

import helpers as h
from helpers.measures.coale import hutterite


def printed(*values):
    """Equal to these figures, to the last decimal that they show."""
    expected = [approx(float(value), abs=0.5001 * 10 ** -len(value.partition(".")[2])) for value in values]
    return expected if len(values) > 1 else expected[0]


@pytest.fixture
def module():
    table = h.load("module_23")
    table.loc["15-19", "married"] = 208_733
    return table


@pytest.fixture
def totals():
    return h.load("module_23_totals")["total"]


def japan(year):
    table = h.load("japan", year=year)
    return table["asmfr"], table["share_married"]


def japan_marriage_rates(year):
    table = h.load("japan_first_marriages", year=year)
    return table["first_marriages_per_1000"] / table["share_never_married"]


def test_chile():
    chile = h.load("chile_1983")
    rates = h.asfr(chile["births"], chile["women"])
    assert rates.tolist() == printed("62.0", "138.3", "129.1", "88.4", "45.4", "15.2", "1.9")
    assert [h.tfr(rates), rates.sum(), rates.round(1).sum()] == printed("2.402", "480.4", "480.3")
    assert h.gfr(chile["births"], chile["women"]) * 35 / 1000 == printed("2.76")


def test_module_23_crude_and_total_rates(module, totals):
    births, women = totals["births"], module["women"]
    rates = h.asfr(module["births"], women)
    assert [h.cbr(births, totals["population"]), h.gfr(births, women)] == printed("16.94", "59.02")
    assert [h.tfr(rates), h.grr(rates), h.saabr(births, women)] == printed("1.8195", "0.8876", "14.60")
    assert module["births"].sum() == births - 1


def test_hong_kong_1973():
    table = h.load("hong_kong_1973")
    rates, survival = h.asfr(table["births"], table["women"]), table[["alive_at_start", "alive_at_end"]].mean(axis=1)
    assert [h.tfr(rates), h.grr(rates), h.nrr(rates, survival)] == printed("3.127", "1.526", "1.472")


@pytest.mark.parametrize(("name", "nrr"), [("egypt", "1.52741"), ("usa_1991", "0.99560")])
def test_textbook_nrr(name, nrr):
    table = h.load(name)
    assert h.nrr(table["daughters_per_1000"], table["years_lived"] / 5, sex_ratio=0) == printed(nrr)


def test_singapore_in_every_year():
    published = h.load("singapore_published")["tfr"]
    ours = [h.tfr(h.load("singapore", year=year)["asfr"].dropna()) for year in published.index]
    assert len(ours) == 59
    assert ours == approx(published.tolist(), abs=0.006)


def test_korea():
    korea = h.load("korea")
    assert h.tfr(h.asfr(korea["births"], korea["women"]))[[2012, 2023]].tolist() == printed("1.297", "0.714")


def test_derived_survival_gives_japans_published_replacement_level():
    years = [1950, 1960, 1970]
    rates = h.load("un_fertility", country="Japan", year=years)["asfr"]
    ours = h.replacement_tfr(rates, h.load("un_survival", country="Japan", year=years)["survival"])
    assert ours.tolist() == approx(h.load("japan_reproduction").loc[years, "replacement_tfr"].tolist(), abs=0.03)


def test_module_23_marital_rates(module, totals):
    rates = h.asmfr(module["births"], module["married"])
    assert module["married"].sum() == totals["married"]
    assert rates.round(1).tolist() == module["printed_asmfr"].tolist()
    assert [h.tmfr(rates, from_age=15), h.tmfr(rates)] == printed("3.267", "2.387")
    assert h.gmfr(totals["births"], module["married"]) == printed("84.4")


def test_macao_smam():
    assert h.smam(h.load("macao_2011")["share_never_married"]) == printed("28.27")


def test_smam_takes_45_49_when_there_is_no_older_group():
    assert h.smam({"15-19": 1, "20-44": 0.1, "45-49": 0.1}) == approx(20)


@pytest.mark.parametrize(
    ("year", "values"),
    [(1980, "3.4730 25.11 1.692 2.26"), (1990, "3.5635 26.87 1.460 2.14"), (2000, "3.8535 28.58 1.415 1.90")],
)
def test_japan_tmfr_smam_atfr_and_births_per_marriage(year, values):
    rates = japan(year)[0]
    smam = h.smam(h.load("japan_never_married", year=year)["share_never_married"])
    marriages = h.tfr(h.load("japan_first_marriages", year=year)["first_marriages_per_1000"])
    per_marriage = h.tfr(h.load("japan", year=year)["asfr"]) / marriages
    assert [h.tmfr(rates), smam, h.atfr(japan_marriage_rates(year), rates), per_marriage] == printed(*values.split())


@pytest.mark.parametrize("year", [1980, 1990])
def test_unregistered_marriages_flip_the_sign_of_japans_gap(year):
    low, high = (h.atfr(japan_marriage_rates(year) * factor, japan(year)[0]) for factor in (1, 1.1))
    assert low < h.tfr(h.load("japan", year=year)["asfr"]) < high


@pytest.mark.parametrize("year", [1980, 1990, 2000])
def test_the_size_of_two_mistakes_in_atfr(year):
    rates, marital = japan_marriage_rates(year), japan(year)[0]
    right = h.atfr(rates, marital)
    once_a_group = (
        h.nuptiality_table(rates.set_axis(pd.RangeIndex(20, 27, name="age")))["weight"].to_numpy() @ marital * 5 / 1000
    )
    no_half_year = (1 - h.nuptiality_table(rates)["never_married"]) @ h.single_ages(marital) / 1000
    assert 0.695 < 1 - once_a_group / right < 0.735
    assert 1 - no_half_year / right == approx(0.07, abs=0.01)


@pytest.mark.parametrize(("first", "last", "ours"), [(1970, 1980, "-0.138 -0.195"), (1980, 1990, "0.153 -0.377")])
def test_japan_kitagawa(first, last, ours):
    parts = h.kitagawa(*japan(first), *japan(last)).sum()
    assert parts.tolist() == printed(*ours.split())
    published = h.load("japan_decomposition").loc[f"{first}-{last % 100}", parts.index]
    assert parts.tolist() == approx(published.tolist(), abs=0.05)


def test_japans_residual_in_the_1970s():
    totals = h.tfr(h.load("japan")["asfr"])
    parts = h.kitagawa(*japan(1970), *japan(1980))
    assert [totals[1980] - totals[1970], parts.sum().sum()] == printed("-0.389", "-0.333")


def test_hutterite_standard():
    standard = h.load("standards")["hutterite"]
    assert hutterite(standard.index).tolist() == standard.tolist()
    assert h.tfr(standard) == approx(12.44)


def test_module_23_coale(module):
    births, women, married = module["births"], module["women"], module["married"]
    classic = h.coale_indices(births, women, married)
    improved = h.improved_coale_indices(h.asmfr(births, married), h.share_married(married, women))
    assert classic[["If", "Ig", "Im"]].tolist() == printed("0.1562", "0.2212", "0.7061")
    assert improved[["If", "Ig", "Im"]].tolist() == printed("0.1463", "0.2029", "0.7208")


def test_japan_coale():
    classic, improved, from_asfr = {}, {}, {}
    for year in (1990, 2000):
        table = h.load("japan", year=year)
        women, married = table["women"], table["women"] * table["share_married"]
        classic[year] = h.coale_indices(h.expected_births(table["asmfr"], married), women, married)
        from_asfr[year] = h.coale_indices(h.expected_births(table["asfr"], women), women, married)
        improved[year] = h.improved_coale_indices(*japan(year))
    assert classic[1990][["If", "Ig", "Im"]].tolist() == printed("0.1139", "0.2137", "0.5331")
    assert improved[1990][["If", "Ig", "Im"]].tolist() == printed("0.1225", "0.2274", "0.5385")
    assert 1 < classic[2000]["If"] / classic[1990]["If"] < 1.03
    assert 0.99 < from_asfr[2000]["If"] / from_asfr[1990]["If"] < 1
    assert improved[2000]["If"] / improved[1990]["If"] == approx(0.9, abs=0.01)


@pytest.mark.parametrize(
    ("year", "parts", "per_cents"),
    [
        (1982, "0.04830 -0.00332 -0.00086", "109.50 -7.53 -1.95"),
        (2000, "-0.08032 -0.01272 0.00550", "91.75 14.53 -6.28"),
    ],
)
def test_chinas_table_2(year, parts, per_cents):
    china = h.load("china_indices")
    ours = h.coale_change(china.loc[1990], china.loc[year])
    assert ours.tolist() == printed(*parts.split())
    change = china.loc[year, "If"] - china.loc[1990, "If"]
    assert (ours.round(5) / change * 100).tolist() == printed(*per_cents.split())


def test_mean_age_uses_the_middle_of_each_age():
    assert h.mean_age(pd.Series({"15-19": 50})) == 17.5
    assert h.mean_age(pd.Series({24: 50})) == 24.5
    assert h.mean_age(pd.Series({"20-29": 50, "30-34": 100})) == approx(28.75)
