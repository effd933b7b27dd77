"""Recreate: walk a request's shortlisted places, lowest bound first, and take the cheapest."""

import numpy as np

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.operators.general.candidates import ANY_KIND, list_candidates
from dvrp.solvers.ruin.operators.general.screens import TIE
from dvrp.solvers.ruin.operators.general.walk import keep_path, walk
from dvrp.solvers.ruin.operators.repair import BLINK_CHANCE
from dvrp.solvers.ruin.solution.path import RELOAD_AFTER, RELOAD_BEFORE, trace
from dvrp.solvers.ruin.solution.scratch import MOST_CANDIDATES
from dvrp.solvers.ruin.solution.tours import NONE, link_after
from dvrp.solvers.ruin.solution.workspace import Search, free_reload, touch


@inline
def insert(search: Search, request: Index, limit: float, nearest: int, is_alone: bool) -> float:
    """As the plain variant's `insert`. The shortlist is made longer until it has a valid place."""
    shortlist, candidates = search.scratch.shortlist, search.scratch.candidates
    kind = below(search.stream, len(search.kinds)) if is_alone else ANY_KIND
    shortlist.wanted = shortlist.usual
    blinks, tried = BLINK_CHANCE if limit < np.inf else 0.0, 0
    while True:
        shortlist.size, shortlist.bar = 0, limit
        list_candidates(search, request, nearest, kind)
        best, least, stops, cost = _cheapest(search, request, tried, limit, blinks)
        if least < limit:
            _link(search, request, candidates[best])
            keep_path(search, candidates[best].vehicle, stops, cost)
            return least
        if shortlist.size == shortlist.wanted < MOST_CANDIDATES:
            tried, shortlist.wanted = shortlist.size, min(8 * shortlist.size, MOST_CANDIDATES)
        elif limit == np.inf and nearest:
            tried = nearest = 0  # any place will do, so look everywhere
        else:
            return np.inf


@inline
def _cheapest(
    search: Search, request: Index, first: int, least: float, blinks: float
) -> tuple[int, float, int, float]:
    """The best candidate from `first` on, what it adds, and its path's stops and cost.

    If it adds less than `least`, its path is the last one walked.
    """
    candidates, size = search.scratch.candidates, search.scratch.shortlist.size
    best, walked, stops, cost = -1, -1, 0, 0.0
    for turn in range(first, size + 1):
        is_over = turn == size or candidates[turn].bound >= least
        if is_over and (best < 0 or best == walked):
            break
        if not is_over and blinks and uniform(search.stream) < blinks:
            continue
        walked = best if is_over else turn
        vehicle = candidates[walked].vehicle
        stops = trace(search, vehicle, request, candidates[walked])
        cost, breach = walk(search, vehicle, stops, EPSILON)
        if is_over:
            break
        added = cost - search.tours.of[vehicle].cost
        if not breach and added + TIE * abs(added) < least:
            best, least = turn, added
    return best, least, stops, cost


@inline
def _link(search: Search, request: Index, candidate: Record) -> None:
    """From the back, so that stops which follow the same link end up in the right order."""
    links, pickup = search.tours.links, search.problem.nodes[request].partner
    touch(search, candidate.vehicle)
    if candidate.reloads & RELOAD_AFTER:
        link_after(links, candidate.second, free_reload(search))
    link_after(links, candidate.second, request)
    if pickup != NONE:
        link_after(links, candidate.first, pickup)
    if candidate.reloads & RELOAD_BEFORE:
        link_after(links, candidate.first, free_reload(search))
