"""Where in the trips that there are a request would add least."""

import numpy as np

from dvrp.solvers.kernels.chance import uniform
from dvrp.solvers.kernels.jit import internal
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.legs import drive_of, length_from, length_to
from dvrp.solvers.ruin.search import Search
from dvrp.solvers.ruin.timing import SLACK, can_carry, is_short_enough
from dvrp.solvers.ruin.tours import NONE
from dvrp.solvers.ruin.worth import is_moved, trip_worth


@internal
def list_stretches(search: Search, request: Index, nearest: int, limit: float) -> int:
    """Fill `search.stretches` with the links to look at, of trips that have room. Returns how many.

    A trip's start stands for all its gaps, and a request for the two beside it. They are the
    `nearest` neighbours and the trips that this step has changed, or for 0 all trips.
    """
    links, trips, tally = search.tours.links, search.tours.trips, search.tally
    needed, count = search.problem.nodes[request].size, 0
    if tally.overload_price < np.inf:
        needed = needed - limit / tally.overload_price
    vehicles = search.touched if nearest else search.active
    for index in range(tally.touched if nearest else tally.active):
        start = search.tours.of[vehicles[index]].first
        while start != NONE:
            trip = trips[start]
            search.stretches[count] = start
            count += (max(trip.room, 0.0) >= needed) & ((trip.size > 0) | (not trip.is_waiting))
            start = trip.following
    for rank in range(1, nearest):
        near = search.neighbours[request, rank]
        start = links[near].trip
        trip = trips[start]
        search.stretches[count] = near
        is_listed = search.status[trip.vehicle].is_touched
        count += (max(trip.room, 0.0) >= needed) & (start != NONE) & (not is_listed)
    return count


@internal
def cheapest_gap(
    search: Search, request: Index, stretches: int, least: float, blinks: float
) -> tuple[int, float]:
    """The link to put the request after, if that adds less than `least`, and what it adds."""
    problem, links, legs = search.problem, search.tours.links, search.problem.legs
    node, has_windows, best = problem.nodes[request], search.tally.has_windows, NONE
    place, service, outlook = node.place, node.service, problem.outlook
    latest, soonest_finish = node.latest + SLACK, node.earliest + service - SLACK
    for index in range(stretches):
        here = search.stretches[index]
        start = links[here].trip
        trip, gaps = search.tours.trips[start], 2
        if here == start:
            gaps = trip.size + 1
        else:
            here = links[here].previous
        spec, tour = problem.vehicles[trip.vehicle], search.tours.of[trip.vehicle]
        extra = problem.move_price * is_moved(node, trip.vehicle)
        if node.size > trip.room:
            extra += search.tally.overload_price * min(node.size - trip.room, node.size)
        if not extra < np.inf or (has_windows and not can_carry(links[start], node)):
            continue

        rate = spec.distance_cost * (outlook.waiting_weight if trip.is_waiting else 1.0)
        for _ in range(gaps):
            link, before = links[here], here
            here, after = link.next, links[link.next]
            if has_windows:
                if link.finish > latest:
                    break
                if after.deadline < soonest_finish:
                    continue
            length_in = length_to(legs, place, link.place)
            length_out = length_from(legs, place, after.place)
            detour = length_in + length_out - link.length
            if rate * detour + extra >= least:
                continue
            drive_in = drive_of(legs, link.place, place, length_in)
            drive_out = drive_of(legs, place, after.place, length_out)
            delay = drive_in + service + drive_out - link.drive
            if delay > tour.time_left or (
                has_windows and not _is_in_time(search, node, before, drive_in, drive_out)
            ):
                continue
            added = extra + spec.distance_cost * _added_worth(search, trip, node, detour, delay)
            if added < least and uniform(search.stream) > blinks:
                best, least = before, added
    return int(best), least


@internal
def _added_worth(search: Search, trip: Record, node: Record, detour: float, delay: float) -> float:
    outlook, time_left, room = search.problem.outlook, trip.time_left, trip.room
    before = trip_worth(outlook, trip.is_waiting, 0.0, time_left, room)
    return (
        trip_worth(outlook, trip.is_waiting, detour, time_left - delay, room - node.size) - before
    )


@internal
def _is_in_time(
    search: Search, node: Record, before: Index, drive_in: float, drive_out: float
) -> bool:
    links, nodes = search.tours.links, search.problem.nodes
    link = links[before]
    start, after = links[link.trip], links[link.next]
    work_before_trip = start.work - start.service
    depart = max(
        link.finish,
        node.release + link.work - work_before_trip,
        node.not_before + (start.service if before == link.trip else 0.0),
    )
    begin = max(depart + drive_in, node.earliest)
    arrive = begin + node.service + drive_out
    if (begin > node.latest + SLACK) | (arrive > after.deadline + SLACK):
        return False
    if link.next < len(nodes):
        arrive = max(arrive, nodes[link.next].not_before + drive_out)
        if arrive > after.deadline + SLACK:
            return False

    vehicle = search.tours.trips[link.trip].vehicle
    tour, longest = search.tours.of[vehicle], search.problem.vehicles[vehicle].max_duration
    if longest == np.inf:
        return True
    latest_begin = min(node.latest, after.deadline - drive_out - node.service)
    latest_start = min(latest_begin - drive_in - link.work, node.leave_by - work_before_trip)
    earliest_end = arrive + links[tour.last].work - link.work - link.drive
    return is_short_enough(links, tour, longest, latest_start, earliest_end)
