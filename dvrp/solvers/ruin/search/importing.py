"""Routes into a search, and out of it."""

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Ints, Links
from dvrp.solvers.ruin.model.problem import NOBODY, Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import both_lengths
from dvrp.solvers.ruin.operators.variants import mend
from dvrp.solvers.ruin.solution.tours import NONE, Tours, copy_tour, join, link_after
from dvrp.solvers.ruin.solution.workspace import Search, empty_search, free_reload

_NO_NEIGHBOURS = np.zeros((0, 0), np.uint32)
_SHORTLIST = (1, 4, 12)
"""Its length where bounds are exact, where customers' time costs, and where hours are paid."""


def import_solution(
    problem: Problem, routes: Routes, neighbours: Links = _NO_NEIGHBOURS, seed: int = 0
) -> Search:
    """Stops that break a rule, come twice or are no request of the problem are left out."""
    search = empty_search(problem, neighbours, seed)
    if problem.general is not None:
        _note_rules(search)
    _load(search, *(np.ascontiguousarray(part, np.int64) for part in routes))
    return search


def routes_of(search: Search, tours: Tours) -> Routes:
    nodes, bounds = len(search.problem.nodes), np.zeros(len(tours.of) + 1, np.int64)
    stops = np.zeros(2 * nodes, np.int64)
    _write(tours, nodes, stops, bounds)
    return Routes(stops[: bounds[-1]], bounds)


def _note_rules(search: Search) -> None:
    terms, vehicles, tally = search.problem.general.terms, search.problem.vehicles, search.tally
    work = terms["from_depot"], terms["collects"], vehicles["must_unload"]
    tally.has_depot_work = any(flags.any() for flags in work)
    are_hours_paid = vehicles["time_cost"].any()
    tally.has_time_costs = are_hours_paid or terms["wait_cost"].any() or terms["late_cost"].any()
    search.scratch.shortlist.usual = _SHORTLIST[int(tally.has_time_costs) + int(are_hours_paid)]


@kernel
def _load(search: Search, stops: Ints, bounds: Ints) -> None:
    problem, links, tally = search.problem, search.tours.links, search.tally
    nodes, vehicles = problem.nodes, problem.vehicles
    _describe(search)
    for number in range(len(vehicles)):
        vehicle = np.uint32(number)  # as in a step, or `mend` would be compiled twice
        tour, spec = search.tours.of[vehicle], vehicles[vehicle]
        tour.first, tour.last = len(nodes) + 2 * number, len(nodes) + 2 * number + 1
        join(links, tour.first, tour.last)
        end, wants_reload = links[tour.last], False
        end.place, end.earliest, end.latest = spec.depot, -np.inf, spec.closes
        may_load = not (spec.has_stock or spec.has_served)
        if number + 1 < len(bounds):
            for index in range(bounds[number], bounds[number + 1]):
                stop = stops[index]
                if stop == 0:
                    wants_reload = problem.reloads or (may_load and end.previous == tour.first)
                elif 0 < stop < len(nodes) and links[stop].trip == NONE:
                    if wants_reload:
                        link_after(links, end.previous, free_reload(search))
                    link_after(links, end.previous, stop)
                    links[stop].trip, wants_reload = tour.first, False
        mend(search, vehicle)
        tally.offered, tally.cost = 0, tally.cost + tour.cost
        copy_tour(search.tours, search.saved, vehicle)
        copy_tour(search.tours, search.best, vehicle)

    for number in range(len(vehicles) - 1, -1, -1):
        status, kind = search.status[number], search.kinds[vehicles[number].kind]
        if vehicles[number].is_used or search.tours.of[number].size:
            status.slot, search.active[tally.active] = tally.active, number
            tally.active += 1
        else:
            status.slot, status.next_idle, kind.idle = NOBODY, kind.idle, number
    for request in range(1, len(nodes)):
        if links[request].trip == NONE and nodes[request].prize == np.inf:
            tally.missing += nodes[request].weight
        elif links[request].trip == NONE:
            tally.cost += nodes[request].prize
    tally.best_cost, tally.best_missing = tally.cost, tally.missing


@inline
def _describe(search: Search) -> None:
    """What does not depend on the routes."""
    problem, links, tally = search.problem, search.tours.links, search.tally
    tally.overload_price, links[NONE].deadline = np.inf, np.inf
    tally.next_reload = len(problem.nodes) + 2 * len(problem.vehicles)
    for kind in range(len(search.kinds)):
        search.kinds[kind].example = search.kinds[kind].idle = NOBODY
    opens, closes = np.inf, -np.inf
    for vehicle in range(len(problem.vehicles)):
        spec = problem.vehicles[vehicle]
        search.kinds[spec.kind].example = vehicle
        rate = spec.distance_cost * (1 - problem.approximation.discount)
        tally.length_a_cost = max(tally.length_a_cost, min(1 / rate, 1e100))
        opens, closes = min(opens, spec.ready), max(closes, spec.closes)

    for request in range(1, len(problem.nodes)):
        node, link, reach = problem.nodes[request], links[request], np.inf
        link.place, link.latest, link.service = node.place, node.latest, node.service
        tally.has_prizes |= node.prize < np.inf and node.weight > 0
        tally.has_windows |= max(node.earliest, node.not_before, node.release) > opens
        tally.has_windows |= min(node.latest, node.leave_by) < closes
        for kind in range(len(search.kinds)):
            if search.kinds[kind].example != NOBODY:
                home = problem.vehicles[search.kinds[kind].example].depot
                out, back = both_lengths(problem.travel, node.place, home)
                reach = min(reach, out + back)
        search.reach[request] = reach


@kernel
def _write(tours: Tours, nodes: int, stops: Ints, bounds: Ints) -> None:
    count = 0
    for vehicle in range(len(tours.of)):
        here = tours.links[tours.of[vehicle].first].next
        while here != tours.of[vehicle].last:
            stops[count] = here if here < nodes else 0
            count, here = count + 1, tours.links[here].next
        bounds[vehicle + 1] = count
