"""The length and the driving time from one place to another: looked up, or computed."""

import math
from typing import NamedTuple

import numpy as np

from dvrp.problem.metric import EARTH_RADIUS_KM, Metric
from dvrp.problem.network import Network
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats, Index

MOST_IN_A_TABLE = 400  # a larger table leaves the cache, and a square root is then quicker

_STRAIGHT, _ROUNDED, _DIMACS, _GEOGRAPHIC = range(4)
_FORMULAS = {Metric.ROUNDED: _ROUNDED, Metric.DIMACS: _DIMACS, Metric.GEOGRAPHIC: _GEOGRAPHIC}


class TravelMatrix(NamedTuple):
    """Every day has the same types here, so that one compiled search serves them all."""

    lengths: Floats
    """Empty where they are computed from `points`."""
    lengths_to: Floats
    """The transpose, so that the legs into a place also lie side by side in memory."""
    drives: Floats
    """Empty where they are the lengths times `pace`."""
    pace: float
    speed: float
    """Its inverse, or with a table of drives the mean."""
    points: Floats
    """In three dimensions, where a chord gives a great circle's length. Empty on a matrix."""
    formula: int
    setup: float = 0.0
    rounds_up: bool = False
    """As in `Fleet`, unless `drives` has them already. Only the general variant reads these."""


def from_tables(distances: Floats, times: Floats | None = None) -> TravelMatrix:
    """Make it once: any number of problems, on any threads, can point into it."""
    drives, speed = _NO_TABLE, 1.0
    if times is not None and not np.array_equal(times, distances):
        drives, speed = _frozen(times), float(distances.sum() / (times.sum() or 1)) or 1.0
    return TravelMatrix(
        _frozen(distances), _frozen(distances.T), drives, 1.0, speed, _NO_TABLE, _STRAIGHT
    )


def travel_matrix_of(network: Network, is_brief: bool = False) -> TravelMatrix:
    """A search that `is_brief` is over before a table would have paid."""
    if not network.is_straight:
        return from_tables(network.distances, network.times)
    x, y = network.places.T
    points = np.column_stack([x, y, np.zeros_like(x)])
    if network.metric is Metric.GEOGRAPHIC:
        east, north = np.radians(x), np.radians(y)
        axes = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
        points = EARTH_RADIUS_KM * np.column_stack(axes)
    table = _frozen(network.distances) if len(x) <= MOST_IN_A_TABLE and not is_brief else _NO_TABLE
    formula = _FORMULAS.get(network.metric, _STRAIGHT)
    travel = TravelMatrix(
        table, table, _NO_TABLE, 1 / network.speed, network.speed, _frozen(points), formula
    )
    return travel._replace(setup=float(network.setup), rounds_up=bool(network.rounds_up))


def _frozen(values: Floats) -> Floats:
    view = np.ascontiguousarray(values, float).view()
    view.flags.writeable = False
    return view


_NO_TABLE = _frozen(np.zeros((0, 0)))


@inline
def length_from(travel: TravelMatrix, origin: Index, target: Index) -> float:
    if len(travel.lengths):
        return float(travel.lengths[origin, target])
    return _computed(travel.points, travel.formula, origin, target)


@inline
def length_to(travel: TravelMatrix, target: Index, origin: Index) -> float:
    """The quicker way to ask about many origins and one target."""
    if len(travel.lengths):
        return float(travel.lengths_to[target, origin])
    return _computed(travel.points, travel.formula, target, origin)


@inline
def both_lengths(travel: TravelMatrix, place: Index, other: Index) -> tuple[float, float]:
    """To the place from another, and back. Computed lengths are the same both ways."""
    if len(travel.lengths):
        return float(travel.lengths_to[place, other]), float(travel.lengths[place, other])
    length = _computed(travel.points, travel.formula, place, other)
    return length, length


@inline
def drive_of(travel: TravelMatrix, origin: Index, target: Index, length: float) -> float:
    return float(travel.drives[origin, target]) if len(travel.drives) else length * travel.pace


@inline
def _computed(points: Floats, formula: int, a: Index, b: Index) -> float:
    dx, dy = points[b, 0] - points[a, 0], points[b, 1] - points[a, 1]
    if formula == _GEOGRAPHIC:
        dz = points[b, 2] - points[a, 2]
        half_chord = math.sqrt(dx * dx + dy * dy + dz * dz) / (2 * EARTH_RADIUS_KM)
        return 2 * EARTH_RADIUS_KM * math.asin(min(half_chord, 1.0))
    straight = math.sqrt(dx * dx + dy * dy)
    if formula == _STRAIGHT:
        return straight
    return float(np.floor(straight + 0.5) if formula == _ROUNDED else np.floor(10 * straight) / 10)
