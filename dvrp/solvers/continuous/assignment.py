"""Give each request to the vehicle with the nearest cluster centre (section 4.1.3)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.continuous.groups import Groups
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.lanes import (
    LANES,
    Lanes,
    aligned_zeros,
    bits_of,
    load,
    minimum,
    store,
    where,
)
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Flags, Floats, Floats32, Nodes

Marks = NDArray[np.uint32]
"""A mark is the squared distance to a centre, with that centre's slot in its lowest bits.

The least mark therefore gives both the nearest centre and its vehicle.
"""

NO_MARK = np.uint32(0xFFFFFFFF)


class Assignment(NamedTuple):
    """A column for each request, largest first, and a "slot" for each vehicle in the plan."""

    x: Floats32
    y: Floats32
    size: Floats
    node: Nodes
    pairs: NDArray[np.uint32]
    """A row for each pair of centres: their slot, and where each one's x is in a vector."""
    slot_mask: np.uint32
    """The bits of a mark that hold the slot. No slot has this value, so it also means "none"."""
    full_room: Floats
    """Each slot's room before any request is assigned."""
    marks: Marks
    """A row for each pair, with the mark of whichever of its two centres is nearer."""
    nearest: Marks
    """Each request's least mark."""


def make_assignment(routing: Routing, points: Floats, slots: int, k: int, first: int) -> Assignment:
    """For vectors whose centres begin at index `first`."""
    requests = routing.requests
    nodes = 1 + np.argsort(-routing.size[1 : requests + 1], kind="stable")
    padded = (requests // LANES + 2) * LANES  # so that lanes may begin at any request
    columns = aligned_zeros(2, padded, np.float32)
    columns[:, :requests] = points[nodes].T
    rows = np.minimum(np.arange(slots), routing.used)
    pairs = [
        (slot, first + 2 * (slot * k + centre), first + 2 * (slot * k + min(centre + 1, k - 1)))
        for slot in np.flatnonzero(_can_serve_any(routing)[rows])
        for centre in range(0, k, 2)
    ]
    slot_mask = 2 ** slots.bit_length() - 1
    return Assignment(
        x=columns[0],
        y=columns[1],
        size=np.concatenate([routing.size[nodes], np.zeros(LANES)]),
        node=nodes.astype(np.uint16),
        pairs=np.array(pairs, np.uint32).reshape(-1, 3),
        slot_mask=np.uint32(slot_mask),
        full_room=routing.room[rows],
        marks=aligned_zeros(len(pairs), padded, np.uint32),
        nearest=aligned_zeros(1, padded, np.uint32)[0],
    )


def _can_serve_any(routing: Routing) -> Flags:
    """For each row of `routing`. If a vehicle can serve no request, its centres are ignored."""
    nodes = slice(1, routing.requests + 1)
    needed = routing.distance[routing.start, nodes] + routing.service[nodes]
    in_time = needed + routing.distance[0, nodes] <= routing.time_left[:, None]
    return np.asarray((in_time & (routing.size[nodes] <= routing.room[:, None])).any(axis=1))


@inline
def nearest_centres(a: Assignment, vector: Floats32) -> None:
    """Find each request's nearest centre, whether or not its vehicle has room."""
    distance_mask = np.uint32(~a.slot_mask)
    for column in range(0, len(a.node), LANES):
        store(a.nearest, column, NO_MARK)
        x, y, nearest = load(a.x, column), load(a.y, column), load(a.nearest, column)
        for pair in range(len(a.pairs)):
            slot, one, other = a.pairs[pair, 0], a.pairs[pair, 1], a.pairs[pair, 2]
            bits = minimum(_bits(x, y, vector, one), _bits(x, y, vector, other))
            marks = bits & distance_mask | slot
            store(a.marks[pair], column, marks)
            nearest = minimum(nearest, marks)
        store(a.nearest, column, nearest)


@inline
def _bits(x: Lanes, y: Lanes, vector: Floats32, centre: int) -> Lanes:
    """Squared distances as integers: the bits of positive floats sort as the floats do."""
    dx, dy = x - vector[centre], y - vector[centre + 1]
    return bits_of(dx * dx + dy * dy)


@inline
def assign(a: Assignment, vector: Floats32, groups: Groups, has_priorities: bool) -> int:
    """Largest request first, each to the nearest centre whose vehicle has room.

    Fills a group for each slot, then one for each request that found no room; returns how many.
    """
    nearest_centres(a, vector)
    count = len(a.full_room)
    for slot in range(count):
        group = groups.of[slot]
        group.room, group.last, group.key = a.full_room[slot], group.first, 0
    for column in range(len(a.node)):
        size, node = a.size[column], a.node[column]
        group = groups.of[np.uint32(a.nearest[column] & a.slot_mask)]
        if size <= group.room:
            group.room -= size
        else:
            _pass_over_full_vehicles(a, groups, column)
            if a.nearest[column] == NO_MARK:
                group = groups.of[count]
                group.last, group.key = group.first, 0
                count += 1
            else:
                group = groups.of[np.uint32(a.nearest[column] & a.slot_mask)]
                group.room -= size
        group.last = last = np.uint32(group.last + 1)
        groups.paths[last] = node
        if has_priorities:
            groups.priorities[last] = vector[np.uint64(node - 1)]
        else:
            group.key += groups.codes[node]
    return count


@inline
def _pass_over_full_vehicles(a: Assignment, groups: Groups, column: int) -> None:
    """Find the nearest centre with room for this request, and for the next few as well.

    Those are likely to find the same vehicles full. Room only shrinks, so a centre found now is
    still the right one at a request's turn, unless its own vehicle has filled up since.
    """
    store(a.nearest, column, NO_MARK)
    size, nearest = load(a.size, column), load(a.nearest, column)
    for pair in range(len(a.pairs)):
        is_full = size > groups.of[a.pairs[pair, 0]].room
        nearest = where(is_full, nearest, minimum(nearest, load(a.marks[pair], column)))
    store(a.nearest, column, nearest)
