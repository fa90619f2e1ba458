"""Fertility from a census: children ever born, last year's births, and the children who were counted."""

from typing import Any

import numpy as np
import pandas as pd

from helpers.measures.age_specific import tfr
from helpers.measures.ages import USUAL_GROUPS, single_ages, spans
from helpers.measures.errors import BadInput
from helpers.measures.inputs import between, checked, checked_counts, checked_rates, checked_shares, matched, refuse
from helpers.measures.plausible import LEAST_CHILDREN, MOST_CHILDREN, warn

# a, b and c at each age from 15-19 to 45-49, by when the mother's age was taken. UN Manual X, chapter II, table 7.
COEFFICIENTS = {
    "census": (
        (2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828),
        (-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016),
        (0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002),
    ),
    "birth": (
        (2.147, 2.838, 2.76, 2.949, 3.029, 3.419, 3.535),
        (-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007),
        (0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002),
    ),
}
USUAL_FACTOR, GOOD_FIT = (0.7, 2.5), 0.9
TRUSTED = slice("20-24", "30-34")  # Teenagers' F is uncertain, and older women forget some children.


def pf_ratio(parities: pd.Series, rates: pd.Series, age_at: str = "census") -> pd.DataFrame:
    """Brass's P/F ratio: the age pattern of last year's rates, at the level of young women's children ever born.

    `parities` are children ever born per woman, and `rates` are per 1,000, both at 15-19 to 45-49. The rates are by
    the mother's age at the "census", or at the "birth". The `adjusted` rates are always by her age at the birth.
    It assumes that fertility has not changed, and that the same share of births is missed at every age.
    Source: UN Manual X (1983), chapter II.

    >>> parities = pd.Series([0.25, 1.1, 2.0, 2.7, 3.1, 3.3, 3.3], USUAL_GROUPS)
    >>> pf_ratio(parities, pd.Series([70, 150, 140, 95, 50, 15, 2], USUAL_GROUPS))["ratio"].round(2).tolist()[1:4]
    [1.4, 1.3, 1.28]
    """
    if age_at not in COEFFICIENTS:
        raise BadInput(f"age_at must be 'census' or 'birth', and not {age_at!r}. When was the mother's age taken?")
    rates, parities = _seven_groups(checked_rates(rates), "rates"), _seven_groups(parities, "parities")
    too_many = "The mean parity at age {age} is {value}. Give the children ever born per woman, and then the rates."
    refuse(parities > MOST_CHILDREN, parities, too_many)
    refuse(rates[TRUSTED] * parities[TRUSTED] == 0, rates[TRUSTED], "There are no births at age {age}. Check both.")
    f, (a, b, c) = rates / 1000, np.array(COEFFICIENTS[age_at])
    beside = f.shift(-1, fill_value=f.iloc[-2])  # The next group's rate. The last group takes the one before it.
    equivalent = 5 * (f.cumsum() - f) + a * f + b * beside + c * tfr(rates)
    ratio = parities / equivalent.where(equivalent > 0)
    _warn_of_parities(parities, ratio[TRUSTED].mean())
    adjusted = (half_year_younger(rates) if age_at == "census" else rates) * ratio[TRUSTED].mean()
    return pd.DataFrame({"parity_equivalent": equivalent, "ratio": ratio, "adjusted": adjusted})


def half_year_younger(rates: pd.Series) -> pd.Series:
    """From last year's rates by the mother's age at the census, to rates by her age at the birth. The TFR is kept.

    Half a year of births crosses into the younger group, at the mean of the two groups' rates. Births from before
    age 15 stay in 15-19.

    >>> half_year_younger(pd.Series([100, 200, 200, 100, 50, 20, 10], USUAL_GROUPS)).tolist()
    [115.0, 205.0, 195.0, 92.5, 46.0, 18.0, 8.5]
    """
    rates = _seven_groups(checked_rates(rates), "rates")
    lost = ((rates + rates.shift(1)) / 2 * 0.5 / 5).fillna(0).clip(upper=rates / 2)
    return rates - lost + lost.shift(-1, fill_value=0)


