"""VRPLIB's `.sol`: routes without times. Locations count from 0 in file order, depots first.

The `vrplib` package drops the routes' numbers and cannot write an empty one. A mixed fleet needs
both, as its route k is vehicle k's.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from dvrp.formats.text.files import blaming, write_text
from dvrp.formats.text.numbers import decimal_mark, normalise, parse_number, show_number
from dvrp.problem import Goods, InputError, Instance, Plan, Unserved, VehicleType
from dvrp.problem.driving import Stops, plan_of
from dvrp.problem.errors import require_number
from dvrp.problem.stops import kinds_of

_ROUTE = re.compile(r"(?i)route\s*#?\s*(\d{1,9})?\s*:(.*)")
_VALUE = re.compile(r"(?i)(cost|cutoff|unserved)\s*[:=\s]\s*(.*)")


class Route(NamedTuple):
    line: int
    number: int
    locations: list[int]


class Solution(NamedTuple):
    routes: list[Route]
    unserved: Route
    cost: Decimal | None
    """With the digits that the file gives."""
    cutoff: float | None
    """We state it for loaded goods, where it says which releases hold a trip back."""


def write_solution(path: Path, instance: Instance, plan: Plan) -> None:
    depots = instance.depots
    number = {request.id: n for n, request in enumerate(instance.requests, start=len(depots))}
    free = {kind.id: iter(slots) for kind, slots in _slots(instance)}
    routes = {}
    for kind, legs in zip(kinds_of(instance, plan), plan.vehicles, strict=True):
        home = depots.index(instance.shift(kind).depot)
        routes[next(free[kind.id])] = [home if s.to is None else number[s.to] for s in legs[:-1]]
    lines = [
        " ".join(map(str, [f"Route #{k}:", *routes.get(k, [])]))
        for k in range(1, max(routes, default=0) + 1)
    ]
    lines.append(f"Cost: {show_number(plan.cost)}")
    if plan.unserved:
        lines.append(f"Unserved: {' '.join(str(number[u.request]) for u in plan.unserved)}")
    if instance.goods is Goods.LOADED:
        lines.append(f"Cutoff: {show_number(plan.cutoff)}")
    write_text(path, "\n".join(lines) + "\n")


def parse_solution(text: str) -> Solution:
    solution = Solution([], Route(0, 0, []), None, None)
    for line, content in enumerate(map(normalise, text.split("\n")), start=1):
        with blaming(f"line {line}"):
            if route := _ROUTE.fullmatch(content):
                number = int(route[1] or len(solution.routes) + 1)
                solution.routes.append(Route(line, number, _locations(route[2])))
            elif re.match(r"(?i)route\b", content):
                raise InputError(f"a route is written as `Route #1: 4 2 7`, not {content[:40]!r}")
            elif found := _VALUE.fullmatch(content):
                solution = _with_value(solution, line, found[1].lower(), found[2])
    if not solution.routes and solution.cost is None:
        raise InputError("not a plan in JSON or a .sol file: it has no routes and no cost")
    return solution


def plan_from_solution(solution: Solution, instance: Instance, cutoff: float) -> Plan:
    """Each trip leaves as early as is useful. The cost is the routes' own."""
    first, slots, routes = len(instance.depots), list(_slots(instance)), []
    for line, _, locations in (*solution.routes, solution.unserved):
        lowest = first if line == solution.unserved.line else 0
        for n in locations:
            if not lowest <= n < first + len(instance.requests):
                among = f"{first} to {first + len(instance.requests) - 1}"
                raise InputError(f"line {line}: there is no customer {n} among {among}")
    for line, number, locations in solution.routes:
        if locations:
            with blaming(f"line {line}"):
                kind = slots[0][0] if len(slots) == 1 else _kind_of(number, slots)
                routes.append((kind, _stops(instance, kind, locations)))
    left_out = [instance.requests[n - first].id for n in solution.unserved.locations]
    return plan_of(instance, routes, cutoff, (Unserved(id_, "left out") for id_ in left_out))


def _slots(instance: Instance) -> Iterator[tuple[VehicleType, range]]:
    """The numbers of each type's vehicles. An unlimited type has one for each request."""
    kinds = instance.fleet.kinds
    counts = [kind.count or len(instance.requests) for kind in kinds]
    for kind, count, last in zip(kinds, counts, accumulate(counts), strict=True):
        yield kind, range(last - count + 1, last + 1)


def _kind_of(number: int, slots: list[tuple[VehicleType, range]]) -> VehicleType:
    for kind, numbers in slots:
        if number in numbers:
            return kind
    raise InputError(f"route {number} has no vehicle: they are 1 to {slots[-1][1].stop - 1}")


def _stops(instance: Instance, kind: VehicleType, locations: list[int]) -> Stops:
    depots = instance.depots
    for n in locations:
        if n < len(depots) and depots[n] != instance.shift(kind).depot:
            raise InputError(f"location {n} is a depot, and not this vehicle's own")
    return [instance.requests[n - len(depots)] if n >= len(depots) else None for n in locations]


def _locations(text: str) -> list[int]:
    for word in text.split():
        if not re.fullmatch(r"-?\d{1,9}", word):
            raise InputError(f"a location is a whole number, not {word[:40]!r}")
    return [int(word) for word in text.split()]


def _with_value(solution: Solution, line: int, key: str, text: str) -> Solution:
    if key == "unserved":
        return solution._replace(unserved=Route(line, 0, _locations(text)))
    number = parse_number(text, f"the {key}", decimal_mark([text]) or ".")
    if key == "cost":
        return solution._replace(cost=Decimal(repr(number) if "." in text else show_number(number)))
    require_number("the cut-off", number, 0, 1)
    return solution._replace(cutoff=number)
