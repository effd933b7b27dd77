"""Simulated annealing over ruin-and-recreate steps."""

import math
import time

import numpy as np

from dvrp.solvers.kernels.chance import uniform
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats
from dvrp.solvers.ruin.removal import ruin
from dvrp.solvers.ruin.repair import insert, sort_absent
from dvrp.solvers.ruin.search import ABSENT, Search, end_step, is_in_time, undo, worth
from dvrp.solvers.ruin.tours import copy_tours

_STEPS_BETWEEN_CLOCK_READINGS = 200
_RETRIED = 8  # of the requests that have no place, how many a step offers again


def anneal(
    s: Search, steps: int, stop_time: float | None, hot: float, cold: float, removed: float
) -> int:
    """Improve `s.best`, for a number of steps or until a time. Returns the steps taken.

    The temperature falls from `hot` to `cold`, both as shares of the first plan's mean leg.
    """
    values = np.zeros(2)  # of the current and the best plan, relative to the first
    _run(s, values, 0, 1.0, 1.0, removed, True)
    rows = slice(s.tours.rows[0])
    legs = s.tours.size[rows].sum() + np.count_nonzero(s.tours.size[rows])
    hottest = hot * math.fsum(s.tours.length[rows]) / max(int(legs), 1)
    if stop_time is None:
        _run(s, values, steps, hottest, (cold / hot) ** (1 / max(steps, 1)), removed, False)
        return steps
    started, taken = time.perf_counter(), 0
    while (now := time.perf_counter()) < stop_time:
        temperature = hottest * (cold / hot) ** ((now - started) / (stop_time - started))
        _run(s, values, _STEPS_BETWEEN_CLOCK_READINGS, temperature, 1.0, removed, False)
        taken += _STEPS_BETWEEN_CLOCK_READINGS
    return taken


@kernel
def _run(
    s: Search,
    values: Floats,
    steps: int,
    temperature: float,
    cooling: float,
    removed: float,
    is_first: bool,
) -> None:
    """A first run makes one step only, which inserts the requests that have no place yet."""
    unplaced = True
    for _ in range(1 if is_first else steps):
        absent = _list_unplaced(s, len(s.absent) if is_first else _RETRIED) if unplaced else 0
        unplaced = absent > 0
        if not is_first:
            absent = ruin(s, removed, absent)
        allowed = np.inf if is_first else -temperature * math.log(uniform(s.stream))
        change, left_out = _recreate(s, absent, allowed)
        if change < allowed and _is_on_time(s):
            values[0] += change
            unplaced |= left_out
            if is_first or values[0] < values[1] - 1e-9:
                values[1] = values[0]
                copy_tours(s.tours, s.best)
        else:
            undo(s)
        end_step(s)
        temperature *= cooling


@inline
def _recreate(s: Search, absent: int, allowed: float) -> tuple[float, bool]:
    """The change in the objective, and whether a request is left out.

    Every absent request is credited at the start, so the change only grows, and a step can stop
    once it is sure to be refused.
    """
    reward, change, left_out = s.routing.unserved_price, 0.0, False
    for row in s.touched[1 : s.touched[0] + 1]:
        change += worth(s, s.tours, row) - worth(s, s.saved, row)
    change -= reward * absent
    sort_absent(s, absent)
    for request in s.absent[:absent]:
        change += insert(s, request, min(allowed - change, reward))
        if s.row_of[request] == ABSENT:
            left_out = True
            if change >= allowed - 1e-9 * reward:
                return np.inf, True
    return change, left_out


@inline
def _list_unplaced(s: Search, most: int) -> int:
    """A random sample of the requests that have no place, in `s.absent`; returns its size."""
    count = 0
    for request in range(1, s.routing.requests + 1):
        if s.row_of[request] == ABSENT:
            count += 1
            place = count - 1 if count <= most else int(uniform(s.stream) * count)
            if place < most:
                s.absent[place] = request
    return min(count, most)


@inline
def _is_on_time(s: Search) -> bool:
    """A removal can make a vehicle later: by rounded distances, or by waiting farther away."""
    for row in s.touched[1 : s.touched[0] + 1]:
        owner = s.tours.owner[row]
        if s.routing.rounding and s.time_left[owner] < 0:
            return False
        if len(s.release) and not is_in_time(s, owner, ABSENT, 0, np.uint16(0)):
            return False
    return True
