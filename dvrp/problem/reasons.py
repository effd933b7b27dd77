"""Why a request was not served."""

import math
from collections.abc import Sequence
from enum import Enum, auto

from dvrp.problem.driving import PickupOf, untimed, visits_of
from dvrp.problem.fleet import VehicleType
from dvrp.problem.instance import Instance
from dvrp.problem.schedule import schedule
from dvrp.problem.sites import Request
from dvrp.problem.tolerance import exceeds
from dvrp.problem.travel import Matrix

AFTER_ORDERING = "it came after ordering had closed"
AFTER_DECISIONS = "it became known after the day's last decision"
BETWEEN_DECISIONS = "it could not wait for the next decision; deciding by events avoids that"
CUT_OFF = "no road leads there and back"
ON_BOARD = "it was on board a vehicle that broke down"
NO_VEHICLE_LEFT = "its vehicle broke down, and no other could take it over"
NOT_WORTH_IT = "it is optional, and its prize did not pay for a place in the plan"
TOO_DEAR = "it would use time in which more of the orders still to come can be served"


class _Obstacle(Enum):
    WINDOW = auto()
    PICKUP_WINDOW = auto()
    LAST_PICKUP = auto()
    CLOSING = auto()
    LENGTH = auto()
    RANGE = auto()


def is_cut_off(day: Instance, request: Request) -> bool:
    """Whether no roads lead from a depot to the request and back, even by way of other places."""
    if not isinstance(matrix := day.travel, Matrix):
        return False
    if any(kind.start_at or kind.end_at for kind in day.fleet.types):
        return False
    depots = [depot.site for depot in day.depots]
    return not all(matrix.has_round_trip(site, depots) for site in request.sites)


def why_unserved(day: Instance, request: Request, known: float, seen: float | None = None) -> str:
    """The reason, found by trying a trip to this request alone.

    The trip is tried from the start of the day, from when the request was `known`, and from when
    a decision first had `seen` it.
    """
    if is_cut_off(day, request):
        return CUT_OFF
    if unfit := _why_no_vehicle_suits(day, request):
        return unfit
    kinds = [k for k in day.fleet.kinds if k.may_serve(request) and k.has_room_for(request)]
    is_choosy = bool(request.skills or request.vehicles)
    vehicle = "vehicle with room for it" if day.fleet.types else "vehicle"
    vehicle = "vehicle that suits it" if is_choosy else vehicle
    closing = "the end of a shift" if day.fleet.types else "closing time"

    at_best = _obstacles(day, kinds, request, day.depot.opens)
    if at_best == {_Obstacle.RANGE}:
        return f"the trip there and back is beyond the range of any {vehicle}"
    at_best.discard(_Obstacle.RANGE)
    if at_best == {_Obstacle.LAST_PICKUP}:
        return f"no {vehicle} can pick it up by the time for its last pickup"
    if at_best == {_Obstacle.PICKUP_WINDOW}:
        return f"no {vehicle} can reach its pickup before the window there ends"
    if at_best <= {_Obstacle.WINDOW, _Obstacle.PICKUP_WINDOW}:
        return f"no {vehicle} can reach it before its window ends"
    if at_best == {_Obstacle.LENGTH}:
        limit = f"any {vehicle} may work" if day.fleet.types else "the working day"
        return f"the trip there and back takes longer than {limit}"
    if at_best <= {_Obstacle.CLOSING, _Obstacle.LENGTH}:
        return f"its window opens too late to serve it and be back by {closing}"
    if None not in at_best:
        return f"its window fits the shift of no {vehicle}"

    once_known = _obstacles(day, kinds, request, known)
    if None not in once_known:
        if _Obstacle.LAST_PICKUP in once_known:
            return "it became known too late for any vehicle that still made pickups"
        if _Obstacle.CLOSING not in once_known:
            return "it became known too late to reach it before its window ends"
        return f"it became known too late to serve it and be back by {closing}"
    if seen is not None and None not in _obstacles(day, kinds, request, seen):
        return BETWEEN_DECISIONS
    if request.is_optional:
        return NOT_WORTH_IT
    lacking = "time" if day.fleet.reloads else "time and room"
    lacking += " and range" * any(kind.max_distance < math.inf for kind in kinds)
    within = " within its window" * (request.has_window and day.late_cost is None)
    return f"no {vehicle if is_choosy else 'vehicle'} had {lacking} left for it{within}"


def _why_no_vehicle_suits(day: Instance, request: Request) -> str | None:
    kinds = day.fleet.kinds
    for skill in request.skills:
        if not any(skill in kind.skills for kind in kinds):
            return f"no vehicle has the skill {skill}"
    if not any(set(request.skills) <= set(kind.skills) for kind in kinds):
        return f"no one vehicle has all of the skills {', '.join(request.skills)}"
    if request.vehicles and not any(kind.id in request.vehicles for kind in kinds):
        return f"it allows only {', '.join(request.vehicles)}, which the fleet lacks"
    if not (allowed := [kind for kind in kinds if kind.may_serve(request)]):
        return f"no vehicle that it allows has the skills {', '.join(request.skills)}"
    if any(kind.has_room_for(request) for kind in allowed):
        return None
    if len(allowed) < len(kinds):
        return "no vehicle that may serve it has room for it"
    return "no one vehicle has room for it in every measure"


def _obstacles(
    day: Instance, kinds: Sequence[VehicleType], request: Request, now: float
) -> set[_Obstacle | None]:
    return {_obstacle(day, kind, request, now) for kind in kinds}


def _obstacle(day: Instance, kind: VehicleType, request: Request, now: float) -> _Obstacle | None:
    _, start, end = day.shift(kind)
    start = max(start, day.depot.opens)  # its own depot may open before the day does
    route = [PickupOf(request)] if request.pickup else [None] * request.is_from_depot
    stops = untimed(day, kind, [*route, request])
    visits = visits_of(day, kind, stops, lambda _: -math.inf)
    timed = schedule(max(start, now), visits, kind)
    if exceeds(sum(stop.length for stop in stops), kind.max_distance):
        return _Obstacle.RANGE
    if timed.is_valid:
        return None
    if sum(v.loading + v.drive + v.service for v in visits) > min(end - start, timed.longest):
        return _Obstacle.LENGTH
    if timed.late is None or timed.late >= len(stops) or not stops[timed.late].request:
        return _Obstacle.CLOSING
    if not stops[timed.late].is_pickup:
        return _Obstacle.WINDOW
    is_off_duty = visits[timed.late].latest == kind.last_pickup
    return _Obstacle.LAST_PICKUP if is_off_duty else _Obstacle.PICKUP_WINDOW
