"""A routing problem in plain arrays: all that the search knows of a day."""

from collections.abc import Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp.solvers.kernels.types import Ints, Records, record
from dvrp.solvers.policies.approximation import CostApproximation
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix

NOBODY = -1

_NODE = {
    "place": np.uint32(0),  # its row of `TravelMatrix`
    "last_vehicle": np.int32(NOBODY),  # any other vehicle pays `Problem.move_price` for it
    "size": 0.0,
    "service": 0.0,
    "earliest": -np.inf,  # the window in which service begins
    "latest": np.inf,
    "not_before": -np.inf,  # nobody sets out for it sooner (eq. 7)
    "release": -np.inf,  # its trip does not begin loading sooner,
    "leave_by": np.inf,  # nor later
    "prize": np.inf,  # if finite, it is left out where serving it costs more
}
_VEHICLE = {
    "start": np.uint32(0),  # a place; it is on the road if that is not its home
    "depot": np.uint32(0),
    "kind": np.uint32(0),  # the same home, capacity, loading and cost of distance
    "is_used": False,  # unused vehicles of one kind must be alike in everything
    "ready": 0.0,
    "closes": np.inf,
    "max_duration": np.inf,
    "capacity": np.inf,
    "room": np.inf,  # on the road, before it has to reload
    "loading": 0.0,
    "fixed_cost": 0.0,
    "distance_cost": 1.0,
}


def _blank(defaults: dict[str, Any]) -> Records:
    fields = {name: np.asarray(value).dtype for name, value in defaults.items()}
    return np.array([tuple(defaults.values())], record(**fields))


_BLANK_NODE, _BLANK_VEHICLE = _blank(_NODE), _blank(_VEHICLE)


def node_table(requests: int, **columns: ArrayLike) -> Records:
    """Rows 1 to n are the requests. Row 0 is not read, so that nodes keep a snapshot's numbers."""
    return _table(_BLANK_NODE, requests + 1, columns)


def vehicle_table(vehicles: int, **columns: ArrayLike) -> Records:
    return _table(_BLANK_VEHICLE, vehicles, columns)


def _table(blank: Records, rows: int, columns: dict[str, ArrayLike]) -> Records:
    table = blank.repeat(rows)
    for name, values in columns.items():
        table[name] = values
    return table


class Problem(NamedTuple):
    """Serve as many of the requests that have no prize as can be, and then at the least cost."""

    nodes: Records
    vehicles: Records
    travel: TravelMatrix
    reloads: bool = True
    move_price: float = 0.0
    approximation: CostApproximation = CostApproximation()


class Routes(NamedTuple):
    """Vehicle v visits `stops[bounds[v] : bounds[v + 1]]`, in which 0 is a reload.

    Vehicles beyond the bounds have no stops.
    """

    stops: Ints
    bounds: Ints

    @classmethod
    def of(cls, routes: Sequence[Sequence[int]] = ()) -> Self:
        bounds = np.fromiter(accumulate(map(len, routes), initial=0), np.int64)
        return cls(np.fromiter(chain.from_iterable(routes), np.int64), bounds)

    def lists(self) -> list[list[int]]:
        stops = self.stops.tolist()
        return [stops[first:end] for first, end in pairwise(self.bounds.tolist())]
