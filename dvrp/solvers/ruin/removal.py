"""Ruin: take strings of stops out of trips that lie next to each other."""

import numpy as np

from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.ruin.search import ABSENT, Search, touch
from dvrp.solvers.ruin.tours import measure

LONGEST_STRING = 10.0
SPLIT_CHANCE = 0.5
SPLIT_STOP_CHANCE = 0.1


@inline
def ruin(s: Search, mean_removed: float, absent: int) -> int:
    """Append the removed requests to the first `absent` of `s.absent`; returns the new count."""
    trips = 0
    for size in s.tours.size[: s.tours.rows[0]]:
        trips += size > 0
    longest = min(LONGEST_STRING, s.routing.requests / max(trips, 1))
    strings = int(uniform(s.stream) * max(4 * mean_removed / (1 + longest) - 1, 1)) + 1
    for request in s.neighbours[1 + below(s.stream, s.routing.requests)]:
        row = s.row_of[request]
        if row != ABSENT and not s.is_touched[row]:
            absent = _remove_string(s, row, request, longest, absent)
            if s.touched[0] == strings:
                break
    return absent


@inline
def _remove_string(s: Search, row: int, request: int, longest: float, absent: int) -> int:
    """Remove a stretch around the request. Half of the time a part inside it stays."""
    touch(s, row)
    tours, stream = s.tours, s.stream
    path, size = tours.path[row], tours.size[row]
    removed, spared = int(uniform(stream) * min(size, longest)) + 1, 0
    if 1 < removed < size and uniform(stream) < SPLIT_CHANCE:
        spared = 1
        while removed + spared < size and uniform(stream) > SPLIT_STOP_CHANCE:
            spared += 1
    place = 1
    while path[place] != request:
        place += 1
    span = removed + spared
    lowest, highest = max(1, place - span + 1), min(place, size - span + 1)
    first = lowest + below(stream, highest - lowest + 1)
    first_spared = first + 1 + below(stream, max(removed - 1, 1))

    kept = first
    for i in range(first, size + 2):
        stop = path[np.uint64(i)]
        if i >= first + span or first_spared <= i < first_spared + spared:
            path[np.uint64(kept)] = stop
            kept += 1
        else:
            s.row_of[stop], s.absent[absent] = ABSENT, stop
            absent += 1
    tours.size[row] -= removed
    s.time_left[tours.owner[row]] += tours.duration[row]
    measure(s.routing, tours, row)
    s.time_left[tours.owner[row]] -= tours.duration[row]
    return absent
