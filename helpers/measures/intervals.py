"""How far chance alone can move a count or a rate.

Births are treated as Poisson counts. The intervals say nothing of errors in completeness or in the women.
Chance acts on the births that were registered, so always give those, and give any adjusted births as `adjusted`.
"""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from helpers.measures.adjust import Numbers, checked_values, lined_up
from helpers.measures.age_specific import asfr, tfr
from helpers.measures.ages import widths
from helpers.measures.errors import BadInput
from helpers.measures.inputs import ByAge, checked, matched, result


class Interval(NamedTuple):
    """The two ends. Each has the shape of the measure: a number, a Series or a table."""

    low: Any
    high: Any


def count_interval(births: Numbers, *, adjusted: Numbers | None = None, level: float = 0.95) -> Interval:
    """The exact Poisson interval for a count. Pass each end to `cbr` or `gfr` to get the interval of that rate.

    >>> [round(end, 1) for end in count_interval(10)]
    [4.8, 18.4]
    """
    births, tail = checked_values(births, "births"), _tail(level)
    factor = _factor(births, adjusted)
    return Interval(_gamma(tail, births) * factor, _gamma(1 - tail, births + 1) * factor)


def asfr_interval(births: ByAge, women: ByAge, *, adjusted: ByAge | None = None, level: float = 0.95) -> Interval:
    """The exact Poisson interval for each age-specific rate, per 1,000 women.

    >>> low, high = asfr_interval({"20-24": 10}, {"20-24": 100})
    >>> low.round().to_dict(), high.round().to_dict()
    ({'20-24': 48.0}, {'20-24': 184.0})
    """
    births, per_birth = _rate_per_birth(births, women, adjusted)
    low, high = count_interval(births, level=level)
    return Interval(low * per_birth, high * per_birth)


def tfr_interval(births: ByAge, women: ByAge, *, adjusted: ByAge | None = None, level: float = 0.95) -> Interval:
    """The gamma interval for the TFR. With few births it is a little too wide, and not too narrow.

    The TFR is a weighted sum of counts. The low end comes from a gamma distribution with the same mean
    and variance. The high end does too, after adding one birth at the age where a birth weighs most.

    >>> [round(end, 2) for end in tfr_interval({"20-24": 10, "25-29": 20}, {"20-24": 100, "25-29": 100})]
    [1.01, 2.14]
    """
    births, per_birth = _rate_per_birth(births, women, adjusted)
    total, tail = tfr(births * per_birth), _tail(level)
    weights = per_birth.to_numpy().T * widths(births.index) / 1000
    mean, variance, most = np.asarray(total), (births.to_numpy().T * weights**2).sum(axis=-1), weights.max(axis=-1)
    ends = _fitted(tail, mean, variance), _fitted(1 - tail, mean + most, variance + most**2)
    return Interval(*(result(total * 0 + end) for end in ends))


def _rate_per_birth(births: ByAge, women: ByAge, adjusted: ByAge | None) -> tuple[ByAge, ByAge]:
    """The checked births, and how much one registered birth adds to the rate at each age."""
    rates = asfr(births, women)
    births, women = checked(births, "births"), matched(women, "women", like=rates)
    adjusted = None if adjusted is None else checked(adjusted, "adjusted births")
    return births, 1000 * _factor(births, adjusted) / women.where(women.to_numpy() > 0)


def _factor(births: Any, adjusted: Any) -> Any:
    """Adjusted births for each registered birth. A cell with no births takes the factor of its column."""
    if adjusted is None:
        return 1.0
    adjusted = checked_values(adjusted, "adjusted births")
    if np.shape(adjusted) != np.shape(births):
        raise BadInput("The adjusted births must have the same ages and years as the registered births.")
    registered = np.atleast_1d(np.asarray(births))
    adjusted = np.atleast_1d(lined_up(adjusted, "adjusted births", like=births))
    with np.errstate(divide="ignore", invalid="ignore"):
        overall = np.where(registered.sum(axis=0) > 0, adjusted.sum(axis=0) / registered.sum(axis=0), 1)
        factor = np.where(registered > 0, adjusted / registered, overall)
    return factor if np.ndim(births) else float(factor[0])


def _tail(level: float) -> float:
    if not isinstance(level, float) or not 0 < level < 1:
        raise BadInput(f"The level must be between 0 and 1, such as 0.95, but it is {level!r}.")
    return (1 - level) / 2


def _fitted(share: float, mean: Any, variance: Any) -> Any:
    """A quantile of the gamma distribution with this mean and variance. It is 0 where the mean is 0."""
    scale = (variance + (mean == 0)) / (mean + (mean == 0))
    return _gamma(share, mean / scale) * scale


def _gamma(share: float, shapes: Any) -> Any:
    quantiles = np.vectorize(_gamma_quantile, otypes=[float])(share, np.asarray(shapes))
    return shapes * 0 + quantiles if np.ndim(shapes) else float(quantiles)


@lru_cache(maxsize=4096)
def _gamma_quantile(share: float, shape: float) -> float:
    """The value with this share of a gamma distribution below it, by Newton's method on the logarithms."""
    if shape == 0:
        return 0.0
    steps = shape + np.arange(1, 100 + 20 * math.sqrt(shape))
    log_x = math.log(shape)
    if shape > 10:  # Wilson and Hilferty's approximation is a much closer start.
        log_x += 3 * math.log(1 - 1 / (9 * shape) + NormalDist().inv_cdf(share) / (3 * math.sqrt(shape)))
    for _ in range(50):
        x = math.exp(log_x)
        series = 1 + np.cumprod(x / steps).sum()
        log_below = shape * log_x - x - math.lgamma(shape + 1) + math.log(series)
        change = (math.log(share) - log_below) * series / shape
        log_x += change
        if abs(change) < 1e-10:
            break
    return math.exp(log_x)
