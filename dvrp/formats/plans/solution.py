"""VRPLIB's `.sol`: routes without times. Requests count from 1 in file order; 0 is a reload."""

import math
from dataclasses import replace
from pathlib import Path

import vrplib
from vrplib.parse import parse_solution

from dvrp.formats.text.files import replacing
from dvrp.formats.text.numbers import show_number
from dvrp.problem import InputError, Instance, Leg, Plan, Unserved


def write_solution(path: Path, instance: Instance, plan: Plan) -> None:
    number = {None: 0} | {request.id: n for n, request in enumerate(instance.requests, start=1)}
    routes = [[number[leg.to] for leg in legs[:-1]] for legs in plan.vehicles]
    data = {"Cost": show_number(plan.cost)}
    if plan.unserved:
        data["Unserved"] = " ".join(str(number[entry.request]) for entry in plan.unserved)
    with replacing(path) as temporary:
        vrplib.write_solution(temporary, routes, data)


def plan_from_solution(text: str, instance: Instance) -> tuple[Plan, float | None]:
    """The routes, driven from opening time with everything known; and the cost that is stated."""
    try:
        solution = parse_solution(text.replace("\t", " ").title())
        unserved = [int(number) for number in str(solution.get("unserved", "")).split()]
    except (ValueError, IndexError) as error:
        raise InputError(f"not a plan in JSON or a .sol file: {error}") from None
    routes, stated = solution["routes"], solution.get("cost")
    if (not routes and stated is None) or isinstance(stated, str):
        raise InputError("not a plan in JSON or a .sol file: no routes, or no number for the cost")
    for number in [*unserved, *(number for route in routes for number in route if number)]:
        if not 1 <= number <= len(instance.requests):
            raise InputError(f"there is no customer {number} among {len(instance.requests)}")

    driven = [_drive(instance, route) for route in routes]
    plan = Plan(
        instance.name,
        cutoff=0.0,
        slices=1,
        cost=math.fsum(length for _, length in driven),
        vehicles=tuple(legs for legs, _ in driven),
        unserved=tuple(Unserved(instance.requests[n - 1].id, "left out") for n in unserved),
    )
    return plan, stated


def with_stated_cost(plan: Plan, stated: float | None) -> Plan:
    """The plan as it is if the stated cost is its own cut to fewer digits; else with that cost."""
    decimals = len(str(stated).partition(".")[2])
    if stated is None or abs(stated - plan.cost) <= 0.51 * 10**-decimals:
        return plan
    return replace(plan, cost=stated)


def _drive(instance: Instance, route: list[int]) -> tuple[tuple[Leg, ...], float]:
    legs, here, clock, total = [], instance.depot.place, instance.depot.opens, 0.0
    for number in [*route, 0]:
        stop = instance.requests[number - 1] if number else None
        there = (stop or instance.depot).place
        length = float(instance.metric.between(here, there))
        arrive = clock + length / instance.fleet.speed
        legs.append(Leg(stop.id if stop else None, instance.depot.opens, clock, arrive))
        here, clock, total = there, arrive + (stop.service if stop else 0), total + length
    return tuple(legs), total
