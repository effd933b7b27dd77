"""Order requests by their priorities (section 4.1.1)."""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Floats32, Ints, Nodes


@inline
def sort_by_priority(nodes: Nodes, vector: Floats32, keys: Ints) -> None:
    """Lowest first; node i has `vector[i - 1]`, and ties go to the lower node.

    An insertion sort of minima and maxima has no branch to mispredict, so it wins on few stops.
    """
    for i in range(np.uint64(len(nodes))):
        bits = np.int64(np.float32(vector[np.uint64(nodes[i] - 1)]).view(np.int32))
        in_order = bits ^ ((bits >> 31) & 0x7FFFFFFF)  # negative floats' bits run backwards
        carried = in_order << 16 | nodes[i]
        for j in range(i):
            keys[j], carried = min(keys[j], carried), max(keys[j], carried)
        keys[i] = carried
    for i in range(len(nodes)):
        nodes[i] = keys[i] & 0xFFFF
