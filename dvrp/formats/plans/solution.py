"""VRPLIB's `.sol`: routes without times. Locations count from 0 in file order, depots first.

The `vrplib` package drops the routes' numbers and cannot write an empty one. A mixed fleet needs
both, as its route k is vehicle k's.
"""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from dvrp.formats.text.files import blaming, note, write_text
from dvrp.formats.text.numbers import decimal_mark, normalise, parse_number, show_number
from dvrp.problem import Action, Goods, InputError, Instance, Plan, Request, Unserved, VehicleType
from dvrp.problem.driving import PickupOf, plan_of
from dvrp.problem.errors import require_number
from dvrp.problem.features import rich_features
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
    """We state it where releases matter: for loaded goods, and where waits have a cost."""


def write_solution(path: Path, instance: Instance, plan: Plan) -> None:
    """Where times have a cost, the cost stated is that of the times that the routes imply."""
    depots, listed = instance.depots, _listed(instance)
    number = {_key(stop): n for n, stop in enumerate(listed, start=len(depots))}
    free = {kind.id: iter(slots) for kind, slots in _slots(instance)}
    routes = {}
    for kind, legs in zip(kinds_of(instance, plan), plan.vehicles, strict=True):
        home = depots.index(instance.shift(kind).depot)
        calls = [leg for leg in legs if leg.action not in (Action.MOVE, Action.END)]
        own = [home if leg.to is None else number[leg.to, leg.action] for leg in calls]
        routes[next(free[kind.id])] = own[:-1] if own[-1:] == [home] else own
    lines = [
        " ".join(map(str, [f"Route #{k}:", *routes.get(k, [])]))
        for k in range(1, max(routes, default=0) + 1)
    ]
    ending = [f"Cost: {show_number(plan.cost)}"]
    if plan.unserved:
        left_out = (str(number[entry.request, None]) for entry in plan.unserved)
        ending.append(f"Unserved: {' '.join(left_out)}")
    if states_cutoff := instance.goods is Goods.LOADED or instance.wait_cost > 0:
        ending.append(f"Cutoff: {show_number(plan.cutoff)}")
    if rich_features(instance):
        solution = parse_solution("\n".join([*lines, *ending]))
        cost = plan_from_solution(solution, instance, plan.cutoff * states_cutoff).cost
        if not math.isclose(cost, plan.cost):
            note(
                f"{path.name} holds no times, and its routes alone cost {cost:.2f}; JSON holds them"
            )
            ending[0] = f"Cost: {show_number(cost)}"
    write_text(path, "\n".join([*lines, *ending]) + "\n")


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
    """Each trip leaves as early as is useful. The cost is the routes' own.

    An optional request that is in no route is left out, whether or not the file says so.
    """
    first, slots, routes = len(instance.depots), list(_slots(instance)), []
    listed = dict(enumerate(_listed(instance), start=first))
    for line, _, locations in (*solution.routes, solution.unserved):
        lowest = first if line == solution.unserved.line else 0
        for n in locations:
            if not lowest <= n < first + len(listed):
                among = f"{first} to {first + len(listed) - 1}"
                raise InputError(f"line {line}: there is no customer {n} among {among}")
    for line, number, locations in solution.routes:
        if locations:
            with blaming(f"line {line}"):
                kind = slots[0][0] if len(slots) == 1 else _kind_of(number, slots)
                _require_own_depot(instance, kind, locations)
            routes.append((kind, [listed.get(n) for n in locations]))
    named = {n for route in (*solution.routes, solution.unserved) for n in route.locations}
    declined = [n for n, s in listed.items() if isinstance(s, Request) and s.is_optional]
    left_out = [*solution.unserved.locations, *(n for n in declined if n not in named)]
    unserved = (Unserved(_key(listed[n])[0], "left out") for n in left_out)
    return plan_of(instance, routes, cutoff, unserved)


def _listed(instance: Instance) -> list[Request | PickupOf]:
    """The stops by location: the requests, then their pickups.

    Stops whose ids count from 1, as Li and Lim's do, go by those.
    """
    pairs = [request for request in instance.requests if request.pickup]
    stops: list[Request | PickupOf] = [*instance.requests, *map(PickupOf, pairs)]
    ids = [*(r.id for r in instance.requests), *(r.sites[0].id for r in pairs)]
    by_id, numbers = dict(zip(ids, stops, strict=True)), list(map(str, range(1, len(ids) + 1)))
    return [by_id[n] for n in numbers] if pairs and by_id.keys() == set(numbers) else stops


def _key(stop: Request | PickupOf) -> tuple[str, Action | None]:
    """As a leg to it has them."""
    return (stop.id, None) if isinstance(stop, Request) else (stop.request.id, Action.PICKUP)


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


def _require_own_depot(instance: Instance, kind: VehicleType, locations: list[int]) -> None:
    depots = instance.depots
    for n in locations:
        if n < len(depots) and depots[n] != instance.shift(kind).depot:
            raise InputError(f"location {n} is a depot, and not this vehicle's own")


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
