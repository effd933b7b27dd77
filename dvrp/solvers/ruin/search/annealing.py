"""Simulated annealing over ruin-and-recreate steps."""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.types import Ints, Links
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.importing import import_solution, routes_of
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.steps import AS_SUITS, Moves, take_steps
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search

_NEAREST = 24
_MOST_TO_SCAN = {False: 800, True: 60}  # requests, by whether there are windows or rich rules
_PRESSING = 0.01  # of the mean leg, each time that a request is offered in vain
_FEWEST_STEPS = 15  # for each request, in a search that overloads trips
_SETTLING = 40  # the least that `Moves.adapting` adds up to over a search,
_FASTEST = 0.03  # unless it would have to be more than this
_STEPS_BETWEEN_CLOCK_READINGS = 200
STEPS_A_SECOND = 250_000  # a guess, for a search that has a time limit
NO_QUEUE = np.zeros(0, np.int64)


class Solved(NamedTuple):
    routes: Routes
    cost: float
    """With the prizes of the requests that are left out."""
    missing: int
    """How many requests without a prize have no place."""
    steps: int


def solve(
    problem: Problem,
    start: Routes,
    steps: int,
    seed: int,
    *,
    hot: float = 0.7,
    cold: float = 0.02,
    moves: Moves = Moves(),  # noqa: B008
    stop_time: float | None = None,
    report: Callable[[float], None] | None = None,
    neighbours: Links | None = None,
) -> Solved:
    """Mend and complete the routes, then improve them for a number of steps or until a time.

    The temperature falls from `hot` to `cold`, both as shares of the first plan's mean leg.
    `report` is told now and then what share of the work is done. `neighbours` saves finding them
    again, where the caller has the problem's.
    """
    search, moves, leg = prepare(problem, start, seed, moves, neighbours)
    moves, taken = _in_time(moves, len(problem.nodes), steps, stop_time), 0
    if len(problem.nodes) > 1 and len(problem.vehicles):
        at_once = steps_at_once(int(search.tours.of["size"].max()))
        for count, done, share in rounds(steps, at_once, stop_time):
            _press(search, leg, done)
            temperature, cooling = hot * leg * (cold / hot) ** done, (cold / hot) ** (share / count)
            take_steps(search, moves, NO_QUEUE, count, temperature, cooling)
            taken += count
            if report:
                report(done + share)
    best = routes_of(search, search.best)
    return Solved(best, float(search.tally.best_cost), int(search.tally.best_missing), taken)


def prepare(
    problem: Problem, start: Routes, seed: int, moves: Moves, neighbours: Links | None = None
) -> tuple[Search, Moves, float]:
    """A search that holds a whole first plan, the moves as they suit it, and its mean leg."""
    neighbours = neighbours_of(problem) if neighbours is None else neighbours
    search, requests = import_solution(problem, start, neighbours, seed), len(problem.nodes) - 1
    if not (requests and len(problem.vehicles)):
        return search, moves, 0.0
    nearest = moves.nearest
    if nearest == AS_SUITS:
        # Without windows most trips are passed over at a glance, for being full.
        is_dear = bool(search.tally.has_windows or problem.general)
        nearest = _NEAREST if requests > _MOST_TO_SCAN[is_dear] else 0
    moves = moves._replace(nearest=min(nearest, search.neighbours.shape[1]))
    if problem.general is not None:
        moves = moves._replace(overloaded=0.0)

    absent = absent_from(search)
    prizes, weights = problem.nodes["prize"][absent], problem.nodes["weight"][absent]
    queue = absent[np.lexsort([-search.reach[absent], prizes < np.inf, -weights])]
    take_steps(search, moves, queue, 0, 0.0, 1.0)
    leg, trip_size = _means(search)
    search.tally.usual_price = leg / (problem.nodes["size"][1:].mean() or 1.0)
    return search, moves._replace(longest=float(min(moves.longest, trip_size))), leg


def absent_from(search: Search) -> Ints:
    """The requests that have no place in the current plan."""
    weights = search.problem.nodes["weight"][1:]
    is_out = search.tours.links["trip"][1 : len(weights) + 1] == NONE
    return np.flatnonzero(is_out & (weights > 0)) + 1


def steps_at_once(longest_tour: int) -> int:
    """As many as take some hundredths of a second. Ctrl-C is noticed only between such runs."""
    return 500_000 // max(longest_tour, 100)


def _in_time(moves: Moves, nodes: int, steps: int, stop_time: float | None) -> Moves:
    """A search must not end before the price of overloading has brought it back in bounds."""
    expected = steps if stop_time is None else STEPS_A_SECOND * (stop_time - time.perf_counter())
    if expected < _FEWEST_STEPS * nodes:
        return moves._replace(overloaded=0.0)
    return moves._replace(adapting=max(moves.adapting, min(_SETTLING / expected, _FASTEST)))


def _press(search: Search, leg: float, done: float) -> None:
    """In the first half of a search, leaving the same request out gets ever dearer."""
    if done < 0.5:
        search.tally.pressing = _PRESSING * leg
    elif search.tally.pressing:
        search.tally.pressing = search.pressure[:] = 0.0


def _means(search: Search) -> tuple[float, float]:
    """The cost of a leg, and the number of stops on a trip."""
    links, trips, tours, _ = search.tours
    trips = trips[(links["trip"] != NONE) & (trips["size"] > 0)]
    rates = search.problem.vehicles["distance_cost"]
    if not len(trips):
        return float(rates.min() * search.reach[1:].mean() / 2), 1.0
    stops = int(trips["size"].sum())
    cost = float((trips["length"] * rates[trips["vehicle"]]).sum())
    if search.problem.general is not None:
        is_out = tours["size"] > 0
        cost = float((tours["cost"] - search.problem.vehicles["fixed_cost"])[is_out].sum())
    return cost / (stops + len(trips)), stops / len(trips)


def rounds(steps: int, at_once: int, stop_time: float | None) -> Iterator[tuple[int, float, float]]:
    """Each round's steps, and the shares of the work that lie before it and in it."""
    if stop_time is None:
        for first in range(0, steps, at_once):
            count = min(at_once, steps - first)
            yield count, first / steps, count / steps
        return
    started = time.perf_counter()
    while (now := time.perf_counter()) < stop_time:
        yield _STEPS_BETWEEN_CLOCK_READINGS, (now - started) / (stop_time - started), 0.0
