"""Give each request to the vehicle with the nearest cluster centre (section 4.1.3)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats, Floats32, Nodes

Marks = NDArray[np.uint32]
Keys = NDArray[np.uint64]

NO_MARK = np.uint32(0xFFFFFFFF)
LANES = 16  # the columns are padded to whole vector registers


class Assignment(NamedTuple):
    """Requests in columns, largest first, and the vehicles planned for ("slots")."""

    x: Floats32
    y: Floats32
    size: Floats
    node: Nodes
    code: Keys
    """Random bits for each request; their sum names a set of requests."""
    centre_slot: Nodes
    """The slot of each centre in use, ..."""
    centre_at: Marks
    """... and where in the vector its x is."""
    slot_mask: np.uint32
    full_room: Floats
    nearest: Marks
    slot: Nodes
    """The result: each column's slot, or `slot_mask` if none has room."""
    room: Floats
    key: Keys


@inline
def mark(dx: np.float32, dy: np.float32, slot: np.uint32, slot_mask: np.uint32) -> np.uint32:
    """A squared distance with the slot in its lowest bits: one integer minimum finds both."""
    bits = np.float32(dx * dx + dy * dy).view(np.uint32)
    return np.uint32(np.uint32(bits & ~slot_mask) | slot)


@inline
def nearest_centres(a: Assignment, vector: Floats32) -> None:
    """The part of a decode that no version can skip: requests × centres."""
    x, y, nearest = a.x, a.y, a.nearest
    for column in range(len(nearest)):
        nearest[column] = NO_MARK
    for centre in range(len(a.centre_slot)):
        at, slot = a.centre_at[centre], np.uint32(a.centre_slot[centre])
        centre_x, centre_y = vector[at], vector[at + 1]
        for column in range(len(nearest)):
            found = mark(x[column] - centre_x, y[column] - centre_y, slot, a.slot_mask)
            nearest[column] = min(nearest[column], found)


@inline
def assign(a: Assignment, vector: Floats32) -> int:
    """Largest request first, each to the nearest centre whose vehicle has room.

    Returns how many found no room.
    """
    nearest_centres(a, vector)
    for slot in range(len(a.room)):
        a.room[slot], a.key[slot] = a.full_room[slot], 0
    homeless = 0
    for column in range(len(a.size)):
        size, slot = a.size[column], np.uint32(a.nearest[column] & a.slot_mask)
        if size > a.room[slot]:
            slot = _nearest_with_room(a, vector, column)
            if slot == a.slot_mask:
                homeless += 1
        a.room[slot] -= size
        a.key[slot] += a.code[column]
        a.slot[column] = slot
    return homeless


@inline
def _nearest_with_room(a: Assignment, vector: Floats32, column: int) -> np.uint32:
    x, y, size, nearest = a.x[column], a.y[column], a.size[column], NO_MARK
    for centre in range(len(a.centre_slot)):
        at, slot = a.centre_at[centre], np.uint32(a.centre_slot[centre])
        found = mark(x - vector[at], y - vector[at + 1], slot, a.slot_mask)
        is_full = np.uint32(-np.int32(size > a.room[slot]))  # all ones: no branch to mispredict
        nearest = min(nearest, np.uint32(found | is_full))
    return np.uint32(nearest & a.slot_mask)


@inline
def members(a: Assignment, slot: int, out: Nodes) -> int:
    """List the nodes of a slot, and return how many there are."""
    count = np.uint64(0)
    for column in range(len(a.size)):
        out[count] = a.node[column]
        count += np.uint64(a.slot[column] == slot)
    return int(np.int64(count))
