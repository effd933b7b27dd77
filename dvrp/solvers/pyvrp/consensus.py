"""Which loaded requests leave now: a vote among plans that each hold one sampled scenario.

It is one round of Lan, van Doorn, Wouda, Rijal and Bhulai's iterative conditional dispatch.
"""

import time
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.dispatch.deciding.departures import is_due
from dvrp.problem import Future, Goods
from dvrp.solvers.insertion import complete, cut_to_fit
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.pyvrp.model import Model
from dvrp.solvers.pyvrp.parameters import Consensus
from dvrp.solvers.pyvrp.search import Search, shared

Trips = list[list[int]]


def can_vote(snapshot: Snapshot) -> bool:
    """It takes a forecast, plain deliveries, and for each trip a vehicle like any other."""
    return (
        snapshot.goods is Goods.LOADED
        and snapshot.forecast is not None
        and not snapshot.features
        and snapshot.fleet_size is None
        and not snapshot.is_final
        and not any(vehicle.kind or vehicle.fixed_cost for vehicle in snapshot.vehicles)
    )


def vote(
    snapshot: Snapshot, start: Trips, pace: Pace, search: Search, tuned: Consensus
) -> Proposal:
    """The requests that go are routed on their own. Each of the others waits alone."""
    spare = replace(snapshot.vehicles[-1], route=())
    nodes = [node for node in snapshot.requests if snapshot.fits(spare, [node])]

    def planned(trips: Trips, kept: Collection[int], effort: Pace, future: Future | None) -> Trips:
        fleet = (spare,) * (len(kept) + (len(future.sites) if future else 0))
        alike = replace(snapshot, vehicles=fleet, reloads=False)
        trips = list(filter(None, ([node for node in trip if node in kept] for trip in trips)))
        trips += [[] for _ in range(len(fleet) - len(trips))]
        return search.improve(Model(alike, trips, sorted(kept), future), effort) if kept else []

    shares = [(1 - tuned.routing) / tuned.scenarios] * tuned.scenarios
    *paces, last_pace = shared(pace, [*shares, tuned.routing])
    trips = [list(trip) for route in start for is_trip, trip in groupby(route, bool) if is_trip]
    votes: Counter[int] = Counter()
    voters = 0
    for effort in paces:
        if voters and effort.stop_time is not None and time.perf_counter() >= effort.stop_time:
            continue
        trips = planned(trips, set(nodes), effort, _future(snapshot, tuned.horizon, search.rng))
        known = (trip for trip in trips if trip and min(trip) > 0)
        votes.update(node for trip in known if is_due(snapshot, spare, trip) for node in trip)
        voters += 1

    going = {n for n in nodes if votes[n] >= tuned.quorum * voters or is_due(snapshot, spare, [n])}
    found = (cut_to_fit(snapshot, spare, t) for t in planned(trips, going, last_pace, None))
    leaving = list(filter(None, found))
    free = [index for index, v in enumerate(snapshot.vehicles) if v.ready <= spare.ready]
    own = dict(zip(free, [*leaving, *([n] for n in nodes if n not in going)], strict=False))
    routes = complete(snapshot, [own.get(index, []) for index in range(len(snapshot.vehicles))])
    return Proposal(routes, search.iterations, leave=free[: len(leaving)])


def _future(snapshot: Snapshot, horizon: float, rng: np.random.Generator) -> Future:
    """None of it can be loaded before the next decision."""
    assert snapshot.forecast is not None
    until = max(snapshot.next_decision, snapshot.now + horizon * snapshot.depot.day)
    future = snapshot.forecast.draw(rng, snapshot.now, min(until, snapshot.last_order))
    return future._replace(releases=np.maximum(future.releases, snapshot.next_decision))
