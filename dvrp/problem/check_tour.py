"""The rules that one vehicle's day must keep, as the checker tests them."""

import math
from collections.abc import Iterator
from itertools import groupby

from dvrp.problem.fleet import VehicleType
from dvrp.problem.goods import Goods
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Action, Plan
from dvrp.problem.stops import Stop, Tour
from dvrp.problem.tolerance import exceeds
from dvrp.problem.travel import NO_ROAD


def tour_faults(day: Instance, plan: Plan, tour: Tour, broke_down: float | None) -> Iterator[str]:
    if barred := next((stop for stop in tour.stops if stop.length >= NO_ROAD), None):
        yield f"drives from {barred.origin.id} to {barred.site.id}, where no way is allowed"
        return
    yield from _timing_faults(day, plan, tour)
    if broke_down is None:
        yield from _ending_faults(day, tour)
    elif exceeds(tour.stops[-1].leg.arrive, broke_down):
        yield "drives on after it has broken down"
    if exceeds(distance := math.fsum(stop.length for stop in tour.stops), tour.kind.max_distance):
        yield f"drives {distance:g}, and its range is {tour.kind.max_distance:g}"

    trips, is_from_depot = 0, day.origin(tour.kind) == day.shift(tour.kind).depot.site
    for is_depot, run in groupby(tour.stops, lambda stop: stop.is_depot):
        trip = [stop for stop in run if stop.request]
        if trip:
            trips += 1
            is_cut_short = broke_down is not None and trip[-1] is _last_served(tour)
            yield from _order_faults(day, plan, tour.kind, trip, is_from_depot)
            yield from _pairing_faults(trip, is_cut_short)
            yield from _load_faults(day, tour.kind, trip)
            yield from _bundle_faults(trip) if day.fleet.bundles else ()
        is_from_depot = is_depot
    if trips > 1 and not day.fleet.reloads:
        yield f"makes {trips} trips, but may make only one"


def _timing_faults(day: Instance, plan: Plan, tour: Tour) -> Iterator[str]:
    """Once a day is off its plan, stops may be late. Only a simulation knows the true times."""
    kind, depot = tour.kind, day.shift(tour.kind).depot
    off_plan = math.inf if plan.off_plan_from is None else plan.off_plan_from
    ready = arrived = max(depot.opens, kind.start)
    for stop in tour.stops:
        leg, target, drive = stop.leg, _name(stop), stop.drive
        if plan.delays:
            drive *= plan.delays.factor(stop.origin, stop.site)
        elif leg.arrive >= off_plan:
            ready, drive = arrived, 0.0
        if exceeds(leg.decided, leg.depart):
            yield f"leaves for {target} before it is told to"
        if exceeds(ready, leg.depart):
            yield f"leaves for {target} before it is ready (eqs. 8, 9)"
        elif exceeds(ready + stop.loading, leg.depart):
            yield f"leaves for {target} before it has had time to load"
        if exceeds(leg.depart + drive, leg.arrive):
            yield f"reaches {target} faster than it can drive (eq. 8)"
        is_hard = day.late_cost is None and leg.arrive < off_plan
        if stop.task and is_hard and exceeds(leg.arrive, stop.task.latest):
            yield f"reaches {target} after its window ends"
        if stop.is_pickup and leg.arrive < off_plan and exceeds(stop.begin, kind.last_pickup):
            yield f"begins {target} after the time for its last pickup"
        ready, arrived = stop.done, leg.arrive

    if ready >= off_plan:
        return
    if exceeds(ready, depot.closes):
        yield "ends its day after closing time (eq. 10)"
    elif exceeds(ready, kind.end):
        yield "ends its day after its shift"
    if exceeds(ready, ready - tour.working_time + kind.max_duration):
        yield "works for longer than it may"


