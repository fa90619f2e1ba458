"""Fertility from a survey's birth histories, by the conventions of the Demographic and Health Surveys (DHS).

`women` has one row for each woman, under her number. Its columns are `interview` and `born`, as century-month codes,
`weight` and `cluster`. A survey of ever-married women also needs `all_women`: the factor from them to all women.
`births` has one row for each birth, with `woman` and `child_born`.
"""

from typing import Any

import numpy as np
import pandas as pd

from helpers.measures.age_specific import tfr
from helpers.measures.ages import USUAL_GROUPS, spans
from helpers.measures.errors import BadInput
from helpers.measures.histories import checked_clusters, checked_histories


def survey_rates(women: pd.DataFrame, births: pd.DataFrame, months: int = 36) -> pd.DataFrame:
    """The weighted `births`, the weighted `years` lived, and the `asfr` per 1,000, at ages 15-19 to 45-49.

    The window is the `months` before each interview, without the interview's own month. Births at other times, or
    under age 15, belong to none of these rates. A group in which no year was lived has no rate (NaN).

    >>> women = pd.DataFrame({"interview": [1465], "born": [1201], "weight": [1]}, index=["A"])
    >>> survey_rates(women, pd.DataFrame({"woman": ["A"], "child_born": [1450]})).iloc[:2].to_dict("list")
    {'births': [0.0, 1.0], 'years': [1.0, 2.0], 'asfr': [0.0, 500.0]}
    """
    born, lived = (table.sum() for table in _of_each_woman(women, births, months))
    return pd.DataFrame({"births": born, "years": lived, "asfr": born / lived * 1000})


def survey_tfr(women: pd.DataFrame, births: pd.DataFrame, months: int = 36) -> pd.Series:
    """The `tfr` of the window, and its standard `error` by the jackknife, which leaves out each cluster in turn."""
    rates, without = jackknife(women, births, months)
    return pd.Series({"tfr": tfr(rates), "error": standard_error(tfr(rates), 5 * without.sum(axis=1) / 1000)})


def survey_errors(women: pd.DataFrame, births: pd.DataFrame, months: int = 36) -> pd.Series:
    """The standard error of each rate of `survey_rates`, per 1,000, by the jackknife."""
    return standard_error(*jackknife(women, births, months)).rename("error")


def jackknife(women: pd.DataFrame, births: pd.DataFrame, months: int = 36) -> tuple[pd.Series, pd.DataFrame]:
    """The rates, and a row for each cluster with the rates that the survey gives without it."""
    born, lived = _of_each_woman(women, births, months)
    clusters = checked_clusters(women)
    born, lived = born.groupby(clusters).sum(), lived.groupby(clusters).sum()
    if (few := (lived > 0).sum() < 2).any():
        raise BadInput(
            f"Fewer than two clusters have women who were aged {few.idxmax()} in the window. "
            "A TFR with its error needs women of every age from 15 to 49, from a large enough area."
        )
    return born.sum() / lived.sum() * 1000, (born.sum() - born) / (lived.sum() - lived) * 1000


def standard_error(whole: Any, without: Any) -> Any:
    """From a result, and the same result without each of the k clusters.

    >>> standard_error(3.0, pd.Series([2.9, 3.1])).round(6).item()
    0.1
    """
    k = len(without)
    return np.sqrt((k - 1) / k * ((without - whole) ** 2).sum())


def _of_each_woman(women: pd.DataFrame, births: pd.DataFrame, months: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Her weighted births and her weighted years, in each age group."""
    women, mother, child_born = checked_histories(women, births, months)
    birthdays = women[["born"]].to_numpy()[:, :, np.newaxis] + 12 * spans(USUAL_GROUPS)
    interview = women[["interview"]].to_numpy()[:, :, np.newaxis]
    first, end = birthdays.clip(interview - months, interview).transpose(2, 0, 1)  # Her months in the window.
    born = np.zeros(first.shape)
    np.add.at(born, mother, (first[mother] <= child_born[:, np.newaxis]) & (child_born[:, np.newaxis] < end[mother]))
    lived = (end - first) / 12 * women[["all_women"]].to_numpy()
    weight = women[["weight"]].to_numpy()
    return pd.DataFrame(born * weight, columns=USUAL_GROUPS), pd.DataFrame(lived * weight, columns=USUAL_GROUPS)
