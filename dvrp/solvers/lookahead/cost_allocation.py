"""Divide a plan's cost among its requests."""

import numpy as np

from dvrp.solvers.kernels.types import Floats, Records
from dvrp.solvers.lookahead.parameters import LookAhead


def cost_shares(nodes: Records, marginals: Records, tuned: LookAhead) -> Floats:
    """The shares add up to the cost. Each mixes two views of what a request causes.

    One is its own detour and a part of the rest of its trip. The other is what it would add to
    another trip, which tells how much it depends on this one. A detour alone is far too low.
    """
    trip, saving = marginals["trip"], marginals["saving"]

    def part_of_trip(values: Floats) -> Floats:
        weights = np.maximum(values, 0) + 1e-9
        return np.asarray(weights / np.bincount(trip, weights)[trip])

    common = marginals["trip_cost"] - np.bincount(trip, saving)[trip]
    by_time, by_size = part_of_trip(saving + nodes["service"]), part_of_trip(nodes["size"])
    own = saving + common * ((1 - tuned.by_size) * by_time + tuned.by_size * by_size)
    elsewhere = np.clip(marginals["elsewhere"], 0, marginals["trip_cost"])
    elsewhere *= own.sum() / (elsewhere.sum() or 1)
    return np.asarray(np.maximum((1 - tuned.elsewhere) * own + tuned.elsewhere * elsewhere, 0))
