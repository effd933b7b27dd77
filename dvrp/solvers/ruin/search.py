"""What ruin and recreate work on, and the bookkeeping that lets a step be undone."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.chance import Stream, stream_from
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Flags, Floats, Index, Ints, Nodes
from dvrp.solvers.ruin.outlook import Outlook, trip_value
from dvrp.solvers.ruin.tours import Tours, copy_row, empty_tours

ABSENT = -1
NEIGHBOURS = 64


class Search(NamedTuple):
    routing: Routing
    neighbours: Nodes
    """For each request, the requests nearest to it, from itself outward."""
    release: Floats
    """By node, when a vehicle may set out for it. Empty unless the future is known."""
    last_owner: Ints
    """By node, its vehicle in the last plan, or `ABSENT`."""
    move_price: float
    outlook: Outlook
    tours: Tours
    saved: Tours
    """The tours as they were before this step."""
    best: Tours
    row_of: Ints
    """By node, its row of `tours`, or `ABSENT`."""
    time_left: Floats
    """By vehicle, after all its trips."""
    is_touched: Flags
    touched: Nodes
    """The rows that this step has changed, after a count of them."""
    absent: Nodes
    order_key: Floats
    stream: Stream


def make_search(
    routing: Routing,
    tours: Tours,
    rng: np.random.Generator,
    outlook: Outlook,
    move_price: float = 0.0,
    release: Floats | None = None,
) -> Search:
    nodes, rows = routing.requests + 1, np.arange(tours.rows[0])
    row_of = np.full(nodes, ABSENT)
    for row in rows:
        row_of[tours.path[row, 1 : tours.size[row] + 1]] = row
    time_left = routing.time_left[
        np.minimum(np.arange(routing.used + routing.unused), routing.used)
    ]
    np.subtract.at(time_left, tours.owner[rows], tours.duration[rows])
    return Search(
        routing=routing,
        neighbours=_neighbours(routing),
        release=np.zeros(0) if release is None else release,
        last_owner=np.where(row_of == ABSENT, ABSENT, tours.owner[row_of]),
        move_price=float(move_price),
        outlook=outlook,
        tours=tours,
        saved=empty_tours(routing),
        best=empty_tours(routing),
        row_of=row_of,
        time_left=time_left,
        is_touched=np.zeros(len(tours.size), np.bool_),
        touched=np.zeros(len(tours.size) + 1, np.uint16),
        absent=np.zeros(nodes, np.uint16),
        order_key=np.zeros(nodes),
        stream=stream_from(rng),
    )


def _neighbours(routing: Routing) -> Nodes:
    nodes = routing.requests + 1
    found = np.zeros((nodes, min(NEIGHBOURS, routing.requests)), np.uint16)
    for first in range(0, nodes, 256):
        gaps = routing.distance[first : min(first + 256, nodes), 1:nodes]
        # The node breaks ties, so that any sorting routine gives the same order.
        keys = gaps.astype(np.float32).view(np.int32).astype(np.int64) << 16 | np.arange(1, nodes)
        found[first : first + 256] = np.sort(keys)[:, : found.shape[1]] & 0xFFFF
    return found


@inline
def touch(s: Search, row: int) -> None:
    """Save a row before this step first changes it."""
    if not s.is_touched[row]:
        s.is_touched[row] = True
        s.touched[0] += 1
        s.touched[s.touched[0]] = row
        copy_row(s.tours, s.saved, row)


@inline
def undo(s: Search) -> None:
    tours = s.tours
    for row in s.touched[1 : s.touched[0] + 1]:
        for stop in tours.path[row, 1 : tours.size[row] + 1]:
            s.row_of[stop] = ABSENT
    for row in s.touched[1 : s.touched[0] + 1]:
        s.time_left[tours.owner[row]] += tours.duration[row]
        copy_row(s.saved, tours, np.int64(row))
        s.time_left[tours.owner[row]] -= tours.duration[row]
        for stop in tours.path[row, 1 : tours.size[row] + 1]:
            s.row_of[stop] = row


@inline
def end_step(s: Search) -> None:
    for row in s.touched[1 : s.touched[0] + 1]:
        s.is_touched[row] = False
    s.touched[0] = 0


@inline
def price_of(s: Search, request: int, vehicle: int) -> float:
    """What it costs, beyond distance, to have this vehicle serve the request."""
    last = s.last_owner[request]
    return float(s.move_price * ((last != ABSENT) & (last != vehicle)))


@inline
def worth(s: Search, tours: Tours, row: int) -> float:
    """A row's part of the objective: its trip and its moves, less a reward for each stop."""
    if tours.size[row] == 0 and row >= s.routing.used:
        return 0.0
    length, duration, room = tours.length[row], tours.duration[row], tours.room[row]
    value = trip_value(s.routing, s.outlook, row, length, duration, room)
    value -= s.routing.unserved_price * tours.size[row]
    if s.move_price:
        for stop in tours.path[row, 1 : tours.size[row] + 1]:
            value += price_of(s, stop, tours.owner[row])
    return float(value)


@inline
def is_in_time(s: Search, vehicle: int, row: int, gap: Index, request: Index) -> bool:
    """Whether a vehicle that waits for releases is home in time, with `request` put in `row`."""
    routing, tours, clock = s.routing, s.tours, 0.0
    for trip in range(tours.rows[0]):
        if trip == row or (tours.owner[trip] == vehicle and tours.size[trip]):
            here = tours.path[trip, 0]
            for i in range(tours.size[trip] + 1):
                if trip == row and i == gap:
                    clock = max(clock, s.release[request]) + routing.distance[here, request]
                    clock, here = clock + routing.service[request], np.uint16(request)
                stop = tours.path[trip, i + 1]
                clock = max(clock, s.release[stop]) + routing.distance[here, stop]
                clock, here = clock + routing.service[stop], stop
    return bool(clock <= routing.time_left[-1])
