"""Take back legs that have not begun, and correct the times of those that have."""

import math
from collections.abc import Iterator
from dataclasses import replace

from dvrp.dispatch.state.state import State, Stop, key_of
from dvrp.problem import Action, Leg


def loading_times(state: State, label: int) -> Iterator[float]:
    """The time at the depot before each of a vehicle's legs."""
    kind = state.roster.type_of(label)
    depot = state.day.shift(kind).depot
    is_at_depot = state.day.origin(kind) == depot.site
    for leg in state.drivers[label].legs:
        yield depot.loading * (is_at_depot and leg.to is not None and leg.action != Action.MOVE)
        is_at_depot = leg.to is None and leg.action is None


def begun(state: State, label: int) -> int:
    """How many of a vehicle's legs have begun, be it only with their loading."""
    if label not in state.drivers:
        return 0
    driver = state.drivers[label]
    starts = zip(driver.legs, loading_times(state, label), strict=True)
    return max(sum(leg.depart - loading <= state.now for leg, loading in starts), driver.finished)


def task_at(state: State, leg: Leg) -> tuple[float, float]:
    """When service may begin where a leg leads, and how long it takes."""
    if (stop := state.stop_of(leg)) is None or leg.action == Action.MOVE:
        return -math.inf, 0.0
    request = state.seen[key_of(stop)]
    task = request.pickup if stop < 0 and request.pickup else request
    return task.earliest, task.service


def done_at(state: State, leg: Leg) -> float:
    """When the stop that a leg leads to is over, by the plan."""
    earliest, service = task_at(state, leg)
    return max(leg.arrive, earliest) + service


def open_from(state: State, label: int) -> int:
    """The first leg that may be planned again. A loaded trip that has begun stays as it is."""
    first, legs = begun(state, label), state.drivers[label].legs
    while state.policy.commits_whole_trips and 0 < first < len(legs) and legs[first - 1].to:
        first += 1
    return first


def go_off_plan(state: State, since: float) -> None:
    state.off_plan_from = since if state.off_plan_from is None else min(state.off_plan_from, since)


def retime(state: State, label: int, index: int, depart: float, arrive: float) -> None:
    leg = state.drivers[label].legs[index]
    if (depart, arrive) != (leg.depart, leg.arrive):
        _recall(state, label, index)
        delay = leg.delay + (arrive - depart) - (leg.arrive - leg.depart)
        delay = delay if abs(delay) > 1e-9 else 0.0
        changed = replace(leg, depart=depart, arrive=arrive).marked(leg.action, delay)
        state.drivers[label].legs[index] = changed
        go_off_plan(state, min(arrive, leg.arrive))


def rewind(state: State, label: int, keep: int, *, unloads: bool = True) -> None:
    """All but a vehicle's first `keep` legs become the start of its tentative route again.

    A driver who had been sent to an order still owes it. Unless it `unloads`, a trip that is taken
    back whole leaves its goods in the vehicle.
    """
    if (driver := state.drivers.get(label)) is None:
        return
    if keep < len(driver.legs):
        _recall(state, label, keep)
        stops: list[Stop] = []
        while len(driver.legs) > keep:
            if (leg := driver.legs.pop()).action in (None, Action.PICKUP):
                stops.append(stop := state.stop_of(leg))
                _undo(state, label, stop)
            if unloads and (not driver.legs or driver.is_at_depot):
                _unload(state, label)
        state.pending = dict.fromkeys(sorted(state.pending))
        if any(stop is not None for stop in stops):
            state.sent[label] = None
        state.wakes[label], state.disturbed[label] = state.now, None
        state.set_route(label, [*reversed(stops), *state.routes.get(label, ())])
        driver.distance = sum(stop.length for stop in state.tour(label).stops)
    if not driver.legs:
        del state.drivers[label]
        return
    done = driver.left if keep == driver.finished else done_at(state, driver.legs[-1])
    driver.ready = max(done, state.held.get(label, done))


def _undo(state: State, label: int, stop: Stop) -> None:
    if stop is None:
        return
    if stop < 0:
        del state.on_board[~stop]
        return
    state.pending[stop] = state.promised[stop] = None
    if state.seen[stop].pickup or state.is_loaded(stop):
        state.on_board[stop] = label


def _unload(state: State, label: int) -> None:
    for key in [
        key for key, own in state.on_board.items() if own == label and state.is_loaded(key)
    ]:
        del state.on_board[key]


def _recall(state: State, label: int, first: int) -> None:
    """Remember what the user was told of these legs, to tell them later what has changed."""
    driver = state.drivers[label]
    if first < driver.reported:
        told = driver.legs[first : driver.reported]
        state.recalled[label], driver.reported = told + state.recalled.get(label, []), first
