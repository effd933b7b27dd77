"""Estimates from a grid of instances by seeds, each with an interval over either."""

from typing import NamedTuple

import numpy as np

from dvrp.problem.metric import Floats
from dvrp.report.statistics.intervals import Interval, change_interval, t_interval


class Measured(NamedTuple):
    estimate: float
    over_seeds: Interval | None
    """What more runs on these instances would give."""
    across_instances: Interval | None
    """What other instances like these would give."""


NOT_MEASURED = Measured(np.nan, None, None)


def mean_of(values: Floats) -> Measured:
    return Measured(float(values.mean()), *(t_interval(values.mean(axis)) for axis in (0, 1)))


def mean_change(values: Floats, bases: Floats) -> Measured:
    """The mean of the instances' changes in percent, so that each counts alike."""
    scale = bases.mean(axis=1, keepdims=True)
    ratio = 1 + percent(values.mean(axis=1, keepdims=True), scale) / 100
    return mean_of(percent(values, scale) - ratio * percent(bases, scale))  # the delta method


def change_of_mean(values: Floats, bases: Floats) -> Measured:
    """In percent. It suits a measure that can be near 0 on an instance, where ratios run wild."""
    intervals = (change_interval(values.mean(axis), bases.mean(axis)) for axis in (0, 1))
    return Measured(float(percent(values.mean(), bases.mean())), *intervals)


def percent(values: Floats, base: Floats) -> Floats:
    """A day that costs nothing either way has not changed."""
    return np.where(values == base, 0.0, 100 * (values / np.where(base > 0, base, np.nan) - 1))
