"""Order requests by their priorities (section 4.1.1)."""

import numpy as np

from dvrp.solvers.continuous.groups import Groups, key_by_sequence, requests_of
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.lanes import LANES, count_true, load, store, where
from dvrp.solvers.kernels.ordering import ONE
from dvrp.solvers.kernels.types import Floats32, Ints, Nodes, Record

_LAST = np.iinfo(np.int64).max
_ONE_TO_LANES = np.arange(1, LANES + 1, dtype=np.uint32)
_UNUSED = np.float32(np.inf)


@inline
def order_group(groups: Groups, group: Record, vector: Floats32, spare: Nodes, keys: Ints) -> None:
    """Put a group's requests in the order of their priorities, and make its key from that order."""
    if not _order_in_one_pass(groups, group, spare):
        sort_by_priority(requests_of(groups, group), vector, keys)
        key_by_sequence(groups, group)


@inline
def _order_in_one_pass(groups: Groups, group: Record, spare: Nodes) -> bool:
    """The usual case: the group fits into the lanes, and its priorities all differ.

    Otherwise it returns False, and leaves the group as it was.
    """
    start, size = group.first + ONE, np.uint32(group.last - group.first)
    if size > LANES:
        return False
    is_beyond = load(_ONE_TO_LANES, 0) > size
    priorities = where(is_beyond, _UNUSED, load(groups.priorities, start))
    store(spare, 0, load(groups.paths, start))
    key, places = np.uint64(0), np.uint64(0)
    for i in range(np.uint64(size)):
        place = np.uint64(count_true(priorities < groups.priorities[start + i]))
        groups.paths[start + place] = request = spare[i]
        key, places = key + groups.codes[place] * request, places + place
    if 2 * np.int64(places) != size * (np.int64(size) - 1):  # equal priorities took the same place
        store(groups.paths, start, load(spare, 0))
        return False
    group.key = key
    return True


@inline
def sort_by_priority(nodes: Nodes, vector: Floats32, keys: Ints) -> None:
    """Lowest first; node i has `vector[i - 1]`, and ties go to the lower node.

    A node's place is the number of lower keys. Counting them has no branch to mispredict, so on a
    few stops it is quicker than a sort. `keys` is scratch space, with `LANES` items to spare.
    """
    store(keys, len(nodes), _LAST)
    for i in range(len(nodes)):
        bits = np.int64(np.float32(vector[np.uint64(nodes[i] - 1)]).view(np.int32))
        in_order = bits ^ ((bits >> 31) & 0x7FFFFFFF)  # negative floats' bits run backwards
        keys[i] = in_order << 16 | nodes[i]
    first = load(keys, 0)
    for i in range(len(nodes)):
        place, start = count_true(first < keys[i]), LANES
        while start < len(nodes):
            place, start = place + count_true(load(keys, start) < keys[i]), start + LANES
        nodes[np.uint64(place)] = keys[i] & 0xFFFF
