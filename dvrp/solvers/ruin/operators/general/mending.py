"""Work a tour's figures out afresh, and take out the stops that make it break a rule."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.operators.evaluation import BREACH
from dvrp.solvers.ruin.operators.general.walk import keep_path, walk
from dvrp.solvers.ruin.rules.pairs import drop_halves
from dvrp.solvers.ruin.rules.trips import drop_idle_reloads
from dvrp.solvers.ruin.solution.path import trace
from dvrp.solvers.ruin.solution.tours import NONE, unlink
from dvrp.solvers.ruin.solution.workspace import Search, offer


@inline
def mend(search: Search, vehicle: Index) -> None:
    while True:
        drop_halves(search, vehicle)
        drop_idle_reloads(search, vehicle)
        stops = trace(search, vehicle, NONE, search.scratch.candidates[0])
        cost, breach = walk(search, vehicle, stops, BREACH)
        if not breach:
            keep_path(search, vehicle, stops, cost)
            return
        while search.scratch.path[breach].node == NONE:
            breach = (breach or stops) - 1
        unlink(search.tours.links, search.scratch.path[breach].node)
        offer(search, search.scratch.path[breach].node)
