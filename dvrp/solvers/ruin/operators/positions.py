"""Screen the insertion positions: list those that are worth a closer look."""

import math

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.travel_matrix import both_lengths, drive_of, length_from, length_to
from dvrp.solvers.ruin.rules.capacity import added_overload, has_room
from dvrp.solvers.ruin.rules.segments import stop
from dvrp.solvers.ruin.rules.time_windows import (
    can_load,
    lateness_between,
    may_go_between,
)
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def list_positions(
    search: Search, request: Index, nearest: int, limit: float, overloads: bool = False
) -> int:
    """Fill `search.positions` with links that the request might follow, and `keys` with detours.

    The positions are those in the trips that this step has changed, and those beside the `nearest`
    neighbours (a granular neighbourhood). With 0 neighbours they are those in all trips. Only trips
    with room are listed, or if it `overloads` only those without. Each position is written down and
    then counted or not, as a branch that cannot be predicted costs more than all the rest.
    Returns the count.
    """
    tally, trips, node = search.tally, search.tours.trips, search.problem.nodes[request]
    count, vehicles = np.uint64(0), search.touched if nearest else search.active
    for index in range(np.uint64(tally.touched if nearest else tally.active)):
        start = search.tours.of[vehicles[index]].first
        while start != NONE:
            trip, left = trips[start], limit
            is_open = has_room(trip, node)
            if overloads:
                left -= tally.overload_price * added_overload(trip, node)
                is_open = (not is_open) & (left > 0)
            if is_open & ((trip.size > 0) | (not trip.starts_at_depot)):
                if tally.has_windows:
                    count = _list_in_time(search, node, start, count)
                else:
                    count = _list_short(search, node, start, count, longest_detour(search, left))
            start = trip.following
    measured = np.uint64(0) if tally.has_windows else count
    if not overloads:
        count = _list_near(search, request, nearest, count)
    _measure_detours(search, node, measured, count)
    return int(count)


@inline
def _list_in_time(search: Search, node: Record, start: Index, count: np.uint64) -> np.uint64:
    links, here = search.tours.links, start
    visit = stop(node.earliest, node.latest, node.service)
    if can_load(links[start], node):
        for _ in range(search.tours.trips[start].size + 1):
            link, search.positions[count] = links[here], here
            here = link.next
            count += np.uint64(may_go_between(link, visit, links[here]))
    return count


@inline
def _list_short(
    search: Search, node: Record, start: Index, count: np.uint64, longest: float
) -> np.uint64:
    """From both ends of the trip at once, as each step along a chain has to wait for the last."""
    links, travel, place = search.tours.links, search.problem.travel, node.place
    trip = search.tours.trips[start]
    end = trip.following if trip.following != NONE else search.tours.of[trip.vehicle].last
    front, back = start, links[end].previous
    in_at_front = length_to(travel, place, links[start].place)
    out_at_back = length_from(travel, place, links[end].place)
    for _ in range(trip.size // 2 + 1):
        link, search.positions[count] = links[front], front
        front = link.next
        length_in, length_out = both_lengths(travel, place, links[front].place)
        search.keys[count] = detour = in_at_front + length_out - link.length
        count, in_at_front = count + np.uint64(detour < longest), length_in

        link, search.positions[count] = links[back], back
        back = link.previous
        length_in, length_out = both_lengths(travel, place, link.place)
        search.keys[count] = detour = length_in + out_at_back - link.length
        count, out_at_back = count + np.uint64(detour < longest), length_out
    return count


@inline
def _list_near(search: Search, request: Index, nearest: int, count: np.uint64) -> np.uint64:
    links, node = search.tours.links, search.problem.nodes[request]
    visit = stop(node.earliest, node.latest, node.service)
    is_timeless = not search.tally.has_windows
    for rank in range(np.uint64(1), np.uint64(nearest)):
        near = search.neighbours[request, rank]
        link = links[near]
        trip = search.tours.trips[link.trip]
        is_open = has_room(trip, node) & (link.trip != NONE)
        is_open &= not search.status[trip.vehicle].is_touched
        is_open &= is_timeless | can_load(links[link.trip], node)
        search.positions[count] = link.previous
        is_in_time = may_go_between(links[link.previous], visit, link)
        count += np.uint64(is_open & (is_timeless | is_in_time))
        search.positions[count] = near
        is_in_time = may_go_between(link, visit, links[link.next])
        count += np.uint64(is_open & (is_timeless | is_in_time))
    return count


@inline
def longest_detour(search: Search, cost: float) -> float:
    """No detour of this length or more can add less than the cost."""
    return float(max(cost, 1e-300) * search.tally.length_a_cost)


@inline
def _measure_detours(search: Search, node: Record, first: np.uint64, end: np.uint64) -> None:
    """Infinite where a window forbids it. With no branch between them, the look-ups overlap."""
    links, travel, has_windows = search.tours.links, search.problem.travel, search.tally.has_windows
    place, visit = node.place, stop(node.earliest, node.latest, node.service)
    for index in range(first, end):
        link = links[search.positions[index]]
        after = links[link.next]
        length_in = length_to(travel, place, link.place)
        length_out = length_from(travel, place, after.place)
        detour = length_in + length_out - link.length
        if has_windows:
            drive_in = drive_of(travel, link.place, place, length_in)
            drive_out = drive_of(travel, place, after.place, length_out)
            lateness = lateness_between(link, drive_in, visit, drive_out, after)
            detour = max(detour, math.copysign(np.inf, lateness - EPSILON))
        search.keys[index] = detour
