"""95% intervals. All are Student's, so they assume independent and roughly normal values."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from dvrp.report.statistics.significance import ALPHA


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float


def t_interval(values: ArrayLike, alpha: float = ALPHA) -> Interval | None:
    """For the mean."""
    data = np.asarray(values, dtype=float)
    if len(data) < 2 or not np.isfinite(data).all():
        return None
    half = float(stats.t.ppf(1 - alpha / 2, len(data) - 1) * data.std(ddof=1) / len(data) ** 0.5)
    return Interval(float(data.mean()), float(data.mean()) - half, float(data.mean()) + half)


def change_interval(values: ArrayLike, bases: ArrayLike) -> Interval | None:
    """For the percent by which the mean of `values` exceeds that of the `bases` paired with them.

    By the delta method: the ratio moves as the mean of (value - ratio × base) / mean base does.
    """
    own, base = np.asarray(values, dtype=float), np.asarray(bases, dtype=float)
    if len(base) < 2 or not base.mean() > 0:
        return None
    ratio = own.mean() / base.mean()
    return t_interval(100 * (ratio - 1 + (own - ratio * base) / base.mean()))
