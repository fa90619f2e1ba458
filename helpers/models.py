"""Synthetic schedules and lives, for lessons and explorers. They describe no real place."""

import numpy as np
import pandas as pd

AGES = pd.RangeIndex(15, 50, name="age")


def bell(peak: float, spread: float) -> pd.Series:
    """A hill of height 1 over ages 15 to 49, with its top at exact age `peak`."""
    return pd.Series(np.exp(-0.5 * ((AGES.to_numpy() + 0.5 - peak) / spread) ** 2), index=AGES)


def marriage_rates(delay: float = 0, level: float = 1) -> pd.Series:
    """First marriages per 1,000 never-married women. They peak at 27, plus the `delay`, and are scaled by `level`."""
    return bell(27 + delay, 4.5) * 260 * level


def marital_rates() -> pd.Series:
    """Births per 1,000 married women: high for young wives, and halved by age 30."""
    return pd.Series(380 / (1 + np.exp((AGES.to_numpy() + 0.5 - 30) / 3)), index=AGES)


def marriages() -> pd.Series:
    """The share of a cohort that marries at each age from 16 to 38. Everyone marries, most at about 24."""
    shares = bell(24, 3.5).loc[16:38]
    return shares / shares.sum()


def three_women() -> tuple[pd.DataFrame, pd.DataFrame]:
    """Three women who were interviewed in January 2022, and their births. Dates are century-month codes."""
    women = pd.DataFrame({"interview": 1465, "born": [1201, 1159, 1117], "weight": 1}, pd.Index([*"ABC"], name="woman"))
    return women, pd.DataFrame({"woman": [*"ABBC"], "child_born": [1450, 1407, 1437, 1412]})
