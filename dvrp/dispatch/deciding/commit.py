"""The last step of a decision: order the legs that cannot wait."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from dvrp.dispatch.deciding.departures import ByEvents, BySlices, Departure
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import DEPOT, NO_REQUEST, Route, Vehicle, first_trip
from dvrp.dispatch.state.state import Driver, State, Stop, key_of
from dvrp.dispatch.views.snapshot_builder import Part, View, partial_view
from dvrp.dispatch.views.vehicle_table import can_go_on
from dvrp.problem import Action, Goods, Leg
from dvrp.problem.schedule import Visit, schedule


class Errand(NamedTuple):
    """What a vehicle is to do, in a snapshot's nodes."""

    vehicle: Vehicle
    route: list[int]


class Drive(NamedTuple):
    leg: Leg
    length: float
    cost_of_time: float
    vehicle: Vehicle
    """As it is afterwards, as far as its timing and its range go."""


def errands_of(view: View) -> dict[int, Errand]:
    """The last plan, by label."""
    pairs = zip(view.labels, view.snapshot.vehicles, strict=False)
    return {label: Errand(vehicle, vehicle.tidy(vehicle.route)) for label, vehicle in pairs}


def commit(state: State, view: View, errands: Mapping[int, Errand]) -> None:
    """Each vehicle takes the stops that cannot wait, and one that has none left may go home."""
    timing = _timing(state, view.snapshot)
    moved = {label: _go_on(state, view, timing, label, errands[label]) for label in sorted(errands)}
    for label in [label for label in state.drivers if label in moved] if len(moved) > 1 else moved:
        if (
            label in state.drivers
            and label not in state.routes
            and not _is_home(state, label, moved[label])
        ):
            is_over = not can_go_on(state, label)
            departure = (
                Departure(moved[label].ready, True) if is_over else timing.way_home(moved[label])
            )
            if _is_now(state, label, departure):
                for drive in _way_home(state, view, moved[label], departure.time):
                    _order(state, label, drive)


def commit_woken(state: State) -> None:
    """Between the slices, for the vehicles that are due or whose routes have changed."""
    woken = [label for label, time in state.wakes.items() if time <= state.now]
    if woken:
        view = partial_view(state, Part(woken))
        commit(state, view, errands_of(view))


def expected_legs(state: State, label: int) -> list[Leg]:
    """The legs that a vehicle's tentative route will become if nothing more happens."""
    view = partial_view(state, Part([label]))
    timing, legs = _timing(state, view.snapshot), list[Leg]()
    vehicle, route = errands_of(view)[label]
    for done in range(len(route)):
        is_sent = label in state.sent and not done
        start = timing.expected_start(vehicle, route[done:], done > 0, is_sent)
        leg, _, _, vehicle = _drive_to(state, view, vehicle, route[done:], start)
        legs.append(leg)
    if vehicle.last is None or (not route and _is_home(state, label, vehicle)):
        return legs
    start = timing.way_home(vehicle).time
    start = start if start < math.inf else vehicle.ready
    return legs + [drive.leg for drive in _way_home(state, view, vehicle, start)]


def _timing(state: State, snapshot: Snapshot) -> BySlices:
    return (ByEvents if state.by_events else BySlices)(snapshot, state.policy)


def _go_on(state: State, view: View, timing: BySlices, label: int, errand: Errand) -> Vehicle:
    """Commit the stops that cannot wait. Returns the vehicle as it is after them."""
    (vehicle, route), done = errand, 0
    state.wakes.pop(label, None)
    while done < len(route):
        departure = timing.next_leg(vehicle, route[done:], done > 0, label in state.sent)
        if not _is_now(state, label, departure):
            break
        state.cost += vehicle.fixed_cost
        if not departure.stops:
            _order(
                state, label, drive := _move_to(state, view, vehicle, route[done], departure.time)
            )
            vehicle = drive.vehicle
        for step in range(departure.stops):
            start = vehicle.ready if step else departure.time
            _order(state, label, drive := _drive_to(state, view, vehicle, route[done:], start))
            _hand_over(state, label, view.stops[route[done]])
            vehicle, done = drive.vehicle, done + 1
    state.set_route(label, [view.stops[node] for node in route[done:]])
    if done and not vehicle.is_at_depot:
        _load(state, view, label, first_trip(route[done:]))
    return vehicle


