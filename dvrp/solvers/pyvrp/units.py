"""PyVRP works in integers. Times and sizes round up and limits down, so what fits there fits."""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp.dispatch import Snapshot
from dvrp.problem.metric import Floats

_MOST = 10**10  # later than any closing time, and small enough for sums not to overflow


class Units(NamedTuple):
    """How many of PyVRP's units make one of the day's."""

    time: float
    size: float
    length: float
    rate: float
    """Of the cost of distance."""
    horizon: int
    """A time, in those units, by which every vehicle must have been home."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Self:
        vehicles = {vehicle.kind: vehicle for vehicle in snapshot.vehicles}.values()
        rates = {vehicle.distance_cost for vehicle in vehicles}
        rate = (1000 if len(rates) > 1 else 1) / (max(rates) or 1)
        dearest = max(vehicle.fixed_cost for vehicle in vehicles) * rate
        horizon = max(snapshot.depot.closes, *(v.closes for v in vehicles)) - snapshot.now
        time = _with_digits(5, max(_reach(snapshot.times[0]), horizon / 10**4))
        return cls(
            time=time,
            size=_with_digits(6, snapshot.capacity),
            length=10**5 / (max(_reach(snapshot.distances[0]), dearest / 10**5) or 1),
            rate=rate,
            horizon=math.ceil(horizon * time) + 1,
        )

    @property
    def cost(self) -> float:
        return self.length * self.rate


def up(values: ArrayLike, unit: float) -> Any:
    return np.ceil(np.multiply(values, unit) - 1e-6).clip(0, _MOST).astype(np.int64)


def down(values: ArrayLike, unit: float) -> Any:
    return np.floor(np.multiply(values, unit) + 1e-6).clip(0, _MOST).astype(np.int64)


def nearest(values: ArrayLike, unit: float) -> Any:
    return np.rint(np.multiply(values, unit)).clip(0, _MOST).astype(np.int64)


def _reach(legs: Floats) -> float:
    """The longest, but for the huge entries by which a matrix forbids a leg."""
    return float(min(legs.max(), 10 * np.median(legs[legs > 0]))) if legs.any() else 0.0


def _with_digits(digits: int, value: float) -> float:
    """A power of ten, so that round figures stay exact."""
    return float(10.0 ** (digits - 1 - math.floor(math.log10(value or 1))))
