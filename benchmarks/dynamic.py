"""Kilby's days: SISR against PyVRP, in equal time and in a quarter of it."""

import math
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean

from benchmarks.evaluations import Rows, instances
from dvrp import Budget, simulate
from dvrp.dispatch import warm_up
from dvrp.solvers import SISR, PyVRP

SECONDS = 2.5
RUNS = {"SISR": (SISR, 1.0), "PyVRP": (PyVRP, 1.0), "SISR in a quarter of it": (SISR, 0.25)}


def sums(effort: float) -> Rows:
    """One seed, so a sum is good to about 150. `make reference` averages over many."""
    seconds = SECONDS * effort
    yield f"Sum of costs over {len(instances())} instances, with a limit of {seconds:g} s a day"
    yield ["", "Cut-off 0.5", "0.6", "0.7", "Mean CPU seconds"]
    warm_up(SISR())
    with ProcessPoolExecutor(2) as pool:
        for name, (solver, share) in RUNS.items():
            run = partial(_run, solver, seconds * share)
            days = range(len(instances()))
            found = [list(pool.map(partial(run, cutoff), days)) for cutoff in (0.5, 0.6, 0.7)]
            costs = [math.fsum(cost for cost, _ in runs) for runs in found]
            yield [name, *costs, fmean(took for runs in found for _, took in runs)]


def _run(solver: type, seconds: float, cutoff: float, index: int) -> tuple[float, float]:
    day, started = instances()[index], time.process_time()
    result = simulate(day, solver(), cutoff=cutoff, budget=Budget(seconds=seconds, threads=1))
    return result.cost, time.process_time() - started
