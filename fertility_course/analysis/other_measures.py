"""The measures beyond the chapter: reproduction rates, marital rates, SMAM, aTFR and Coale's indices."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import pandas as pd

import helpers as h
from fertility_course.analysis import grouping
from fertility_course.analysis.benchmarks import un_survival
from fertility_course.analysis.grouping import END, FIRST, GIRLS, births_in, within, women_in
from fertility_course.analysis.results import Results
from fertility_course.model import BadInput, Counts, Note, Refusal, note_of

MARRIAGE_INPUTS = ("married", "never_married", "first_marriages")
USUAL_SEX_RATIO, WIDEST_SEX_RATIO = 105, 20


class OtherMeasures:
    """Each measure refuses with what it lacks. `notes` collects what was assumed."""

    def __init__(
        self, results: Results, country: str | None, counts: Mapping[str, Counts | None], survival: pd.Series | None
    ) -> None:
        self.results, self.country, self.counts, self.survival = results, country, counts, survival
        self.rates = results.now.best
        self.births = h.fold_ends(self.rates.births)
        self.groups = [str(age) for age in self.births.index]
        # Coale's indices and SMAM need no births by age, so they can use narrower groups than the births have.
        fives = h.regroup(within(self.rates.all_women, FIRST, END), fill_gaps=True).index
        self.own_groups = list(fives) if len(fives) == 7 else self.groups
        self.women = women_in(self.rates.all_women, self.own_groups)
        self.notes = [Note("births_basis", adjusted=self.rates.adjusted)]

    def computed(self) -> tuple[dict[str, float], dict[str, Note]]:
        """The measures that the figures allow, and why not for the others."""
        measures: dict[str, Callable[[], Any]] = {
            "GRR": lambda: h.grr(self.rates.asfr, self.sex_ratio),
            "NRR": self.nrr,
            "GMFR": lambda: h.gmfr(*self.within_marriage),
            "TMFR": lambda: h.tmfr(self.marital_rates),
            "SMAM": self.smam,
            "aTFR": self.atfr,
            "If": self.all_fertility,
            "Ig": lambda: self.coale["Ig"],
            "Ih": self.outside_marriage,
            "Im": lambda: self.coale["Im"],
        }
        values, missing = {}, {}
        for name, measure in measures.items():
            try:
                values[name] = float(measure())
            except BadInput as problem:
                missing[name] = note_of(problem)
        return values, missing

    def need(self, *names: str) -> None:
        if absent := [f"{name}_argument" for name in names if self.counts[name] is None]:
            raise Refusal("give_inputs", inputs=absent)

    def people(self, what: str) -> pd.Series:
        self.need(what)
        counts = self.counts[what]
        assert counts
        if self.rates.basis.women == "projected":  # Women marry as they grow older, so their cohorts cannot be moved.
            raise Refusal("status_not_projected")
        return self.results.years.mid_year(counts, self.results.year)

    @cached_property
    def sex_ratio(self) -> float:
        own = self.results.sex_ratios[self.results.year]
        if own.high - own.low < WIDEST_SEX_RATIO:
            self.notes.append(Note("own_sex_ratio", ratio=own.value))
            return own.value
        self.notes.append(Note("usual_sex_ratio", ratio=USUAL_SEX_RATIO, few=math.isfinite(own.value)))
        return USUAL_SEX_RATIO

    def nrr(self) -> float:
        if self.survival is not None:
            from_15 = h.asfr(self.births, women_in(self.women, self.groups))
            rates = self.rates.asfr if GIRLS in self.survival else from_15
            return h.nrr(rates, self.survival, self.sex_ratio)
        if not (found := un_survival(self.country, self.results.year)):
            raise Refusal("give_survival", unnamed=not self.country)
        value = h.nrr(h.single_ages(self.rates.asfr), h.single_ages(found[1]), self.sex_ratio)
        self.notes.append(Note("un_survival", year=found[0]))
        return value

    @cached_property
    def share_marital(self) -> pd.Series | None:
        """By age, the share of births with a stated marital status that were to married mothers."""
        births = self.results.births
        for status in [one for one in births.dimensions.values() if one.meaning("married")]:
            parts = births.by_age_in(self.results.year, status.name)
            if married := [label for label in status.meaning("married") if label in parts]:
                stated = [label for label in status.stated if label in parts]
                table = pd.DataFrame(
                    {label: births_in(grouping.usable_births(parts[label]), self.groups) for label in stated}
                )
                self.notes.append(Note("unstated_status_shared"))
                marital = table[married].sum(axis=1)
                return (marital / table.sum(axis=1)).fillna(marital.sum() / table.sum().sum())
        self.notes.append(Note("all_births_marital"))
        return None

    @cached_property
    def within_marriage(self) -> tuple[pd.Series, pd.Series]:
        """The births to married women, and those women."""
        married = women_in(self.people("married"), self.groups, "married")
        h.share_married(married, women_in(self.women, self.groups))  # Refuses more married women than women.
        return self.births * (1 if self.share_marital is None else self.share_marital), married

    @cached_property
    def marital_rates(self) -> pd.Series:
        return h.asmfr(*self.within_marriage)

    @cached_property
    def coale(self) -> pd.Series:
        married = women_in(self.people("married"), self.own_groups, "married")
        return h.coale_indices(self.births.sum(), self.women, married, self.within_marriage[0].sum())

    def all_fertility(self) -> float:
        return h.coale_indices(self.births.sum(), self.women, self.women)["If"]

    def outside_marriage(self) -> float:
        index = self.coale["Ih"]
        if self.share_marital is None:
            raise Refusal("give_births_by_status")
        return index

    def smam(self) -> float:
        single, women = self.people("never_married"), self.rates.all_women
        older = all(len(within(counts, END, END + 5)) for counts in (single, women))
        groups = self.own_groups + ["50-54"] * older
        return h.smam(women_in(single, groups, "never_married") / women_in(women, groups))

    def atfr(self) -> float:
        self.need(*MARRIAGE_INPUTS)
        assert self.counts["first_marriages"]
        marriages = grouping.usable_women(
            h.spread_unknown(self.counts["first_marriages"].by_age(self.results.year).dropna())
        )
        late = marriages.index.isin(within(marriages, END, math.inf).index)  # Marriages at 50 and over add no births.
        single = women_in(self.people("never_married"), self.groups, "never_married")
        value = h.atfr(h.asmfr(births_in(marriages[~late], self.groups), single), self.marital_rates)
        self.notes.append(Note("atfr_approximate"))
        return value
