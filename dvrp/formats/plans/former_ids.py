"""Plans of format 1 may name orders by other ids than the reader now gives them."""

from dataclasses import replace

from dvrp.problem import Instance, Plan


def with_current_ids(plan: Plan, day: Instance) -> Plan:
    """The plan with current ids. Format 1 dropped leading zeros, or used row numbers as ids."""
    named = {leg.to for legs in plan.vehicles for leg in legs if leg.to is not None}
    named |= {entry.request for entry in plan.unserved}
    ids = [request.id for request in day.requests]
    if plan.goods is not None or named == set(ids):
        return plan
    unpadded = {id_ if id_ in named else id_.lstrip("0") or "0": id_ for id_ in ids}
    numbered = {str(number): id_ for number, id_ in enumerate(ids, start=1)}
    if not (now := next((each for each in (unpadded, numbered) if each.keys() == named), None)):
        return plan
    vehicles = tuple(
        tuple(replace(leg, to=leg.to and now[leg.to]) for leg in legs) for legs in plan.vehicles
    )
    unserved = tuple(replace(entry, request=now[entry.request]) for entry in plan.unserved)
    return replace(plan, vehicles=vehicles, unserved=unserved)
