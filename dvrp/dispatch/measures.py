"""How dynamic a day is, and how stable its plans were (sections 3.3 and 6.4)."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Set

from dvrp.dispatch.model.result import Result
from dvrp.problem import Action, Instance

Assignment = Mapping[str, int]
"""The label of each request's vehicle."""


def dod(instance: Instance, cutoff: float) -> float:
    """Eq. 13: the share of requests that are unknown at the start of the day."""
    delays = _delays(instance, cutoff)
    return sum(delay > 0 for delay in delays) / max(len(delays), 1)


def effective_dod(instance: Instance, cutoff: float) -> float:
    """The mean share of the day that passes before a request is known."""
    delays = _delays(instance, cutoff)
    return sum(delays) / instance.depot.day / max(len(delays), 1)


def empirical_dod(instance: Instance, result: Result) -> float:
    """Eq. 17: the least share of requests that were unknown or fixed at any one decision."""
    total = len(instance.requests)
    most_pending = max((decision.pending for decision in result.trace), default=0)
    return (total - most_pending) / max(total, 1)


def solution_distance(first: Assignment, second: Assignment, alike: int = 0) -> float:
    """Eq. 18: of the requests in both plans, the share that have different vehicles.

    Both have `alike` more requests, with the same vehicles.
    """
    shared = first.keys() & second.keys()
    moved = sum(first[request] != second[request] for request in shared)
    return moved / max(len(shared) + alike, 1)


def instability(result: Result) -> tuple[list[float], list[float]]:
    """Eq. 18 at each decision: to the previous plan (0 at the first), and to the final plan.

    A decision's plan includes the requests that were committed before it.
    """
    final: dict[str, int] = {}
    decided: dict[str, float] = {}
    for label, legs in zip(result.labels, result.plan.vehicles, strict=True):
        for leg in legs:
            if leg.to is not None and leg.action != Action.MOVE:
                final[leg.to] = label
                decided[leg.to] = min(leg.decided, decided.get(leg.to, math.inf))
    times = sorted(decided.values())

    def split(time: float, tentative: Assignment, open_: Set[str]) -> tuple[Assignment, int]:
        """A plan's vehicles for the open requests, and how many others it has committed."""
        fixed = {id_: final[id_] for id_ in open_ if decided.get(id_, math.inf) < time}
        return {**fixed, **tentative}, bisect_left(times, time) - len(fixed)

    to_previous, to_final, before = [], [], (-math.inf, dict[str, int]())
    for decision in result.trace:
        own = {stop: label for label, stops in decision.routes.items() for stop in stops if stop}
        open_ = own.keys() | before[1].keys()
        (plan, others), (previous, earlier) = (
            split(decision.time, own, open_),
            split(*before, open_),
        )
        to_previous.append(solution_distance(plan, previous, earlier))
        to_final.append(solution_distance(plan, {i: final[i] for i in plan if i in final}, others))
        before = decision.time, own
    return to_previous, to_final


def _delays(instance: Instance, cutoff: float) -> list[float]:
    opens = instance.depot.opens
    return [instance.known_from(request, cutoff) - opens for request in instance.requests]
