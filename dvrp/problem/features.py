"""Features that the paper's problem lacks, so that a solver can accept or refuse each by name."""

from collections.abc import Iterable
from enum import StrEnum

import numpy as np

from dvrp.problem.instance import Instance
from dvrp.problem.sites import Request
from dvrp.problem.travel import Matrix


class Feature(StrEnum):
    PAIRS = "pickups with their deliveries"
    COLLECTIONS = "collections"
    CAPACITIES = "several capacities"
    SKILLS = "skills and allowed vehicles"
    """Requests that only some vehicles may serve."""
    PRIZES = "optional orders"
    OWN_ENDS = "vehicles that start or end away from the depot"
    SPEEDS = "vehicles with their own speed"
    RANGE = "a limit on a vehicle's distance"
    TIME_COST = "a cost of drivers' hours"
    WAIT_COST = "a cost of customers' waits"
    LATE_COST = "a cost of lateness"
    BUNDLES = "bundles from one place at a time"
    LAST_PICKUP = "a latest time for a vehicle's pickups"
    SETUP = "set-up times and rounded drives"

    WINDOWS = "time windows"
    ASYMMETRY = "asymmetric matrices"
    MIXED_FLEET = "mixed fleets"
    """Types of vehicle with their own capacities, depots, shifts or costs."""
    SINGLE_TRIPS = "vehicles that make one trip only"

    def is_in(self, day: Instance) -> bool:
        if self is Feature.WINDOWS:
            opens, closes = day.depot.opens, day.depot.closes
            tasks = (task for r in day.requests for task in (r, r.pickup) if task)
            return any(task.earliest > opens or task.latest < closes for task in tasks)
        if self is Feature.ASYMMETRY:
            if day.travel is None:
                return False
            known = day.travel if isinstance(day.travel, Matrix) else day.network(day.sites)
            return not all(np.array_equal(t, t.T) for t in (known.distances, known.times))
        if self in BASIC:
            return bool(day.fleet.types) if self is Feature.MIXED_FLEET else not day.fleet.reloads
        return self in rich_features(day)


BASIC = frozenset({Feature.WINDOWS, Feature.ASYMMETRY, Feature.MIXED_FLEET, Feature.SINGLE_TRIPS})
"""A solver gets these unless it `refuses` them."""
RICH = tuple(feature for feature in Feature if feature not in BASIC)
"""A solver gets these only if it `accepts` them."""
BEYOND_PYVRP = frozenset(
    {Feature.WAIT_COST, Feature.LATE_COST, Feature.BUNDLES, Feature.LAST_PICKUP}
)
"""Declared here, so that a refusal can name the solvers that do plan a feature."""


def rich_features(day: Instance) -> frozenset[Feature]:
    kinds, fleet = day.fleet.types, day.fleet
    has = {
        Feature.OWN_ENDS: any(
            not day.origin(kind) == day.destination(kind) == day.shift(kind).depot.site
            for kind in kinds
        ),
        Feature.SPEEDS: any(fleet.pace(kind) != 1 for kind in kinds),
        Feature.RANGE: any(kind.max_distance < np.inf for kind in kinds),
        Feature.TIME_COST: any(kind.time_cost for kind in kinds),
        Feature.WAIT_COST: day.wait_cost > 0,
        Feature.LATE_COST: day.late_cost is not None,
        Feature.BUNDLES: fleet.bundles,
        Feature.LAST_PICKUP: any(kind.last_pickup < np.inf for kind in kinds),
        Feature.SETUP: bool(fleet.setup or fleet.rounds_up),
    }
    return brought_by(day.requests).union(feature for feature in has if has[feature])


def brought_by(requests: Iterable[Request]) -> frozenset[Feature]:
    """The rich features that these requests have."""
    found = set()
    for r in requests:
        if r.pickup:
            found.add(Feature.PAIRS)
        if r.collects_any:
            found.add(Feature.COLLECTIONS)
        if r.sizes or r.collects:
            found.add(Feature.CAPACITIES)
        if r.skills or r.vehicles:
            found.add(Feature.SKILLS)
        if r.is_optional:
            found.add(Feature.PRIZES)
    return frozenset(found)
