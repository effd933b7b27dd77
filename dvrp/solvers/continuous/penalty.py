"""Plan for the vehicles that the whole day will need (section 5.1.2)."""

import math
from dataclasses import dataclass

from dvrp.dispatch import Snapshot
from dvrp.solvers.kernels.jit import inline


@dataclass(frozen=True)
class FleetPenalty:
    """Until the cut-off, charge a plan for using fewer vehicles than the day is likely to need."""

    def expected_vehicles(self, snapshot: Snapshot) -> int:
        """Eq. 15, read as the total for the day: the known load over the share that is known."""
        if snapshot.past_cutoff or snapshot.share_known == 0:
            return 0
        loads = math.fsum(snapshot.seen.sizes) / snapshot.capacity / snapshot.share_known
        return min(math.ceil(loads - 1e-9), len(snapshot.vehicles))


@inline
def with_penalty(cost: float, vehicles: int, expected: int) -> float:
    """Eq. 16: each missing vehicle is charged the mean cost of a route."""
    return cost + (expected - vehicles) * cost / vehicles if vehicles < expected else cost
