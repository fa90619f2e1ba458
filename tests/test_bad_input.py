"""Each refusal names the age or the value, and says what to do."""

import numpy as np
import pandas as pd
import pytest

import helpers as h

CHILE = h.load("chile_1983")
BIRTHS, WOMEN = CHILE["births"], CHILE["women"]
RATES = h.asfr(BIRTHS, WOMEN)
SHARES = pd.Series(0.5, RATES.index)
COHORT = h.simulate_cohort({20: 1}, [1])
ORDERS = h.load("korea")[["order1"]] / 1000


def changed(values, age, value):
    return pd.Series(values.to_dict() | {age: value})


REFUSALS = {
    "negative count": (lambda: h.asfr(changed(BIRTHS, "20-24", -5), WOMEN), "-5 at age 20-24"),
    "negative total": (lambda: h.cbr(-1, 100), "births must be 0 or more"),
    "no population": (lambda: h.cbr(1, 0), "population must be more than 0"),
    "text for a number": (lambda: h.cbr("1,000", 50), "without quotes or commas"),
    "text in a column": (lambda: h.asfr(changed(BIRTHS, "20-24", "81,213"), WOMEN), "'81,213'.*not a number"),
    "infinite rate": (lambda: h.tfr(changed(RATES, "20-24", np.inf)), "inf at age 20-24"),
    "births without women": (lambda: h.asfr(BIRTHS, changed(WOMEN, "45-49", 0)), "512 births at age 45-49"),
    "births and women exchanged": (lambda: h.asfr(WOMEN, BIRTHS), "more births than women"),
    "women in thousands": (lambda: h.asfr(BIRTHS, WOMEN / 1000), "persons, not thousands"),
    "overlap": (lambda: h.tfr(changed(RATES, 22, 100)), "20-24 and 22 overlap"),
    "same age twice": (lambda: h.tfr(pd.concat([RATES, RATES])), "15-19 and 15-19 overlap"),
    "gap": (lambda: h.tfr(RATES.drop("25-29")), "gap between ages 20-24 and 30-34"),
    "starts of groups": (lambda: h.tfr(RATES.set_axis(range(15, 50, 5))), "label groups in full"),
    "row numbers": (lambda: h.tfr(RATES.reset_index(drop=True)), "row numbers"),
    "no labels": (lambda: h.tfr(RATES.tolist()), "Series by age"),
    "nothing": (lambda: h.tfr(RATES.iloc[:0]), "Series by age"),
    "total row": (lambda: h.asfr(changed(BIRTHS, "Total", 9), WOMEN), "'Total' is not an age"),
    "ages do not match": (lambda: h.asfr(BIRTHS, WOMEN.drop("45-49")), "women have no age 45-49"),
    "years do not match": (lambda: h.asfr(BIRTHS.to_frame(1983), WOMEN.to_frame(1984)), "nothing for 1983"),
    "one year's women": (lambda: h.asfr(h.load("korea")["births"], WOMEN), "same years"),
    "missing rate": (lambda: h.tfr(changed(RATES, "30-34", np.nan)), "no value at age 30-34"),
    "missing in one year": (lambda: h.tfr(h.load("singapore")["asfr"]), r"45-49 \(1960\)"),
    "missing births in a total": (lambda: h.gfr(changed(BIRTHS, "30-34", np.nan), WOMEN), "age 30-34"),
    "unknown age": (lambda: h.asfr(changed(BIRTHS, "unknown", 9), WOMEN), "h.spread_unknown"),
    "women of unknown age": (lambda: h.gfr(BIRTHS, changed(WOMEN, "unknown", 9)), "h.spread_unknown"),
    "open age": (lambda: h.asfr(changed(BIRTHS, "50+", 9), WOMEN), r"50\+.*h.fold_ends"),
    "too few women for the GFR": (lambda: h.gfr(BIRTHS, WOMEN.drop("45-49")), "cover ages 15 to 49"),
    "GFR limit inside a group": (lambda: h.gfr(BIRTHS, WOMEN, ages=(15, 45)), "cover ages 15 to 45"),
    "no mean age": (lambda: h.mean_age(RATES * 0), "no mean age"),
    "sex ratio as a ratio": (lambda: h.grr(RATES, 1.05), "boys per 100 girls"),
    "years lived as survival": (lambda: h.nrr(RATES, SHARES * 9), "4.5.*Divide nLx"),
    "more married than women": (lambda: h.share_married(WOMEN + 1, WOMEN), "more married women.*15-19"),
    "births without wives": (lambda: h.asmfr(BIRTHS, changed(WOMEN, "15-19", 0)), "15-19 but no married women"),
    "undefined in the window": (lambda: h.tmfr(changed(RATES, "20-24", np.nan)), "20-24 is undefined"),
    "window inside a group": (lambda: h.tmfr(RATES, from_age=18), "No age group starts at 18"),
    "per cents in SMAM": (lambda: h.smam(SHARES * 100), "15-19 it is 50. Divide per cents"),
    "SMAM stops early": (lambda: h.smam(SHARES.drop("45-49")), "cover ages 15 to 49"),
    "nobody marries": (lambda: h.smam(SHARES * 2), "Nobody has married"),
    "per cents in Kitagawa": (lambda: h.kitagawa(RATES, SHARES * 100, RATES, SHARES), "Divide per cents"),
    "negative share": (lambda: h.kitagawa(RATES, SHARES, RATES, -SHARES), "-0.5 at age 15-19"),
    "undefined with wives": (lambda: h.kitagawa(changed(RATES, "15-19", np.nan), SHARES, RATES, SHARES), "age 15-19"),
    "other ages later": (lambda: h.kitagawa(RATES[1:], SHARES[1:], RATES, SHARES), "Only the later.*15-19"),
    "probability above 1": (lambda: h.nuptiality_table(changed(RATES, "25-29", 2001)), "25-29.*probability above 1"),
    "marriage rates stop early": (lambda: h.atfr(RATES[:-1], RATES), "marital rates have age 45"),
    "marital rates start late": (lambda: h.atfr(RATES, RATES[1:]), "no age 15"),
    "gestation in years": (lambda: h.atfr(RATES, RATES, gestation_months=0.75), "whole number"),
    "negative divorces": (lambda: h.atfr(RATES, RATES, divorce_rates=-RATES), "divorce rates cannot be"),
    "Coale: too many wives": (lambda: h.coale_indices(BIRTHS, WOMEN, WOMEN * 2), "more married women"),
    "Coale: marital total": (lambda: h.coale_indices(10, WOMEN, WOMEN / 2, 11), r"more marital births \(11\)"),
    "Coale: marital by age": (
        lambda: h.coale_indices(BIRTHS, WOMEN, WOMEN / 2, changed(BIRTHS / 2, "45-49", 600)),
        "than births at age 45-49",
    ),
    "Coale: no standard": (lambda: h.coale_indices(9, *[changed(WOMEN, "50-54", 9)] * 2), "no rate for age 50-54"),
    "Coale: too young": (lambda: h.improved_coale_indices({14: 50}, {14: 0.1}), "no rate for age 14"),
    "Coale: nobody unmarried": (lambda: h.coale_indices(10, WOMEN, WOMEN, 5), "no unmarried women"),
    "Coale: per cents": (lambda: h.improved_coale_indices(RATES, SHARES * 100), "Divide per cents"),
    "more than everyone marries": (lambda: h.simulate_cohort({20: 0.7, 21: 0.7}, [1]), "add up to 1.4"),
    "negative marriages": (lambda: h.simulate_cohort({20: -0.1}, [1]), "-0.1 at age 20"),
    "negative births": (lambda: h.simulate_cohort({20: 1}, [1, -1]), "must be 0 or more, but it is -1"),
    "gap in the durations": (lambda: h.simulate_cohort({20: 1}, pd.Series({1: 1, 3: 1})), "no gap"),
    "marriages in groups": (lambda: h.simulate_cohort({"20-24": 1}, [1]), "single ages"),
    "marriage before 15": (lambda: h.delay({16: 1}, -2), "age 14"),
    "part of a cohort": (lambda: h.simulate_periods(COHORT, COHORT.loc[18:]), "every age from 15"),
    "negative cohort": (lambda: h.simulate_periods(COHORT, -COHORT), "negative value at age 20"),
    "gap between years": (lambda: h.bongaarts_feeney(ORDERS.drop(2015)), "years 2014 and 2016"),
    "negative rate by order": (lambda: h.bongaarts_feeney(-ORDERS), r"15-19 \(2012\)"),
    "two years only": (lambda: h.bongaarts_feeney(ORDERS.loc[:2013]), "three years"),
    "censuses as years": (lambda: h.cohort_tfr(h.load("japan")["asfr"]), "years 1970 and 1980"),
    "projection backwards": (lambda: h.project_women(WOMEN, -1), "from 0 to 15"),
    "projection by half a year": (lambda: h.project_women(WOMEN, 2.5), "whole years"),
    "survival in per cent": (lambda: h.project_women(WOMEN, 5, WOMEN * 0 + 95), "Divide per cents"),
    "projection without girls": (lambda: h.project_women(WOMEN[:1], 5), "5 years younger"),
    "too few years": (lambda: h.cohort_tfr(ORDERS["order1"]), "needs 35 years"),
}


