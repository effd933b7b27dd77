"""A live day: the time that an answer takes, and whole days by events against days by slices."""

import time
from dataclasses import replace
from statistics import fmean

import numpy as np

from benchmarks.evaluations import Rows
from dvrp import Budget, Dispatcher, Instance, simulate
from dvrp.dispatch import warm_up
from dvrp.dispatch.simulator import dispatcher_for
from dvrp.solvers import SISR
from dvrp.suites.couriers import courier_day
from dvrp.suites.town import town_day

OFFERS, DAYS = 300, 12


def answers(effort: float) -> Rows:
    yield "Milliseconds for `offer`, with SISR, on a planner's generated day"
    yield ["Pending", "Median", "99th percentile", "Median, as a ratio to 100 pending"]
    warm_up(SISR())
    first = None
    for pending in (100, 1000, 10_000 - 1):
        dispatcher, day = _with_pending(pending), town_day(max(int(OFFERS * effort), 20), seed=1)
        times = []
        for request in day.requests:
            started = time.perf_counter()
            assert dispatcher.offer(replace(request, id="new")).accepted
            times.append(1000 * (time.perf_counter() - started))
            dispatcher.cancel("new")
        median, tail = map(float, np.percentile(times, [50, 99]))
        yield [f"{pending:,}", median, tail, median / (first := first or median)]


def _with_pending(count: int) -> Dispatcher:
    day = town_day(count)
    dispatcher = dispatcher_for(
        day, SISR(lookahead=False), decide="events", budget=Budget(threads=1)
    )
    for request in day.requests:
        dispatcher.add(replace(request, release=day.depot.opens))
    assert not dispatcher.advance().legs
    return dispatcher


def _promised(day: Instance, minutes: float) -> Instance:
    ends = [replace(r, latest=max(r.release, day.depot.opens) + minutes) for r in day.requests]
    return replace(day, requests=tuple(ends))


def _vans(day: Instance, count: int) -> Instance:
    return replace(day, fleet=replace(day.fleet, vehicles=count))


KINDS = {
    "No promise": lambda seed: town_day(100, seed=seed, town=7),
    "A promise of 3 hours": lambda seed: _promised(town_day(100, seed=seed, town=7), 180),
    "Of 1 hour": lambda seed: _promised(town_day(100, seed=seed, town=7), 60),
    "Of 3 hours, with 4 vans": lambda seed: _vans(
        _promised(town_day(100, seed=seed, town=7), 180), 4
    ),
    "Couriers": lambda seed: courier_day(100, seed=seed, town=7),
}


def events(effort: float) -> Rows:
    days = max(round(DAYS * effort), 1)
    yield f"Means over {days} generated days of 100 orders, with SISR: by slices, and by events"
    yield ["", "Served", "", "Cost", "", "CPU seconds", "", "Time, as a ratio"]
    for name, make in KINDS.items():
        simulate(make(0), SISR(), decide="events", budget=Budget(scale=0.01))  # to compile
        slices, events = (
            [
                fmean(own)
                for own in zip(*(_run(make(seed), way) for seed in range(days)), strict=True)
            ]
            for way in ("slices", "events")
        )
        yield [
            name,
            *(x for pair in zip(slices, events, strict=True) for x in pair),
            events[2] / slices[2],
        ]


def _run(day: Instance, decide: str) -> tuple[int, float, float]:
    started = time.process_time()
    plan = simulate(day, SISR(), decide=decide, budget=Budget(threads=1)).plan
    return len(day.requests) - len(plan.unserved), plan.cost, time.process_time() - started
