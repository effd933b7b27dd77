"""A plan under search: trips in rows, each with the vehicle that drives it."""

from typing import NamedTuple

import numpy as np

from dvrp.dispatch import DEPOT
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.ordering import ONE
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Floats, Index, Ints, Nodes


class Tours(NamedTuple):
    """Row v, for a used vehicle v, starts where that stands. Later rows start from the depot."""

    path: Nodes
    """A row holds the trip's start, its stops and the depot."""
    size: Ints
    owner: Ints
    room: Floats
    length: Floats
    duration: Floats
    rows: Ints
    """One number: the rows from here on have never been used."""


def empty_tours(routing: Routing) -> Tours:
    most = routing.used + routing.requests + 1
    return Tours(
        path=np.zeros((most, routing.requests + 3), np.uint16),
        size=np.zeros(most, np.int64),
        owner=np.zeros(most, np.int64),
        room=np.full(most, routing.room[-1]),
        length=np.zeros(most),
        duration=np.zeros(most),
        rows=np.array([routing.used]),
    )


def tours_from(routing: Routing, trips: list[list[list[int]]]) -> Tours:
    """From each vehicle's trips, the first of them from where it stands."""
    tours = empty_tours(routing)
    for vehicle, own in enumerate(trips):
        for turn, stops in enumerate(own):
            if vehicle < routing.used and turn == 0:
                row, tours.path[vehicle, 0] = vehicle, routing.start[vehicle]
            elif stops:
                row = tours.rows[0]
                tours.rows[0] += 1
            else:
                continue
            tours.path[row, 1 : len(stops) + 1] = stops
            tours.size[row], tours.owner[row] = len(stops), vehicle
    _measure_all(routing, tours)
    return tours


def routes_from(routing: Routing, tours: Tours) -> list[list[int]]:
    routes: list[list[int]] = [[] for _ in range(routing.used + routing.unused)]
    for row in np.flatnonzero(tours.size[: tours.rows[0]]):
        owner, stops = tours.owner[row], tours.path[row, 1 : tours.size[row] + 1].tolist()
        reloads = row >= routing.used and (routes[owner] or routing.start[min(owner, routing.used)])
        routes[owner] += [DEPOT, *stops] if reloads else stops
    return routes


@kernel
def _measure_all(routing: Routing, tours: Tours) -> None:
    for row in range(tours.rows[0]):
        measure(routing, tours, row)


@inline
def measure(routing: Routing, tours: Tours, row: int) -> None:
    path, room, length, serving = tours.path[row], routing.room[min(row, routing.used)], 0.0, 0.0
    for i in range(np.uint64(tours.size[row] + 1)):
        stop = path[i + ONE]
        length += routing.distance[path[i], stop]
        serving += routing.service[stop]
        room -= routing.size[stop]
    tours.room[row], tours.length[row], tours.duration[row] = room, length, length + serving


@inline
def copy_row(source: Tours, target: Tours, row: Index) -> None:
    from_path, to_path = source.path[row], target.path[row]
    for i in range(np.uint64(source.size[row] + 2)):
        to_path[i] = from_path[i]
    target.size[row], target.owner[row] = source.size[row], source.owner[row]
    target.room[row], target.length[row] = source.room[row], source.length[row]
    target.duration[row] = source.duration[row]


@inline
def copy_tours(source: Tours, target: Tours) -> None:
    target.rows[0] = source.rows[0]
    for row in range(source.rows[0]):
        copy_row(source, target, row)
