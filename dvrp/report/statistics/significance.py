"""Tests of whether costs differ."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

ALPHA = 0.05

_SAME = 1e-9  # costs this close, relative to their size, differ by rounding only


class Sample(NamedTuple):
    mean: float
    deviation: float
    size: int | None
    """None for an average that is taken as exact."""


def p_greater(first: Sample, second: Sample) -> float | None:
    """The one-sided t-test that the first mean is above the second.

    Welch's two-sample test, which against an exact average is the one-sample test.
    """
    measured = [(s.deviation**2 / s.size, s.size) for s in (first, second) if s.size]
    if not measured or any(size < 2 for _, size in measured):
        return None
    variance, difference = sum(part for part, _ in measured), first.mean - second.mean
    scale = _SAME * max(abs(first.mean), abs(second.mean))
    if math.sqrt(variance) <= scale:
        return 0.0 if difference > scale else 1.0
    freedom = variance**2 / sum(part**2 / (size - 1) for part, size in measured)
    return float(stats.t.sf(difference / math.sqrt(variance), freedom))


def p_differs(ours: Sample, average: float, runs: int, least: float = math.nan) -> float | None:
    """The two-sided t-test that our mean is that of some `runs` published with no deviation.

    Both sides are taken to vary alike: as our runs do or, if that is more, as normal runs would
    whose `least` lies so far below their average. A few runs of ours may all end alike by chance.
    """
    if not ours.size or ours.size < 2:
        return None
    reach = -stats.norm.ppf(0.625 / (runs + 0.25))  # Blom's expected minimum, in deviations
    deviation = np.fmax(ours.deviation, (average - least) / reach if runs > 1 else math.nan)
    if deviation <= _SAME * abs(ours.mean):
        return None
    error = deviation * math.sqrt(1 / ours.size + 1 / runs)
    return float(2 * stats.t.sf(abs(ours.mean - average) / error, ours.size - 1))


def friedman(costs: ArrayLike) -> float | None:
    """The p-value that settings (columns) rank alike over instances (rows)."""
    data = np.asarray(costs, dtype=float).round(6)
    if data.shape[0] < 2 or data.shape[1] < 3:
        return None
    if not np.ptp(data, axis=1).any():
        return 1.0
    return float(stats.friedmanchisquare(*data.T).pvalue)


def wilcoxon(differences: ArrayLike) -> float | None:
    """The two-sided signed-rank test's p-value."""
    data = np.asarray(differences, dtype=float).round(9)
    if len(data) < 2:
        return None
    return float(stats.wilcoxon(data[data != 0]).pvalue) if np.count_nonzero(data) > 1 else 1.0


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction."""
    order = np.argsort(p_values)
    steps = np.asarray(p_values, dtype=float)[order] * np.arange(len(order), 0, -1)
    adjusted = np.minimum(np.maximum.accumulate(steps), 1)
    return [float(p) for p in adjusted[np.argsort(order)]]
