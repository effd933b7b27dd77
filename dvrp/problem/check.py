"""Check a finished plan against its instance (eqs. 6 to 12). It shares no timing with solvers."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Goods, Instance
from dvrp.problem.plan import Leg, Plan
from dvrp.problem.sites import Request
from dvrp.problem.tolerance import exceeds


def faults(instance: Instance, plan: Plan) -> list[str]:
    """Every rule that the plan breaks, in words. A valid plan has none."""
    if plan.goods is None:  # a plan of format 1: all goods were stock, and loading took no time
        instance = replace(instance, goods=Goods.STOCK, depot=replace(instance.depot, loading=0))
    requests = {request.id: request for request in instance.requests}
    mentions = Counter(leg.to for legs in plan.vehicles for leg in legs if leg.to is not None)
    mentions.update(entry.request for entry in plan.unserved)
    if strangers := [id_ for id_ in mentions if id_ not in requests]:
        return [f"request {id_} is not in the instance" for id_ in strangers]
    kinds = {kind.id: kind for kind in instance.fleet.kinds}
    types = plan.types or (tuple(kinds) * len(plan.vehicles) if len(kinds) == 1 else ())
    if len(types) != len(plan.vehicles):
        return ["the plan does not give each vehicle's type"]
    if strangers := [id_ for id_ in dict.fromkeys(types) if id_ not in kinds]:
        return [f"the fleet has no vehicle of the type {id_}" for id_ in strangers]

    found = [
        f"request {id_} appears {mentions[id_]} times, not once (eq. 12)"
        for id_ in requests
        if mentions[id_] != 1
    ]
    for id_, used in Counter(
        t for t, legs in zip(types, plan.vehicles, strict=True) if legs
    ).items():
        if used > (kinds[id_].count or used):
            which = f" of the type {id_}" if instance.fleet.types else ""
            found.append(f"{used} vehicles{which} go out, but the fleet has {kinds[id_].count}")

    cost = 0.0
    for number, (id_, legs) in enumerate(zip(types, plan.vehicles, strict=True), start=1):
        if not legs:
            continue
        kind, stops = kinds[id_], [None if leg.to is None else requests[leg.to] for leg in legs]
        network = instance.network(
            [(s or kind.depot or instance.depot).site for s in [None, *stops]]
        )
        lengths, drives = network.between(range(len(legs)), range(1, len(legs) + 1))
        cost += kind.fixed_cost + kind.distance_cost * math.fsum(lengths)
        broken = (
            *_timing_faults(instance, kind, legs, stops, drives.tolist()),
            *_trip_faults(instance, kind, plan.cutoff, legs, stops),
        )
        found.extend(f"vehicle {number} {fault}" for fault in broken)
    if not math.isclose(cost, plan.cost, rel_tol=1e-9, abs_tol=1e-6):
        found.append(f"the legs add up to {cost}, not to the stated cost {plan.cost} (eq. 6)")
    return found


def _timing_faults(
    instance: Instance,
    kind: VehicleType,
    legs: Sequence[Leg],
    stops: Sequence[Request | None],
    drives: Sequence[float],
) -> Iterator[str]:
    depot = kind.depot or instance.depot
    ready, is_home = max(depot.opens, kind.start), True
    for leg, stop, drive in zip(legs, stops, drives, strict=True):
        target = f"request {stop.id}" if stop else "the depot"
        if exceeds(leg.decided, leg.depart):
            yield f"leaves for {target} before it is told to"
        if exceeds(ready, leg.depart):
            yield f"leaves for {target} before it is ready (eqs. 8, 9)"
        elif is_home and stop and exceeds(ready + depot.loading, leg.depart):
            yield f"leaves for {target} before it has had time to load"
        if exceeds(leg.depart + drive, leg.arrive):
            yield f"reaches {target} faster than it can drive (eq. 8)"
        if stop and exceeds(leg.arrive, stop.latest):
            yield f"reaches {target} after its window ends"
        ready = max(leg.arrive, stop.earliest) + stop.service if stop else leg.arrive
        is_home = stop is None
    if not is_home:
        yield "does not return to the depot"
    if exceeds(ready, depot.closes):
        yield "ends its day after closing time (eq. 10)"
    elif exceeds(ready, kind.end):
        yield "ends its day after its shift"
    if exceeds(ready, legs[0].depart - depot.loading + kind.max_duration):
        yield "works for longer than it may"


def _trip_faults(
    instance: Instance,
    kind: VehicleType,
    cutoff: float,
    legs: Sequence[Leg],
    stops: Sequence[Request | None],
) -> Iterator[str]:
    loading = (kind.depot or instance.depot).loading
    loaded_at, load, trips = None, 0.0, 0
    for leg, stop in zip(legs, stops, strict=True):
        if stop is None:
            loaded_at, load = None, 0.0
            continue
        if loaded_at is None:
            loaded_at, trips = leg.depart - loading, trips + 1
        known, load = instance.known_from(stop, cutoff), load + stop.size
        if exceeds(known, leg.decided):
            yield f"is sent to request {stop.id} before that is known (eq. 7)"
        elif instance.goods is Goods.LOADED and exceeds(known, loaded_at):
            yield f"delivers request {stop.id}, which was not on board: it came after loading began"
        if instance.is_after_ordering(stop, cutoff):
            yield f"serves request {stop.id}, which came after ordering had closed"
        if exceeds(load, kind.capacity):
            yield f"is over its capacity at request {stop.id} (eq. 11)"
    if trips > 1 and not instance.fleet.reloads:
        yield f"makes {trips} trips, but may make only one"
