"""Hirosima's model: cohorts whose births depend only on the years since marriage."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from helpers.measures.age_specific import mean_age, tfr
from helpers.measures.ages import widths
from helpers.measures.errors import BadInput
from helpers.measures.inputs import checked, checked_number
from helpers.measures.marital import kitagawa_parts

FIRST_AGE = 15
COLUMNS = ["marriages", "share_married", "asfr", "asmfr"]


def _checked_marriages(marriages: pd.Series) -> pd.Series:
    marriages = checked(marriages, "marriages")
    if (widths(marriages.index) != 1).any() or marriages.index[0] < FIRST_AGE:
        raise BadInput(f"Give the marriages by single ages from {FIRST_AGE} or later, not {marriages.index[0]}.")
    if marriages.sum() > 1 + 1e-9:
        raise BadInput(
            f"The shares who marry add up to {marriages.sum():g}, which is more than 1. "
            "Give each as a share of the whole cohort, from 0 to 1."
        )
    return marriages


def delay(marriages: pd.Series, years: float) -> pd.Series:
    """The same marriages, `years` later (or earlier, if negative). A part of a year moves that part of each age.

    >>> delay({20: 0.5, 21: 0.5}, 1.5).to_dict()
    {21: 0.25, 22: 0.5, 23: 0.25}
    """
    marriages = _checked_marriages(marriages)
    whole, part = divmod(years, 1)
    shares = np.convolve(marriages, [1 - part, part]) if part else marriages.to_numpy()
    first = marriages.index[0] + int(whole)
    if first < FIRST_AGE:
        raise BadInput(f"That moves marriages to age {first}, and the model starts at {FIRST_AGE}. Move them less.")
    return pd.Series(shares, pd.RangeIndex(first, first + len(shares), name="age"))


def simulate_cohort(marriages: pd.Series, births_by_duration: Sequence[float] | pd.Series) -> pd.DataFrame:
    """One cohort by age, from the share that marries at each age and the births per marriage at durations 1, 2, ...

    The share married is at the start of each age. `asfr` and `asmfr` are per 1,000.

    >>> simulate_cohort({15: 0.5, 16: 0.5}, [1, 1])["asmfr"].tolist()
    [nan, 1000.0, 1000.0, 500.0]
    """
    marriages = _checked_marriages(marriages)
    per_marriage = pd.Series(births_by_duration)
    durations = list(per_marriage.index)
    if not durations or durations not in (list(range(len(durations))), list(range(1, len(durations) + 1))):
        raise BadInput("Give the births per marriage at durations 1, 2, 3 ... with no gap, such as [1, 1, 0].")
    checked_number(per_marriage, "number of births per marriage")
    weddings = np.concatenate([np.zeros(marriages.index[0] - FIRST_AGE), marriages])
    births = np.convolve(weddings, [0, *per_marriage.astype(float)]) * 1000
    weddings = np.pad(weddings, (0, len(per_marriage)))
    married = np.concatenate([[0], np.cumsum(weddings)[:-1]]).clip(max=1)
    marital = np.divide(births, married, out=np.full(len(births), np.nan), where=married > 0)
    ages = pd.RangeIndex(FIRST_AGE, FIRST_AGE + len(births), name="age")
    return pd.DataFrame(np.column_stack([weddings, married, births, marital]), ages, COLUMNS)


def completed_marital_fertility(cohort: pd.DataFrame) -> float:
    """The children of a cohort, for each of its women who married.

    >>> completed_marital_fertility(simulate_cohort({20: 0.5}, [1, 1]))
    2.0
    """
    return tfr(cohort["asfr"]) / checked_number(cohort["marriages"].sum(), "share who marry", positive=True)


def simulate_periods(before: pd.DataFrame, after: pd.DataFrame, first_year: int = 1985) -> pd.DataFrame:
    """What each calendar year shows, when the cohort aged 15 in `first_year` and all later ones follow `after`.

    >>> early, late = simulate_cohort({15: 1.0}, [1]), simulate_cohort({16: 1.0}, [1])
    >>> tfr(simulate_periods(early, late)["asfr"]).to_dict()
    {1984: 1.0, 1985: 1.0, 1986: 0.0, 1987: 1.0}
    """
    length = max(len(before), len(after))
    ages, years = np.arange(length) + FIRST_AGE, np.arange(-1, length) + first_year
    changed = years[:, None] - (ages - FIRST_AGE) >= first_year
    rows = np.where(changed[..., None], _extended(after, length), _extended(before, length))
    places = np.indices(changed.shape).reshape(2, -1)
    index = pd.MultiIndex([years, ages], places, names=["year", "age"], verify_integrity=False)
    return pd.DataFrame(rows.reshape(-1, len(COLUMNS)), index, COLUMNS)


def _extended(cohort: pd.DataFrame, length: int) -> np.ndarray:
    """The cohort's rows, and then older ages with no more marriages or births."""
    ages = list(range(FIRST_AGE, FIRST_AGE + len(cohort)))
    if not set(COLUMNS) <= set(getattr(cohort, "columns", ())) or list(cohort.index) != ages:
        raise BadInput("Give two whole tables from h.simulate_cohort, with every age from 15.")
    rows = np.column_stack([cohort[column] for column in COLUMNS])
    if (rows < 0).any():
        raise BadInput(f"A cohort has a negative value at age {ages[np.argwhere(rows < 0)[0, 0]]}. Use 0 or more.")
    married = rows[-1, 0] + rows[-1, 1]
    return np.vstack([rows, np.tile([0, married, 0, 0 if married else np.nan], (length - len(rows), 1))])


def period_summary(periods: pd.DataFrame) -> pd.DataFrame:
    """Each year of `simulate_periods`: its totals, its mean ages, and Kitagawa's split of the change in the TFR.

    The split compares each year with the first.
    """
    years, ages = periods.index.unique("year"), periods.index.unique("age")
    if not periods.index.is_monotonic_increasing or len(periods) != len(years) * len(ages):
        raise BadInput("Give the table from h.simulate_periods, with every age in every year.")
    weddings, married, births, marital = (periods[name].to_numpy().reshape(len(years), -1) for name in COLUMNS)
    parts = kitagawa_parts(marital[0], married[0], marital, married)

    def mean_ages(events: np.ndarray) -> np.ndarray:
        some, means = events.any(axis=1), np.full(len(years), np.nan)  # A year with no events has no mean age.
        means[some] = mean_age(pd.DataFrame(events[some].T, ages))
        return means

    summary = {
        "tfr": np.asarray(tfr(pd.DataFrame(births.T, ages))),
        "total_marriage_rate": weddings.sum(axis=1),
        "mean_age_marriage": mean_ages(weddings),
        "mean_age_birth": mean_ages(births),
    }
    return pd.DataFrame(summary | {name: part.sum(axis=1) for name, part in parts.items()}, years)
