"""Which of the listed insertion positions a request fits, and where it would add least."""

import numpy as np

from dvrp.solvers.kernels.chance import uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.objective import approximate_length, is_moved
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from, length_to
from dvrp.solvers.ruin.operators.positions import longest_detour
from dvrp.solvers.ruin.rules.time_windows import EPSILON, is_short_enough
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def cheapest_position(
    search: Search, request: Index, positions: int, least: float, blinks: float
) -> tuple[int, float]:
    """The link to put the request after, if that adds less than `least`, and what it adds."""
    problem, links, travel = search.problem, search.tours.links, search.problem.travel
    node, has_windows, best = problem.nodes[request], search.tally.has_windows, NONE
    useful = longest_detour(search, least)
    for index in range(np.uint64(positions)):
        detour = search.keys[index]
        if detour >= useful:
            continue
        position = search.positions[index]
        link = links[position]
        trip, after = search.tours.trips[link.trip], links[link.next].place
        drive_in = drive_of(
            travel, link.place, node.place, length_to(travel, node.place, link.place)
        )
        drive_out = drive_of(travel, node.place, after, length_from(travel, node.place, after))
        delay = drive_in + node.service + drive_out - link.drive
        added = problem.vehicles[trip.vehicle].distance_cost
        added *= _added_length(search, trip, node, detour, delay)
        added += problem.move_price * is_moved(node, trip.vehicle)
        if node.size > trip.room:
            added += search.tally.overload_price * min(node.size - trip.room, node.size)
        if (
            added < least
            and delay <= search.tours.of[trip.vehicle].time_left
            and (not has_windows or _is_in_time(search, node, position, drive_in, drive_out))
            and uniform(search.stream) > blinks
        ):
            best, least, useful = position, added, longest_detour(search, added)
    return int(best), least


@inline
def _added_length(search: Search, trip: Record, node: Record, detour: float, delay: float) -> float:
    approximation, time_left, room = search.problem.approximation, trip.time_left, trip.room
    if approximation.discount == 0:
        return detour
    before = approximate_length(approximation, trip.starts_at_depot, trip.length, time_left, room)
    length, time_left, room = trip.length + detour, time_left - delay, room - node.size
    return approximate_length(approximation, trip.starts_at_depot, length, time_left, room) - before


@inline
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
    if (begin > node.latest + EPSILON) | (arrive > after.deadline + EPSILON):
        return False
    if link.next < len(nodes):
        arrive = max(arrive, nodes[link.next].not_before + drive_out)
        if arrive > after.deadline + EPSILON:
            return False

    vehicle = search.tours.trips[link.trip].vehicle
    tour, longest = search.tours.of[vehicle], search.problem.vehicles[vehicle].max_duration
    if longest == np.inf:
        return True
    latest_begin = min(node.latest, after.deadline - drive_out - node.service)
    latest_start = min(latest_begin - drive_in - link.work, node.leave_by - work_before_trip)
    earliest_end = arrive + links[tour.last].work - link.work - link.drive
    return is_short_enough(links, tour, longest, latest_start, earliest_end)
