"""Do mothers replace themselves with daughters?"""

from helpers.measures.age_specific import tfr
from helpers.measures.ages import widths
from helpers.measures.errors import BadInput
from helpers.measures.inputs import ByAge, Total, checked_number, checked_rates, matched, refuse, result


def share_of_girls(sex_ratio: float) -> float:
    """The share of births that are girls, from boys per 100 girls."""
    if 0 < checked_number(sex_ratio, "sex ratio") < 10:
        raise BadInput(f"A sex ratio of {sex_ratio:g} is too small. Give boys per 100 girls, such as 105.")
    return 100 / (100 + sex_ratio)


def grr(rates: ByAge, sex_ratio: float = 105) -> Total:
    """Gross reproduction rate: the daughters a woman would have if she lived through these rates.

    `sex_ratio` is boys per 100 girls. Use 0 when the rates count female births only.

    >>> grr({"20-24": 100.0, "25-29": 200.0}, sex_ratio=100)
    0.75
    """
    return tfr(rates) * share_of_girls(sex_ratio)


def nrr(rates: ByAge, survival: ByAge, sex_ratio: float = 105) -> Total:
    """Net reproduction rate: the daughters a newborn girl would have, allowing for the risk that she dies.

    `survival` is the share of newborn girls who are alive in each age group: nLx / (n * l0).

    >>> nrr({"20-24": 100.0, "25-29": 200.0}, {"20-24": 0.9, "25-29": 0.8}, sex_ratio=100)
    0.625
    """
    rates = checked_rates(rates)
    survival = matched(survival, "survival shares", like=rates)
    advice = "Divide nLx by n x l0, or per cents by 100."
    refuse(survival > 1, survival, f"Survival must be from 0 to 1, but at age {{age}} it is {{value}}. {advice}")
    return result(widths(rates.index) @ (rates * survival) / 1000) * share_of_girls(sex_ratio)


def replacement_tfr(rates: ByAge, survival: ByAge, sex_ratio: float = 105) -> Total:
    """The TFR at which the NRR would be 1, for this age pattern, survival and sex ratio.

    >>> replacement_tfr({"20-24": 100.0}, {"20-24": 0.8}, sex_ratio=100)
    2.5
    """
    daughters = checked_number(nrr(rates, survival, sex_ratio), "NRR", positive=True)
    return tfr(rates) / daughters
