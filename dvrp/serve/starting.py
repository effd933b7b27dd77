"""Begin a day in its file, or go on with the one that is there."""

import secrets
import time
from dataclasses import replace
from datetime import datetime
from typing import Any

from dvrp.dispatch import Budget, Dispatcher, Solver, simulate
from dvrp.dispatch.model.solver import accepted_by
from dvrp.dispatch.simulator import TINY_DAY, dispatcher_for, warm_up_answers, warm_up_for
from dvrp.formats.reading.options import ReadOptions
from dvrp.problem import Depot, Feature, Fleet, Goods, Instance, Pickup, Request
from dvrp.problem.travel import Remembered
from dvrp.serve.clock import REAL, DayClock, minute_of, real_origin, speed_of
from dvrp.serve.day import ServedDay
from dvrp.serve.desk import Desk
from dvrp.serve.export import depots_rows
from dvrp.serve.posted import PostedRows
from dvrp.serve.store import Json, Store


def warm_up_live(solver: Solver, day: Instance) -> None:
    """Any order may bring a feature that the day has not had, so those kernels are needed too."""
    warm_up_for(solver, day)
    if day.fleet.vehicles and day.goods is Goods.STOCK:
        warm_up_answers(solver)
    if Feature.PAIRS in accepted_by(solver):
        pairs = tuple(replace(request, pickup=Pickup(1, 1)) for request in TINY_DAY.requests)
        tiny = replace(TINY_DAY, requests=pairs, goods=day.goods)
        simulate(tiny, solver, slices=4, budget=Budget(scale=0.01, threads=1))


def warm_up_large(solver: Solver) -> None:
    """For a solver that has further kernels for days with many requests."""
    grid = tuple(Request(str(n), n % 30, n // 30, 1) for n in range(900))
    day = Instance("warm-up", Depot(15, 15, 0, 1000), Fleet(20), grid)
    simulate(day, solver, cutoff=0, slices=1, budget=Budget(scale=0.01, threads=1))


def start_day(
    store: Store, flags: Json, day: Instance, options: ReadOptions, solver: Solver, **rules: Any
) -> ServedDay:
    """`rules` are keywords of a `Dispatcher`. They count only for a new day."""
    if store.is_new:
        is_real = flags["--clock"] == REAL
        origin = real_origin(day, datetime.now().astimezone()).isoformat() if is_real else None
        terms: Json = {"flags": flags, "origin": origin, "salt": secrets.token_hex(16)}
        dispatcher = _begin(day, solver, rules)
        store.begin(terms, dispatcher.save())
    else:
        terms, sources = store.terms(), {"travel": day.travel, "forecast": day.forecast}
        dispatcher = Dispatcher.restore(store.saved(), solver, **sources)  # type: ignore[arg-type]
        if isinstance(day.travel, Remembered):
            day.travel.table(sites := dispatcher.instance.sites, sites)
        store.checkpoint(dispatcher.save())

    midnight = terms["origin"]
    if midnight:
        clock = DayClock(1, minute_of(day), 0, datetime.fromisoformat(midnight).timestamp(), True)
    else:
        clock = DayClock(speed_of(flags["--clock"]), minute_of(day), dispatcher.now, time.time())
    desk = Desk(dispatcher, store, clock)
    now = clock.read() if clock.is_real else dispatcher.now
    # Before opening, orders that are posted wait for the first slice, unless the file's need it.
    if now >= day.depot.opens or any(r.release <= day.depot.opens for r in day.requests):
        desk.move_to(now, searches=store.is_new)
    if not clock.is_real:
        desk.clock = replace(clock, since=time.time())
    rows = PostedRows(day, options, midnight)
    return ServedDay(desk, day, rows, terms["salt"], depots_rows(day, options))


def _begin(day: Instance, solver: Solver, rules: dict[str, Any]) -> Dispatcher:
    dispatcher = dispatcher_for(day, solver, **rules)
    for request in day.requests:
        known = day.known_from(request, rules["cutoff"])
        dispatcher.add(replace(request, release=known) if known < request.release else request)
    return dispatcher
