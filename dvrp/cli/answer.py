"""What `dvrp solve` says of a plan: its figures, and notes on what may surprise a planner."""

from collections.abc import Iterator

from dvrp.formats.plans.figures import cost_terms, stated, units_of
from dvrp.formats.plans.unserved import Outcome, outcomes
from dvrp.problem import Goods, Instance, Plan
from dvrp.problem.stops import tours_of

_UNSERVED_SHOWN = 10  # of each outcome
_IDLE_MINUTES, _IDLE_SHARE = 120, 0.25  # of the drivers' time; both must be passed


def answer(day: Instance, plan: Plan) -> Iterator[str]:
    yield (
        f"{day.name}: cost {plan.cost:.2f}, {len(plan.vehicles)} vehicle(s), "
        f"{len(day.requests) - len(plan.unserved)} of {len(day.requests)} requests served"
    )
    terms = [term._replace(title=f"  {term.title}") for term in cost_terms(day, plan)]
    figures = []
    for name, figure in stated(day, plan).items():
        figures += [figure, *terms * (name == "cost")]
    left = max(15, *(len(figure.title) for figure in figures))
    right = max(len(figure.number) for figure in figures)
    for figure in figures:
        yield f"  {figure.title:<{left}} {figure.number:>{right}} {figure.unit}".rstrip()

    missed = outcomes(day, plan)
    for outcome in Outcome:
        own = [entry for entry in missed if entry.outcome is outcome]
        yield from (f"{outcome}: {e.request.id}: {e.reason}" for e in own[:_UNSERVED_SHOWN])
        if len(own) > _UNSERVED_SHOWN:
            yield f"{outcome}: {len(own) - _UNSERVED_SHOWN} more, which --out lists"


def notes(day: Instance, plan: Plan) -> Iterator[str]:
    if _holds_orders_all_day(day, plan):
        yield (
            "no order has a deadline and ordering never closes, so trips wait for more as "
            "long as they can; --promise MINUTES or --orders-until TIME sends them sooner"
        )
    idle, working = _unpaid_minutes(day, plan)
    if idle >= max(_IDLE_MINUTES, _IDLE_SHARE * working):
        yield (
            f"drivers stand idle for {idle / 60:.1f} of their {working / 60:.1f} hours, as an hour "
            "costs nothing; --hour-cost, or hour_cost in a fleet's file, gives it a price"
        )


def _holds_orders_all_day(day: Instance, plan: Plan) -> bool:
    """The cheapest plan is then the latest one, which a planner may not expect."""
    is_open = day.goods is Goods.LOADED and day.orders_until is None and plan.cutoff == 1
    is_urged = day.wait_cost or any(request.has_window for request in day.requests)
    return is_open and bool(plan.vehicles) and not is_urged


def _unpaid_minutes(day: Instance, plan: Plan) -> tuple[float, float]:
    """The idle time and the working time of the drivers whose hours cost nothing."""
    if units_of(day).minute != 1:
        return 0.0, 0.0
    tours = [tour for tour in tours_of(day, plan) if not tour.kind.time_cost]
    busy = sum(
        stop.loading + (stop.leg.arrive - stop.leg.depart) + (stop.done - stop.begin)
        for tour in tours
        for stop in tour.stops
    )
    working = sum(tour.working_time for tour in tours)
    return working - busy, working
