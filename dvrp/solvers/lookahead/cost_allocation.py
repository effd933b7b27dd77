"""What a request would cost if it waited, judged from a plan of one scenario."""

import numpy as np

from dvrp.solvers.kernels.types import Floats, Records
from dvrp.solvers.lookahead.parameters import LookAhead


def costs_of_waiting(nodes: Records, marginals: Records, soon: float, tuned: LookAhead) -> Floats:
    """A weighted sum of three views of what each request causes.

    They are its own detour, its part of the rest of its trip, and what it would add to another
    trip. The rest counts mainly if the trip must leave by `soon`: a later one can still be filled.
    """
    trip, detour = marginals["trip"], marginals["saving"]
    time_taken = np.maximum(detour + nodes["service"], 0) + 1e-9
    rest = marginals["trip_cost"] - np.bincount(trip, detour)[trip]
    common = rest * time_taken / np.bincount(trip, time_taken)[trip]
    elsewhere = np.clip(marginals["elsewhere"], 0, marginals["trip_cost"])
    elsewhere *= (detour + common).sum() / (elsewhere.sum() or 1)  # these add up to the plan's cost
    common *= np.where(marginals["latest_start"] < soon, tuned.common_soon, tuned.common_later)
    return np.asarray(np.maximum(tuned.detour * detour + common + tuned.elsewhere * elsewhere, 0))
