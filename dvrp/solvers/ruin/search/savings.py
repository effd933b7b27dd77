"""A first plan by Clarke and Wright's savings. On a large day insertion gives a far worse one.

It minds loads, windows and hours, and leaves the other rules to the mending of start routes.
"""

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats, Index, Ints, Links, Record, Records, record
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from
from dvrp.solvers.ruin.operators.insertion_cost import is_in_time
from dvrp.solvers.ruin.rules.segments import TimeSegment, merge, stop
from dvrp.solvers.ruin.rules.working_time import hours_of
from dvrp.solvers.ruin.search.importing import import_solution
from dvrp.solvers.ruin.solution.tours import NONE

# A chain of stops, by its first one. Only `next` and `first` are kept for the others.
_CHAIN = record(
    next=np.int64,
    first=np.int64,  # at a chain's last stop; otherwise NONE
    last=np.int64,  # at a chain's first stop; otherwise NONE
    vehicle=np.int64,  # one that is like whichever will drive it
    load=float,
    work=float,
    finish=float,  # the earliest
    deadline=float,  # for the arrival at its first stop
    release=float,
)


def savings_routes(problem: Problem, start: Routes, neighbours: Links) -> Routes:
    """Used vehicles keep their routes. Trips beyond the unused ones' number follow a reload."""
    unused = np.flatnonzero(~problem.vehicles["is_used"])
    kinds = problem.vehicles["kind"][unused]
    examples = unused[np.unique(kinds, return_index=True)[1]]
    if not len(examples):
        return start
    reach = import_solution(problem, Routes.of()).reach
    chains, savings = np.zeros(len(problem.nodes), _CHAIN), np.zeros(neighbours.shape)
    _begin(problem, examples, neighbours, chains, savings)
    routes: list[list[int]] = [[] for _ in problem.vehicles]
    for vehicle, route in enumerate(start.lists()):
        if route and problem.vehicles[vehicle].is_used:
            routes[vehicle] = route
            chains["first"][route] = chains["last"][route] = NONE
    _merge(problem, neighbours, _largest_first(savings.ravel()), chains)

    following, firsts = chains["next"].tolist(), np.flatnonzero(chains["last"])
    firsts = firsts[np.argsort(chains["finish"][firsts], kind="stable")]
    round_trips = (reach + reach[chains["last"]]) / 2 / problem.travel.speed
    for example in examples:
        spec, trips = problem.vehicles[example], firsts[chains["vehicle"][firsts] == example]
        own = unused[kinds == spec.kind]
        turns = np.arange(len(trips) if problem.reloads else min(len(trips), len(own)))
        if problem.reloads and spec.fixed_cost:
            turns = _packed(spec, spec.loading + chains["work"][trips] + round_trips[trips])
        for turn, request in zip(turns.tolist(), trips.tolist(), strict=False):
            route = routes[own[turn % len(own)]]
            route.append(0)
            while request != NONE:
                route.append(request)
                request = following[request]
    return Routes.of(routes)


def _largest_first(savings: Floats) -> Ints:
    """The indices of those above 0, with ties by index. Two quick sorts beat one stable sort."""
    pairs = np.flatnonzero(savings > 0)
    pairs = pairs[np.argsort(-savings[pairs])]
    ranks = np.cumsum(np.diff(savings[pairs], prepend=np.inf) != 0)
    return np.sort(ranks << 32 | pairs) & (2**32 - 1)


def _packed(spec: Record, durations: Floats) -> Ints:
    """For each trip, longest first, the first vehicle that has the hours for it."""
    left = np.full(len(durations), hours_of(spec))
    vehicles = np.zeros(len(durations), np.int64)
    for trip in np.argsort(-durations, kind="stable"):
        vehicles[trip] = vehicle = np.argmax(left >= durations[trip])
        left[vehicle] -= durations[trip]
    return vehicles


@kernel
def _begin(
    problem: Problem, examples: Ints, neighbours: Links, chains: Records, savings: Floats
) -> None:
    """A chain for each request, with the largest kind of vehicle at the nearest depot."""
    nodes, travel = problem.nodes, problem.travel
    for request in range(1, len(nodes)):
        node, chain, best = nodes[request], chains[request], (np.inf, 0.0)
        for example in examples:
            spec = problem.vehicles[example]
            merit = (length_from(travel, spec.depot, node.place), -spec.capacity)
            if merit < best:
                best, chain.vehicle = merit, example
        chain.first = chain.last = request
        chain.load, chain.work, chain.deadline = node.size, node.service, node.latest
        chain.finish, chain.release = (
            max(node.earliest, node.not_before) + node.service,
            node.release,
        )
        home = problem.vehicles[chain.vehicle].depot
        for rank in range(1, neighbours.shape[1]):
            place = nodes[neighbours[request, rank]].place
            by_depot = length_from(travel, node.place, home) + length_from(travel, home, place)
            savings[request, rank] = by_depot - length_from(travel, node.place, place)


@kernel
def _merge(problem: Problem, neighbours: Links, pairs: Ints, chains: Records) -> None:
    for pair in pairs:
        tail = pair // neighbours.shape[1]
        head, first = neighbours[tail, pair % neighbours.shape[1]], chains[tail].first
        if first == NONE or chains[head].last in (NONE, tail):
            continue
        front, back, last = chains[first], chains[head], chains[head].last
        spec, nodes = problem.vehicles[front.vehicle], problem.nodes
        drive = _drive(problem, nodes[tail].place, nodes[head].place)
        chain = merge(
            TimeSegment(front.work, front.finish, front.deadline, 0.0),
            drive,
            TimeSegment(back.work, back.finish, back.deadline, 0.0),
        )
        release = max(front.release, back.release)
        loading = stop(max(spec.ready, release), np.inf, spec.loading)
        trip = merge(loading, _drive(problem, spec.depot, nodes[first].place), chain)
        way_back = _drive(problem, nodes[last].place, spec.depot)
        trip = merge(trip, way_back, stop(spec.ready, spec.closes, 0.0))
        if front.load + back.load <= spec.capacity and is_in_time(spec, trip):
            front.load, front.release = front.load + back.load, release
            front.work, front.finish, front.deadline = chain.work, chain.end, chain.start_by
            chains[tail].next, chains[tail].first, back.last = head, NONE, NONE
            front.last, chains[last].first = last, first


@inline
def _drive(problem: Problem, origin: Index, target: Index) -> float:
    return drive_of(problem.travel, origin, target, length_from(problem.travel, origin, target))
