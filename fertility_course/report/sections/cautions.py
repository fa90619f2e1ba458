"""What a demographer would question. The limits are rules of thumb, and the manual lists them."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from fertility_course.analysis import END, FIRST, GIRLS, POOL_BELOW, Results
from fertility_course.model import WHOLE, Counts, Note, counterparts, same_name
from fertility_course.report.content import Chapter, published
from helpers.measures.ages import parse_age, spans
from helpers.measures.estimates import Estimate, count_estimate, direction
from helpers.measures.plausible import is_unlikely_for_mothers

FAR_FROM_UN = 0.10
USUAL_TFR, USUAL_CBR, USUAL_SEX_RATIO = (0.7, 8.0), (4, 55), (102, 107)
HIGHEST_ASFR, HIGHEST_AT_ENDS = 400, 60
COMPLETE_ENOUGH, MANY_UNKNOWN = 0.90, 0.05
DIP = 0.85  # A rate dips if it is below this share of the rates on both sides.
# The readers' warnings that a caution gives in the chapter's own terms.
SAID_HERE = ("register_ends", "no_figure")
SUDDEN_CHANGE, SUDDEN_LAST_FALL = 0.25, 0.10


def write(chapter: Chapter, results: Results) -> None:
    found = [note for note in results.years.notes if note.level == "caution"]
    found += [note for check in (_places, _level, _against_un, _curve, _completeness) for note in check(results)]
    found += [*_counts(chapter, results), *_years(results)]
    for counts in (results.births, results.women):
        warnings = [note for note in counts.receipt.at("warning") if note.code not in SAID_HERE]
        found += [Note("about_input", what=counts.what, warning=note) for note in warnings]
    chapter.cautions += published(dict.fromkeys(found))


def _places(results: Results) -> Iterator[Note]:
    births, women = results.births, results.women
    if len(countries := {births.country, women.country, results.benchmarks.country} - {None}) > 1:
        yield Note("different_countries", countries=sorted(map(str, countries)))
    if set(map(same_name, births.part)) != set(map(same_name, women.part)):
        whole = {"all_births": not births.part, "all_women": not women.part}
        yield Note("different_parts", births=births.part, women=women.part, **whole)
    for one in results.areas.values():
        pairs = counterparts(one.births.stated, one.women.stated)
        for code, own, matched in (
            ("no_women_for", one.births, pairs.keys()),
            ("no_births_for", one.women, pairs.values()),
        ):
            if labels := [label for label in own.stated if label not in matched]:
                yield Note(code, areas=labels)
    regions = _regions(births), _regions(women)
    if all(regions) and not results.areas and (births.is_sum or women.is_sum):
        yield Note("different_regions", births=regions[0], women=regions[1])


def _regions(counts: Counts) -> list[str]:
    """The labels of a dimension of named areas. Urban and rural together are always the whole."""
    named = (one.labels for one in counts.dimensions.values() if one.is_area and not one.meaning("urban_rural"))
    return next(named, [])


def _level(results: Results) -> Iterator[Note]:
    best, (low, high) = results.now.best, USUAL_TFR
    if not low <= best.tfr.value <= high:
        yield Note("unusual_tfr", tfr=best.tfr.value, low=low, high=high)
    elif best.cbr.value < USUAL_CBR[0] or best.cbr.value > USUAL_CBR[1]:
        yield Note("unusual_cbr", cbr=best.cbr.value)
    areas = {pair.best.area: pair.best.tfr for pair in results.areas_now}
    if odd := [label for label, tfr in areas.items() if tfr.high < low or tfr.low > high]:
        yield Note("unusual_areas", areas=odd, low=low, high=high)


def _against_un(results: Results) -> Iterator[Note]:
    if results.benchmarks.why_no_un:
        yield results.benchmarks.why_no_un
        return
    best, (year, un) = results.now.best, results.benchmarks.nearest_un(results.year)
    if abs(gap := best.tfr.value / un - 1) > FAR_FROM_UN and not best.tfr.low <= un <= best.tfr.high:
        same = results.national.get(year) if year != results.year else None
        check = Note("check_against_un", year=year, tfr=same.best.tfr.value if same else None, same=bool(same))
        own: dict[str, Any] = {"year": results.year, "tfr": best.tfr.value, "adjusted": best.adjusted}
        own["place"] = results.benchmarks.place
        yield Note("far_from_un", **own, gap=abs(gap), above=gap > 0, un=un, un_year=year, check=check)


def _curve(results: Results) -> Iterator[Note]:
    if faults := list(_shape_faults(results.now.best.asfr_estimates)):
        yield Note("unusual_shape", faults=faults)
    limits = spans(results.now.best.asfr.index)
    if limits.min() > FIRST or limits.max() < END:
        yield Note("narrow_ages", first=limits.min(), last=limits.max() - 1)
    ratio, (low, high) = results.sex_ratios[results.year], USUAL_SEX_RATIO
    if ratio.high < low or ratio.low > high:
        yield Note("unusual_sex_ratio", ratio=ratio.value, low=low, high=high)


def _shape_faults(rates: Mapping[str, Estimate]) -> Iterator[Note]:
    limits, peak = {age: parse_age(age).span for age in rates}, max(rates, key=rates.__getitem__)
    usual = max((rates[age] for age, (start, stop) in limits.items() if start < 35 and stop > 20), default=None)
    if usual and direction(usual, rates[peak]):
        yield Note("odd_peak", age=peak)
    highest = {age: HIGHEST_AT_ENDS if age == GIRLS or limits[age][0] >= 45 else HIGHEST_ASFR for age in rates}
    if high := [age for age in rates if rates[age].low > highest[age]]:
        yield Note("very_high", ages=high)
    curve = list(rates.values())
    if dips := [age for place, age in enumerate(list(rates)[1:-1], 1) if _dips(curve, place)]:
        yield Note("dips", ages=dips)


def _dips(curve: list[Estimate], place: int) -> bool:
    sides = max(curve[:place]), max(curve[place + 1 :])
    return all(direction(curve[place], side) > 0 and curve[place].value < DIP * side.value for side in sides)


def _completeness(results: Results) -> Iterator[Note]:
    if not (known := results.completeness):
        yield Note("not_adjusted")
        return
    low = [key for key, share in known.shares.items() if round(share, 4) < COMPLETE_ENOUGH]
    years = [year for year, area in low if area == WHOLE]
    areas = [area for year, area in low if year == results.year and area != WHOLE]
    if years or areas:
        places = {"years": years, "areas": areas, "whole": bool(years), "parts": bool(areas)}
        yield Note("low_completeness", limit=COMPLETE_ENOUGH, year=results.year, **places)
    registered = {year: results.totals_in(year, known.area) for year in known.years}
    if over := {year for (year, area), expected in known.expected.items() if registered[year].get(area, 0) > expected}:
        yield Note("over_complete", years=over)


def _counts(chapter: Chapter, results: Results) -> Iterator[Note]:
    rates, births, pooled = results.now.registered, results.births.by_age(results.year), results.pooled
    if rates.unknown > MANY_UNKNOWN * rates.total.value:
        yield Note("many_unknown_ages", share=rates.unknown / rates.total.value, year=results.year)
    if rates.total.value < POOL_BELOW:
        yield Note("few_births", year=results.year, years=pooled.best.years if pooled else (), pooled=bool(pooled))
    if births.hasnans:
        yield Note("births_left_out", ages=births.index[births.isna()])
    if outside := births[[is_unlikely_for_mothers(parse_age(label)) for label in births.index]].sum():
        yield Note("odd_ages", births=chapter.counted(outside))


def _years(results: Results) -> Iterator[Note]:
    if results.births.register and results.awaits_registrations:
        yield Note("provisional", last=results.births.register.last_registration, year=results.year)
    totals = {year: count_estimate(total) for year, total in results.totals.items()}
    changes = {
        year: totals[year].value / totals[before].value - 1
        for before, year in pairwise(totals)
        if year == before + 1 and totals[before].value and direction(totals[before], totals[year])
    }
    expected = min(changes.get(results.year - 1, 0), 0) / 2
    if changes.get(results.year, 0) < expected - SUDDEN_LAST_FALL and not results.awaits_registrations:
        yield Note("last_year_low", fall=-changes.pop(results.year), year=results.year, before=results.year - 1)
    if sudden := [year for year, size in changes.items() if abs(size) > SUDDEN_CHANGE]:
        yield Note("sudden_change", years=sudden, limit=SUDDEN_CHANGE)
    for year, why in sorted(results.without_rates.items(), reverse=True):
        yield Note("year_without_rates", year=year, why=why)
