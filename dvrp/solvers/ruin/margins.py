"""What each request adds to a plan's cost."""

import numpy as np
from numpy.typing import ArrayLike

from dvrp.solvers.kernels.jit import kernel
from dvrp.solvers.kernels.types import Floats, Ints
from dvrp.solvers.ruin.gaps import list_gaps
from dvrp.solvers.ruin.legs import length_from
from dvrp.solvers.ruin.loading import search_from
from dvrp.solvers.ruin.new_trips import cheapest_new_trip
from dvrp.solvers.ruin.pricing import cheapest_gap
from dvrp.solvers.ruin.problem import Problem, Routes
from dvrp.solvers.ruin.search import Search
from dvrp.solvers.ruin.tours import NONE


def marginal_costs(problem: Problem, routes: Routes, requests: ArrayLike) -> Floats:
    """For a served request, the saving without it. For another, its cheapest insertion or infinity.

    A trip of its own counts as an insertion, and prizes play no part.
    """
    chosen = np.ascontiguousarray(requests, np.int64)
    if len(chosen) and not 0 < chosen.min() <= chosen.max() < len(problem.nodes):
        raise IndexError(f"the requests are 1 to {len(problem.nodes) - 1}")
    costs = np.zeros(len(chosen))
    _price(search_from(problem, routes), chosen, costs)
    return costs


@kernel
def _price(search: Search, requests: Ints, costs: Floats) -> None:
    links, problem = search.tours.links, search.problem
    for index in range(len(requests)):
        request = requests[index]
        link = links[request]
        if link.trip == NONE:
            gaps = list_gaps(search, request, 0, np.inf)
            least = cheapest_gap(search, request, gaps, np.inf, 0.0)[1]
            costs[index] = cheapest_new_trip(search, request, 0, len(search.kinds), least)[2]
        else:
            before, vehicle = links[link.previous], search.tours.trips[link.trip].vehicle
            direct = length_from(problem.legs, before.place, links[link.next].place)
            spec = problem.vehicles[vehicle]
            costs[index] = spec.distance_cost * (before.length + link.length - direct)
            if search.tours.of[vehicle].size == 1:
                costs[index] += spec.fixed_cost
