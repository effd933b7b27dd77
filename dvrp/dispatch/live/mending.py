"""Make a vehicle's route valid again after a report, changing no more than that needs."""

import math
from collections.abc import Iterator
from dataclasses import fields, replace

from dvrp.dispatch.live.answers import adopt_now, place
from dvrp.dispatch.live.nearby import parts_for
from dvrp.dispatch.live.rewinding import go_off_plan
from dvrp.dispatch.model.inserting import Inserter
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle, working_until
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import Part, View, partial_view
from dvrp.problem import Feature
from dvrp.problem.schedule import Visit
from dvrp.problem.tolerance import exceeds

_LATENESS, _OVERTIME = 1e6, 1e5  # the price of a unit of each, so that they outweigh all else
_TRIFLE = 0.01  # stops are reordered only to gain more than this share


class _Lenient(Snapshot):
    """Here a window or a shift may be overrun, at a price."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> Snapshot:
        own = {field.name: getattr(snapshot, field.name) for field in fields(snapshot)}
        own["vehicles"] = tuple(replace(v, **working_until(v.closes)) for v in snapshot.vehicles)
        own["late_cost"] = _LATENESS if snapshot.late_cost is None else snapshot.late_cost or 1e-9
        return cls(**own | {"features": snapshot.features | {Feature.LATE_COST}})

    def visits(self, vehicle: Vehicle, route: Route) -> list[Visit]:
        return [
            v._replace(latest=math.inf, charges=((v.latest, _OVERTIME),))
            if v.latest < math.inf
            else v
            for v in super().visits(vehicle, route)
        ]


def mend(state: State, label: int) -> list[int]:
    """Keep what is on board, late or not, and whatever else is still in time.

    Returns the keys of the requests that have lost their place.
    """
    state.overtime.pop(label, None)
    for stop in state.routes.get(label, ()):
        if stop is not None:
            state.extended.pop(stop, None)
    state.wakes[label] = state.now
    view = partial_view(state, Part([label]))
    snapshot, vehicle = view.snapshot, view.snapshot.vehicles[0]
    route = vehicle.tidy(vehicle.route)
    if (vehicle.last is None and not route) or snapshot.fits(vehicle, route):
        return []
    if not state.rules.replan and state.off_plan_from is not None:
        _extend(state, view, label, route)
        return []

    cargo = [node for node in route if snapshot.on_board[node]]
    lenient = _Lenient.of(snapshot)
    if (ordered := _least_late(lenient, cargo)) != cargo:
        route = [*ordered, *(node for node in route if not snapshot.on_board[node])]
    if vehicle.last is not None and _extend(state, view, label, ordered):
        snapshot = partial_view(state, Part([label])).snapshot
    kept = _still_in_time(snapshot, route)
    state.set_route(label, [view.stops[node] for node in kept])
    return [int(snapshot.keys[n - 1]) for n in route if n in snapshot.requests and n not in kept]


def rehome(state: State, keys: list[int]) -> None:
    """Find each request a place: in time if there is one, and for a promise the least late."""
    for key in sorted(keys, key=lambda key: (key not in state.promised, state.seen[key].latest)):
        for stop in (key, ~key):
            state.extended.pop(stop, None)
        if (label := place(state, key)) is None and key in state.promised:
            label = _place_late(state, key)
        if label is not None:
            state.disturbed[label] = None


def _place_late(state: State, key: int) -> int | None:
    for part in parts_for(state, key):
        view = partial_view(state, part)
        lenient = _Lenient.of(view.snapshot)
        inserter = Inserter(lenient, [vehicle.tidy(vehicle.route) for vehicle in lenient.vehicles])
        if inserter.insert(view.stops.index(key)):
            label = adopt_now(state, view, inserter.routes, key)
            own = partial_view(state, Part([label]))
            _extend(state, own, label, own.snapshot.vehicles[0].route)
            return label
    return None


def _extend(state: State, view: View, label: int, route: Route) -> bool:
    """Move each limit that the route overruns to just where it can be kept. True if any moved."""
    snapshot, vehicle = view.snapshot, view.snapshot.vehicles[0]
    timed = snapshot.schedule(vehicle, route)
    if timed.is_valid:
        return False
    for node, arrival in zip(route, timed.arrives, strict=False):
        if (stop := view.stops[node]) is not None and exceeds(arrival, snapshot.latest[node]):
            state.extended[stop] = arrival
        begins = max(arrival, snapshot.earliest[node])
        if snapshot.is_pickup(node) and exceeds(begins, vehicle.last_pickup):
            state.overtime[label] = max(timed.end, vehicle.closes)
    if exceeds(timed.end, vehicle.closes) or exceeds(timed.end - timed.start, timed.longest):
        state.overtime[label] = timed.end
    go_off_plan(state, state.now)
    return True


def _still_in_time(snapshot: Snapshot, route: Route) -> list[int]:
    """The cargo, and then each other request that fits: promises first, in the route's order."""
    vehicle, kept = snapshot.vehicles[0], {DEPOT, *(n for n in route if snapshot.on_board[n])}
    if snapshot.fits(vehicle, route):
        return list(route)
    others = [node for node in route if node in snapshot.requests and node not in kept]
    for node in sorted(others, key=lambda node: not snapshot.promised[node]):
        more = kept.union(snapshot.stops_of(node))
        if snapshot.fits(vehicle, vehicle.tidy([n for n in route if n in more])):
            kept = more
    return vehicle.tidy([node for node in route if node in kept])


def _least_late(lenient: Snapshot, route: list[int]) -> list[int]:
    """Move one stop at a time, for as long as that makes the route clearly less late."""
    vehicle = lenient.vehicles[0]
    while True:
        arrives = lenient.schedule(vehicle, route).arrives
        late = [i for i, node in enumerate(route) if exceeds(arrives[i], lenient.latest[node])]
        moves = sorted((lenient.cost(vehicle, other), other) for other in _moves(route, late))
        limit = (1 - _TRIFLE) * lenient.cost(vehicle, route)
        better = (other for cost, other in moves if cost < limit and lenient.fits(vehicle, other))
        if (found := next(better, None)) is None:
            return route
        route = found


def _moves(route: list[int], late: list[int]) -> Iterator[list[int]]:
    """A late stop goes earlier, or an earlier stop goes behind the late ones."""
    for i in late:
        for j in range(i):
            yield [*route[:j], route[i], *route[j:i], *route[i + 1 :]]
    for i in range(last := max(late, default=0)):
        yield [*route[:i], *route[i + 1 : last + 1], route[i], *route[last + 1 :]]
