"""A first plan by Clarke and Wright's savings. On a large day insertion gives a far worse one.

It minds loads, windows and hours, and leaves the other rules to the mending of start routes.
"""

import numpy as np

from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats, Index, Ints, Links, Record, Records, record
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import drive_of, length_from
from dvrp.solvers.ruin.search.importing import import_solution
from dvrp.solvers.ruin.search.neighbours import find_neighbours
from dvrp.solvers.ruin.solution.tours import NONE

_NEIGHBOURS = 40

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


def savings_routes(problem: Problem, start: Routes) -> Routes:
    """Used vehicles keep their routes. Trips beyond the unused ones' number follow a reload."""
    unused = np.flatnonzero(~problem.vehicles["is_used"])
    kinds = problem.vehicles["kind"][unused]
    examples = unused[np.unique(kinds, return_index=True)[1]]
    if not len(examples):
        return start
    search = import_solution(problem, Routes.of(), _NEIGHBOURS)
    find_neighbours(search)
    chains, savings = np.zeros(len(problem.nodes), _CHAIN), np.zeros(search.neighbours.shape)
    _begin(problem, examples, search.neighbours, chains, savings)
    routes: list[list[int]] = [[] for _ in problem.vehicles]
    for vehicle, route in enumerate(start.lists()):
        if route and problem.vehicles[vehicle].is_used:
            routes[vehicle] = route
            chains["first"][route] = chains["last"][route] = NONE
    pairs = np.flatnonzero(savings > 0)
    _merge(
        problem, search.neighbours, pairs[np.argsort(-savings.flat[pairs], kind="stable")], chains
    )

    following, firsts = chains["next"].tolist(), np.flatnonzero(chains["last"])
    firsts = firsts[np.argsort(chains["finish"][firsts], kind="stable")]
    round_trips = (search.reach + search.reach[chains["last"]]) / 2 / problem.travel.speed
    for example in examples:
        spec, trips = problem.vehicles[example], firsts[chains["vehicle"][firsts] == example]
        own = unused[kinds == spec.kind]
        turns = np.arange(len(trips) if problem.reloads else min(len(trips), len(own)))
        if problem.reloads and spec.fixed_cost:
            turns = _packed(spec, spec.loading + chains["work"][trips] + round_trips[trips])
        for turn, stop in zip(turns.tolist(), trips.tolist(), strict=False):
            route = routes[own[turn % len(own)]]
            route.append(0)
            while stop != NONE:
                route.append(stop)
                stop = following[stop]
    return Routes.of(routes)


def _packed(spec: Record, durations: Floats) -> Ints:
    """For each trip, longest first, the first vehicle that has the hours for it."""
    left = np.full(len(durations), min(spec.closes - spec.ready, spec.max_duration))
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
        work = front.work + drive + back.work
        finish = max(front.finish + drive + back.work, back.finish)
        deadline = min(front.deadline, back.deadline - drive - front.work)
        release = max(front.release, back.release)
        out = spec.loading + _drive(problem, spec.depot, nodes[first].place)
        home = _drive(problem, nodes[last].place, spec.depot)
        if (
            front.load + back.load <= spec.capacity
            and front.finish + drive <= back.deadline
            and _has_time(spec, release, out + work + home, deadline - out, finish + home)
        ):
            front.load, front.work, front.release = front.load + back.load, work, release
            front.finish, front.deadline = finish, deadline
            chains[tail].next, chains[tail].first, back.last = head, NONE, NONE
            front.last, chains[last].first = last, first


@inline
def _drive(problem: Problem, origin: Index, target: Index) -> float:
    return drive_of(problem.travel, origin, target, length_from(problem.travel, origin, target))


@inline
def _has_time(spec: Record, release: float, work: float, start_by: float, end: float) -> bool:
    start = max(spec.ready, release)
    is_in_hours = start <= start_by and max(start + work, end) <= spec.closes
    return bool(is_in_hours and max(work, end - start_by) <= spec.max_duration)
