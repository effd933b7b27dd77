"""Ruin: take strings of stops out of trips that lie next to each other."""

import numpy as np

from dvrp.solvers.kernels.chance import Stream, below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.solution.tours import NONE, unlink
from dvrp.solvers.ruin.solution.workspace import Search, offer, touch

SPLIT_CHANCE = 0.5
SPLIT_STOP_CHANCE = 0.1
_LOOKS_AMONG = 200  # so many requests, for one that has no place


@inline
def choose_seed(search: Search) -> int:
    """The request to ruin around. One that has no place is offered again, and is often the seed."""
    nodes, stream = search.problem.nodes, search.stream
    seed = request = 1 + below(stream, len(nodes) - 1)
    if search.tally.missing:
        for _ in range(min(_LOOKS_AMONG, len(nodes))):
            if search.tours.links[request].trip == NONE and nodes[request].prize == np.inf:
                offer(search, request)
                return request if uniform(stream) < 0.5 else seed
            request = request + 1 if request + 1 < len(nodes) else 1
    return seed


@inline
def ruin(
    search: Search, seed: int, mean_removed: float, longest: float, most_retried: float
) -> None:
    """Offer a string from each of a few trips near the seed, and the requests left out there."""
    tally, saved = search.tally, search.saved.links
    strings = int(uniform(search.stream) * max(4 * mean_removed / (1 + longest) - 1, 1)) + 1
    retries = 0
    if tally.missing or tally.has_prizes:
        retries = 1 + int(uniform(search.stream) * most_retried)
    already, ruined = search.offered[0] if tally.offered else NONE, 0
    for rank in range(search.neighbours.shape[1]):
        request = search.neighbours[seed, rank]
        trip = saved[request].trip
        if trip == NONE:
            if retries and request != already:
                offer(search, request)
                retries -= 1
            continue
        is_new = True
        for index in range(ruined):
            is_new &= search.positions[index] != trip
        if is_new and search.tours.links[request].trip != NONE:
            if ruined == strings:
                break
            touch(search, search.saved.trips[trip].vehicle)
            _remove_string(search, request, longest)
            search.positions[ruined] = trip
            ruined += 1
            if ruined == strings and not retries:
                break


@inline
def _remove_string(search: Search, request: Index, longest: float) -> None:
    """Remove a stretch around the request. Half of the time a part inside it stays."""
    links, stream, depots = search.tours.links, search.stream, len(search.problem.nodes)
    size = np.int64(search.tours.trips[links[request].trip].size)
    removed, spared = _string_lengths(stream, size, longest)
    span, behind, ahead = removed + spared, 0, 0
    here = links[request].previous
    while behind < span - 1 and here < depots:
        behind, here = behind + 1, links[here].previous
    here = links[request].next
    while ahead < span - 1 and here < depots:
        ahead, here = ahead + 1, links[here].next
    fewest = min(span - 1 - ahead, behind)
    here = request
    for _ in range(fewest + below(stream, behind - fewest + 1)):
        here = links[here].previous

    first_spared = 1 + below(stream, max(removed - 1, 1))
    for position in range(min(span, behind + 1 + ahead)):
        if not first_spared <= position < first_spared + spared:
            unlink(links, here)
            offer(search, here)
        here = links[here].next


@inline
def _string_lengths(stream: Stream, size: Index, longest: float) -> tuple[int, int]:
    """How many stops go, and how many between them stay."""
    removed, spared = int(uniform(stream) * min(size, longest)) + 1, 0
    if 1 < removed < size and uniform(stream) < SPLIT_CHANCE:
        spared = 1
        while removed + spared < size and uniform(stream) > SPLIT_STOP_CHANCE:
            spared += 1
    return removed, spared
