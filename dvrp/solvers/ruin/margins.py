"""What each request adds to a plan's cost, and how long its trip can wait."""

import numpy as np

from dvrp.solvers.kernels.jit import kernel
from dvrp.solvers.kernels.types import Records, record
from dvrp.solvers.ruin.gaps import list_gaps
from dvrp.solvers.ruin.legs import length_from
from dvrp.solvers.ruin.loading import search_from
from dvrp.solvers.ruin.new_trips import cheapest_new_trip
from dvrp.solvers.ruin.pricing import cheapest_gap
from dvrp.solvers.ruin.problem import Problem, Routes
from dvrp.solvers.ruin.search import Search
from dvrp.solvers.ruin.timing import retime
from dvrp.solvers.ruin.tours import NONE

MARGIN = record(
    elsewhere=float,  # its cheapest place in another trip or in a new one, or infinity
    trip=np.int64,  # 0 if it is not served, and then so are the rest
    saving=float,  # if it were taken out
    trip_cost=float,  # with its vehicle's fixed cost
    latest_start=float,  # of its trip's loading, with the vehicle's later trips still on time
)


def margins_of(problem: Problem, routes: Routes) -> Records:
    """A row for each node. Prizes and fixed costs play no part in a saving."""
    margins = np.zeros(len(problem.nodes), MARGIN)
    _fill(search_from(problem, routes), margins)
    return margins


@kernel
def _fill(search: Search, margins: Records) -> None:
    links, problem = search.tours.links, search.problem
    for vehicle in range(len(problem.vehicles)):
        tour = search.tours.of[vehicle]
        retime(links, problem.vehicles[vehicle].ready, tour.first, tour.last)
    for request in range(1, len(margins)):
        link, margin = links[request], margins[request]
        trip = search.tours.trips[link.trip]
        room, trip.room = trip.room, -np.inf  # shuts its own trip
        gaps = list_gaps(search, request, 0, np.inf)
        least = cheapest_gap(search, request, gaps, np.inf, 0.0)[1]
        margin.elsewhere = cheapest_new_trip(search, request, 0, len(search.kinds), least)[2]
        trip.room = room
        if link.trip != NONE:
            spec = problem.vehicles[trip.vehicle]
            before, rate = links[link.previous], spec.distance_cost
            direct = length_from(problem.legs, before.place, links[link.next].place)
            margin.saving = rate * (before.length + link.length - direct)
            margin.trip, margin.trip_cost = link.trip, rate * trip.length + spec.fixed_cost
            margin.latest_start = links[link.trip].deadline
