"""Large days: the time of a step and of a day, two cores, and the peers."""

import math
import multiprocessing
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import psutil

from benchmarks.evaluations import Rows, best_time
from benchmarks.peers import checked_cost, dispatched, has_vroom, vroom_cost
from benchmarks.probes import static_day
from dvrp import Budget, Instance, generate, simulate
from dvrp.dispatch import warm_up
from dvrp.solvers import SISR, Hindsight, PyVRP
from dvrp.solvers.ruin.model.problem import Routes
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.neighbours import neighbours_of
from dvrp.solvers.ruin.search.savings import savings_routes
from dvrp.solvers.whole_day import WholeDay

SOLVERS = ("SISR", "PyVRP", "VROOM")
OVERRUN = 2  # a peer is stopped after so many times its limit, and
SETTING_UP = 20  # these seconds more


def steps(effort: float) -> Rows:
    yield "Microseconds a step, on a whole static day"
    yield ["Requests", "Without windows", "With windows"]
    count, table = round(200_000 * effort), {}
    for size in (100, 1000, 10_000):
        table[size] = np.array([_step(static_day(size, flag), count) for flag in (False, True)])
        yield [size, *table[size]]
    yield ["10,000 ÷ 100", *(table[10_000] / table[100])]


def _step(day: Instance, count: int) -> float:
    problem = WholeDay.of(day, day.requests, 0, Budget()).problem()
    run = partial(
        solve,
        problem,
        savings_routes(problem, Routes.of(), neighbours_of(problem)),
        seed=0,
        hot=0.2,
    )
    return 1e6 * (best_time(partial(run, count), 1) - best_time(partial(run, 0), 1)) / count


def whole_day(effort: float) -> Rows:
    yield "A generated day with SISR's defaults, in a process of its own"
    yield ["Requests", "Cost", "Seconds", "CPU seconds", "Peak MB"]
    warm_up(SISR())
    size = round(10_000 * effort)
    figures, megabytes = _apart(partial(_dynamic_day, size), math.inf)
    yield [size, *figures, megabytes]


def _dynamic_day(size: int) -> tuple[float, float, float]:
    day, started = generate(size), time.perf_counter()
    plan = simulate(day, SISR()).plan
    return checked_cost(day, plan), time.perf_counter() - started, time.process_time()


def cores(effort: float) -> Rows:
    yield f"Steps on a static day in {10 * effort:g} s, on one core and on two"
    yield ["Requests", "One", "Two", "Speed-up", "The same plan for a number of steps"]
    Hindsight().plan_day(static_day(1000), budget=Budget(1e-3))  # loads the kernels
    for size in (1000, 10_000):
        run = partial(simulate, static_day(size), SISR(), cutoff=0, slices=1)
        timed = [run(budget=Budget(seconds=10 * effort, threads=count)) for count in (1, 2)]
        one, two = (result.trace[0].evaluations for result in timed)
        first, second = (run(budget=Budget(0.05, threads=count)).plan for count in (1, 2))
        yield [size, f"{one:,}", f"{two:,}", two / one if one else "", first == second]


def against_peers(limit: float, sizes: tuple[int, ...], effort: float) -> Rows:
    seconds = limit * effort
    yield f"Cost of static days in {seconds:g} s on one core, with the seconds really taken"
    yield ["Requests", "Windows", *SOLVERS]
    Hindsight().plan_day(static_day(1000), budget=Budget(1e-3))  # compiles the kernels
    days = list(product(sizes if effort == 1 else sizes[:1], (False, True)))
    works = [partial(_timed, name, *day, seconds) for day in days for name in SOLVERS]
    with ThreadPoolExecutor(2) as pool:
        ends = pool.map(partial(_apart, patience=OVERRUN * seconds + SETTING_UP), works)
        for size, has_windows in days:
            yield [size, "yes" if has_windows else "no", *(next(ends)[0] for _ in SOLVERS)]


def _timed(solver: str, size: int, has_windows: bool, seconds: float) -> str:
    day, started = static_day(size, has_windows), time.perf_counter()
    if solver != "VROOM":
        cost = dispatched(day, SISR() if solver == "SISR" else PyVRP(), seconds, slices=1)
        return f"{cost:,.0f} ({time.perf_counter() - started:.0f} s)"
    if not has_vroom():
        return "needs the bench extra"
    problem = WholeDay.of(day, day.requests, 0, Budget()).problem()
    trips = np.count_nonzero(
        np.diff(savings_routes(problem, Routes.of(), neighbours_of(problem)).bounds)
    )
    cost, took = vroom_cost(day, seconds, vehicles=trips + trips // 4)
    return f"{cost:,.0f} ({took:.0f} s)"


def _apart(work: Callable[[], Any], patience: float) -> tuple[Any, float]:
    """The result and the peak megabytes of a process, which is stopped if it takes too much."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        worker = psutil.Process(pool.apply(_own_id))
        result, started, peak = pool.apply_async(work), time.perf_counter(), 0.0
        while not result.ready():
            peak = max(peak, worker.memory_info().rss / 1e6)
            if time.perf_counter() - started > patience:
                return f"no plan in {patience:.0f} s", peak
            if psutil.virtual_memory().percent > 85:
                return f"no plan in {peak / 1e3:.1f} GB", peak
            result.wait(0.05)
        return result.get(), peak


def _own_id() -> int:
    return psutil.Process().pid
