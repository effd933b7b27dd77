"""Timings that use only the public interface, so that this file can be run on any release.

`python -P probes.py NAME EFFORT` prints, as JSON, which dvrp it ran, the seconds and the result.
It reads `large.vrp` from the current folder.
"""

import hashlib
import json
import sys
import time
from dataclasses import replace
from functools import partial

import numpy as np

import dvrp
from dvrp import Budget, Instance, generate, simulate
from dvrp.solvers import DE, GA, PSO, SISR, Clusters, ContDVRP, Priorities

Timing = tuple[float, str]
"""Seconds, and a text that shows whether two releases gave the same result."""


def static_day(requests: int, has_windows: bool = False) -> Instance:
    """A generated day whose requests are all known at the start. A window is a sixth of the day."""
    day, rng = generate(requests), np.random.default_rng(0)
    orders = [replace(request, release=0.0) for request in day.requests]
    if has_windows:
        opens = np.floor(rng.uniform(0.1, 0.7, requests) * day.depot.day).tolist()
        pairs = zip(orders, opens, strict=True)
        orders = [replace(r, earliest=t, latest=t + day.depot.day // 6) for r, t in pairs]
    return replace(day, requests=orders, fleet=replace(day.fleet, reloads=False))


def whole_day(effort: float) -> Timing:
    simulate(generate(1000), SISR(), cutoff=0, slices=1, budget=Budget(1e-3))  # loads the kernels
    day, started = generate(round(10_000 * effort)), time.perf_counter()
    cost = simulate(day, SISR()).cost
    return time.perf_counter() - started, f"cost {cost:,.0f}"


def table4(effort: float) -> Timing:
    """The CPU time of one run of each of the five solvers, and a digest of their plans."""
    day, seconds, digest = dvrp.read("large.vrp"), 0.0, hashlib.sha256()
    continuous = [ContDVRP(o, e) for e in (Clusters(), Priorities()) for o in (PSO(), DE())]
    for solver in GA(), *continuous:
        simulate(generate(8), solver, slices=4, budget=Budget(0.01))  # loads the kernels
        started = time.process_time()
        result = simulate(day, solver, budget=Budget(effort, threads=1))
        seconds += time.process_time() - started
        legs = [(leg.to, leg.depart, leg.arrive) for tour in result.plan.vehicles for leg in tour]
        digest.update(repr((result.cost, legs)).encode())
    return seconds, f"plans {digest.hexdigest()[:8]}"


def step(has_windows: bool, effort: float) -> Timing:
    """The mean over two sizes of day. A short search is subtracted, to leave only the steps."""

    def search(day: Instance, scale: float) -> tuple[float, int]:
        started = time.process_time()
        result = simulate(day, SISR(), cutoff=0, slices=1, budget=Budget(scale, threads=1))
        return time.process_time() - started, result.trace[0].evaluations

    each = []
    for requests in 100, 1000:
        day = static_day(requests, has_windows)
        scales = 1e-3, 1e-3, 50 * effort / requests  # the first loads the kernels
        _, (overhead, few), (seconds, many) = (search(day, scale) for scale in scales)
        each.append((seconds - overhead) / (many - few))
    return float(np.mean(each)), ""


PROBES = {
    "day": whole_day,
    "table4": table4,
    "step": partial(step, False),
    "windows": partial(step, True),
}

if __name__ == "__main__":
    print(json.dumps([dvrp.__path__[0], *PROBES[sys.argv[1]](float(sys.argv[2]))]))
