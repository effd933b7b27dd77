"""Features that the paper's problem lacks, so that a solver can refuse each by name."""

from enum import StrEnum

import numpy as np

from dvrp.problem.instance import Instance
from dvrp.problem.travel import Matrix


class Feature(StrEnum):
    WINDOWS = "time windows"
    ASYMMETRY = "asymmetric matrices"
    MIXED_FLEET = "mixed fleets"
    """Types of vehicle with their own capacities, depots, shifts or costs."""
    SINGLE_TRIPS = "vehicles that make one trip only"

    def is_in(self, day: Instance) -> bool:
        if self is Feature.WINDOWS:
            opens, closes = day.depot.opens, day.depot.closes
            return any(r.earliest > opens or r.latest < closes for r in day.requests)
        if self is Feature.ASYMMETRY:
            if day.travel is None:
                return False
            known = day.travel if isinstance(day.travel, Matrix) else day.network(day.sites)
            return not all(np.array_equal(t, t.T) for t in (known.distances, known.times))
        return bool(day.fleet.types) if self is Feature.MIXED_FLEET else not day.fleet.reloads
