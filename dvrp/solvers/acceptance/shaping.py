"""Plans and answers that are chosen for what they can pick up later.

This is for an overloaded day on which time is the only limit, as with repairs or inspections.
"""

import math
from collections.abc import Sequence

import numpy as np

from dvrp.dispatch import DEPOT, Proposal, Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Feature, Goods
from dvrp.solvers.acceptance.demand import Demand
from dvrp.solvers.acceptance.model import PERIODS, VEHICLE, Model, Search, Terms
from dvrp.solvers.acceptance.parameters import Potential, Price
from dvrp.solvers.acceptance.price import spare_for_each, time_limit
from dvrp.solvers.acceptance.search import add, begin, improve
from dvrp.solvers.kernels.chance import stream_from

_MOST_STOPS = 400  # beyond this the tables of drives are too dear to make for each answer
# In units: the limit beyond which a place's surplus grows no more, how far a first insertion may
# be over the limit for a search to be tried, and the heat of a plan that is made afresh.
_WIDEST, _HOPELESS, _FRESH_HEAT = 2.2, 0.6, (0.9, 0.45)
_LEAST_BUSY = 0.1


def can_shape(snapshot: Snapshot, demand: Demand) -> bool:
    """Whether the whole day has more work than the fleet has time, and no other rule binds."""
    work = (len(snapshot.seen.sites) + demand.after(snapshot.now)) * demand.unit
    load = float(snapshot.sizes.sum())
    return (
        work > (snapshot.fleet_size or math.inf) * snapshot.depot.day
        and bool(demand.sites)
        and snapshot.goods is Goods.STOCK
        and snapshot.features <= {Feature.SKILLS}
        and len(snapshot.requests) <= _MOST_STOPS
        and snapshot.earliest.max() <= snapshot.now
        and snapshot.latest.min() >= snapshot.depot.closes
        and all(
            v.room >= load and not (v.is_time_limited or DEPOT in v.route)
            for v in snapshot.vehicles
        )
    )


def shaped_plan(
    snapshot: Snapshot, demand: Demand, price: Price, tuned: Potential, rng: np.random.Generator
) -> Proposal | None:
    """None if some request has no place. Every vehicle leaves at once, as time is short."""
    routes: Sequence[Route] = [vehicle.route for vehicle in snapshot.vehicles]
    unplaced = sorted(set(snapshot.requests).difference(*routes))
    steps = tuned.first_steps * len(unplaced) / len(_FRESH_HEAT) if unplaced else tuned.steps
    steps = math.ceil(steps * snapshot.budget.scale)
    # The price follows from the routes, so new ones are priced again between the searches.
    heats = (0.0, *_FRESH_HEAT) if unplaced else (tuned.heat,)
    for heat in heats:
        search, _ = _search_from(snapshot, routes, demand, price, tuned, rng)
        search.removed[: len(unplaced)] = unplaced
        if begin(search, len(unplaced)) == -math.inf:
            return None
        improve(search, steps * bool(heat), heat * demand.unit, DEPOT)
        routes, unplaced = search.routes.lists(), []
    return Proposal(routes, steps * sum(map(bool, heats)), range(len(routes)))


def shaped_answer(
    snapshot: Snapshot,
    node: int,
    demand: Demand,
    price: Price,
    tuned: Potential,
    rng: np.random.Generator,
) -> Sequence[Route] | None:
    """None if the request takes more than it is worth. If it fits nowhere, it is left out."""
    routes = [vehicle.route for vehicle in snapshot.vehicles]
    search, limit = _search_from(snapshot, routes, demand, price, tuned, rng)
    if begin(search, 0) == -math.inf:
        return routes
    steps, heat = math.ceil(tuned.steps * snapshot.budget.scale), tuned.heat * demand.unit
    # The plan without it is searched too, or the request would get the credit for any gain.
    least = improve(search, steps // 3, heat, DEPOT) - limit
    if (inserted := add(search, node)) == -math.inf:
        return routes
    if inserted < least - _HOPELESS * demand.unit or improve(search, steps, heat, node) < least:
        return None
    return search.routes.lists()


def _search_from(
    snapshot: Snapshot,
    routes: Sequence[Route],
    demand: Demand,
    price: Price,
    tuned: Potential,
    rng: np.random.Generator,
) -> tuple[Search, float]:
    """With the most time that a request is worth."""
    now, unit, nodes = snapshot.now, demand.unit, len(snapshot.network.sites)
    ready = [v.ready + v.loading * v.is_at_depot for v in snapshot.vehicles]
    rows = [
        (v.start, v.home, v.group, at, v.closes)
        for v, at in zip(snapshot.vehicles, ready, strict=True)
    ]
    vehicles = np.array(rows, VEHICLE)
    ends = vehicles["ready"] + [
        sum(snapshot.network.along(v.path(route))[1]) + snapshot.services[list(route)].sum()
        for v, route in zip(snapshot.vehicles, routes, strict=True)
    ]
    spare, left = (
        np.maximum(vehicles["closes"] - ends, 0),
        np.maximum(vehicles["closes"] - now, unit),
    )
    limit = time_limit(
        snapshot, spare_for_each(snapshot, float(spare.sum()), demand, price), demand, price
    )
    planned = float((left - spare).mean())
    nearness = tuned.nearness * max(planned / left.mean(), _LEAST_BUSY)
    horizon = max(min(left.max() - unit, tuned.horizon * planned), unit / 4)
    terms = Terms(
        now=now,
        period=horizon / PERIODS,
        spare=spare.mean(),
        limit=min(limit, _WIDEST * unit),
        service=demand.service,
        unit=unit,
        cushion=tuned.cushion * unit + tuned.cushion_share * left.max(),
        leeway=tuned.leeway * unit,
        choosy=tuned.choosy,
        homeward=tuned.homeward,
        homeward_fades=tuned.homeward_fades * unit,
        idle=tuned.idle * unit,
        idle_fades=tuned.idle_fades * unit,
    )
    times = snapshot.network_of([*snapshot.network.sites, *demand.sites]).times
    model = Model(
        np.array(snapshot.times),
        np.array(snapshot.services),
        vehicles,
        allowed := np.array(snapshot.allowed, order="C"),
        bool(np.count_nonzero(allowed[vehicles["group"]][:, snapshot.requests].sum(0) > 1) > 1),
        np.ascontiguousarray(times[:nodes, nodes:], np.float32),
        np.ascontiguousarray(times[nodes:, :nodes].T, np.float32),
        (nearness / unit * _arrivals(snapshot, demand, terms.period)).astype(np.float32),
        Terms(*map(float, terms)),
    )
    search = Search.of(model, stream_from(rng))
    for index, route in enumerate(routes):
        search.routes.stops[index, : len(route)], search.routes.counts[index] = route, len(route)
    return search, limit


def _arrivals(snapshot: Snapshot, demand: Demand, period: float) -> np.ndarray:
    """By period and sampled place, the requests to expect. A place counts most near its time."""
    edges = snapshot.now + period * np.arange(PERIODS + 1)
    apart = np.abs(demand.releases - (edges[:-1, None] + period / 2)) / snapshot.depot.day
    shares = np.maximum(1 - apart, 0.01)
    return np.asarray(np.diff(demand.by(edges))[:, None] * shares / shares.sum(1, keepdims=True))
