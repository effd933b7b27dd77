"""A tour written out stop by stop, with or without one more request. The rules test a path.

Its first stop is where the vehicle is, and its last is where the vehicle ends its day.
"""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.problem import ANYWHERE
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix, drive_of, length_from
from dvrp.solvers.ruin.rules.pairs import is_pickup, latest_at
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search

RELOAD_BEFORE, RELOAD_AFTER = 1, 2
"""The flags of a candidate's `reloads`."""


@inline
def leg(travel: TravelMatrix, spec: Record, origin: Index, target: Index) -> tuple[float, float]:
    """Its length, and the time that this vehicle takes for it."""
    if target == ANYWHERE:
        return 0.0, 0.0
    length = length_from(travel, origin, target)
    drive = spec.pace * drive_of(travel, origin, target, length)
    if travel.rounds_up:
        drive = np.ceil(drive - EPSILON)
    return length, drive + travel.setup * (origin != target)


@inline
def trace(search: Search, vehicle: Index, request: Index, candidate: Record) -> int:
    """Write the vehicle's path to `search.scratch.path`, and return its number of stops.

    The request, unless it is NONE, is put where the candidate says.
    """
    count = _list_stops(search, vehicle, request, candidate)
    problem, path, spec = search.problem, search.scratch.path, search.problem.vehicles[vehicle]
    head, must_unload = path[0], spec.must_unload
    _set_stop(head, spec.start, spec.start == spec.depot, np.inf)
    for index in range(1, count):
        stop, before = path[index], path[index - 1]
        if stop.node == NONE:
            _set_stop(stop, spec.depot, True, np.inf)
            stop.length, stop.drive = leg(problem.travel, spec, before.place, stop.place)
            head, must_unload = stop, False
            continue
        node = problem.nodes[stop.node]
        _set_stop(stop, node.place, False, latest_at(spec, node))
        if problem.general.bundles and is_pickup(search, before.node) and node.weight == 0:
            before.service = 0.0
        stop.length, stop.drive = leg(problem.travel, spec, before.place, stop.place)
        if before.is_depot:
            before.service = spec.loading
        sets_out = node.not_before + (spec.loading if before.is_depot else 0.0)
        stop.earliest, stop.service = max(node.earliest, sets_out + stop.drive), node.service
        head.earliest = max(head.earliest, node.release)
        must_unload |= problem.general.terms[stop.node].collects

    if must_unload and spec.end != spec.depot:
        count = _end_at(search, spec, count, spec.depot)
    return _end_at(search, spec, count, spec.end)


@inline
def _list_stops(search: Search, vehicle: Index, request: Index, candidate: Record) -> int:
    """Fill in the path's nodes, with NONE for its start and its reloads. Returns their number."""
    links, nodes, path = search.tours.links, search.problem.nodes, search.scratch.path
    tour, pickup = search.tours.of[vehicle], nodes[request].partner
    here, count = tour.first, 0
    while here != tour.last:
        path[count].node, count = here if here < len(nodes) else NONE, count + 1
        if request != NONE and here == candidate.first:
            path[count].node = NONE
            count += int(candidate.reloads & RELOAD_BEFORE != 0)
            path[count].node, count = pickup, count + int(pickup != NONE)
        if request != NONE and here == candidate.second:
            path[count].node, path[count + 1].node = request, NONE
            count += 1 + int(candidate.reloads & RELOAD_AFTER != 0)
        here = links[here].next
    return count


@inline
def _set_stop(stop: Record, place: Index, is_depot: bool, latest: float) -> None:
    stop.place, stop.is_depot, stop.length, stop.drive = place, is_depot, 0.0, 0.0
    stop.earliest, stop.latest, stop.service = -np.inf, latest, 0.0


@inline
def _end_at(search: Search, spec: Record, count: int, place: Index) -> int:
    stop, before = search.scratch.path[count], search.scratch.path[count - 1]
    stop.node = NONE
    _set_stop(stop, place, place == spec.depot, spec.closes)
    stop.length, stop.drive = leg(search.problem.travel, spec, before.place, place)
    return count + 1
