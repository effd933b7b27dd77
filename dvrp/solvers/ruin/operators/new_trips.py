"""Which vehicle could make a trip to a request alone most cheaply, and when."""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.model.objective import approximate_length, is_moved
from dvrp.solvers.ruin.model.problem import NOBODY
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from, length_to
from dvrp.solvers.ruin.operators.insertion_cost import is_in_time
from dvrp.solvers.ruin.rules.segments import TimeSegment, merge, stop
from dvrp.solvers.ruin.rules.working_time import hours_of
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def cheapest_new_trip(
    search: Search, request: Index, first_kind: int, end_kind: int, least: float
) -> tuple[int, int, float]:
    """The vehicle, the depot's link to go before, and what it adds, if that is below `least`.

    A free vehicle of its own beats a second trip, which goes to whoever has most time left.
    """
    problem, tally, travel = search.problem, search.tally, search.problem.travel
    node, approximation = problem.nodes[request], problem.approximation
    best, best_link, most_time = NOBODY, NONE, -np.inf
    for kind in range(first_kind, end_kind):
        if search.kinds[kind].example == NOBODY:
            continue
        like, idle = problem.vehicles[search.kinds[kind].example], search.kinds[kind].idle
        out, back = (
            length_to(travel, node.place, like.depot),
            length_from(travel, node.place, like.depot),
        )
        room = like.capacity + EPSILON - node.size
        at_best = approximate_length(approximation, True, out + back, np.inf, room)
        if room < 0 or like.distance_cost * at_best >= least:
            continue
        drive_out = drive_of(travel, like.depot, node.place, out)
        drive_back = drive_of(travel, node.place, like.depot, back)
        work = like.loading + drive_out + node.service + drive_back

        # The idle vehicle comes first. If it is free, only one that this step emptied can beat it.
        index, rivals, count, has_free = -1, search.active, tally.active, False
        while index < count:
            vehicle = idle if index < 0 else rivals[index]
            index += 1
            if vehicle == NOBODY or problem.vehicles[vehicle].kind != kind:
                continue
            spec, tour = problem.vehicles[vehicle], search.tours.of[vehicle]
            is_empty = tour.size == 0 and spec.start == spec.depot
            if not is_empty and (has_free or not problem.reloads):
                continue
            hours = hours_of(spec)
            added = spec.distance_cost * approximate_length(
                approximation, True, out + back, hours - work, room
            )
            added += problem.move_price * is_moved(node, vehicle)
            added += spec.fixed_cost if tour.size == 0 else 0.0
            is_better = added < least or (
                added == least and best != NOBODY and tour.time_left >= most_time
            )
            if not is_better or work > (hours if is_empty else tour.time_left):
                continue
            link = tour.last
            if tally.has_windows:
                link = _moment(search, node, vehicle, is_empty, drive_out, drive_back)
            if link != NONE:
                best, best_link, least, most_time = vehicle, link, added, tour.time_left
                if index == 0 and spec.fixed_cost == 0:
                    rivals, count, has_free = search.touched, tally.touched, True
    return int(best), int(best_link), least


@inline
def _moment(
    search: Search, node: Record, vehicle: Index, is_empty: bool, out: float, back: float
) -> Index:
    """The last of the vehicle's links at the depot before which the trip fits, if any."""
    links, trips = search.tours.links, search.tours.trips
    spec, tour = search.problem.vehicles[vehicle], search.tours.of[vehicle]
    loading = stop(max(node.release, node.not_before), node.leave_by, spec.loading)
    trip = merge(loading, out, stop(node.earliest, node.latest, node.service))
    start_by, last = links[tour.first].deadline, links[tour.last]
    here, found = tour.last if is_empty else tour.first, np.uint32(NONE)
    while True:
        link, ready, work = links[here], spec.ready, 0.0
        if here != tour.first and not is_empty:
            before = links[link.previous]
            ready, work = before.finish + before.drive, before.work + before.drive
        front = merge(TimeSegment(work, ready, start_by, 0.0), 0.0, trip)
        if front.lateness > EPSILON:
            return found
        rest = TimeSegment(0.0 if is_empty else last.work - work, last.finish, link.deadline, 0.0)
        is_at_depot = here == tour.last or trips[here].starts_at_depot
        if is_at_depot and is_in_time(spec, merge(front, back, rest)):
            found = here
        if here == tour.last:
            return found
        here = trips[here].following if trips[here].following != NONE else tour.last
