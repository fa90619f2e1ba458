"""Drawings of the course's ideas. `h.diagrams.pyramids()` shows one, and `DIAGRAMS` lists them all by name.

Each is drawn from the figures that its lesson uses. The projector shows them too.
"""

from helpers.diagrams.frame import Diagram
from helpers.diagrams.lexis import period_and_cohort, person_years, three_women, two_questions, year_and_age
from helpers.diagrams.marriage import kitagawa_areas, natural_and_controlled, nuptiality_flow, smam_area
from helpers.diagrams.population import pyramids, rows_to_births
from helpers.diagrams.totals import synthetic_cohort, tfr_strips

DIAGRAMS: dict[str, Diagram] = {
    diagram.draw.__name__: diagram
    for diagram in (
        period_and_cohort,
        person_years,
        pyramids,
        synthetic_cohort,
        tfr_strips,
        smam_area,
        kitagawa_areas,
        nuptiality_flow,
        natural_and_controlled,
        rows_to_births,
        year_and_age,
        two_questions,
        three_women,
    )
}
