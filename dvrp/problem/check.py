"""Check a finished plan against its instance (eqs. 6 to 12)."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from dvrp.problem.instance import Instance, Request
from dvrp.problem.plan import Leg, Plan


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is above `limit` by more than rounding can explain. NaN is."""
    return not value <= limit + max(5e-7, 1e-13 * abs(limit))


def faults(instance: Instance, plan: Plan) -> list[str]:
    """Every rule that the plan breaks, in words. A valid plan has none."""
    requests = {request.id: request for request in instance.requests}
    mentions = Counter(leg.to for legs in plan.vehicles for leg in legs if leg.to is not None)
    mentions.update(entry.request for entry in plan.unserved)
    if strangers := [id_ for id_ in mentions if id_ not in requests]:
        return [f"request {id_} is not in the instance" for id_ in strangers]

    found = [
        f"request {id_} appears {mentions[id_]} times, not once (eq. 12)"
        for id_ in requests
        if mentions[id_] != 1
    ]
    used = sum(1 for legs in plan.vehicles if legs)
    if instance.fleet.vehicles is not None and used > instance.fleet.vehicles:
        found.append(f"{used} vehicles go out, but the fleet has {instance.fleet.vehicles}")

    cost = 0.0
    for number, legs in enumerate(plan.vehicles, start=1):
        stops = [None if leg.to is None else requests[leg.to] for leg in legs]
        places = [(stop or instance.depot).place for stop in [None, *stops]]
        lengths = instance.metric.between(places[:-1], places[1:]).tolist() if legs else []
        cost += sum(lengths)
        broken = _vehicle_faults(instance, plan.cutoff, legs, stops, lengths)
        found.extend(f"vehicle {number} {fault}" for fault in broken)
    if not math.isclose(cost, plan.cost, rel_tol=1e-9, abs_tol=1e-6):
        found.append(f"the legs add up to {cost}, not to the stated cost {plan.cost} (eq. 6)")
    return found


def _vehicle_faults(
    instance: Instance,
    cutoff: float,
    legs: Sequence[Leg],
    stops: Sequence[Request | None],
    lengths: Sequence[float],
) -> Iterator[str]:
    ready, load = instance.depot.opens, 0.0
    for leg, stop, length in zip(legs, stops, lengths, strict=True):
        target = f"request {stop.id}" if stop else "the depot"
        if stop and exceeds(instance.known_from(stop, cutoff), leg.decided):
            yield f"is sent to {target} before that is known (eq. 7)"
        if exceeds(leg.decided, leg.depart):
            yield f"leaves for {target} before it is told to"
        if exceeds(ready, leg.depart):
            yield f"leaves for {target} before it is ready (eqs. 8, 9)"
        if exceeds(leg.depart + length / instance.fleet.speed, leg.arrive):
            yield f"reaches {target} faster than it can drive (eq. 8)"
        load = load + stop.size if stop else 0.0
        if exceeds(load, instance.fleet.capacity):
            yield f"is over its capacity at {target} (eq. 11)"
        ready = leg.arrive + (stop.service if stop else 0.0)
    if stops and stops[-1]:
        yield "does not return to the depot"
    if exceeds(ready, instance.depot.closes):
        yield "ends its day after closing time (eq. 10)"
