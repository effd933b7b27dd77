"""Order requests by their priorities (section 4.1.1)."""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats32, Ints, Nodes


@inline
def sort_by_priority(nodes: Nodes, vector: Floats32, keys: Ints) -> None:
    """Lowest first; node i has `vector[i - 1]`, and ties go to the lower node.

    Counting the smaller keys has no branches, which on a route's few stops beats a true sort.
    """
    for i in range(len(nodes)):
        bits = np.int64(np.float32(vector[np.uint64(nodes[i] - 1)]).view(np.int32))
        in_order = bits ^ ((bits >> 31) & 0x7FFFFFFF)  # negative floats' bits run backwards
        keys[i] = in_order << 16 | nodes[i]
    for i in range(len(nodes)):
        rank = np.uint64(0)
        for j in range(len(nodes)):
            rank += np.uint64(keys[j] < keys[i])
        nodes[rank] = keys[i] & 0xFFFF
