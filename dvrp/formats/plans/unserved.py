"""What became of the orders that a plan does not serve, in the words of every output."""

from enum import StrEnum
from typing import NamedTuple

from dvrp.problem import Instance, Plan, Request


class Outcome(StrEnum):
    UNSERVED = "unserved"
    REFUSED = "refused"
    """Its customer was told so at once."""
    LEFT_OUT = "left out"
    """It was optional, so this is no failure."""


class Missed(NamedTuple):
    request: Request
    outcome: Outcome
    reason: str


def outcomes(day: Instance, plan: Plan) -> list[Missed]:
    requests, refused = {request.id: request for request in day.requests}, set(plan.refused)

    def outcome(id_: str) -> Outcome:
        if requests[id_].is_optional:
            return Outcome.LEFT_OUT
        return Outcome.REFUSED if id_ in refused else Outcome.UNSERVED

    return [Missed(requests[u.request], outcome(u.request), u.reason) for u in plan.unserved]
