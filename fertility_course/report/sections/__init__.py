"""The chapter's sections. Each module has `write`, which adds its text, tables and figures to the chapter."""

from fertility_course.analysis import Results
from fertility_course.model import Note
from fertility_course.report.content import DISCLOSIVE, Chapter, dated
from fertility_course.report.sections import areas, births, cautions, fertility, methods, quality, trend, workings


def compose(results: Results, small_count: int) -> Chapter:
    years, place = list(results.totals), results.benchmarks.place
    unbroken = years[-1] - years[0] + 1 == len(years)
    title = dated(Note("title", place=place, unnamed=not place), *(years if unbroken else [results.year]))
    chapter = Chapter(title, small_count)
    for section in (cautions, quality, births, fertility, areas, trend, methods, workings):
        section.write(chapter, results)
    risky = [table for table in chapter.tables + chapter.workings if DISCLOSIVE in table.marks]
    if places := [table.name if table.number else Note("the_workings") for table in risky]:
        chapter.cautions.append(Note("small_counts", limit=small_count, tables=places))
    return chapter
