"""The arrays in which routes are shaped for the requests still to come."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.chance import Stream
from dvrp.solvers.kernels.types import Flags, Floats, Floats32, Ints, Records, record

PERIODS = 6
"""The near future is cut into so many."""

VEHICLE = record(start=np.int64, home=np.int64, group=np.int64, ready=float, closes=float)


class Terms(NamedTuple):
    """Times are in the day's own unit. Those from `cushion` on are described in `Potential`."""

    now: float
    period: float
    spare: float
    """The mean vehicle's."""
    limit: float
    """The most time that a request is worth."""
    service: float
    unit: float
    cushion: float
    leeway: float
    choosy: float
    homeward: float
    homeward_fades: float
    idle: float
    idle_fades: float


class Model(NamedTuple):
    times: Floats
    services: Floats
    vehicles: Records
    allowed: Flags
    """By group and node."""
    may_reassign: bool
    there: Floats32
    back: Floats32
    """By node and sampled place, the drive to that place and the drive from it."""
    weights: Floats32
    """By period and sampled place, what its squared surplus is worth."""
    terms: Terms


class Routes(NamedTuple):
    stops: Ints
    counts: Ints
    spare: Floats
    """The time that each vehicle has left at the end of its route."""
    worth: Floats
    surplus: Floats32
    """By vehicle, period and sampled place: what a request there would gain over its time."""

    @classmethod
    def empty(cls, model: Model) -> "Routes":
        fleet = len(model.vehicles)
        return cls(
            np.zeros((fleet, len(model.services) + 1), np.int64),
            np.zeros(fleet, np.int64),
            np.zeros(fleet),
            np.zeros(fleet),
            np.zeros((fleet, *model.weights.shape), np.float32),
        )

    def lists(self) -> list[list[int]]:
        return [
            stops[:count].tolist() for stops, count in zip(self.stops, self.counts, strict=True)
        ]


class Search(NamedTuple):
    model: Model
    routes: Routes
    """Those being changed."""
    kept: Routes
    """Those that a step goes back to."""
    best: Routes
    removed: Ints
    lanes: Floats32
    """Two rows of scratch space, with a column for each sampled place."""
    stream: Stream

    @classmethod
    def of(cls, model: Model, stream: Stream) -> "Search":
        routes, kept, best = (Routes.empty(model) for _ in range(3))
        lanes = np.zeros((2, model.weights.shape[1]), np.float32)
        return cls(
            model, routes, kept, best, np.zeros(len(model.services), np.int64), lanes, stream
        )
