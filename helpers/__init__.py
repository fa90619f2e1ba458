"""The helpers behind Measuring Fertility. Use them with `import helpers as h`.

Rates are per 1,000, totals such as the TFR are per woman, and shares run from 0 to 1.
"""

from importlib import import_module
from types import ModuleType

from helpers.checks import check, fresh, hint
from helpers.checks.progress import progress
from helpers.checks.quiz import quiz
from helpers.datasets import about, find_country, load
from helpers.measures.adjust import adjust_for_completeness, completeness, mid_year, pool_years
from helpers.measures.age_specific import asfr, mean_age, tfr
from helpers.measures.ages import single_ages
from helpers.measures.census import el_badry, half_year_younger, parity_progression, pf_ratio, reverse_survival
from helpers.measures.coale import coale_change, coale_indices, improved_coale_indices
from helpers.measures.crude import cbr, child_woman_ratio, expected_births, gfr, saabr
from helpers.measures.intervals import asfr_interval, count_interval, tfr_interval
from helpers.measures.marital import asmfr, gmfr, kitagawa, share_married, smam, tmfr
from helpers.measures.nuptiality import atfr, nuptiality_table, project_tfr
from helpers.measures.projection import project_women
from helpers.measures.regrouping import fold_ends, regroup, spread_unknown
from helpers.measures.reproduction import grr, nrr, replacement_tfr
from helpers.measures.simulation import (
    completed_marital_fertility,
    delay,
    period_summary,
    simulate_cohort,
    simulate_periods,
)
from helpers.measures.survey import survey_errors, survey_rates, survey_tfr
from helpers.measures.tempo import bongaarts_feeney, cohort_tfr

__all__ = [
    "about",
    "adjust_for_completeness",
    "asfr",
    "asfr_interval",
    "asmfr",
    "atfr",
    "bongaarts_feeney",
    "cbr",
    "check",
    "child_woman_ratio",
    "coale_change",
    "coale_indices",
    "cohort_tfr",
    "completed_marital_fertility",
    "completeness",
    "count_interval",
    "delay",
    "el_badry",
    "expected_births",
    "find_country",
    "fold_ends",
    "fresh",
    "gfr",
    "gmfr",
    "grr",
    "half_year_younger",
    "hint",
    "improved_coale_indices",
    "kitagawa",
    "load",
    "mean_age",
    "mid_year",
    "nrr",
    "nuptiality_table",
    "parity_progression",
    "period_summary",
    "pf_ratio",
    "pool_years",
    "progress",
    "project_tfr",
    "project_women",
    "quiz",
    "regroup",
    "replacement_tfr",
    "reverse_survival",
    "saabr",
    "share_married",
    "simulate_cohort",
    "simulate_periods",
    "single_ages",
    "smam",
    "spread_unknown",
    "survey_errors",
    "survey_rates",
    "survey_tfr",
    "tfr",
    "tfr_interval",
    "tmfr",
]


def __getattr__(name: str) -> ModuleType:
    """Load `h.plots`, `h.diagrams` and `h.explorers` on first use: matplotlib and the widgets are slow to import."""
    if name in ("plots", "diagrams", "explorers", "models", "practice"):
        return import_module(f"helpers.{name}")
    raise AttributeError(f"The helpers have nothing called '{name}'. Type h. and press Tab to see the names.")
