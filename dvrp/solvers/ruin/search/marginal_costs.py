"""What each request adds to a plan's cost, and how long its trip can wait."""

import numpy as np

from dvrp.solvers.kernels.jit import kernel
from dvrp.solvers.kernels.types import Records, record
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.model.travel_matrix import length_from
from dvrp.solvers.ruin.operators.insertion_cost import cheapest_position
from dvrp.solvers.ruin.operators.new_trips import cheapest_new_trip
from dvrp.solvers.ruin.operators.positions import list_positions
from dvrp.solvers.ruin.rules.time_windows import retime
from dvrp.solvers.ruin.search.importing import import_solution
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search

MARGINAL_COST = record(
    elsewhere=float,  # its cheapest place in another trip or in a new one, or infinity
    trip=np.int64,  # 0 if it is not served, and then so are the rest
    saving=float,  # if it were taken out
    trip_cost=float,  # with its vehicle's fixed cost
    latest_start=float,  # of its trip's loading, with the vehicle's later trips still on time
)


def marginal_costs_of(problem: Problem, routes: Routes) -> Records:
    """A row for each node. Prizes and fixed costs play no part in a saving."""
    marginals = np.zeros(len(problem.nodes), MARGINAL_COST)
    _fill(import_solution(problem, routes), marginals)
    return marginals


@kernel
def _fill(search: Search, marginals: Records) -> None:
    links, problem = search.tours.links, search.problem
    for vehicle in range(len(problem.vehicles)):
        tour = search.tours.of[vehicle]
        retime(links, problem.vehicles[vehicle].ready, tour.first, tour.last)
    for request in range(1, len(marginals)):
        link, marginal = links[request], marginals[request]
        trip = search.tours.trips[link.trip]
        room, trip.room = trip.room, -np.inf  # shuts its own trip
        positions = list_positions(search, request, 0, np.inf)
        least = cheapest_position(search, request, positions, np.inf, 0.0)[1]
        marginal.elsewhere = cheapest_new_trip(search, request, 0, len(search.kinds), least)[2]
        trip.room = room
        if link.trip != NONE:
            spec = problem.vehicles[trip.vehicle]
            before, rate = links[link.previous], spec.distance_cost
            direct = length_from(problem.travel, before.place, links[link.next].place)
            marginal.saving = rate * (before.length + link.length - direct)
            marginal.trip, marginal.trip_cost = link.trip, rate * trip.length + spec.fixed_cost
            marginal.latest_start = links[link.trip].deadline
