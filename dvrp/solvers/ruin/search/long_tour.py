"""Anneal one long trip by 2-opt and Or-opt moves, as for a travelling salesman.

Ruin and recreate cannot turn a long stretch around, and each of its steps goes over the whole trip.
"""

import math

import numpy as np

from dvrp.solvers.kernels.chance import Stream, below, uniform
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Ints, Links
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.progress import searched
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import TravelMatrix, length_from
from dvrp.solvers.ruin.search.annealing import Solved, prepare, rounds, solve, steps_at_once
from dvrp.solvers.ruin.search.importing import routes_of
from dvrp.solvers.ruin.search.steps import Moves

FEWEST_STOPS = 200
_MOVES_A_STEP = 100  # these take about as long as a step of ruin and recreate
_NEAREST = 8
_LONGEST_MOVED = 30  # stops
_HOT, _COLD = 0.4, 0.04  # as shares of the first tour's mean leg


def as_one_tour(problem: Problem, start: Routes, pace: Pace, seed: int) -> Solved | None:
    """None unless one trip serves all, and the shortest order of its stops is the best plan."""
    nodes, vehicles, travel = problem.nodes[1:], problem.vehicles, problem.travel
    if (
        len(nodes) < FEWEST_STOPS
        or nodes["size"].sum() > vehicles["capacity"].max(initial=-1)
        or (problem.general, problem.approximation.discount, len(travel.drives)) != (None, 0, 0)
        or vehicles["kind"].any()
        or vehicles["is_used"][1:].any()
        or not np.array_equal(travel.lengths, travel.lengths_to)
    ):
        return None
    search, _, leg = prepare(problem, start, seed, Moves())
    first, tally = routes_of(search, search.tours), search.tally
    if tally.has_windows or tally.has_prizes or np.diff(first.bounds).max() != len(nodes):
        return None
    if len(first.stops) != len(nodes) or tally.missing:
        return None

    spec = vehicles[np.diff(first.bounds).argmax()]
    order, taken = np.concatenate([[0], first.stops, [len(nodes) + 1]]), 0
    places = np.concatenate([[spec["start"]], nodes["place"], [spec["depot"]]])
    arrays = travel, places, search.neighbours, order, np.argsort(order), search.stream
    for steps, done, _ in rounds(pace.steps, steps_at_once(len(nodes)), pace.stop_time):
        _try_moves(*arrays, _MOVES_A_STEP * steps, _HOT * leg * (_COLD / _HOT) ** done)
        taken += steps
        searched(done)
    _try_moves(*arrays, _MOVES_A_STEP * len(nodes), 0.0)
    ends = (solve(problem, own, 0, seed) for own in (first, Routes(order[1:-1], first.bounds)))
    return min(ends, key=lambda end: (end.missing, end.cost))._replace(steps=taken)


@kernel
def _try_moves(
    travel: TravelMatrix,
    places: Links,
    neighbours: Links,
    order: Ints,
    ranks: Ints,
    stream: Stream,
    moves: int,
    temperature: float,
) -> None:
    """Each move makes a stop and one of its neighbours adjacent. `ranks` inverts `order`."""

    def length(one: int, other: int) -> float:
        return length_from(travel, places[order[one]], places[order[other]])

    for _ in range(moves):
        stop = 1 + below(stream, len(order) - 2)
        here, there = ranks[stop], ranks[neighbours[stop, 1 + below(stream, _NEAREST)]]
        allowed, side = -temperature * math.log(uniform(stream)), 2 * below(stream, 2) - 1
        if below(stream, 2):
            old = length(here, here + side) + length(there, there + side)
            if length(here, there) + length(here + side, there + side) - old < allowed:
                _swap_legs(order, ranks, here, there, side)
            continue

        # The stretch from `here` to `end` goes between `there` and the stop beside it.
        end = here + side * int(_LONGEST_MOVED * uniform(stream) ** 4)
        beside = there + 2 * below(stream, 2) - 1
        low, high, gap = min(here, end), max(here, end), min(there, beside)
        if low < 1 or high > len(order) - 2 or low - 1 <= gap <= high:
            continue
        old = length(low - 1, low) + length(high, high + 1) + length(there, beside)
        if length(low - 1, high + 1) + length(there, here) + length(end, beside) - old < allowed:
            if (here == low) == (there == gap):
                _reverse(order, ranks, low, high)
            if gap > high:
                _reverse(order, ranks, high + 1, gap)
                _reverse(order, ranks, low, gap)
            else:
                _reverse(order, ranks, gap + 1, low - 1)
                _reverse(order, ranks, gap + 1, high)


@inline
def _swap_legs(order: Ints, ranks: Ints, here: int, there: int, side: int) -> None:
    """The 2-opt move on the legs that lie on this side of the two stops."""
    _reverse(order, ranks, min(here, there) + (side > 0), max(here, there) - (side < 0))


@inline
def _reverse(order: Ints, ranks: Ints, low: int, high: int) -> None:
    while low < high:
        order[low], order[high] = order[high], order[low]
        ranks[order[low]], ranks[order[high]] = low, high
        low, high = low + 1, high - 1
