"""Anneal a large day in parts, side by side. The parts do not depend on the number of cores."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from dvrp.solvers.kernels.islands import usable_cores
from dvrp.solvers.kernels.types import Links
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.progress import searched
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.annealing import (
    NO_QUEUE,
    STEPS_A_SECOND,
    Solved,
    prepare,
    solve,
    steps_at_once,
)
from dvrp.solvers.ruin.search.decomposition import Part, joined, split
from dvrp.solvers.ruin.search.importing import routes_of
from dvrp.solvers.ruin.search.long_tour import as_one_tour
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.savings import savings_routes
from dvrp.solvers.ruin.search.steps import Moves, take_steps

PART = 350  # the fewest requests in a part
TOURS_IN_A_PART = 8
ROUNDS = 40  # each with a new split; more where a round would keep Ctrl-C waiting
FEWEST_STEPS = 8  # for each request in a round, to make up for the splitting
TO_COOL_FROM_HOT = 400  # the steps for each request that it takes


def solve_any(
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
    """As `solve`, for a problem of any size. It reports its progress."""
    seed = _seed(rng)
    if tour := as_one_tour(problem, start, pace, seed):
        return tour
    whole = partial(solve, problem, seed=seed, cold=cold, moves=moves)
    requests, halvings = len(problem.nodes) - 1, 0
    if requests >= 2 * PART:
        neighbours = neighbours_of(problem, threads=threads or usable_cores())
        whole, starts = partial(whole, neighbours=neighbours), _starts(problem, start, neighbours)
        # A short search has no time to make good what a high temperature undoes.
        steps = _all_steps(pace, 0, 0.0)
        hot = max(hot * min(steps / requests / TO_COOL_FROM_HOT, 1), min(hot, 2 * cold))
        if steps < requests:  # too short to pay for splitting
            start = _cheapest(whole, starts).routes if len(starts) > 1 else starts[0]
        else:
            best = _cheapest(whole, starts)
            start, tours = best.routes, np.count_nonzero(np.diff(best.routes.bounds))
            halvings = int(math.log2(max(min(requests / PART, tours / TOURS_IN_A_PART), 1)))
    if not halvings:
        return whole(start, pace.steps, hot=hot, stop_time=pace.stop_time, report=searched)
    return _in_parts(problem, best, halvings, pace, rng, threads, (hot, cold), moves)


def _starts(problem: Problem, start: Routes, neighbours: Links) -> list[Routes]:
    """Savings beat insertion from nothing, unless there are rules or prizes that they ignore."""
    nodes = problem.nodes[1:]
    if np.count_nonzero(start.stops) >= len(nodes) or nodes["partner"].any():
        return [start]
    is_rival = len(start.stops) or problem.general or (nodes["prize"] < np.inf).any()
    savings = savings_routes(problem._replace(general=None), start, neighbours)
    return [start, savings] if is_rival else [savings]


def _cheapest(search: Callable[[Routes, int], Solved], starts: list[Routes]) -> Solved:
    return min((search(own, 0) for own in starts), key=lambda s: (s.missing, s.cost))


def _in_parts(
    problem: Problem,
    best: Solved,
    halvings: int,
    pace: Pace,
    rng: np.random.Generator,
    threads: int | None,
    temperatures: tuple[float, float],
    moves: Moves,
) -> Solved:
    (hot, cold), requests = temperatures, len(problem.nodes) - 1
    routes, taken, began = best.routes, 0, time.perf_counter()
    most = 8 * 2**halvings * steps_at_once(int(np.diff(routes.bounds).max()))
    with ThreadPoolExecutor(threads or usable_cores()) as pool:
        while (span := _next_round(pace, requests, most, taken, began)) is not None:
            steps, done, share = span
            heats = [hot * (cold / hot) ** moment for moment in (done, done + share)]
            parts = split(problem, routes, halvings, rng)
            work = partial(_anneal, moves._replace(overloaded=0.0), steps / requests, *heats)
            ends = list(pool.map(work, parts, [_seed(rng) for _ in parts]))
            routes = joined(parts, [last for last, _ in ends], len(problem.vehicles))
            found, costs, missing, _ = zip(*(own for _, own in ends), strict=True)
            if (sum(missing), math.fsum(costs)) < (best.missing, best.cost):
                together = joined(parts, list(found), len(problem.vehicles))
                best = Solved(together, math.fsum(costs), sum(missing), 0)
            taken += steps
            searched(done + share)
    return best._replace(steps=taken)


def _seed(rng: np.random.Generator) -> int:
    return int(rng.integers(2**63))


def _all_steps(pace: Pace, taken: int, began: float) -> int:
    if pace.stop_time is None:
        return pace.steps
    now = time.perf_counter()
    rate = taken / (now - began) if taken else STEPS_A_SECOND
    return taken + int(rate * (pace.stop_time - now))


def _next_round(
    pace: Pace, requests: int, most: int, taken: int, began: float
) -> tuple[int, float, float] | None:
    """Its steps, and the shares of the work that lie before it and in it."""
    total = _all_steps(pace, taken, began)
    steps = min(max(total // ROUNDS, FEWEST_STEPS * requests), most, total - taken)
    if steps <= (0 if pace.stop_time is None else min(requests, most) // 2):
        return None
    return steps, taken / total, steps / total


def _anneal(
    moves: Moves, steps_a_request: float, hot: float, cold: float, part: Part, seed: int
) -> tuple[Routes, Solved]:
    """Where the part's annealing ends, which the next round goes on from, and its best plan."""
    search, moves, leg = prepare(part.problem, part.routes, seed, moves)
    steps = round(steps_a_request * (len(part.nodes) - 1))
    if steps and len(part.vehicles):
        take_steps(search, moves, NO_QUEUE, steps, hot * leg, (cold / hot) ** (1 / steps))
    tally, best = search.tally, routes_of(search, search.best)
    return routes_of(search, search.tours), Solved(best, tally.best_cost, tally.best_missing, steps)
