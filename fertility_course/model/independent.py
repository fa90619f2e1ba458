"""The fertility rates of a census or a survey, from which a register's completeness can be estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import pandas as pd

from fertility_course.model.receipt import Receipt


class Schedule(NamedTuple):
    """Rates per 1,000 at 15-19 to 45-49. A survey's file also gives the rates `without` each of its clusters."""

    rates: pd.Series
    without: pd.DataFrame | None = None


@dataclass(frozen=True, eq=False)
class IndependentRates:
    """`years` are those that the rates refer to. Each of `divisions` has a schedule for each of its areas.

    The rates come from a `survey`'s birth histories, from last year's births in a `census`, from the same with the
    `pf` ratio, or from a `published` table, which may lack the `whole`. `part` holds any areas that all are for.
    """

    method: Literal["survey", "census", "pf", "published"]
    years: Sequence[int]
    whole: Schedule | None
    divisions: Sequence[Mapping[str, Schedule]]
    receipt: Receipt
    part: tuple[str, ...] = ()
