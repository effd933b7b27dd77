"""PyVRP works in integers. Times and sizes round up and limits down, so what fits there fits."""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dvrp.dispatch import Snapshot
from dvrp.problem import Feature
from dvrp.problem.metric import Floats
from dvrp.problem.travel import NO_ROAD

Ints = NDArray[np.int64]
MOST = 10**10  # later than any closing time, and small enough for sums not to overflow
_DEARER = 100  # times as much as its distance, a drive's time may cost before distance loses digits


class Units(NamedTuple):
    """How many of PyVRP's units make one of the day's."""

    time: float
    length: float
    rate: float
    """Of the cost of distance."""
    horizon: int
    """A time, in those units, by which every vehicle must have been home."""
    longest: int
    """The length of a barred leg. It is shorter where a penalty for the range multiplies it."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        vehicles = {vehicle.kind: vehicle for vehicle in snapshot.vehicles}.values()
        horizon = max(snapshot.depot.closes, *(v.closes for v in snapshot.vehicles)) - snapshot.now
        far, long = _reach(snapshot.distances[0]), _reach(snapshot.times[0])
        if snapshot.features:  # most legs from the depot may be barred, or of no length
            is_road = snapshot.distances[0] < NO_ROAD
            far = _reach(snapshot.distances[0][is_road]) or 1
            long = _reach(snapshot.times[0][is_road]) or horizon / 10 or 1
        rates = {vehicle.distance_cost for vehicle in vehicles}
        rates |= {v.time_cost * long / far / _DEARER for v in vehicles if v.time_cost}
        rate = (1000 if len(rates) > 1 else 1) / (max(rates) or 1)
        dearest = max(vehicle.fixed_cost for vehicle in vehicles) * rate
        time, span = with_digits(5, max(long, horizon / 10**4)), max(far, dearest / 10**5) or 1
        last = math.ceil(horizon * time) + 1
        if Feature.RANGE in snapshot.features:  # a power of ten lets round lengths fill a range
            return cls(time, with_digits(6, span), rate, last, longest=10**8)
        return cls(time, 10**5 / span, rate, last, longest=MOST)

    @property
    def cost(self) -> float:
        return self.length * self.rate


def up(values: ArrayLike, unit: float) -> Any:
    return np.ceil(np.multiply(values, unit) - 1e-6).clip(0, MOST).astype(np.int64)


def down(values: ArrayLike, unit: float) -> Any:
    return np.floor(np.multiply(values, unit) + 1e-6).clip(0, MOST).astype(np.int64)


def nearest(values: ArrayLike, unit: float) -> Any:
    return np.rint(np.multiply(values, unit)).clip(0, MOST).astype(np.int64)


def _reach(legs: Floats) -> float:
    """The longest, but for the huge entries by which a matrix forbids a leg."""
    return float(min(legs.max(), 10 * np.median(legs[legs > 0]))) if legs.any() else 0.0


def with_digits(digits: int, value: float) -> float:
    """A power of ten, so that round figures stay exact."""
    return float(10.0 ** (digits - 1 - math.floor(math.log10(value or 1))))
