"""Fewest vehicles first. Like `pyvrp.minimise_fleet`, but each attempt starts from the last plan.

A fixed cost would not do: the local search seldom empties a whole route for it.
"""

from collections.abc import Sequence
from dataclasses import replace

from dvrp.dispatch import Snapshot
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.pyvrp.model import Model
from dvrp.solvers.pyvrp.search import Search, shared

Routes = list[list[int]]

_SHARES = (0.1, 0.5, 0.4)  # of the effort: shortening routes, dropping them, and shortening again


def with_fewest_vehicles(snapshot: Snapshot, routes: Routes, pace: Pace, search: Search) -> Routes:
    """It never calls out a vehicle that the routes leave idle."""
    opening, dropping, closing = shared(pace, _SHARES)
    routes = _shortened(snapshot, routes, opening, search)
    dropping = search.from_now(dropping)
    while not search.is_over(dropping) and (fewer := _one_less(snapshot, routes, dropping, search)):
        routes = fewer
    return _shortened(snapshot, routes, closing, search)


def _shortened(snapshot: Snapshot, routes: Routes, pace: Pace, search: Search) -> Routes:
    if not (kept := _going_out(snapshot, routes)):
        return routes
    found = search.improve(_model(snapshot, routes, kept, snapshot.requests), pace)
    return _spread(snapshot, kept, found)


def _one_less(snapshot: Snapshot, routes: Routes, pace: Pace, search: Search) -> Routes | None:
    kept = _going_out(snapshot, routes)
    if len(kept) <= max(snapshot.used, 1):
        return None
    kept.remove(min(kept[snapshot.used :], key=lambda index: len(routes[index])))
    served = sorted(node for route in routes for node in route if node in snapshot.requests)
    found = search.first_valid(_model(snapshot, routes, kept, served), pace)
    return found and _spread(snapshot, kept, found)


def _going_out(snapshot: Snapshot, routes: Routes) -> list[int]:
    return [index for index, route in enumerate(routes) if route or index < snapshot.used]


def _model(snapshot: Snapshot, routes: Routes, kept: list[int], nodes: Sequence[int]) -> Model:
    smaller = replace(snapshot, vehicles=tuple(snapshot.vehicles[index] for index in kept))
    return Model(smaller, [routes[index] for index in kept], nodes)


def _spread(snapshot: Snapshot, kept: list[int], found: Routes) -> Routes:
    own = dict(zip(kept, found, strict=True))
    return [own.get(index, []) for index in range(len(snapshot.vehicles))]
