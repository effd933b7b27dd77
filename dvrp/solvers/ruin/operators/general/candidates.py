"""Shortlist the places for a request: those that pass the screens, by a bound on their cost.

The screens take constant time for each position, or pair of positions. They and the bounds assume
that no detour is quicker than the direct way. The walk has the last word.
"""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.objective import is_moved
from dvrp.solvers.ruin.model.problem import NOBODY
from dvrp.solvers.ruin.operators.general.screens import screen
from dvrp.solvers.ruin.rules.bundles import change_of_bundle, is_bundled_with
from dvrp.solvers.ruin.rules.compatibility import may_serve
from dvrp.solvers.ruin.rules.loads import can_bring, can_carry_past, can_hold
from dvrp.solvers.ruin.rules.time_costs import least_charge
from dvrp.solvers.ruin.rules.trips import suits_trip
from dvrp.solvers.ruin.solution.path import RELOAD_AFTER, RELOAD_BEFORE
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search

ANY_KIND = -1
_SHORT = 4  # stops; a tour of no more is tried wherever it is, as its vehicle may be near


@inline
def list_candidates(search: Search, request: Index, nearest: int, kind: int) -> None:
    """In the tours of the `nearest` neighbours and those just ruined, or with 0 in all tours.

    If a `kind` of vehicle is given, the request must open a trip of that kind.
    """
    problem, scratch, node = search.problem, search.scratch, search.problem.nodes[request]
    scratch.shortlist.stamp += 1
    for rank in range(1, nearest):
        for stop in (np.uint32(request), node.partner):
            trip = search.tours.links[search.neighbours[stop, rank]].trip
            if trip != NONE:
                scratch.vehicle_marks[search.tours.trips[trip].vehicle] = scratch.shortlist.stamp

    first = node.partner if node.partner != NONE else np.uint32(request)
    active, is_charged = search.tally.active, search.tally.has_time_costs
    for index in range(active + len(search.kinds)):
        number = search.active[index] if index < active else search.kinds[index - active].idle
        if number == NOBODY:
            continue
        vehicle = np.uint32(number)
        spec, size = problem.vehicles[vehicle], search.tours.of[vehicle].size
        is_near = scratch.vehicle_marks[vehicle] == scratch.shortlist.stamp
        if nearest and size > _SHORT and not (is_near or search.status[vehicle].is_touched):
            continue
        cost = problem.move_price * is_moved(node, vehicle) + (0.0 if size else spec.fixed_cost)
        charge = least_charge(search, spec, first, request) if is_charged else 0.0
        if (
            cost + charge < scratch.shortlist.bar
            and (kind == ANY_KIND or kind == spec.kind)
            and may_serve(search, spec, request)
            and can_hold(search, vehicle, first)
        ):
            if kind == ANY_KIND or size == 0:
                _list_in_trips(search, vehicle, first, request, cost)
            if search.tally.has_depot_work and (problem.reloads or spec.start != spec.depot):
                _list_with_reloads(search, vehicle, request, cost)


@inline
def _list_in_trips(
    search: Search, vehicle: Index, first: Index, request: Index, cost: float
) -> None:
    """`first` is the request's pickup, or itself if it has none."""
    links, trips, node = search.tours.links, search.tours.trips, search.problem.nodes[first]
    spec, tour = search.problem.vehicles[vehicle], search.tours.of[vehicle]
    terms, start = search.problem.general.terms[request], tour.first
    while start != NONE:
        here, positions, carried = start, trips[start].size + 1, 0
        is_in_time = node.release <= links[start].deadline + EPSILON
        if is_in_time and suits_trip(spec, terms, start == tour.first):
            for _ in range(positions):
                link = links[here]
                if link.finish > node.latest + EPSILON or not can_bring(search, first, here):
                    break
                is_in_time = links[link.next].deadline >= node.earliest + node.service - EPSILON
                if search.problem.general.bundles and first != request:
                    carried += change_of_bundle(search, here)
                    is_in_time &= not carried or is_bundled_with(search, first, here)
                if is_in_time and can_carry_past(search, first, here):
                    screen(search, vehicle, request, here, 0, cost)
                here = link.next
        start = trips[start].following


@inline
def _list_with_reloads(search: Search, vehicle: Index, request: Index, cost: float) -> None:
    """A trip of its own, first or after any other; or by way of the depot before the first trip."""
    links, trips, tour = search.tours.links, search.tours.trips, search.tours.of[vehicle]
    spec, start = search.problem.vehicles[vehicle], tour.first
    # Turns 1 to 3 try each choice of reloads before the first trip, and later ones a trip's end.
    way = 0 if trips[start].size else RELOAD_BEFORE | RELOAD_AFTER
    while start != NONE:
        way += 1
        here, reloads, trip = start, way, trips[start]
        if way > RELOAD_BEFORE | RELOAD_AFTER:
            end = trip.following if trip.following != NONE else tour.last
            here, reloads, start = links[end].previous, RELOAD_BEFORE, trip.following
        if _may_reload(search, spec, request, here, reloads):
            screen(search, vehicle, request, here, reloads, cost)


@inline
def _may_reload(search: Search, spec: Record, request: Index, link: Index, reloads: int) -> bool:
    is_start = link >= len(search.problem.nodes)
    if reloads & RELOAD_BEFORE and is_start and search.tours.trips[link].starts_at_depot:
        return False
    is_one_trip = is_start and reloads == RELOAD_BEFORE and not spec.has_served
    terms = search.problem.general.terms[request]
    return (search.problem.reloads or is_one_trip) and suits_trip(
        spec, terms, reloads == RELOAD_AFTER
    )
