"""Order requests by their priorities (section 4.1.1)."""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.lanes import LANES, count_true, load, store
from dvrp.solvers.kernels.types import Floats32, Ints, Nodes

_LAST = np.iinfo(np.int64).max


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
