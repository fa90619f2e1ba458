"""What must hold for any input."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import helpers as h

pytestmark = pytest.mark.filterwarnings("ignore:.*look like (rates per woman|counts)")  # Random rates can be any size.
GROUPS = [f"{age}-{age + 4}" for age in range(15, 50, 5)]


def by_age(low, high, ages=GROUPS):
    values = st.lists(st.floats(low, high), min_size=len(ages), max_size=len(ages))
    return values.map(lambda numbers: pd.Series(numbers, ages))


rates, shares, women = by_age(3, 600), by_age(0.01, 0.99), by_age(100, 1e6)
marriages = by_age(0.001, 0.125, range(18, 26))
durations = st.lists(st.floats(0.1, 1), min_size=1, max_size=6)


@given(rates, women, st.permutations(GROUPS))
def test_rates_are_matched_by_age_and_free_of_the_age_structure(rates, women, order):
    births = rates * women / 1000
    assert h.asfr(births[order], women).to_dict() == approx(rates.to_dict())
    assert h.expected_births(rates[order], women) == approx(births.sum())


@given(rates)
def test_groups_and_single_ages_give_the_same_totals(rates):
    single = h.single_ages(rates)
    assert [h.tfr(single), h.mean_age(single), h.tmfr(single)] == approx(
        [h.tfr(rates), h.mean_age(rates), h.tmfr(rates)]
    )


CENSUS = [f"{age}-{age + 4}" for age in range(0, 50, 5)]


@given(by_age(100, 1e6, range(50)), st.integers(0, 7), st.integers(0, 8))
def test_a_projection_keeps_each_cohort_and_may_be_made_in_steps(census, first, second):
    later = h.project_women(census, first + second)
    assert later.tolist() == approx(census.iloc[: 50 - first - second].tolist())
    assert h.project_women(h.project_women(census, first), second).to_dict() == approx(later.to_dict())


@given(by_age(0.9, 1, CENSUS), st.sampled_from([5, 10, 15]))
def test_a_stationary_population_is_its_own_projection(surviving, years):
    survival = surviving.cumprod()
    assert h.project_women(1000 * survival, years, survival).to_dict() == approx(
        (1000 * survival).iloc[years // 5 :].to_dict()
    )


@given(rates, rates)
def test_several_years_at_once_equal_one_at_a_time(one, other):
    table = pd.DataFrame({2000: one, 2001: other})
    for measure in (h.tfr, h.mean_age, h.grr, h.tmfr):
        assert measure(table).tolist() == approx([measure(one), measure(other)])
        assert measure(table.T.stack()).tolist() == approx([measure(one), measure(other)])


@given(rates, shares, st.floats(90, 130))
def test_the_replacement_level_gives_an_nrr_of_one(rates, survival, sex_ratio):
    level = h.replacement_tfr(rates, survival, sex_ratio)
    assert h.nrr(rates * level / h.tfr(rates), survival, sex_ratio) == approx(1)
    assert h.nrr(rates, survival, sex_ratio) < h.grr(rates, sex_ratio) < h.tfr(rates)


@given(rates, shares, rates, shares)
def test_kitagawas_parts_add_up_and_reverse(rate_0, share_0, rate_1, share_1):
    parts = h.kitagawa(rate_0, share_0, rate_1, share_1)
    assert parts.sum(axis=1).tolist() == approx(((rate_1 * share_1 - rate_0 * share_0) / 200).tolist(), abs=1e-9)
    assert h.kitagawa(rate_1, share_1, rate_0, share_0).to_numpy() == approx(-parts.to_numpy())


def test_where_nobody_is_married_the_whole_difference_is_marriage():
    parts = h.kitagawa({"20-24": np.nan}, {"20-24": 0}, {"20-24": 300}, {"20-24": 0.5})
    assert parts.sum().to_dict() == {"marital_fertility": 0, "marriage": 0.75}


@given(by_age(3, 2000), rates)
def test_both_forms_of_atfr_are_equal(marriage_rates, marital_rates):
    marital = h.single_ages(marital_rates) / 1000
    brides = h.nuptiality_table(marriage_rates)["marriages"]
    double_sum = sum(share * (marital[age] / 2 + marital.loc[age + 1 :].sum()) for age, share in brides.items())
    assert h.atfr(marriage_rates, marital_rates) == approx(double_sum)
    assert h.atfr(marriage_rates, marital_rates, divorce_rates=marital_rates * 0) == approx(double_sum)


@given(shares, rates, rates)
def test_the_projected_tfr_starts_at_the_tfr_and_reaches_atfr_in_35_years(married, marriage_rates, marital_rates):
    years = h.project_tfr(married, marriage_rates, marital_rates)
    assert years[0] == approx((married * marital_rates).sum() / 200)
    assert years.loc[35:].tolist() == approx([h.atfr(marriage_rates, marital_rates)] * 6)


@pytest.mark.parametrize(("months", "divorces"), [(0, 0), (9, 0), (0, 30), (9, 30)])
def test_atfr_and_its_options_against_simulated_women(months, divorces):
    random, count = np.random.default_rng(5), 200_000
    marriage_rates, marital_rates = h.models.marriage_rates(), h.models.marital_rates()
    wedding = np.full(count, np.inf)
    for age, rate in marriage_rates.items():
        marries = np.isinf(wedding) & (random.random(count) < 2 * rate / (2000 + rate))
        wedding[marries] = age + random.random(marries.sum())
    end = wedding + (random.exponential(1000 / divorces, count) if divorces else np.inf)
    children = np.zeros(count)
    for age, rate in marital_rates.items():
        years = np.minimum(end + months / 12, age + 1) - np.maximum(wedding + months / 12, age)
        children += random.poisson(years.clip(0) * rate / 1000)
    options = {"gestation_months": months, "divorce_rates": marital_rates * 0 + divorces if divorces else None}
    error = children.std() / count**0.5
    assert h.atfr(marriage_rates, marital_rates, **options) == approx(children.mean(), abs=3 * error)


def identity(indices):
    return indices["Ig"] * indices["Im"] + indices["Ih"] * (1 - indices["Im"])


@given(rates, rates, shares, women)
def test_coales_identity_and_the_improved_indices_independence_of_age_structure(marital, other, married, women):
    wives = women * married
    marital_births = wives * marital / 1000
    births = marital_births + (women - wives) * other / 1000
    classic = h.coale_indices(births, women, wives, marital_births)
    improved = h.improved_coale_indices(marital, married, other)
    assert [classic["If"], improved["If"]] == approx([identity(classic), identity(improved)])
    assert h.coale_indices(births.sum(), women, wives, marital_births.sum()).tolist() == approx(classic.tolist())
    from_counts = h.asmfr(marital_births, wives), h.share_married(wives, women)
    others = h.asmfr(births - marital_births, women - wives)
    assert h.improved_coale_indices(*from_counts, others).tolist() == approx(improved.tolist())
    assert improved["If"] == approx(h.tfr(h.asfr(births, women)) / 12.44)


@given(rates, shares, women)
def test_the_indices_accept_single_ages(marital, married, women):
    single = [h.single_ages(values) for values in (marital, married, women / 5)]
    assert h.improved_coale_indices(*single[:2]).tolist() == approx(h.improved_coale_indices(marital, married).tolist())
    grouped = h.coale_indices(500, women, women * married)
    assert h.coale_indices(500, single[2], single[2] * single[1]).tolist() == approx(grouped.tolist())


@given(marriages, durations, st.floats(0, 40))
def test_no_birth_is_lost_whatever_the_delay(marriages, births, years):
    cohort = h.simulate_cohort(h.delay(marriages, years), births)
    assert h.completed_marital_fertility(cohort) == approx(sum(births))
    assert cohort["marriages"].sum() == approx(marriages.sum())


@given(marriages, durations)
def test_periods_equal_cohorts_when_nothing_changes(marriages, births):
    cohort = h.simulate_cohort(marriages, births)
    for _, year in h.simulate_periods(cohort, cohort).groupby("year"):
        np.testing.assert_array_equal(year.to_numpy(), cohort.to_numpy())


@given(marriages, durations, st.floats(-3, 12))
def test_a_delay_costs_d_times_t(marriages, births, years):
    before, after = (h.simulate_cohort(h.delay(marriages, shift), births) for shift in (0, years))
    total = before["asfr"].sum() / 1000
    by_year = h.simulate_periods(before, after)["asfr"].groupby("year").sum() / 1000
    assert (total - by_year).sum() == approx(years * total, abs=1e-8)
    assert by_year.iloc[-1] == approx(total)


@given(st.floats(-0.3, 0.4), st.floats(-0.3, 0.4))
def test_bongaarts_feeney_recovers_the_level_of_a_steadily_shifting_schedule(first, second):
    def order(level, peak, shift):
        shapes = {year: h.models.bell(peak + shift * (year - 2002), 2.5) for year in range(2000, 2005)}
        return pd.concat({year: shape / shape.sum() * level * 1000 * (1 - shift) for year, shape in shapes.items()})

    adjusted = h.bongaarts_feeney(pd.DataFrame({1: order(0.9, 29, first), 2: order(0.7, 33, second)}))
    assert adjusted.tolist() == approx([np.nan, 1.6, 1.6, 1.6, np.nan], nan_ok=True, abs=1e-4)


def test_cohort_tfr_reads_the_diagonals():
    marriages = h.load("hirosima_marriages")["baseline"].dropna()
    before, after = h.simulate_cohort(marriages, [1, 1, 0]), h.simulate_cohort(marriages, [1, 0.5, 0])
    assert h.cohort_tfr(h.simulate_periods(before, after)["asfr"]).to_dict() == approx({1969: 2, 1970: 1.5})
