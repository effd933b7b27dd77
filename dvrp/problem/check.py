"""Check a finished plan against its instance (eqs. 6 to 12). It shares no timing with solvers."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from dvrp.problem.check_tour import tour_faults
from dvrp.problem.costs import costs_of
from dvrp.problem.goods import Goods
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Action, Plan
from dvrp.problem.stops import tours_of


def faults(instance: Instance, plan: Plan) -> list[str]:
    """Every rule that the plan breaks, in words. A valid plan has none."""
    if plan.goods is None:  # a plan of format 1: all goods were stock, and loading took no time
        instance = replace(instance, goods=Goods.STOCK, depot=replace(instance.depot, loading=0))
    if strangers := list(_strangers(instance, plan)):
        return strangers

    found = list(_counting_faults(instance, plan))
    breakdowns = {breakdown.vehicle: breakdown.time for breakdown in plan.breakdowns}
    for index, tour in enumerate(tours_of(instance, plan)):
        if tour.stops:
            broken = tour_faults(instance, plan, tour, breakdowns.get(index))
            found.extend(f"vehicle {index + 1} {fault}" for fault in broken)
    cost = costs_of(instance, plan).total
    if not math.isclose(cost, plan.cost, rel_tol=1e-9, abs_tol=1e-6):
        found.append(f"the legs add up to {cost}, not to the stated cost {plan.cost} (eq. 6)")
    return found


def _strangers(instance: Instance, plan: Plan) -> Iterator[str]:
    """What the plan names and the instance lacks. Nothing else can be checked then."""
    requests = {request.id: request for request in instance.requests}
    legs = [leg for own in plan.vehicles for leg in own if leg.to is not None]
    named = dict.fromkeys([*(leg.to for leg in legs), *(entry.request for entry in plan.unserved)])
    yield from (f"request {id_} is not in the instance" for id_ in named if id_ not in requests)
    for leg in legs:
        if leg.action and leg.to in requests and not requests[leg.to].pickup:
            yield f"request {leg.to} has no pickup"
    kinds = {kind.id for kind in instance.fleet.kinds}
    if len(plan.types) != len(plan.vehicles) and (plan.types or len(kinds) > 1):
        yield "the plan does not give each vehicle's type"
        return
    for id_ in dict.fromkeys(plan.types):
        if id_ not in kinds:
            yield f"the fleet has no vehicle of the type {id_}"


def _counting_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    legs = [leg for own in plan.vehicles for leg in own]
    mentions = Counter(leg.to for leg in legs if leg.action is None)
    mentions.update(entry.request for entry in plan.unserved)
    pickups = Counter(leg.to for leg in legs if leg.action == Action.PICKUP)
    for request in instance.requests:
        if mentions[request.id] != 1:
            yield f"request {request.id} appears {mentions[request.id]} times, not once (eq. 12)"
        if pickups[request.id] > 1:
            yield f"request {request.id} is picked up {pickups[request.id]} times"

    kinds = {kind.id: kind for kind in instance.fleet.kinds}
    types = plan.types or tuple(kinds) * len(plan.vehicles)
    for id_, used in Counter(t for t, own in zip(types, plan.vehicles, strict=True) if own).items():
        if used > (kinds[id_].count or used):
            which = f" of the type {id_}" if instance.fleet.types else ""
            yield f"{used} vehicles{which} go out, but the fleet has {kinds[id_].count}"
