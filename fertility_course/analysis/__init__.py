"""From `Counts` to frozen `Results`. It reads no file and writes no sentence, and its formulas are in `helpers`."""

from fertility_course.analysis.areas import MOST_AREAS_IN_TREND, AreaRates, Inputs
from fertility_course.analysis.basis import MARGIN_A_YEAR, Basis, weakest
from fertility_course.analysis.benchmarks import Benchmark, Benchmarks, Comparison
from fertility_course.analysis.completeness import TOO_FEW, Completeness, FromRates
from fertility_course.analysis.grouping import END, FIRST, GIRLS, for_display, has_every_age, stated, within
from fertility_course.analysis.hiding import has_small, joined_name, joined_rows
from fertility_course.analysis.other_measures import MARRIAGE_INPUTS, OtherMeasures
from fertility_course.analysis.rates import FEW_BIRTHS, Pair, Rates
from fertility_course.analysis.results import POOL_BELOW, Given, Results, analyse
from fertility_course.analysis.trend import Trend, falls_suddenly, yearly_changes
from fertility_course.analysis.years import Years, choose_years
