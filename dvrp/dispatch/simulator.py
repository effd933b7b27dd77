"""Replay a recorded day through the dispatcher."""

from dataclasses import replace
from typing import Any

from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.model.result import Result
from dvrp.dispatch.model.settings import AT_ONCE, LATER, SLICES, Budget
from dvrp.dispatch.model.solver import Solver, require_able
from dvrp.dispatch.road import drive
from dvrp.problem import Depot, Fleet, Goods, Instance, Request
from dvrp.problem.delays import Delays
from dvrp.problem.errors import require_number
from dvrp.problem.features import brought_by, rich_features
from dvrp.problem.instance import MAX_REQUESTS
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
    decide: str = SLICES,
    answer: str = LATER,
    keep_vehicle: bool = False,
    margin: float = 0.0,
    replan: bool = True,
    delays: float = 0.0,
    breakdowns: int = 0,
) -> Result:
    """Run a whole day. Most arguments are the dispatcher's; `cutoff` defaults to the instance's.

    `delays` is the coefficient of variation of the real driving times, and `breakdowns` is how many
    vehicles fail.
    """
    traffic = Delays(delays, seed)
    require_number("breakdowns", breakdowns, 0, MAX_REQUESTS, whole=True)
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
        decide=decide,
        answer=answer,
        keep_vehicle=keep_vehicle,
        margin=margin,
        replan=replan,
    )
    if budget is not None and budget.seconds is not None:
        warm_up_for(solver, instance)  # compiling does not count toward a time limit
    for request in instance.requests:
        known = instance.known_from(request, cutoff)
        dispatcher.add(replace(request, release=known) if known < request.release else request)
    if not (delays or breakdowns or margin):
        return dispatcher.finish()
    drive(dispatcher, instance, traffic, breakdowns)
    result = dispatcher.finish()
    return replace(result, plan=replace(result.plan, delays=traffic))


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
        wait_cost=day.wait_cost,
        late_cost=day.late_cost,
        fewest_vehicles=day.fewest_vehicles,
        **options,
    )


def warm_up(solver: Solver, goods: Goods | None = None) -> None:
    """Have the solver compile or load its kernels, on a tiny day with these goods or with each."""
    for own in [goods] if goods else Goods:
        day = replace(TINY_DAY, goods=own)
        simulate(day, solver, slices=4, budget=Budget(scale=0.01, threads=1))


def warm_up_for(solver: Solver, day: Instance) -> None:
    """The same for the kernels that this day needs, as rich features have their own."""
    warm_up(solver, day.goods)
    if rich_features(day):
        few = replace(day, requests=_first_with_each_feature(day), decisions=None, forecast=None)
        simulate(few, solver, cutoff=0, slices=1, budget=Budget(scale=0.001, threads=1))


def warm_up_answers(solver: Solver) -> None:
    """The same for answering at once, on a day that is too much for its one vehicle."""
    day, budget = replace(TINY_DAY, fleet=Fleet(99, vehicles=1)), Budget(scale=0.01, threads=1)
    simulate(day, solver, cutoff=1, slices=4, budget=budget, answer=AT_ONCE)


def _first_with_each_feature(day: Instance) -> tuple[Request, ...]:
    examples = {brought_by([request]): request for request in reversed(day.requests)}
    return tuple(dict.fromkeys([*day.requests[:4], *examples.values()]))
