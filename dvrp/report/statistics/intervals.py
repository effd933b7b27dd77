"""95% intervals for a mean."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from dvrp.report.statistics.significance import ALPHA

_RESAMPLES = 5_000


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float


def t_interval(values: ArrayLike) -> Interval | None:
    """The mean, with Student's 95% interval."""
    data = np.asarray(values, dtype=float)
    if len(data) < 2:
        return None
    half = float(stats.t.ppf(1 - ALPHA / 2, len(data) - 1) * data.std(ddof=1) / len(data) ** 0.5)
    return Interval(float(data.mean()), float(data.mean()) - half, float(data.mean()) + half)


def mean_interval(values: ArrayLike) -> Interval | None:
    """The mean, with a 95% percentile bootstrap interval."""
    data = np.asarray(values, dtype=float)
    if len(data) < 2:
        return None
    means = np.random.default_rng(0).choice(data, (_RESAMPLES, len(data))).mean(axis=1)
    low, high = np.quantile(means, [ALPHA / 2, 1 - ALPHA / 2])
    return Interval(float(data.mean()), float(low), float(high))
