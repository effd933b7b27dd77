"""Times along a path, and the costs of drivers' hours, waits and lateness (general variant).

A later start saves paid hours for as long as the vehicle would otherwise wait, but it makes
customers wait too. The cost is convex in that delay. `problem/schedule.py` does the same in Python.
"""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.rules.working_time import excess_of
from dvrp.solvers.ruin.solution.path import leg
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def drive_path(search: Search, spec: Record, stops: int, tolerance: float) -> tuple[int, float]:
    """Time the path from the earliest start. Returns a late stop or 0, and its slack."""
    clock, waited, slack, late = spec.ready, 0.0, np.inf, 0
    for index in range(stops):
        stop = search.scratch.path[index]
        arrival = clock + stop.drive
        stop.begin = begin = max(arrival, stop.earliest)
        stop.waited = waited = waited + (begin - arrival)
        if begin > stop.latest + tolerance and not late:
            late = index
        clock, slack = begin + stop.service, min(slack, waited + stop.latest - begin)
    return late, slack


@inline
def charges_at(terms: Record, begin: float) -> float:
    """What a stop's wait and lateness cost, if its service begins then."""
    waits, lateness = max(begin - terms.ordered, 0.0), max(begin - terms.due, 0.0)
    return float(terms.wait_cost * waits + terms.late_cost * lateness)


@inline
def least_charge(search: Search, spec: Record, first: Index, request: Index) -> float:
    """For the request, if the vehicle went straight to its first stop and on to its delivery."""
    nodes, travel = search.problem.nodes, search.problem.travel
    begin = spec.ready + leg(travel, spec, spec.start, nodes[first].place)[1]
    if first != request:
        service = 0.0 if search.problem.general.bundles else nodes[first].service
        begin = max(begin, nodes[first].earliest) + service
        begin += leg(travel, spec, nodes[first].place, nodes[request].place)[1]
    return charges_at(search.problem.general.terms[request], max(begin, nodes[request].earliest))


@inline
def cost_of_delay(link: Record, arrival: float) -> float:
    """At least what the stops from this link on are charged more, if it is reached that late."""
    delay = max(arrival - (link.finish - link.service), 0.0)
    return float(max(link.rate_at_once * delay, link.rate * delay - link.absorbed))


@inline
def keep_rates(search: Search, vehicle: Index) -> None:
    """For `cost_of_delay`. It counts lateness only at the stops that are late already."""
    links, terms, tour = search.tours.links, search.problem.general.terms, search.tours.of[vehicle]
    here, at_once, rate, absorbed = links[tour.last].previous, 0.0, 0.0, 0.0
    while here != tour.first:
        link = links[here]
        before, begin = links[link.previous], link.finish - link.service
        if here < len(terms):
            own = terms[here].wait_cost + terms[here].late_cost * (begin >= terms[here].due)
            at_once, rate = at_once + own, rate + own
        link.rate_at_once, link.rate, link.absorbed = at_once, rate, absorbed
        waiting = begin - (before.finish + before.drive)
        at_once, absorbed = at_once * (waiting < EPSILON), absorbed + rate * waiting
        here = link.previous


@inline
def cost_of_time(search: Search, spec: Record, stops: int, slack: float) -> float:
    """Of a path that `drive_path` has timed, if it starts when that cost is least."""
    path, terms = search.scratch.path, search.problem.general.terms
    end, is_paid = path[stops - 1], spec.paid_until < np.inf
    delay = excess_of(spec, end.begin - spec.ready)
    if spec.time_cost and not is_paid and min(end.waited, slack) > 0:
        delay = max(delay, _cheapest_delay(search, spec.time_cost, stops))
    delay = max(min(delay, slack), 0.0)

    paid_from = spec.paid_until if is_paid else spec.ready + delay
    cost = spec.time_cost * (end.begin + max(delay - end.waited, 0.0) - paid_from)
    for index in range(stops):
        stop = path[index]
        if stop.node != NONE:
            cost += charges_at(terms[stop.node], stop.begin + max(delay - stop.waited, 0.0))
    return float(cost)


@inline
def _cheapest_delay(search: Search, saving: float, stops: int) -> float:
    """The delay at which the charges that have set in outweigh the saving, or all waiting ends."""
    path, charges, count = search.scratch.path, search.scratch.charges, 0
    most = path[stops - 1].waited
    for index in range(stops):
        stop, terms = path[index], search.problem.general.terms[path[index].node]
        for moment, rate in ((terms.ordered, terms.wait_cost), (terms.due, terms.late_cost)):
            since, slot = stop.waited + max(moment - stop.begin, 0.0), count
            if rate and since < most:
                while slot and charges[slot - 1].since > since:
                    charges[slot], slot = charges[slot - 1], slot - 1
                charges[slot].since, charges[slot].rate, count = since, rate, count + 1
    for slot in range(count):
        saving -= charges[slot].rate
        if saving <= 0:
            return float(charges[slot].since)
    return float(most)
