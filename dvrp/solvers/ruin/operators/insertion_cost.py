"""Which of the listed insertion positions a request fits, and where it would add least."""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.chance import uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.objective import approximate_length, is_moved
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from, length_to
from dvrp.solvers.ruin.operators.positions import longest_detour
from dvrp.solvers.ruin.rules.capacity import added_overload, has_room
from dvrp.solvers.ruin.rules.segments import TimeSegment
from dvrp.solvers.ruin.rules.time_windows import (
    timing_with,
)
from dvrp.solvers.ruin.rules.working_time import overtime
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
        spec = problem.vehicles[trip.vehicle]
        added = spec.distance_cost * _added_length(search, trip, node, detour, delay)
        added += problem.move_price * is_moved(node, trip.vehicle)
        if not has_room(trip, node):
            added += search.tally.overload_price * added_overload(trip, node)
        if (
            added < least
            and delay <= search.tours.of[trip.vehicle].time_left
            and (
                not has_windows
                or is_in_time(spec, timing_with(search, node, position, drive_in, drive_out))
            )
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
def is_in_time(spec: Record, tour: TimeSegment) -> bool:
    """Whether a tour with this timing keeps every rule of time."""
    return max(tour.lateness, overtime(spec, tour)) <= EPSILON
