"""Put the stops of one trip in a good order."""

import numpy as np

from dvrp.solvers.kernels.chance import Stream, shuffle
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.routing import trip_length
from dvrp.solvers.kernels.types import Floats, Index, Nodes

ONE = np.uint64(1)  # unsigned positions spare the inner loops a test for negative indices
LEAST_GAIN = 1 - 1e-12


@inline
def reverse(nodes: Nodes, first: Index, last: Index) -> None:
    low, high = np.uint64(first), np.uint64(last)
    while low < high:
        nodes[low], nodes[high] = nodes[high], nodes[low]
        low, high = low + ONE, high - ONE


@inline
def nearest_neighbour(distance: Floats, path: Nodes, count: Index) -> None:
    """Reorder `path[1 : count + 1]` so that each stop is the nearest to the one before."""
    for done in range(np.uint64(1), np.uint64(count)):
        from_here = distance[path[done - ONE]]
        nearest, least = done, np.inf
        for candidate in range(done, np.uint64(count + 1)):
            gap = from_here[path[candidate]]
            nearest = candidate if gap < least else nearest
            least = gap if gap < least else least
        path[done], path[nearest] = path[nearest], path[done]


@kernel
def two_opt(distance: Floats, path: Nodes, count: Index) -> None:
    """Reverse stretches of `path[1 : count + 1]` until none makes it shorter (Croes's 2-opt).

    `path[0]` and `path[count + 1]` are the fixed ends.
    """
    last = np.uint64(count)
    first: Index = ONE
    unimproved = 0
    while unimproved < count - 1:
        from_before, from_first = distance[path[first - ONE]], distance[path[first]]
        best, least = first, from_before[path[first]] * LEAST_GAIN
        for j in range(first + ONE, last + ONE):
            end, after = path[j], path[j + ONE]
            change = from_before[end] + from_first[after] - distance[end, after] * LEAST_GAIN
            best = j if change < least else best
            least = change if change < least else least
        if best == first:
            unimproved += 1
            first = first + ONE if first + ONE < last else ONE
        else:
            unimproved = 0
            reverse(path, first, best)


@kernel
def restart_two_opt(
    distance: Floats, best: Nodes, restarts: int, stream: Stream, path: Nodes
) -> None:
    """Replace the path `best` by the shortest that 2-opt reaches from random orders."""
    count = len(best) - 2
    least = trip_length(distance, best[0], best[1:-1])
    for _ in range(restarts):
        shuffle(stream, path[1:], count)
        two_opt(distance, path, count)
        length = trip_length(distance, path[0], path[1:-1])
        if length < least * LEAST_GAIN:
            least = length
            for i in range(len(best)):
                best[i] = path[i]
