"""From `Counts` to frozen `Results`. It reads no file and writes no sentence, and its formulas are in `helpers`."""

from fertility_course.analysis.benchmarks import Benchmark, Benchmarks
from fertility_course.analysis.completeness import Completeness, find_completeness
from fertility_course.analysis.grouping import END, FIRST, GIRLS, for_display, has_every_age, stated, within
from fertility_course.analysis.other_measures import MARRIAGE_INPUTS, OtherMeasures
from fertility_course.analysis.rates import Pair, Rates
from fertility_course.analysis.results import MOST_AREAS_IN_TREND, POOL_BELOW, AreaRates, Inputs, Results, analyse
from fertility_course.analysis.years import Years, choose_years
