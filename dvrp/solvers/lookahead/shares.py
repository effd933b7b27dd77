"""Divide a plan's cost among its requests."""

import numpy as np

from dvrp.solvers.kernels.types import Floats, Records

BY_SIZE = 0.35  # of what a trip's stops cause together; the rest goes by the time that they take
ELSEWHERE = 0.5


def cost_shares(nodes: Records, margins: Records) -> Floats:
    """The shares add up to the cost. Each mixes two views of what a request causes.

    One is its own detour and a part of the rest of its trip. The other is what it would add to
    another trip, which tells how much it depends on this one. A detour alone is far too low.
    """
    trip, saving = margins["trip"], margins["saving"]

    def part_of_trip(values: Floats) -> Floats:
        weights = np.maximum(values, 0) + 1e-9
        return np.asarray(weights / np.bincount(trip, weights)[trip])

    common = margins["trip_cost"] - np.bincount(trip, saving)[trip]
    by_time, by_size = part_of_trip(saving + nodes["service"]), part_of_trip(nodes["size"])
    own = saving + common * ((1 - BY_SIZE) * by_time + BY_SIZE * by_size)
    elsewhere = np.clip(margins["elsewhere"], 0, margins["trip_cost"])
    elsewhere *= own.sum() / (elsewhere.sum() or 1)
    return np.asarray(np.maximum((1 - ELSEWHERE) * own + ELSEWHERE * elsewhere, 0))