def _hand_over(state: State, label: int, stop: Stop) -> None:
    if stop is None:
        return
    state.sent.pop(label, None)
    if stop < 0:
        state.on_board[~stop] = label
    else:
        del state.pending[stop]
        state.on_board.pop(stop, None)


def _load(state: State, view: View, label: int, trip: Route) -> None:
    """The rest of a trip that has left took its goods along."""
    if state.day.goods is Goods.LOADED:
        keys = view.snapshot.keys
        state.on_board |= {int(keys[n - 1]): label for n in trip if view.snapshot.from_depot[n]}


def _is_now(state: State, label: int, departure: Departure) -> bool:
    if state.by_events and not departure.is_now:
        state.wakes[label] = departure.time
    return departure.is_now


def _is_home(state: State, label: int, vehicle: Vehicle) -> bool:
    if vehicle.end == DEPOT or vehicle.must_unload:
        return vehicle.is_at_depot
    return vehicle.end is None or state.drivers[label].legs[-1].action == Action.END


def _order(state: State, label: int, drive: Drive) -> None:
    driver = state.drivers.setdefault(label, Driver(drive.vehicle.ready))
    driver.legs.append(drive.leg)
    driver.ready, driver.distance = drive.vehicle.ready, driver.distance + drive.length
    state.cost += drive.vehicle.distance_cost * drive.length + drive.cost_of_time


def _started(vehicle: Vehicle, start: float) -> Vehicle:
    if vehicle.last is not None:
        return vehicle
    return vehicle.called_out(start, last=NO_REQUEST, paid_until=start)


def _move_to(state: State, view: View, vehicle: Vehicle, node: int, start: float) -> Drive:
    """To a pickup, only to wait there."""
    visit = view.snapshot.visits(vehicle, [node])[0]
    way = Visit(visit.drive)
    drive = _drive(state, view, _started(vehicle, start), node, start + visit.loading, way)
    return drive._replace(leg=drive.leg.marked(Action.MOVE))


def _drive_to(state: State, view: View, vehicle: Vehicle, route: Route, start: float) -> Drive:
    """To the route's first stop."""
    vehicle, node = _started(vehicle, start), route[0]
    stop, visit = view.stops[node], view.snapshot.visits(vehicle, route[:2])[0]
    if stop is None:
        return _drive(state, view, vehicle, vehicle.home, start, visit, must_unload=False)
    must_unload = vehicle.must_unload or bool(view.snapshot.collects[node])
    drive = _drive(
        state, view, vehicle, node, start, visit, must_unload=must_unload, last=key_of(stop)
    )
    return drive._replace(leg=drive.leg.marked(Action.PICKUP)) if stop < 0 else drive


def _way_home(state: State, view: View, vehicle: Vehicle, start: float) -> Iterator[Drive]:
    """To its depot if it must go there, and then to any end of its own."""
    path, visits = view.snapshot.path(vehicle, ()), view.snapshot.visits(vehicle, ())
    for node, visit in zip(path[1 : len(path) - (vehicle.end is None)], visits, strict=False):
        drive = _drive(state, view, vehicle, node, start, visit)
        yield drive if node == vehicle.home else drive._replace(leg=drive.leg.marked(Action.END))
        vehicle, start = drive.vehicle, drive.vehicle.ready


def _drive(
    state: State,
    view: View,
    vehicle: Vehicle,
    node: int,
    start: float,
    visit: Visit,
    **changes: float,
) -> Drive:
    timed = schedule(start, [visit], vehicle, vehicle.paid_until)
    to = state.id_of(view.stops[node]) if node < len(view.stops) else None
    length = view.snapshot.network.along([vehicle.start, node])[0][0]
    changes["max_distance"] = vehicle.max_distance - length
    return Drive(
        Leg(to, state.now, timed.departs[0], timed.arrives[0]),
        length,
        timed.cost,
        replace(vehicle, start=node, ready=timed.end, paid_until=timed.end, **changes),  # type: ignore[arg-type]
    )
