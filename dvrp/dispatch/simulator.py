"""Replay a recorded day through the dispatcher."""

from dataclasses import replace
from typing import Any

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.result import Result
from dvrp.dispatch.settings import Budget
from dvrp.dispatch.solver import Solver, require_able
from dvrp.problem import Depot, Fleet, Goods, Instance, Request
from dvrp.problem.travel import remembered

TINY_DAY = Instance(
    "warm-up",
    Depot(0, 0, opens=0, closes=36),
    Fleet(capacity=6),
    tuple(Request(str(i), i % 3, i // 3, 1, release=3 * i, service=5) for i in range(1, 9)),
)


def simulate(
    instance: Instance,
    solver: Solver,
    *,
    cutoff: float | None = None,
    slices: int = 40,
    commitment: float | None = None,
    budget: Budget | None = None,
    seed: int = 0,
) -> Result:
    """Run a whole day. The arguments are the dispatcher's; `cutoff` defaults to the instance's."""
    cutoff = instance.default_cutoff if cutoff is None else cutoff
    instance = replace(instance, travel=remembered(instance.travel))
    require_able(solver, instance)
    dispatcher = dispatcher_for(
        instance,
        solver,
        cutoff=cutoff,
        slices=slices,
        commitment=commitment,
        budget=budget,
        seed=seed,
    )
    if budget is not None and budget.seconds is not None:
        warm_up(solver, instance.goods)  # compiling does not count toward a time limit
    for request in instance.requests:
        known = instance.known_from(request, cutoff)
        dispatcher.add(replace(request, release=known) if known < request.release else request)
    return dispatcher.finish()


def dispatcher_for(day: Instance, solver: Solver, **options: Any) -> Dispatcher:
    """It has all of the day but its requests."""
    return Dispatcher(
        day.depot,
        day.fleet,
        solver,
        metric=day.metric,
        name=day.name,
        goods=day.goods,
        travel=day.travel,
        orders_until=day.orders_until,
        decisions=day.decisions,
        forecast=day.forecast,
        **options,
    )


def warm_up(solver: Solver, goods: Goods | None = None) -> None:
    """Have the solver compile or load its kernels, on a tiny day with these goods or with each."""
    for own in [goods] if goods else Goods:
        day = replace(TINY_DAY, goods=own)
        simulate(day, solver, slices=4, budget=Budget(scale=0.01, threads=1))