def _ending_faults(day: Instance, tour: Tour) -> Iterator[str]:
    end, last = day.destination(tour.kind), tour.stops[-1]
    if end == day.shift(tour.kind).depot.site:
        if not last.is_depot:
            yield "does not return to the depot"
        return
    if end is not None and last.leg.action != Action.END:
        yield f"does not end its day at {end.id}"
    for stop in reversed(tour.stops):
        if stop.is_depot:
            return
        if stop.request and stop.is_delivery and stop.request.collects_any:
            yield f"does not bring what it collects at request {stop.request.id} to the depot"


def _order_faults(
    day: Instance, plan: Plan, kind: VehicleType, trip: list[Stop], is_from_depot: bool
) -> Iterator[str]:
    """Whether the vehicle may serve each request, and knows of it in time."""
    loaded_at = trip[0].leg.depart - trip[0].loading
    for stop in trip:
        assert stop.request is not None
        request, known = stop.request, day.known_from(stop.request, plan.cutoff)
        if exceeds(known, stop.leg.decided):
            yield f"is sent to request {request.id} before that is known (eq. 7)"
        elif request.is_from_depot and day.goods is Goods.LOADED and exceeds(known, loaded_at):
            yield (
                f"delivers request {request.id}, which was not on board: "
                "it came after loading began"
            )
        if stop.is_pickup:
            continue
        if request.is_from_depot and not is_from_depot:
            yield f"delivers request {request.id} without having loaded it at the depot"
        if day.is_after_ordering(request, plan.cutoff):
            yield f"serves request {request.id}, which came after ordering had closed"
        if lacking := [skill for skill in request.skills if skill not in kind.skills]:
            yield f"serves request {request.id} without the skill {lacking[0]}"
        if request.vehicles and kind.id not in request.vehicles:
            yield f"serves request {request.id}, which does not allow it"


def _pairing_faults(trip: list[Stop], is_cut_short: bool) -> Iterator[str]:
    on_board: dict[str, None] = {}
    for stop in trip:
        if stop.request and stop.is_pickup:
            on_board[stop.request.id] = None
        elif stop.request and stop.request.pickup and on_board.pop(stop.request.id, True):
            yield f"delivers request {stop.request.id} without having picked it up on that trip"
    if not is_cut_short:
        yield from (
            f"picks up request {id_} and does not deliver it on that trip" for id_ in on_board
        )


def _bundle_faults(trip: list[Stop]) -> Iterator[str]:
    on_board = {s.request.id for s in trip if s.request and s.request.is_from_depot}
    source = None
    for stop in trip:
        assert stop.request is not None
        if not stop.is_pickup:
            on_board.discard(stop.request.id)
        elif on_board and stop.site != source:
            yield f"makes {_name(stop)} with request {min(on_board)} of another bundle on board"
        else:
            on_board.add(stop.request.id)
        source = stop.site if stop.is_pickup else None


def _load_faults(day: Instance, kind: VehicleType, trip: list[Stop]) -> Iterator[str]:
    """Goods from the depot are on board from the start, so each adds to every earlier load."""
    measures = day.fleet.measures
    for index, capacity in enumerate(kind.capacities_in(measures)):
        which = f" in {measures[index - 1]}" if index else ""
        peak, taken_on, fullest = 0.0, 0.0, None
        for stop in trip:
            assert stop.request is not None
            size = stop.request.sizes_in(measures)[index]
            if stop.is_pickup:
                taken_on += size
            else:
                taken_on += stop.request.collects_in(measures)[index]
                taken_on -= size if stop.request.pickup else 0.0
                peak += 0.0 if stop.request.pickup else size
            if taken_on > peak:
                peak, fullest = taken_on, stop
            if exceeds(peak, capacity):
                yield f"is over its capacity{which} at {_name(fullest or stop)} (eq. 11)"
                break


def _last_served(tour: Tour) -> Stop | None:
    return tour.stops[-1] if tour.stops[-1].request else None


def _name(stop: Stop) -> str:
    if stop.leg.to is None:
        return "the depot" if stop.is_depot else "its end"
    return f"the pickup of request {stop.leg.to}" if stop.leg.action else f"request {stop.leg.to}"
