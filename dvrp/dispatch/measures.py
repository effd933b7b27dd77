"""How dynamic a day is, and how stable its plans were (sections 3.3 and 6.4)."""

from collections.abc import Mapping

from dvrp.dispatch.result import Result
from dvrp.problem import Instance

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


def solution_distance(first: Assignment, second: Assignment) -> float:
    """Eq. 18: of the requests in both plans, the share that have different vehicles."""
    shared = first.keys() & second.keys()
    return sum(first[request] != second[request] for request in shared) / max(len(shared), 1)


def assignments(result: Result) -> list[dict[str, int]]:
    """The assignment at each decision, committed requests included, and lastly the final one."""
    served = [
        (leg.decided, leg.to, label)
        for label, legs in zip(result.labels, result.plan.vehicles, strict=True)
        for leg in legs
        if leg.to is not None
    ]
    found = [
        {request: label for decided, request, label in served if decided < decision.time}
        | {stop: label for label, stops in decision.routes.items() for stop in stops if stop}
        for decision in result.trace
    ]
    return [*found, {request: label for _, request, label in served}]


def instability(result: Result) -> tuple[list[float], list[float]]:
    """Eq. 18 at each decision: to the previous plan (0 at the first), and to the final plan."""
    *plans, final = assignments(result)
    to_previous = list(map(solution_distance, plans, [{}, *plans]))
    return to_previous, [solution_distance(plan, final) for plan in plans]


def _delays(instance: Instance, cutoff: float) -> list[float]:
    opens = instance.depot.opens
    return [instance.known_from(request, cutoff) - opens for request in instance.requests]