@pytest.mark.parametrize(("call", "message"), REFUSALS.values(), ids=REFUSALS)
def test_refusal(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("measure", [h.tfr, h.grr, h.tmfr, h.nuptiality_table])
def test_rates_per_woman_get_a_warning(measure):
    with pytest.warns(UserWarning, match="per woman"):
        measure(RATES / 1000)


FILTERED = h.load("korea").reset_index().query("year == 2014")  # Its rows are numbered 14 to 20.
DOUBTS = {
    "too many births at one age": (lambda: h.asfr(changed(BIRTHS, "45-49", 300_000), WOMEN), r"\(300,000\).*45-49"),
    "too many births to wives": (lambda: h.asmfr(BIRTHS, changed(WOMEN, "15-19", 9)), "than married women at age 15"),
    "counts for rates": (lambda: h.tfr(BIRTHS.rename(None)), "81,213.*look like counts"),
    "counts below 1,000": (lambda: h.tfr(RATES * 7), "look like counts"),
    "an island's counts": (lambda: h.tfr(BIRTHS // 1000), "look like counts"),
    "counts in the GRR": (lambda: h.grr(BIRTHS), "look like counts"),
    "counts in the TMFR": (lambda: h.tmfr(BIRTHS / 2), "look like counts"),
    "CBR exchanged": (lambda: h.cbr(11_700_000, 243_712), "too high.*population second"),
    "CBR in thousands": (lambda: h.cbr(pd.Series({2019: 300}), pd.Series({2019: 2_000})), "150 per 1,000"),
    "GFR exchanged": (lambda: h.gfr(WOMEN, BIRTHS), "too high.*women second"),
    "children and women exchanged": (lambda: h.child_woman_ratio(1500, 450), "too high"),
    "filtered rows": (lambda: h.asfr(FILTERED["births"], FILTERED["women"]), "14 to 20.*row numbers"),
    "filtered rates": (lambda: h.tfr(FILTERED["births"] / FILTERED["women"] * 1000), "row numbers"),
    "filtered mean age": (lambda: h.mean_age(FILTERED["births"] / FILTERED["women"]), "row numbers"),
    "rows from 1": (lambda: h.tfr(h.single_ages(RATES).set_axis(range(1, 36))), "row numbers"),
    "many rows": (lambda: h.tfr(h.load("korea")["order2"].reset_index(drop=True) / 1000), "row numbers"),
}


@pytest.mark.parametrize(("call", "message"), DOUBTS.values(), ids=DOUBTS)
def test_what_cannot_be_gets_a_warning_at_the_users_own_line(call, message):
    with pytest.warns(UserWarning, match=message) as heard:
        call()
    assert {warning.filename for warning in heard} == {__file__}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [None, "year", "Year", "area", "district", "age"])
@pytest.mark.parametrize("labels", [[2019, 2020], ["2019", "2020"], ["Urban", "unknown"], [0, 1], [21, 22], [101, 999]])
def test_the_cbr_of_years_or_places_does_not_depend_on_the_name_of_the_index(name, labels):
    index = pd.Index(labels, name=name)
    rates = h.cbr(pd.Series([300, 100], index), pd.Series([20_000, 5_000], index)[::-1])
    assert rates.to_dict() == dict(zip(labels, [15, 20], strict=True))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [None, "year", "age"])
def test_the_cbr_of_counts_by_age_does_not_either(name):
    people = pd.Series(200, range(100)).rename_axis(name)
    births = pd.Series(10, range(15, 45)).rename_axis(name)
    assert h.cbr(births, people) == h.cbr(births.reindex(people.index, fill_value=0), people) == 15
    assert h.cbr(h.regroup(births).rename_axis(name), 20_000) == 15


@pytest.mark.filterwarnings("error")
def test_what_is_unusual_but_right_is_accepted():
    assert h.tfr(changed(RATES, "45-49", 0)) < h.tfr(RATES)
    assert h.tfr(h.single_ages(RATES).loc[20:26]) > h.tfr(dict.fromkeys(range(20, 27), 100.0))
    assert h.tfr(h.single_ages(RATES).rename_axis(None)) == pytest.approx(h.tfr(RATES))
    assert h.tfr({"45-49": 0.3}) == pytest.approx(0.0015)
    assert h.tfr(RATES.rename(lambda age: age.replace("-", " – "))) == h.tfr(RATES)
    assert h.asfr(BIRTHS, changed(changed(WOMEN, "<15", 9), "50+", 9)).equals(RATES)
    assert h.gfr(changed(BIRTHS, "unknown", 1000), WOMEN) == h.gfr(BIRTHS.sum() + 1000, WOMEN)
    assert h.gfr(BIRTHS.sum(), WOMEN.sum()) == h.gfr(BIRTHS, WOMEN)
    assert np.isnan(h.asmfr(changed(BIRTHS, "15-19", 0), changed(WOMEN, "15-19", 0))["15-19"])
    assert h.saabr(100, h.single_ages(WOMEN / 5)) == pytest.approx(h.saabr(100, WOMEN))
