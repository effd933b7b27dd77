"""The steps of the search: ruin, recreate, and keep the result or not."""

import math
from typing import NamedTuple

import numpy as np

from dvrp.solvers.kernels.chance import uniform
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Ints
from dvrp.solvers.ruin.operators.exchange import exchange
from dvrp.solvers.ruin.operators.removal import choose_seed, ruin
from dvrp.solvers.ruin.operators.repair import sort_offered
from dvrp.solvers.ruin.operators.variants import insert, mend
from dvrp.solvers.ruin.rules.capacity import adapt_price
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search, end_step, keep_as_best, offer

AS_SUITS = -1
OVERLOADED = 0.5  # for `Moves.overloaded`, in a search for the best plan


class Moves(NamedTuple):
    removed: float = 10.0
    """The mean number of requests that a step takes out."""
    longest: float = 10.0
    """The most stops in one string."""
    retried: float = 1.0
    """The most left-out requests that a step offers again, as a multiple of `removed`."""
    nearest: int = AS_SUITS
    """Insert beside so many neighbours only, and in the trips just ruined; 0 is anywhere."""
    exchange: float = 0.1
    """The chance that a step begins with two vehicles swapping the rest of their tours,"""
    alone: float = 0.02
    """that its first request opens a trip, whatever that costs,"""
    bold: float = 0.5
    """and that it serves a request for more than its prize, in the hope that others will follow."""
    overloaded: float = 0.0
    """The share of the steps that may end with a trip overloaded. Its price adapts to that,"""
    adapting: float = 0.001
    """by this share in a step, or by more in a short search."""


@kernel
def take_steps(
    search: Search, moves: Moves, queue: Ints, steps: int, temperature: float, cooling: float
) -> None:
    """First insert the requests of the queue, then take so many steps."""
    tally, stream = search.tally, search.stream
    for step in range(-len(queue), steps):
        allowed = 0.0
        if step < 0:
            offer(search, queue[step])
        else:
            if moves.overloaded and tally.missing == 0:  # overloading would hide the missing
                adapt_price(tally, moves.overloaded, moves.adapting)
            seed = choose_seed(search)
            if uniform(stream) < moves.exchange:
                exchange(search, seed)
            ruin(search, seed, moves.removed, moves.longest, moves.retried * moves.removed)
            allowed = -temperature * math.log(uniform(stream))
            temperature *= cooling
        for index in range(tally.touched):
            mend(search, search.touched[index])
        is_kept = _recreate(search, moves, allowed, step >= 0)
        if is_kept:
            _count_in(search)
        end_step(search, is_kept)
        if tally.overloaded == 0 and step >= -1:
            is_cheaper = tally.cost < tally.best_cost - 1e-12 * abs(tally.cost)
            if tally.missing < tally.best_missing or is_cheaper:
                keep_as_best(search)


@inline
def _recreate(search: Search, moves: Moves, allowed: float, may_gamble: bool) -> bool:
    """Whether the plan serves more, or as many at a cost that is up by less than is allowed.

    It first assumes that every request on offer will be served for free. Each insertion can then
    only make the result worse, so the step stops as soon as it is sure to be refused. `gained` is
    the weight of the requests that it serves beyond the last plan's, and `change` is in the cost.
    """
    tally, nodes, stream = search.tally, search.problem.nodes, search.stream
    change, prizes, gained = 0.0, 0.0, 0
    for index in range(tally.touched):
        now, before = search.tours.of[search.touched[index]], search.saved.of[search.touched[index]]
        change += now.cost - before.cost
        if now.overload != before.overload:
            change += tally.overload_price * (now.overload - before.overload)
    if tally.missing or tally.has_prizes:
        for index in range(tally.offered):
            request = search.offered[index]
            prize, was_out = nodes[request].prize, search.saved.links[request].trip == NONE
            if prize == np.inf:
                search.pressure[request] += tally.pressing * was_out
                gained += nodes[request].weight * was_out
                change -= search.pressure[request] * was_out
            else:
                prizes, change = prizes + prize, change - prize * was_out

    sort_offered(search)
    is_alone, boldness = may_gamble and uniform(stream) < moves.alone, 0.0
    if prizes and may_gamble and uniform(stream) < moves.bold:
        boldness = uniform(stream) ** 2
    for index in range(tally.offered):
        request = search.offered[index]
        prize, limit = nodes[request].prize, np.inf if gained else allowed - change
        if prize < np.inf:
            prizes -= prize
            limit = min(limit, prize + boldness * prizes)
        added = insert(search, request, limit, moves.nearest, is_alone and index == 0)
        if added < np.inf or prize < np.inf:
            change += added if added < np.inf else prize
        else:
            gained, change = gained - nodes[request].weight, change + search.pressure[request]
        if gained < 0 or (gained == 0 and change >= allowed):
            return False
    return gained > 0 or change < allowed


@inline
def _count_in(search: Search) -> None:
    """Bring the tally up to date with a step that is kept."""
    tally, tours, saved = search.tally, search.tours, search.saved
    for index in range(tally.touched):
        now, before = tours.of[search.touched[index]], saved.of[search.touched[index]]
        tally.cost += now.cost - before.cost
        tally.overloaded += int(now.overload > 0) - int(before.overload > 0)
    for index in range(tally.offered):
        request = search.offered[index]
        left_out = int(tours.links[request].trip == NONE) - int(saved.links[request].trip == NONE)
        if search.problem.nodes[request].prize == np.inf:
            tally.missing += search.problem.nodes[request].weight * left_out
        else:
            tally.cost += search.problem.nodes[request].prize * left_out
