"""Capacitated clustering by Kruskal's algorithm: how many vehicles to plan for (5.1.1)."""

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.types import Floats, Ints


def kruskal_clusters(routing: Routing, at_least: int = 0) -> list[list[int]]:
    """The requests of each used vehicle's cluster, then those of the other clusters.

    Clusters merge along the shortest edges where the load fits, at most one side has a vehicle,
    and neither end is nearer to the depot than to the other. Merging stops at `at_least`.
    """
    requests, used = routing.requests, routing.used
    # Vehicles come first, so that a cluster's lowest member is its vehicle if it has one.
    nodes = np.concatenate([routing.start[:used], np.arange(1, requests + 1)])
    gaps, home = routing.distance[np.ix_(nodes, nodes)], routing.distance[0, nodes]
    first, second = np.nonzero(np.triu((gaps <= home) & (gaps <= home[:, None]), 1))
    shortest_first = np.argsort(gaps[first, second], kind="stable")
    capacity = routing.room[-1]
    load = np.concatenate([capacity - routing.room[:used], routing.size[1 : requests + 1]])
    root = np.arange(len(nodes))
    _merge(first[shortest_first], second[shortest_first], root, load, capacity, used, at_least)

    clusters: dict[int, list[int]] = {vehicle: [] for vehicle in range(used)}
    for node, cluster in enumerate(root[used:].tolist(), start=1):
        clusters.setdefault(cluster, []).append(node)
    return list(clusters.values())


@kernel
def _merge(
    first: Ints, second: Ints, root: Ints, load: Floats, capacity: float, used: int, at_least: int
) -> None:
    clusters = len(root)
    for edge in range(len(first)):
        if clusters <= at_least:
            break
        one, other = _find(root, first[edge]), _find(root, second[edge])
        low, high = min(one, other), max(one, other)
        if low != high and high >= used and load[low] + load[high] <= capacity:
            root[high] = low
            load[low] += load[high]
            clusters -= 1
    for member in range(len(root)):
        root[member] = _find(root, member)


@inline
def _find(root: Ints, member: int) -> int:
    while root[member] != member:
        root[member] = root[root[member]]
        member = root[member]
    return member
