"""Follow one position of a pickup to each position of its delivery, and bound their costs."""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.rules.bundles import is_amid_pickups, is_bundled_with, may_carry_on
from dvrp.solvers.ruin.rules.loads import can_carry_past, can_take_back
from dvrp.solvers.ruin.rules.pairs import latest_at
from dvrp.solvers.ruin.rules.time_costs import charges_at, cost_of_delay
from dvrp.solvers.ruin.solution.path import RELOAD_AFTER, RELOAD_BEFORE, leg
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search

TIE = 1e-10  # bounds that differ by less than this share are equal


@inline
def screen(
    search: Search, vehicle: Index, request: Index, first: Index, reloads: int, cost: float
) -> None:
    """Shortlist the places at which the request begins just after the link `first`.

    `cost` is what the request adds wherever it goes in this tour. `length` and `work` are what the
    stops placed so far add to the distance and to the time, and the vehicle leaves `place` at
    `clock`.
    """
    problem, links, travel = search.problem, search.tours.links, search.problem.travel
    spec, tour, node = problem.vehicles[vehicle], search.tours.of[vehicle], problem.nodes[request]
    shortlist, terms, pickup = search.scratch.shortlist, problem.general.terms, node.partner
    place, clock, length, work = links[first].place, links[first].finish, 0.0, 0.0
    is_charged = search.tally.has_time_costs
    if reloads & RELOAD_BEFORE:
        length, drive = leg(travel, spec, place, spec.depot)
        clock, work = max(clock + drive, node.release) + spec.loading, drive + spec.loading
        place = spec.depot
    elif reloads and place == spec.depot:
        clock = max(spec.ready, node.release) + spec.loading
    if pickup != NONE:
        stop = problem.nodes[pickup]
        length_in, drive = leg(travel, spec, place, stop.place)
        if is_bundled_with(search, pickup, first) and not is_amid_pickups(search, first):
            clock, work = clock - links[first].service, work - links[first].service
        begin = max(max(clock, stop.not_before) + drive, stop.earliest)
        if begin > latest_at(spec, stop) + EPSILON:
            return
        place, clock = stop.place, begin + stop.service
        length, work = length + length_in, work + drive + stop.service
        if is_charged:
            cost += charges_at(terms[pickup], begin)

    second = first
    while clock <= node.latest + EPSILON:
        link = links[second]
        after = links[link.next]
        is_in_time = after.deadline >= node.earliest + node.service - EPSILON
        is_in_time &= not is_amid_pickups(search, second)
        if is_in_time and (reloads or can_take_back(search, pickup, request, second)):
            length_in, drive_in = leg(travel, spec, place, node.place)
            length_out, drive_out = _way_on(search, spec, node.place, after.place, reloads)
            begin = max(max(clock, node.not_before) + drive_in, node.earliest)
            detour = length + length_in + length_out - link.length
            delay = work + drive_in + node.service + drive_out - link.drive
            arrival = begin + node.service + drive_out
            bound = cost + _least_cost(spec, tour, detour, delay)
            if is_charged:
                bound += charges_at(terms[request], begin) + cost_of_delay(after, arrival)
            if (
                (bound < shortlist.bar)
                & (max(begin - node.latest, delay - tour.time_left) <= EPSILON)
                & (arrival <= after.deadline + EPSILON)
                & (detour <= tour.range_left)
            ):
                # On a tie, a vehicle that is out beats a fresh one, which beats a second trip.
                rank = 2 if reloads else int(tour.size == 0 and not spec.is_used)
                _note(search, bound + rank * TIE * abs(bound), vehicle, first, second, reloads)
        if pickup == NONE or reloads or link.next >= len(problem.nodes):
            return
        if not may_carry_on(search, pickup, first, second):
            return

        drive = link.drive
        if second == first:
            if is_bundled_with(search, pickup, link.next):
                clock, work = (
                    clock - problem.nodes[pickup].service,
                    work - problem.nodes[pickup].service,
                )
            length_out, drive = leg(travel, spec, place, after.place)
            length, work = length + length_out - link.length, work + drive - link.drive
        second, arrival = link.next, clock + drive
        begin, bound = max(arrival, after.earliest), cost + _least_cost(spec, tour, length, work)
        if is_charged:
            bound += charges_at(terms[request], begin) + cost_of_delay(after, arrival)
            was_charged = charges_at(terms[second], after.finish - after.service)
            cost += charges_at(terms[second], begin) - was_charged
        if bound >= shortlist.bar or arrival > after.deadline + EPSILON:
            return
        if not can_carry_past(search, pickup, second):
            return
        place, clock = after.place, begin + after.service


@inline
def _way_on(
    search: Search, spec: Record, origin: Index, target: Index, reloads: int
) -> tuple[float, float]:
    length, work = 0.0, 0.0
    if reloads & RELOAD_AFTER:
        length, drive = leg(search.problem.travel, spec, origin, spec.depot)
        origin, work = spec.depot, drive + spec.loading
    length_out, drive = leg(search.problem.travel, spec, origin, target)
    return length + length_out, work + drive


@inline
def _least_cost(spec: Record, tour: Record, detour: float, delay: float) -> float:
    """A delay costs no hours where it can take the place of waiting."""
    return float(spec.distance_cost * detour + spec.time_cost * max(delay - tour.waiting, 0.0))


@inline
def _note(
    search: Search, bound: float, vehicle: Index, first: Index, second: Index, reloads: int
) -> None:
    shortlist, candidates = search.scratch.shortlist, search.scratch.candidates
    slot = shortlist.size
    while slot and candidates[slot - 1].bound > bound:
        candidates[slot], slot = candidates[slot - 1], slot - 1
    candidate = candidates[slot]
    candidate.bound, candidate.vehicle, candidate.reloads = bound, vehicle, reloads
    candidate.first, candidate.second = first, second
    shortlist.size = min(shortlist.size + 1, shortlist.wanted)
    if shortlist.size == shortlist.wanted:
        shortlist.bar = min(shortlist.bar, candidates[shortlist.size - 1].bound)
