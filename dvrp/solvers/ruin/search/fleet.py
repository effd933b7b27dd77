"""Find a plan with fewer vehicles, by the absence counters of Christiaens and Vanden Berghe.

One tour is dissolved, and the search must fit its requests into the others. A request weighs more
the longer it stays without a place, so the hard ones get in and push easier ones out.
"""

import time
from functools import partial

import numpy as np

from dvrp.solvers.kernels.types import Ints, Links
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.annealing import NO_QUEUE, Solved, absent_from, prepare
from dvrp.solvers.ruin.search.decomposition import Part, joined, part_of
from dvrp.solvers.ruin.search.importing import routes_of
from dvrp.solvers.ruin.search.large import solve_any
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.steps import Moves, take_steps

_STEPS_A_START = 500  # for each stop; more effort goes into more starts
_STEPS_A_SECOND = 30_000  # a guess, for a search that has a time limit
_BEFORE, _REDUCING = 0.15, 0.4  # of a start's effort, and then of what is left
_WORTH_TRYING = 0.1  # the least share of fixed costs in a plan for which a smaller fleet is tried
_TRYING = 0.3  # of what is left: for reducing such a fleet, and again for annealing with it
_HOTTER = 4  # in a tight fleet, a better plan is often reached only through much worse ones
_STEPS_A_COUNT = 10  # between two raises of the absent requests' weights
_TEMPERATURE = 3.0  # while reducing, as a share of the mean leg


def solve_fleet_first(
    problem: Problem,
    start: Routes,
    pace: Pace,
    rng: np.random.Generator,
    threads: int | None,
    *,
    hot: float,
    cold: float,
    moves: Moves,
) -> Solved:
    """As `solve_any`, where a plan with fewer vehicles is better than any with more.

    Each start anneals a little, reduces the fleet, and anneals again with the vehicles that remain.
    """
    anneal = partial(
        solve_any, rng=rng, threads=threads, hot=_HOTTER * hot, cold=_HOTTER * cold, moves=moves
    )
    starts = max(int(pace.expected(_STEPS_A_SECOND) / (_STEPS_A_START * len(problem.nodes))), 1)
    ends, taken = [], 0
    for left in range(starts, 0, -1):
        own = pace.after(taken).share(1 / left)
        first = anneal(problem, start, own.share(_BEFORE))
        part, steps = _reduced(problem, first.routes, own.after(first.steps).share(_REDUCING), rng)
        last = anneal(part.problem, part.routes, own.after(first.steps + steps))
        ends.append(last._replace(routes=joined([part], [last.routes], len(problem.vehicles))))
        taken += first.steps + steps + last.steps
    best = min(ends, key=lambda end: (end.missing, len(_fleet(problem, end.routes)), end.cost))
    return best._replace(steps=taken)


def solve_cheapest(
    problem: Problem,
    start: Routes,
    pace: Pace,
    rng: np.random.Generator,
    threads: int | None,
    *,
    hot: float,
    cold: float,
    moves: Moves,
) -> Solved:
    """As `solve_any`, but it also tries a smaller fleet where that could save a fixed cost.

    Annealing seldom empties a long tour, as nothing is saved until its last stop goes.
    """
    anneal = partial(solve_any, rng=rng, threads=threads, hot=hot, cold=cold, moves=moves)
    if not problem.vehicles["fixed_cost"].any():
        return anneal(problem, start, pace)
    first = anneal(problem, start, pace.share(_BEFORE))
    routes, taken, fleet = first.routes, first.steps, _fleet(problem, first.routes)
    if len(fleet) > 1 and problem.vehicles["fixed_cost"][fleet].sum() > _WORTH_TRYING * first.cost:
        part, steps = _reduced(problem, routes, pace.after(taken).share(_TRYING), rng)
        taken += steps
        if len(part.vehicles) < len(fleet):
            smaller = anneal(part.problem, part.routes, pace.after(taken).share(_TRYING))
            taken += smaller.steps
            if (smaller.missing, smaller.cost) < (first.missing, first.cost):
                routes = joined([part], [smaller.routes], len(problem.vehicles))
    last = anneal(problem, routes, pace.after(taken))
    return last._replace(steps=taken + last.steps)


def _fleet(problem: Problem, routes: Routes) -> Ints:
    return np.flatnonzero((np.diff(routes.bounds) > 0) | problem.vehicles["is_used"])


def _reduced(
    problem: Problem, start: Routes, pace: Pace, rng: np.random.Generator
) -> tuple[Part, int]:
    """The problem with only the vehicles that it was found to need, and the steps taken."""
    neighbours, moves = neighbours_of(problem), Moves(alone=0.0)
    search = prepare(problem, start, int(rng.integers(2**63)), moves, neighbours)[0]
    routes, taken = routes_of(search, search.tours), 0
    if search.tally.missing:
        return _with_only(problem, routes, np.arange(len(problem.vehicles))), taken

    absences = np.zeros(len(problem.nodes), np.int64)
    while True:
        fleet = _fleet(problem, routes)
        spare = fleet[~problem.vehicles["is_used"][fleet]]
        if len(fleet) < 2 or not len(spare):
            break
        tours = routes.lists()
        easiest = min(spare, key=lambda own: (absences[tours[own]].sum(), len(tours[own])))
        part = _with_only(problem, routes, fleet[fleet != easiest])
        found, steps = _place_all(part, absences, pace.after(taken), rng, moves, neighbours)
        taken += steps
        if found is None:
            break
        routes = joined([part], [found], len(problem.vehicles))
    return _with_only(problem, routes, fleet), taken


def _with_only(problem: Problem, routes: Routes, vehicles: Ints) -> Part:
    """Its nodes keep their numbers."""
    return part_of(problem, routes, vehicles, np.arange(len(problem.nodes)))


def _place_all(
    part: Part,
    absences: Ints,
    pace: Pace,
    rng: np.random.Generator,
    moves: Moves,
    neighbours: Links,
) -> tuple[Routes | None, int]:
    """Routes with every request, or None if the effort runs out first; and the steps taken."""
    weights, seed = part.problem.nodes["weight"], int(rng.integers(2**63))
    search, moves, leg = prepare(part.problem, part.routes, seed, moves, neighbours)
    taken = 0
    while search.tally.missing:
        if taken >= pace.steps if pace.stop_time is None else time.perf_counter() > pace.stop_time:
            return None, taken
        absent = absent_from(search)
        absent = absent[part.problem.nodes["prize"][absent] == np.inf]
        absences[absent] += 1
        weights[absent] += 1
        search.tally.missing += len(absent)
        take_steps(search, moves, NO_QUEUE, _STEPS_A_COUNT, _TEMPERATURE * leg, 1.0)
        taken += _STEPS_A_COUNT
    return routes_of(search, search.tours), taken
