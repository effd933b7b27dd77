"""Give each request to the vehicle with the nearest cluster centre (section 4.1.3)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.continuous.groups import Groups, Keys
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Flags, Floats, Floats32, Nodes

Marks = NDArray[np.uint32]
"""Squared distances with a slot in their lowest bits, so that one integer minimum finds both."""

NO_MARK = np.uint32(0xFFFFFFFF)
LANES = 8  # the columns are padded to whole vector registers


class Assignment(NamedTuple):
    """Requests in columns, largest first, and the vehicles planned for ("slots")."""

    x: Floats32
    y: Floats32
    size: Floats
    node: Nodes
    code: Keys
    """Random bits for each request; their sum names a set of requests."""
    pairs: NDArray[np.uint32]
    """Centres are handled in pairs. A row has their slot, and the index of each one's x."""
    slot_mask: np.uint32
    """The bits of a mark that hold the slot. No slot has this value, so it also means "none"."""
    full_room: Floats
    room: Floats
    marks: Marks
    """A row for each pair."""
    nearest: Marks


def make_assignment(routing: Routing, points: Floats, slots: int, k: int, first: int) -> Assignment:
    """For vectors whose centres begin at index `first`."""
    requests = routing.requests
    nodes = 1 + np.argsort(-routing.size[1 : requests + 1], kind="stable")
    columns = np.zeros((2, -(-requests // LANES) * LANES), np.float32)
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
        size=routing.size[nodes],
        node=nodes.astype(np.uint16),
        code=np.random.default_rng(0).integers(2**64, size=requests, dtype=np.uint64),
        pairs=np.array(pairs, np.uint32).reshape(-1, 3),
        slot_mask=np.uint32(slot_mask),
        full_room=routing.room[rows],
        room=np.full(slot_mask + 1, -1.0),
        marks=np.zeros((len(pairs), columns.shape[1]), np.uint32),
        nearest=np.zeros(columns.shape[1], np.uint32),
    )


def _can_serve_any(routing: Routing) -> Flags:
    """By row of `routing`. A vehicle that has no room or time for any request attracts none."""
    nodes = slice(1, routing.requests + 1)
    needed = routing.distance[routing.start, nodes] + routing.service[nodes]
    in_time = needed + routing.distance[0, nodes] <= routing.time_left[:, None]
    return np.asarray((in_time & (routing.size[nodes] <= routing.room[:, None])).any(axis=1))


@inline
def nearest_centres(a: Assignment, vector: Floats32) -> None:
    """Find each request's nearest centre. Every decode needs this, so it is vectorised."""
    x, y, nearest = a.x, a.y, a.nearest
    for column in range(len(nearest)):
        nearest[column] = NO_MARK
    for pair in range(len(a.pairs)):
        slot, one, other, marks = (
            a.pairs[pair, 0],
            a.pairs[pair, 1],
            a.pairs[pair, 2],
            a.marks[pair],
        )
        x1, y1, x2, y2 = vector[one], vector[one + 1], vector[other], vector[other + 1]
        for column in range(len(nearest)):
            bits = min(_bits(x[column] - x1, y[column] - y1), _bits(x[column] - x2, y[column] - y2))
            marks[column] = mark = np.uint32(np.uint32(bits & ~a.slot_mask) | slot)
            nearest[column] = min(nearest[column], mark)


@inline
def _bits(dx: np.float32, dy: np.float32) -> np.uint32:
    """A squared distance as an integer: the bits of positive floats sort as the floats do."""
    return np.uint32(np.float32(dx * dx + dy * dy).view(np.uint32))


@inline
def assign(a: Assignment, vector: Floats32, groups: Groups) -> int:
    """Largest request first, each to the nearest centre whose vehicle has room.

    Fills a group for each slot, then one for each request that found no room; returns how many.
    """
    nearest_centres(a, vector)
    count = len(a.full_room)
    for slot in range(count):
        a.room[slot], groups.size[slot], groups.key[slot] = a.full_room[slot], 0, 0
    for column in range(len(a.size)):
        size, group = a.size[column], np.uint32(a.nearest[column] & a.slot_mask)
        if size > a.room[group]:
            group = _nearest_with_room(a, column)
            if group == a.slot_mask:
                groups.path[count, 1], groups.size[count] = a.node[column], 1
                groups.key[count] = a.code[column]
                count += 1
                continue
        a.room[group] -= size
        groups.key[group] += a.code[column]
        groups.size[group] = place = np.uint16(groups.size[group] + 1)
        groups.path[group, place] = a.node[column]
    return count


@inline
def _nearest_with_room(a: Assignment, column: int) -> np.uint32:
    nearest = NO_MARK
    for pair in range(len(a.pairs)):
        mark = a.marks[pair, column]
        # The sign of what would be left, spread over all bits: no branch to mispredict.
        left = a.room[np.uint32(mark & a.slot_mask)] - a.size[column]
        is_full = np.uint32(np.float64(left).view(np.int64) >> 63)
        nearest = min(nearest, np.uint32(mark | is_full))
    return np.uint32(nearest & a.slot_mask)
