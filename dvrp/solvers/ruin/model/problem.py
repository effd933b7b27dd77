"""A routing problem in plain arrays: all that the search knows of a day."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from dvrp.dispatch import Vehicle
from dvrp.problem.columns import COLUMNS, Table
from dvrp.solvers.kernels.types import Ints, Records, record
from dvrp.solvers.policies.approximation import CostApproximation
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix

NOBODY = -1
PROMISED = 2**14
"""The weight of a request that outranks all others together."""
ANYWHERE = 2**32 - 1
"""As the place at which a vehicle ends: its day ends at its last stop."""

_NODE = {
    **{column.field: column.blank for column in COLUMNS},  # no trip loads before a `release`
    "place": np.uint32(0),  # its row of the travel matrix
    "last_vehicle": np.int32(NOBODY),  # any other vehicle pays `Problem.move_price` for it
    "not_before": -np.inf,  # nobody sets out for it sooner (eq. 7)
    "leave_by": np.inf,  # its trip does not begin loading later
    "prize": np.inf,  # if finite, it is left out where serving it costs more
    "weight": np.int32(1),  # what it counts for if it has no place and no prize; 0 for a pickup
    "partner": np.uint32(0),  # a pair's other stop
}
AMOUNTS = [field.name for field in fields(Vehicle) if field.type is float]
"""The columns that the table of vehicles takes from a `Vehicle` as they are."""
_VEHICLE = {
    **{name: getattr(Vehicle(start=0, ready=0.0, room=np.inf), name) for name in AMOUNTS},
    "start": np.uint32(0),  # a place; it is on the road if that is not its depot
    "depot": np.uint32(0),
    "kind": np.uint32(0),  # the same depot, capacity, loading and cost of distance
    "is_used": False,  # unused vehicles of one kind must be alike in everything
    # Only the general variant reads these.
    "end": np.uint32(0),  # a place, or ANYWHERE
    "paid_until": np.inf,  # infinite if its paid hours begin when it starts
    "has_stock": True,  # it may deliver goods from the depot on its first trip
    "must_unload": False,
    "has_served": False,  # its first trip counts as one, even with no more stops
}


def _blank(defaults: dict[str, Any]) -> Records:
    types = {name: np.asarray(value).dtype for name, value in defaults.items()}
    return np.array([tuple(defaults.values())], record(**types))


_BLANK_NODE, _BLANK_VEHICLE = _blank(_NODE), _blank(_VEHICLE)


def node_table(requests: int, **columns: ArrayLike) -> Records:
    """Rows 1 to n are the requests. Row 0 is not read, so that nodes keep a snapshot's numbers."""
    return _table(_BLANK_NODE, requests + 1, columns)


def as_columns(table: Table) -> Table:
    """A table of requests, under the names that `node_table` has for its columns."""
    return {column.field: table[column.array] for column in COLUMNS if column.array in table}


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
    general: Any = None
    """A `General`, if the problem has rules that only the general variant of the search knows."""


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
