"""The chapter's sections. Each module has `write`, which adds its text, tables and figures to the chapter."""

from fertility_course.analysis import Results
from fertility_course.model import Note, Refusal
from fertility_course.report.content import DISCLOSIVE, Chapter, dated
from fertility_course.report.sections import (
    areas,
    births,
    brief,
    cautions,
    fertility,
    methods,
    quality,
    trend,
    workings,
)


def compose(results: Results, small_count: int) -> Chapter:
    years, place = list(results.national), results.benchmarks.place
    unbroken = years[-1] - years[0] + 1 == len(years)
    title = dated(Note("title", place=place, unnamed=not place), *(years if unbroken else [results.year]))
    chapter = Chapter(title, small_count, hides=bool(results.unhidden))
    for section in (cautions, quality, births, fertility, areas, trend, methods, workings):
        section.write(chapter, results)
    if risky := [table for table in chapter.tables + chapter.sheets if DISCLOSIVE in table.marks]:
        if chapter.hides:
            raise Refusal("cannot_hide", limit=small_count, table=risky[0].caption)
        chapter.cautions.append(Note("small_counts", limit=small_count, tables=[table.label for table in risky]))
    brief.write(chapter, results)
    return chapter