def parity_progression(women_by_parity: pd.Series) -> pd.Series:
    """Of the women who have had so many children, the share who have had another.

    Give the women of one age group by their children ever born: 0, 1, 2 and so on. The last row must hold all the
    higher parities too, and may be labelled like "8+".

    >>> parity_progression({0: 10, 1: 30, 2: 45, 3: 15}).round(3).to_dict()
    {0: 0.9, 1: 0.667, 2: 0.25}
    """
    women = _by_parity(women_by_parity)
    at_least = women[::-1].cumsum()[::-1]
    return (at_least.shift(-1) / at_least).iloc[:-1][at_least.iloc[:-1] > 0].rename("progression")


def el_badry(women: pd.Series, childless: pd.Series, not_stated: pd.Series) -> pd.DataFrame:
    """Divide the women whose children were not stated into the `childless` and the truly `unknown`.

    Over the age groups, a line is fitted to the share not stated against the share childless. Where nobody is
    childless, it gives the share that is truly unknown. Source: El-Badry (1961).

    >>> table = pd.DataFrame({"women": 1000, "none": [600, 200, 50], "blank": [140, 60, 30]}, USUAL_GROUPS[:3])
    >>> el_badry(table["women"], table["none"], table["blank"]).round().to_dict("list")
    {'childless': [720.0, 240.0, 60.0], 'unknown': [20.0, 20.0, 20.0]}
    """
    not_stated = _one(checked(not_stated, "women not stated"), "women not stated")
    women, childless = matched(women, "women", like=not_stated), matched(childless, "childless", like=not_stated)
    too_few = (childless + not_stated > women) | (women == 0)
    refuse(too_few, women, "There are too few women at age {age}. Give all of them, with the not stated.")
    if len(women) < 3 or np.ptp(childless / women) == 0:
        raise BadInput("A line needs at least three age groups, whose shares childless differ. Give ages 15-49.")
    slope, intercept = np.polyfit(childless / women, not_stated / women, 1)
    if slope <= 0:
        raise BadInput("The share not stated does not rise with the share childless, so this correction does not fit.")
    if (childless / women).max() < 0.1:
        raise BadInput("Almost no woman is childless at any age. Give counts of women, and not shares or per cents.")
    if intercept < -0.005 or np.corrcoef(childless / women, not_stated / women)[0, 1] ** 2 < GOOD_FIT:
        warn("The shares do not lie near a line that ends above 0. Draw them, and check the order of the arguments.")
    unknown = (max(intercept, 0) * women).rename("unknown")
    return pd.DataFrame({"childless": childless + not_stated - unknown, "unknown": unknown})


