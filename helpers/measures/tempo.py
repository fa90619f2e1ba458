"""From the rates of calendar years to the fertility of real women."""

import numpy as np
import pandas as pd

from helpers.measures.age_specific import mean_age, tfr
from helpers.measures.ages import spans
from helpers.measures.errors import BadInput
from helpers.measures.inputs import ByAge, checked, checked_rates, checked_years


def cohort_tfr(rates: ByAge) -> pd.Series:
    """The approximate children per woman of each birth cohort whose whole childbearing lies inside these years.

    `rates` are by (year, age). Women born in year c take the rate of their age group at age x from year c + x.

    >>> cohort_tfr(pd.DataFrame({2000: [100, 200], 2001: [300, 400]}, index=[20, 21])).to_dict()
    {1980: 0.5}
    """
    rates = checked_years(checked_rates(rates))
    limits = spans(rates.index).astype(int)
    rows = np.repeat(np.arange(len(rates)), limits[:, 1] - limits[:, 0])
    starts = np.arange(rates.shape[1] - len(rows) + 1)
    if not len(starts):
        raise BadInput(f"A whole cohort needs {len(rows)} years of rates, and there are {rates.shape[1]}. Add years.")
    diagonals = rates.to_numpy()[rows[:, None], np.arange(len(rows))[:, None] + starts]
    born = pd.Index(rates.columns[0] - limits[0, 0] + starts, name="born")
    return tfr(pd.DataFrame(diagonals, range(limits[0, 0], limits[-1, 1]), born))


def bongaarts_feeney(rates: pd.DataFrame) -> pd.Series:
    """The TFR that each year would have had if the mean age at each birth order had stood still.

    `rates` are by (year, age), with one column for each birth order. The first and last years have no result.
    """
    if not isinstance(rates, ByAge) or rates.index.nlevels != 2:
        raise BadInput("Give rates with one row for each year and age, and one column for each birth order.")
    orders = pd.DataFrame(rates)
    table = pd.concat({order: checked_years(checked(orders[order], "rates")) for order in orders}, axis=1)
    totals, ages = (pd.Series(measure(table)).unstack(0) for measure in (tfr, mean_age))
    if len(ages) < 3:
        raise BadInput("The adjustment needs the year before and the year after. Give at least three years.")
    change = (ages.shift(-1) - ages.shift(1)) / 2
    if (change >= 1).any(axis=None):
        year = change.index[(change >= 1).any(axis=1)][0]
        raise BadInput(f"Around {year} a mean age rises by a year or more each year. Join rare birth orders.")
    return (totals / (1 - change)).sum(axis=1, skipna=False).rename("adjusted_tfr")
