"""The line under a table or a chart. It says what the figures rest on, so that they can be quoted alone."""

from collections.abc import Iterable, Iterator

from fertility_course.analysis import Completeness, Results
from fertility_course.model import IndependentRates, Note, OpenYear, is_part


def of_births(results: Results, years: Iterable[int] = (), code: str = "source_of_births") -> list[Note]:
    """The `years` are by default the chapter's own."""
    place = results.benchmarks.place
    notes = [Note(code, place=place, unnamed=not place)]
    notes += [Note("source_by_registration")] * results.births.by_registration
    notes += [Note("source_hidden")] * bool(results.unhidden)
    unfinished = [year for year in years or [results.year] if isinstance(year, OpenYear)]
    return notes + [Note("source_open_year", year=year, part=is_part(year)) for year in unfinished]


def of_rates(results: Results, years: Iterable[int] = ()) -> list[Note]:
    years = list(years) or [results.year]
    known = results.completeness
    level = [of_completeness(known)] if known and known.rates and any(map(known.adjusts, years)) else []
    return [*of_births(results, years, "source_of_rates"), *about_women(results, years), *level]


def of_completeness(known: Completeness) -> Note:
    if not known.rates:
        return Note("source_of_completeness", counted=bool(known.independent))
    return Note("source_of_level", what=name_of(known.rates.source), years=known.rates.source.years)


def name_of(source: IndependentRates) -> str:
    """The term for this kind of source."""
    return f"source_{source.method}"


def about_women(results: Results, years: Iterable[int]) -> Iterator[Note]:
    """A note for each way in which the women of these years were not counted."""
    alike: dict[tuple[str, tuple[int, ...]], list[int]] = {}
    for year in years:
        if year in results.national and (basis := results.years.basis(year)).women != "counted":
            alike.setdefault((basis.women, basis.counted), []).append(int(year))
    codes = {"borrowed": "women_borrowed", "projected": "women_projected", "interpolated": "women_interpolated"}
    for (kind, counted), own in alike.items():
        yield Note(codes[kind], years=own, counted=counted)
