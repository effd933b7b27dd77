"""Work a tour's figures out afresh, and take out the stops that make it break a rule."""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.model.objective import approximate_length, is_moved
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from
from dvrp.solvers.ruin.rules.segments import TimeSegment
from dvrp.solvers.ruin.rules.time_windows import (
    lateness_at,
    retime,
)
from dvrp.solvers.ruin.rules.working_time import hours_of, overtime
from dvrp.solvers.ruin.solution.tours import NONE, unlink
from dvrp.solvers.ruin.solution.workspace import Search, offer

BREACH = 10 * EPSILON  # more than an insertion allows, so that what was let in is not thrown out


@inline
def mend(search: Search, vehicle: Index) -> None:
    """Even a removal can make a tour late, where the direct way is the slower one."""
    while True:
        measure(search, vehicle)
        request = _culprit(search, vehicle)
        if request == NONE:
            return
        unlink(search.tours.links, request)
        offer(search, request)


@inline
def measure(search: Search, vehicle: Index) -> None:
    """From the order of its links alone. It drops the reloads that have become needless."""
    problem, links, trips = search.problem, search.tours.links, search.tours.trips
    spec, tour, nodes = problem.vehicles[vehicle], search.tours.of[vehicle], problem.nodes
    hours = hours_of(spec)
    tour.size, tour.time_left, tour.cost, tour.overload = 0, hours, 0.0, 0.0
    start = tour.first
    while start != NONE:
        trip, head = trips[start], links[start]
        starts_at_depot = start != tour.first or spec.start == spec.depot
        head.trip, head.place = start, spec.depot if starts_at_depot else spec.start
        head.service = loading = spec.loading if starts_at_depot else 0.0
        while starts_at_depot and head.next >= len(nodes) and head.next != tour.last:
            unlink(links, head.next)

        link, size, moves, length, work = head, 0, 0, 0.0, loading
        room, release, leave_by = spec.capacity if starts_at_depot else spec.room, -np.inf, np.inf
        while True:
            is_last = link.next >= len(nodes)
            place = spec.depot if is_last else links[link.next].place
            link.length = length_from(problem.travel, link.place, place)
            link.drive = drive = drive_of(problem.travel, link.place, place, link.length)
            length, work = length + link.length, work + drive
            if is_last:
                break
            node, link = nodes[link.next], links[link.next]
            link.trip, link.earliest = start, max(node.earliest, node.not_before + loading + drive)
            release, leave_by = max(release, node.release), min(leave_by, node.leave_by)
            room, work, loading = room - node.size, work + node.service, 0.0
            size, moves = size + 1, moves + is_moved(node, vehicle)
        head.earliest, head.latest = release, leave_by

        while link.next != tour.last and links[link.next].next >= len(nodes):
            unlink(links, link.next)
        trip.vehicle, trip.size, trip.starts_at_depot = vehicle, size, starts_at_depot
        trip.room, trip.length, trip.time_left = room + EPSILON, length, hours - work
        if size or not starts_at_depot:
            worth = approximate_length(
                problem.approximation, starts_at_depot, length, trip.time_left, trip.room
            )
            tour.cost += spec.distance_cost * worth + problem.move_price * moves
        tour.size += size
        tour.time_left -= work
        tour.overload += max(-trip.room, 0.0)
        trip.following = start = np.uint32(NONE if link.next == tour.last else link.next)

    if tour.size:
        tour.cost += spec.fixed_cost
    if search.tally.has_windows:
        retime(links, spec.ready, tour.first, tour.last)


@inline
def _culprit(search: Search, vehicle: Index) -> int:
    """A request at or just before the first breach of a rule, if there is one."""
    links, tour = search.tours.links, search.tours.of[vehicle]
    spec, depots = search.problem.vehicles[vehicle], len(search.problem.nodes)
    has_windows, first, last = search.tally.has_windows, links[tour.first], links[tour.last]
    must_fit = tour.overload > 0 and search.tally.overload_price == np.inf
    whole = TimeSegment(0.0, last.finish, first.deadline, 0.0)
    excess = max(-tour.time_left, overtime(spec, whole) if has_windows else 0.0)
    is_too_long = excess > BREACH
    if not (has_windows or must_fit or is_too_long):
        return NONE
    here, request = tour.first, NONE
    while here != NONE:
        link = links[here]
        is_missed = has_windows and lateness_at(link) > BREACH
        if here < depots:
            request = here
            if is_missed or (must_fit and search.tours.trips[link.trip].room < 0):
                return int(request)
        elif is_missed:
            return int(link.next if NONE < link.next < depots else request)
        here = link.next
    return int(request if is_too_long else NONE)
