"""Which requests lie near each other, in space and in time."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats, Index, Ints, Links
from dvrp.solvers.ruin.model.problem import Problem
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix, both_lengths

NEIGHBOURS = 40
WAITING = 0.2  # what a unit of time counts for, against one of driving (Vidal et al., 2013)
LATENESS = 1.0

# A key is a distance's bits with the last ones replaced by a rank. So keys sort as distances do and
# never tie, and vector instructions can count them, which beats any sort that branches.
_RANK = (1 << 20) - 1
_A_LITTLE = 1 << 50  # added to a key, up to a quarter more
_FARTHEST = int(np.float64(np.inf).view(np.int64)) | _RANK


def neighbours_of(problem: Problem, count: int = NEIGHBOURS, threads: int = 1) -> Links:
    """A row for each node, with the requests nearest to it, from itself outward."""
    nodes, travel = problem.nodes[1:], problem.travel
    neighbours = np.zeros((len(nodes) + 1, min(count, len(nodes))), np.uint32)
    if not len(nodes):
        return neighbours
    along = np.zeros(len(nodes))
    if len(travel.points):
        points = travel.points[nodes["place"]]
        along = points[:, np.ptp(points, axis=0).argmax()]
    order = np.argsort(along, kind="stable")
    windows = travel.speed * np.array(
        [nodes[name][order] for name in ("earliest", "latest", "service")]
    )
    in_order = travel, order + 1, nodes["place"][order], windows, along[order]

    def sweep(share: int) -> None:
        ways, keys = np.zeros((2, len(order))), np.zeros((2, len(order)), np.int64)
        ranks = (len(order) * own // threads for own in (share, share + 1))
        _sweep(*in_order, ways, keys, neighbours, *ranks)

    if threads == 1:
        sweep(0)
    else:
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(sweep, range(threads)))
    return neighbours


@kernel
def _sweep(
    travel: TravelMatrix,
    requests: Ints,
    places: Links,
    windows: Floats,
    along: Floats,
    ways: Floats,
    scratch: Ints,
    neighbours: Links,
    first_rank: int,
    end_rank: int,
) -> None:
    """The requests are sorted along one axis. Widen a band around each until it holds enough."""
    keys, near, wanted, bound = scratch[0], scratch[1], neighbours.shape[1], 0
    for rank in range(first_rank, end_rank):
        first, end, step = rank, rank, _A_LITTLE
        while True:
            radius = np.int64(bound & ~_RANK).view(np.float64)
            lower, upper = first, max(end, rank + 1)
            while lower > 0 and along[rank] - along[lower - 1] <= radius:
                lower = max(lower - 16, 0)
            while upper < len(along) and along[upper] - along[rank] <= radius:
                upper = min(upper + 16, len(along))
            if upper - lower > end - first:
                first, end = lower, upper
                _fill_keys(
                    travel, places, windows, rank, np.uint64(first), np.uint64(end), ways, keys
                )
                keys[rank - first] = -1
            if _count_up_to(keys, end - first, bound) >= wanted:
                break
            bound, step = bound + min(step, _FARTHEST - bound), min(2 * step, 1 << 54)

        found, most = 0, _bound_for(keys, end - first, bound, wanted)
        for index in range(np.uint64(end - first)):
            near[np.uint64(found)] = keys[index]
            found += keys[index] <= most
        for index in range(np.uint64(found)):
            place = _count_up_to(near, found, near[index]) - 1
            if place < wanted:
                neighbours[requests[rank], place] = requests[near[index] & _RANK if place else rank]
        bound = most + min(_A_LITTLE, _FARTHEST - most)


@inline
def _fill_keys(
    travel: TravelMatrix,
    places: Links,
    windows: Floats,
    rank: int,
    first: Index,
    end: Index,
    ways: Floats,
    keys: Ints,
) -> None:
    """How ill each request goes just before or after this one. Times are given as lengths."""
    place, there, back = places[rank], ways[0], ways[1]
    for other in range(first, end):
        back[other], there[other] = both_lengths(travel, place, places[other])
    earliest, latest, service = windows[0], windows[1], windows[2]
    opens, closes, stay = earliest[rank], latest[rank], service[rank]
    for other in range(first, end):
        way, way_back = stay + there[other], service[other] + back[other]
        after = there[other] + _misfit(opens + way, closes + way, earliest[other], latest[other])
        before = back[other] + _misfit(
            earliest[other] + way_back, latest[other] + way_back, opens, closes
        )
        bits = np.float64(abs(min(after, before))).view(np.int64)
        keys[other - first] = bits & ~_RANK | np.int64(other)


@inline
def _misfit(first_arrival: float, last_arrival: float, opens: float, closes: float) -> float:
    return max(WAITING * (opens - last_arrival), LATENESS * (first_arrival - closes), 0.0)


@inline
def _count_up_to(keys: Ints, count: int, bound: int) -> int:
    found = 0
    for index in range(np.uint64(count)):
        found += keys[index] <= bound
    return found


@inline
def _bound_for(keys: Ints, count: int, enough: int, wanted: int) -> int:
    """A bound that lets in at least the wanted number of keys, and not many more."""
    found = _count_up_to(keys, count, enough)
    too_few, step = -2, _A_LITTLE
    while found > wanted + wanted // 4:
        trial = enough - min(step, (enough - too_few) // 2)
        fewer = _count_up_to(keys, count, trial)
        if fewer >= wanted:
            enough, found, step = trial, fewer, min(2 * step, 1 << 60)
        else:
            too_few = trial
    return max(enough, 0)
