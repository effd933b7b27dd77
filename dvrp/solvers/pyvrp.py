"""PyVRP (Wouda, Lan and Kool), re-solving each slice from the last plan: the solver to beat."""

import math
import time
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from dvrp.dispatch import DEPOT, Proposal, Snapshot
from dvrp.dispatch.settings import nearest_row
from dvrp.problem.errors import require_extra, require_number, require_positive
from dvrp.solvers.insertion import complete, extend_last_plan
from dvrp.solvers.policies.departure import LATE_COMMITMENT, far_end_first, leaving
from dvrp.solvers.policies.pacing import pace

if TYPE_CHECKING:
    import pyvrp


@dataclass(frozen=True)
class PyVRP:
    """It shares SISR's pacing and its rules for leaving, so that only the search differs."""

    iterations: float = 1.5
    """At an ordinary decision, for each pending request."""
    history: int = 40
    """The memory of its late-acceptance rule."""
    max_penalty: float = 20.0
    penalty_period: int = 25

    def __post_init__(self) -> None:
        require_extra("pyvrp", "pyvrp")
        require_positive("iterations", self.iterations)
        require_number("history", self.history, 1, whole=True)
        require_number("max_penalty", self.max_penalty, 0.1)
        require_number("penalty_period", self.penalty_period, 1, whole=True)

    def commitment(self, cutoff: float) -> float:
        return nearest_row(LATE_COMMITMENT, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        import pyvrp

        iterations, stop_time = pace(snapshot, self.iterations)
        routes = extend_last_plan(snapshot)
        data = problem_data(snapshot, routes)
        params = pyvrp.SolveParams(
            ils=pyvrp.IteratedLocalSearchParams(history_length=self.history),
            penalty=pyvrp.PenaltyParams(self.penalty_period, max_penalty=self.max_penalty),
        )
        stop: Any = pyvrp.stop.MaxIterations(iterations)
        if stop_time is not None:
            stop = pyvrp.stop.MaxRuntime(max(stop_time - time.perf_counter(), 0))
        with warnings.catch_warnings(action="ignore"):  # that a penalty has reached its bound
            result = pyvrp.solve(
                data,
                stop,
                seed=int(rng.integers(2**31)),
                collect_stats=False,
                params=params,
                initial_solution=_solution(snapshot, data, routes),
            )
        if result.is_feasible():
            routes = complete(snapshot, _routes(snapshot, result.best))
        routes = far_end_first(snapshot, routes)
        return Proposal(routes, result.num_iterations, leaving(snapshot, routes))


def problem_data(snapshot: Snapshot, start: list[list[int]]) -> "pyvrp.ProblemData":
    """In integers: times and sizes round up and limits down, so that what fits there fits here."""
    import pyvrp

    used, requests = snapshot.vehicles[: snapshot.used], snapshot.requests
    per_time, per_size = _scale(snapshot.depot.day), _scale(snapshot.capacity)

    def up(values: Any, scale: float) -> Any:
        return np.ceil(np.multiply(values, scale) - 1e-6).astype(np.int64)

    capacity = int(-up(-snapshot.capacity, per_size))
    is_short_of_vehicles = len(snapshot.vehicles) < min(2 * sum(map(bool, start)), len(requests))
    reloads = is_short_of_vehicles or any(DEPOT in route for route in start)
    is_complete = sum(len(route) - route.count(DEPOT) for route in start) == len(requests)

    def vehicle_type(count: int, depot: int, ready: float, room: float) -> pyvrp.VehicleType:
        closes = int(-up(snapshot.now - snapshot.depot.closes, per_time))
        return pyvrp.VehicleType(
            count,
            [capacity],
            start_depot=depot,
            tw_early=min(int(up(ready - snapshot.now, per_time)), closes),
            tw_late=closes,
            initial_load=[min(int(capacity + up(-room, per_size)), capacity)],
            reload_depots=[0] if reloads else [],
        )

    types = [vehicle_type(1, n, v.ready, v.room) for n, v in enumerate(used, start=1)]
    if unused := min(len(snapshot.vehicles) - len(used), 2 * sum(map(bool, start)) + 2):
        types.append(vehicle_type(unused, 0, snapshot.now, snapshot.capacity))
    sizes, services = (
        up(snapshot.sizes, per_size).tolist(),
        up(snapshot.services, per_time).tolist(),
    )
    optional: dict[str, Any] = {} if is_complete else {"required": False, "prize": 2_000_000}
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in snapshot.points.tolist()],
        clients=[
            pyvrp.Client(n, [sizes[n]], service_duration=services[n], **optional) for n in requests
        ],
        depots=[pyvrp.Depot(node) for node in (DEPOT, *(vehicle.start for vehicle in used))],
        vehicle_types=types,
        distance_matrices=[_lengths(snapshot, reloads)],
        duration_matrices=[up(snapshot.distances / snapshot.speed, per_time)],
    )


def _lengths(snapshot: Snapshot, reloads: bool) -> Any:
    """PyVRP charges nothing for an unused vehicle, though one on the road has to drive home.

    So that way home is taken off each route that starts on the road.
    """
    lengths = np.rint(snapshot.distances * 1e5 / (snapshot.distances[DEPOT].max() or 1))
    home = lengths[DEPOT].copy()
    if reloads:  # its reloading moves can loop for ever on a negative arc, so spread it out
        lengths = np.maximum(lengths + home - home[:, None], 0)
    else:
        on_road = slice(len(snapshot.requests) + 1, None)
        lengths[on_road] -= home[on_road, None]
    np.fill_diagonal(lengths, 0)
    return lengths.astype(np.int64)


def _scale(whole: float) -> float:
    """A power of ten, so that round figures stay exact, which gives `whole` six digits."""
    return float(10.0 ** (5 - math.floor(math.log10(whole))))


def _solution(
    snapshot: Snapshot, data: "pyvrp.ProblemData", routes: list[list[int]]
) -> "pyvrp.Solution":
    import pyvrp

    def activities(route: list[int]) -> list[pyvrp.Activity]:
        return [pyvrp.Activity(f"C{node - 1}" if node else "D0") for node in route]

    used = snapshot.used
    driven = [pyvrp.Route(data, activities(r), min(v, used)) for v, r in enumerate(routes) if r]
    return pyvrp.Solution(data, driven)


def _routes(snapshot: Snapshot, solution: "pyvrp.Solution") -> list[list[int]]:
    used = snapshot.used
    routes: list[list[int]] = [[] for _ in range(used)]
    for route in solution.routes():
        nodes = [stop.idx + 1 if stop.is_client() else DEPOT for stop in list(route)[1:-1]]
        if route.vehicle_type() < used:
            routes[route.vehicle_type()] = nodes
        else:
            routes.append(nodes)
    return routes
