"""The vehicles that an order concerns, so that an event costs no more on a large day."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import Part
from dvrp.dispatch.views.vehicle_table import can_go_on, singled_out, taken_labels
from dvrp.problem import Site
from dvrp.problem.metric import Floats

NEAR = 50
"""The nearest routes are taken until they have this many stops."""
_IDLE = 8  # so many idle vehicles are taken, and unused ones of so many types


def parts_for(state: State, key: int, stops: float = NEAR) -> Iterator[Part]:
    """First the vehicles near a request, and then all others that could serve it."""
    if (label := state.vehicle_for(key)) is not None:
        yield from [Part([label], [key])] * can_go_on(state, label)
        return
    request, roster, day = state.seen[key], state.roster, state.day
    site, taken = request.sites[0], taken_labels(state)
    is_off_plan = state.off_plan_from is not None  # then a shift may run over
    suitable = {
        kind
        for kind, spec in enumerate(roster.types)
        if (is_off_plan or day.shift(spec).end >= state.now) and spec.may_serve(request)
    }
    counts = Counter(map(roster.kind_of, taken))
    spare = [
        kind for kind in sorted(suitable) if counts[kind] < (roster.types[kind].count or np.inf)
    ]
    labels = [
        label
        for label in sorted(taken)
        if roster.kind_of(label) in suitable and can_go_on(state, label)
    ]
    busy = _by_nearest_stop(state, site, [label for label in labels if label in state.routes])
    idle = [label for label in labels if label not in state.routes]
    if len(idle) > _IDLE:
        ready = [
            state.drivers[label].ready if label in state.drivers else state.now for label in idle
        ]
        idle = _soonest(state, site, idle, list(map(state.place_of, idle)), ready)
    if len(spare) > _IDLE:
        specs = [roster.types[kind] for kind in spare]
        spare = _soonest(state, site, spare, list(map(day.origin, specs)), [s.start for s in specs])

    near = int(np.searchsorted(np.cumsum([len(state.routes[label]) for label in busy]), stops)) + 1
    yield Part([*busy[:near], *idle[:_IDLE]], [key], spare[:_IDLE])
    # What a spare vehicle could not do, no other unused one of its type can.
    tried, special = set(spare[:_IDLE]), singled_out(state)
    rest = [
        label
        for label in (*busy[near:], *idle[_IDLE:])
        if label in state.drivers or label in special or roster.kind_of(label) not in tried
    ]
    if rest or spare[_IDLE:]:
        yield Part(rest, [key], spare[_IDLE:])


def _by_nearest_stop(state: State, site: Site, labels: list[int]) -> list[int]:
    if len(labels) < 2:
        return labels
    routes = [state.routes[label] for label in labels]
    stops = np.array([route[-1] if s is None else s for route in routes for s in route])
    keys = np.maximum(stops, ~stops)
    if state.day.travel is None:
        times = state.day.metric.between(site[1:], state.table.places[keys])
    else:
        times = _times_to(state, site, [state.table.sites[key] for key in keys.tolist()])
    nearest = np.minimum.reduceat(times, np.cumsum([0, *map(len, routes[:-1])]))
    return [labels[index] for index in nearest.argsort(kind="stable").tolist()]


def _soonest(
    state: State, site: Site, things: list[int], places: list[Site], ready: Sequence[float]
) -> list[int]:
    arrivals = np.maximum(ready, state.now) + _times_to(state, site, places)
    return [things[index] for index in arrivals.argsort(kind="stable").tolist()]


def _times_to(state: State, site: Site, origins: list[Site]) -> Floats:
    day = state.day
    if day.travel is not None:
        return np.asarray(day.travel.table(origins, [site])[1], float)[:, 0]
    return day.metric.between([origin[1:] for origin in origins], site[1:]) / day.fleet.speed