def reverse_survival(
    children: pd.Series, child_survival: pd.Series, women: pd.Series, women_survival: pd.Series, pattern: pd.Series
) -> pd.DataFrame:
    """The `births` and the `tfr` of each year before a census. Its children aged x were born x to x + 1 years before.

    `children` are by single age, from 0 up to 14 at most. `women` are in five-year groups from 15-19, up to 60-64 for
    fifteen years. Each survival is a life table's nLx / (n x l0). `pattern` is any rates at
    15-49: only their shape is used. Nobody migrates. Source: Moultrie and others, Tools for Demographic Estimation.

    >>> women = pd.Series(5000, [f"{age}-{age + 4}" for age in range(15, 55, 5)])
    >>> reverse_survival({0: 1900}, {0: 0.95}, women, women / 5000, pd.Series(50, USUAL_GROUPS)).round(6).to_dict()
    {'births': {0: 2000.0}, 'tfr': {0: 2.0}}
    """
    children = _one(checked_counts(children, "children"), "children")
    if list(children.index) != list(range(min(len(children), 15))):
        raise BadInput("Give the children by single age: 0, 1, 2 and so on, up to 14 at most. Leave out other rows.")
    births = children / _survival(single_ages(checked_counts(child_survival, "survival")), "children", like=children)
    steps, pattern = range(-(-len(children) // 5) + 1), _seven_groups(checked_rates(pattern), "rates")
    if spans([pattern.idxmax()])[0, 0] >= 40:
        warn(f"The pattern is highest at ages {pattern.idxmax()}. Give rates by age, and not mean parities.")
    women = _one(between(women, "women", 15, 49 + 5 * steps[-1]), "women")
    if len(women) != len(pattern) + steps[-1]:
        raise BadInput("Give the women in five-year groups. h.regroup makes them from single ages.")
    alive = _survival(women_survival, "women", like=women)
    earlier = [(women / alive).shift(-step) * alive for step in steps]  # The women of 0, 5, 10 and 15 years before.
    per_child = [(then[pattern.index] * pattern).sum() / 1000 / tfr(pattern) for then in earlier]
    total = births / np.interp(spans(children.index).mean(axis=1) / 5, steps, per_child)
    if not LEAST_CHILDREN < total.mean() < MOST_CHILDREN:
        raise BadInput(f"The TFR would be {total.mean():.3g}. Give both the children and the women in persons.")
    return pd.DataFrame({"births": births, "tfr": total}).rename_axis("age")


def _warn_of_parities(parities: pd.Series, factor: float) -> None:
    if parities.iloc[0] >= 1 or parities.iloc[-1] < parities.max() / 2:
        warn("These do not look like mean parities. Give those first: children ever born over all women, not mothers.")
    elif not USUAL_FACTOR[0] < factor < USUAL_FACTOR[1]:
        warn(f"The P/F factor is {factor:.2g}, which is hard to believe. Check both, and give the rates per 1,000.")


def _survival(values: Any, who: str, like: pd.Series) -> pd.Series:
    alive = checked_shares(matched(values, f"survival of the {who}", like=like), "survival")
    refuse(alive == 0, alive, "Survival is 0 at age {age}. Give the share of newborn babies who are alive there.")
    if alive.max() < 0.5 or alive.diff().max() > 0.005 or alive.iloc[0] == 1 > alive.iloc[1:].min():
        warn(f"The survival of the {who} looks wrong. From a life table, use nLx / (n x l0), and not lx, px or qx.")
    return alive


def _one(values: Any, what: str) -> pd.Series:
    if values.ndim > 1:
        raise BadInput(f"Give the {what} of one place and one year, as one column by age.")
    return values


def _seven_groups(values: Any, what: str) -> pd.Series:
    values = _one(checked(values, what), what)
    if list(values.index) != list(USUAL_GROUPS):
        raise BadInput(
            f"This method needs the {what} in the seven groups from 15-19 to 45-49, but their ages are "
            f"{', '.join(map(str, values.index))}. Use h.regroup and h.fold_ends on the counts first."
        )
    return values


def _by_parity(women: Any) -> pd.Series:
    women = pd.Series(women) if isinstance(women, dict) else women
    if not isinstance(women, pd.Series) or women.index.nlevels > 1:
        raise BadInput("Give the women of one age group, as one Series by parity, such as table.loc['45-49'].")
    labels = pd.Index([str(label).strip().removesuffix(".0") for label in women.index])
    last = len(labels) - 1
    expected = [*map(str, range(last)), f"{last}+" if f"{last}+" in labels else str(last)]
    if "0" not in labels:
        raise BadInput("The women of parity 0 are missing. Give every parity, from 0 up to the highest.")
    if strange := [label for label in labels if label not in expected] or list(labels[labels.duplicated()]):
        raise BadInput(
            f"The parities must be 0, 1, 2 and so on, each once and with no gap, but one is '{strange[0]}'. "
            "Leave out a total and the not stated, and enter 0 for a parity that no woman has."
        )
    counts = pd.to_numeric(women.set_axis(labels)[expected], errors="coerce").astype(float)
    if not (usable := counts.between(0, np.inf, inclusive="left")).all():
        raise BadInput(f"The women of parity {usable.idxmin()} must be a number that is 0 or more.")
    if last < 1 or not counts.any():
        raise BadInput("There are too few women or parities for a ratio. Give the women of parity 0, 1, 2 and so on.")
    return counts.set_axis(pd.RangeIndex(len(counts), name="parity"))
