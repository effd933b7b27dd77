"""A plan's potential: what its spare time is worth, and how near it passes to likely requests.

It is counted in time, so that it can be set against the time that a request is worth.
"""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.acceptance.model import PERIODS, Model, Routes, Search
from dvrp.solvers.kernels.jit import inline, kernel

_MOST_PRICE = 3.0  # of a vehicle's time, against the mean vehicle's
_SHORT_QUEUE = 0.55  # units of work, at which the risk of running out of stops has halved


@inline
def stop_at(model: Model, routes: Routes, vehicle: int, position: int) -> int:
    """Before the first stop is where the vehicle starts, and after the last is its depot."""
    if position < 0:
        return int(model.vehicles[vehicle].start)
    if position < routes.counts[vehicle]:
        return int(routes.stops[vehicle, position])
    return int(model.vehicles[vehicle].home)


@inline
def homeward_discount(model: Model, vehicle: int, spare: float) -> float:
    """A vehicle with most of its time to spare will not drive home from its present last stop."""
    terms = model.terms
    if spare <= 0:
        return 0.0
    share = spare / (model.vehicles[vehicle].closes - terms.now)
    return float(terms.homeward * share * share * spare / (spare + terms.homeward_fades))


@kernel
def measure(model: Model, routes: Routes, vehicle: int) -> None:
    """Set the route's spare time, which is below 0 if it ends late."""
    own, count = model.vehicles[vehicle], routes.counts[vehicle]
    time, at = own.ready, own.start
    for position in range(count):
        stop = routes.stops[vehicle, position]
        time, at = time + model.times[at, stop] + model.services[stop], stop
    spare = own.closes - time - model.times[at, own.home]
    routes.spare[vehicle] = spare if count and spare < -EPSILON else max(spare, 0.0)


@kernel
def appraise(search: Search, vehicle: int) -> None:
    """Set the worth and the surpluses of a route that has been measured."""
    model, routes, terms = search.model, search.routes, search.model.terms
    own, count, spare = model.vehicles[vehicle], routes.counts[vehicle], routes.spare[vehicle]
    if spare < 0:
        routes.worth[vehicle] = -np.inf
        return
    way_home = model.times[stop_at(model, routes, vehicle, count - 1), own.home]
    left = max(own.closes - terms.now, EPSILON)
    queue = max(left - spare - way_home, 0.0)

    # Spare time has a concave worth, whose slope is 1 for the mean vehicle. That spreads the work.
    usable = spare + way_home * homeward_discount(model, vehicle, spare)
    scarcity = (terms.spare + terms.cushion) / (usable + terms.cushion)
    short = _SHORT_QUEUE * terms.unit
    idling = terms.idle * short / (queue + short) * spare / (spare + terms.idle_fades)
    routes.worth[vehicle] = -(terms.spare + terms.cushion) * scarcity - idling

    price = 1 + terms.choosy * (min(scarcity * scarcity, _MOST_PRICE) - 1)
    _set_surplus(search, vehicle, terms.limit / price - terms.service + terms.leeway, queue)


@inline
def _set_surplus(search: Search, vehicle: int, longest: float, queue: float) -> None:
    """A request can join any leg that has not begun, for a detour of up to `longest`."""
    model, routes, best = search.model, search.routes, search.lanes[0]
    surplus, places = routes.surplus[vehicle], len(best)
    for place in range(places):
        best[place] = 0
    for period in range(PERIODS):
        for place in range(places):
            surplus[period, place] = 0
    for position in range(routes.counts[vehicle] - 1, -2, -1):
        origin = stop_at(model, routes, vehicle, position)
        target = stop_at(model, routes, vehicle, position + 1)
        allowed = np.float32(longest + model.times[origin, target])
        there, back = model.there[origin], model.back[target]
        for place in range(places):
            gain, before = allowed - there[place] - back[place], best[place]
            best[place] = gain if gain > before else before

        # While the vehicle is on its way to `origin`, or is there, these legs are the open ones.
        until = min(queue / model.terms.period, PERIODS)
        if position >= 0:
            previous = stop_at(model, routes, vehicle, position - 1)
            queue -= model.times[previous, origin] + model.services[origin]
        since = max(queue, 0.0) / model.terms.period if position >= 0 else 0.0
        period = int(min(since, PERIODS))
        while period < until:
            share, row = np.float32(min(until, period + 1) - max(since, period)), surplus[period]
            for place in range(places):
                row[place] += share * best[place]
            period += 1


@kernel
def potential(search: Search) -> float:
    """Of routes that have been appraised. A request counts for the vehicle that suits it best."""
    routes, best, sums = search.routes, search.lanes[0], search.lanes[1]
    places, total = len(best), 0.0
    for place in range(places):
        sums[place] = 0
    for period in range(PERIODS):
        for place in range(places):
            best[place] = 0
        for vehicle in range(len(routes.counts)):
            row = routes.surplus[vehicle, period]
            for place in range(places):
                best[place] = row[place] if row[place] > best[place] else best[place]
        weights = search.model.weights[period]
        for place in range(places):
            sums[place] += weights[place] * best[place] * best[place]
    for place in range(places):
        total += sums[place]
    for vehicle in range(len(routes.counts)):
        total += routes.worth[vehicle]
    return total
