"""The exact test and cost of a tour. Every rule of the general variant has a line in `walk`."""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.model.objective import is_moved
from dvrp.solvers.ruin.rules.bundles import mixed_bundle_at
from dvrp.solvers.ruin.rules.compatibility import forbidden_at
from dvrp.solvers.ruin.rules.loads import keep_rooms, overload_at
from dvrp.solvers.ruin.rules.max_distance import is_out_of_range, length_of
from dvrp.solvers.ruin.rules.time_costs import cost_of_time, drive_path, keep_rates
from dvrp.solvers.ruin.rules.trips import wrong_trip_at
from dvrp.solvers.ruin.rules.working_time import excess_of, hours_of
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def walk(search: Search, vehicle: Index, stops: int, tolerance: float) -> tuple[float, int]:
    """The cost of the traced path, and a stop at which it breaks a rule, or 0."""
    problem, path, spec = search.problem, search.scratch.path, search.problem.vehicles[vehicle]
    late, slack = drive_path(search, spec, stops, tolerance)
    length, end = length_of(search, stops), path[stops - 1]
    working_time = end.begin - spec.ready - max(min(slack, end.waited), 0.0)
    breach = (
        forbidden_at(search, spec, stops)
        or wrong_trip_at(search, spec, stops)
        or mixed_bundle_at(search, stops)
        or overload_at(search, vehicle, stops, tolerance)
        or late
    )
    if is_out_of_range(spec, length, tolerance) or excess_of(spec, working_time) > tolerance:
        breach = breach or stops - 1

    served = moves = 0
    for index in range(stops):
        if path[index].node != NONE:
            served, moves = served + 1, moves + is_moved(problem.nodes[path[index].node], vehicle)
    if not served and not spec.is_used:
        return 0.0, 0
    cost = spec.distance_cost * length + problem.move_price * moves
    if search.tally.has_time_costs and (served or length):
        cost += cost_of_time(search, spec, stops, slack)
    return (cost + spec.fixed_cost, breach) if served else (cost, 0)


@inline
def keep_path(search: Search, vehicle: Index, stops: int, cost: float) -> None:
    """Copy what the screens need from a walked path to the links of its tour."""
    links, trips, path = search.tours.links, search.tours.trips, search.scratch.path
    spec, tour = search.problem.vehicles[vehicle], search.tours.of[vehicle]
    here, start, index, size = tour.first, tour.first, 0, 0
    while here != tour.last:
        link, stop, following = links[here], path[index], path[index + 1]
        if stop.node == NONE:
            trips[start].following, start = here, here
            trip = trips[start]
            trip.vehicle, trip.starts_at_depot, trip.size = vehicle, stop.is_depot, 0
        else:
            trips[start].size += 1
            size += 1
        link.trip, link.place, link.finish = start, stop.place, stop.begin + stop.service
        link.earliest, link.latest, link.service = stop.earliest, stop.latest, stop.service
        link.length, link.drive = following.length, following.drive
        here, index = link.next, index + 1
    trips[start].following = NONE

    end, last, length = path[stops - 1], links[links[here].previous], length_of(search, stops)
    work = end.begin - spec.ready - end.waited
    if size == 0 and not spec.is_used:
        last.length = last.drive = length = work = 0.0
    elif index + 1 < stops:  # the last leg leads by the depot, to unload
        last.length, last.drive = last.length + end.length, last.drive + end.drive
    tour.size, tour.cost, tour.waiting = size, cost, end.waited
    tour.time_left, tour.range_left = hours_of(spec) - work, spec.max_distance + EPSILON - length

    links[here].place, links[here].deadline = spec.end, spec.closes
    while here != tour.first:
        deadline, here = links[here].deadline, links[here].previous
        link = links[here]
        link.deadline = min(link.latest, deadline - link.drive - link.service)
    keep_rooms(search, vehicle)
    if search.tally.has_time_costs:
        keep_rates(search, vehicle)
