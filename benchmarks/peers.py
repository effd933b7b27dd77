"""The cost that each solver reaches on a static day in a given time, on one core."""

import math
import time
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from dvrp import Budget, Instance, faults, simulate
from dvrp.problem import Plan
from dvrp.problem.driving import plan_of
from dvrp.problem.figures import failures
from dvrp.solvers import Hindsight

_PRECISION = 1000  # VROOM works in whole numbers


def checked_cost(day: Instance, plan: Plan) -> float:
    """Infinite if a request is left out that is not optional."""
    if broken := faults(day, plan):
        raise AssertionError(f"{day.name}: {broken[0]}")
    return math.inf if failures(day, plan) else plan.cost


def dispatched(day: Instance, solver: object, seconds: float, slices: int = 40) -> float:
    budget = Budget(seconds=seconds, threads=1)
    return checked_cost(day, simulate(day, solver, cutoff=0, slices=slices, budget=budget).plan)


def in_hindsight(day: Instance, seconds: float) -> float:
    Hindsight().plan_day(day, cutoff=1, budget=Budget(1e-3))  # loads the kernels
    budget = Budget(seconds=seconds, threads=1)
    return checked_cost(day, Hindsight().plan_day(day, cutoff=1, budget=budget).plan)


def pyvrp_with_releases(path: Path, seconds: float) -> float:
    """By its own reader, as our wrapper never shows it the future."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    result = pyvrp.solve(pyvrp.read(path, "dimacs"), MaxRuntime(seconds), collect_stats=False)
    return result.cost() / 10


def has_vroom() -> bool:
    return find_spec("vroom") is not None


def vroom_cost(day: Instance, seconds: float, vehicles: int) -> tuple[float, float]:
    """For identical vehicles. Also the seconds that it took, as it can overrun its limit."""
    import vroom

    def whole(times: float, rounded: np.ufunc) -> int:
        return int(rounded(np.clip(times - day.depot.opens, 0, day.depot.day) * _PRECISION))

    model, network = vroom.Input(), day.network(day.sites)
    model.set_durations_matrix("car", np.ceil(network.times * _PRECISION).astype(np.uint32))
    hours = vroom.TimeWindow(0, whole(day.depot.closes, np.floor))
    for number in range(vehicles):
        capacity = [int(day.fleet.capacity)]
        model.add_vehicle(vroom.Vehicle(number, 0, 0, capacity=capacity, time_window=hours))
    for node, request in enumerate(day.requests, start=1):
        window = vroom.TimeWindow(whole(request.earliest, np.ceil), whole(request.latest, np.floor))
        service, size = math.ceil(request.service * _PRECISION), [int(request.size)]
        model.add_job(
            vroom.Job(node, node, default_service=service, delivery=size, time_windows=[window])
        )
    started = time.perf_counter()
    solution = model.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=seconds))
    took, steps = time.perf_counter() - started, solution.routes
    routes = steps[steps["type"] == "job"].groupby("vehicle_id")["location_index"]
    if solution.unassigned:
        return math.inf, took
    stops = [(day.fleet.kinds[0], [day.requests[n - 1] for n in route]) for _, route in routes]
    return checked_cost(day, plan_of(day, stops, cutoff=0)), took
