"""Move through the day, from each slice, arrival or departure to the next."""

import gc
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from dvrp.dispatch.deciding.commit import commit_woken
from dvrp.dispatch.deciding.reveal import give_up, reveal
from dvrp.dispatch.intake import give_up_unseen
from dvrp.dispatch.live.answers import answer, take_in
from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.dispatch.model.solver import Solver
from dvrp.dispatch.slices import decide
from dvrp.dispatch.state.state import State
from dvrp.problem import Request
from dvrp.problem.reasons import AFTER_DECISIONS

_LARGE = 1000  # requests


def next_decision(state: State) -> float | None:
    release = arrival.release if (arrival := _next_arrival(state)) else None
    times = (state.next_slice, min(state.wakes.values(), default=None), release)
    soonest = min((time for time in times if time is not None), default=None)
    return None if soonest is None else max(soonest, state.now)


def run_until(state: State, until: float, solver: Solver) -> None:
    limit = state.budget.seconds
    while (upcoming := next_decision(state)) is not None and upcoming <= until:
        state.now, started = upcoming, time.perf_counter()
        _step(state, solver, None if limit is None else started + limit - state.seconds_spent)
        if limit is not None:
            state.seconds_spent += time.perf_counter() - started
    state.now = until
    if state.next_slice is None:
        _close(state)


def _next_arrival(state: State) -> Request | None:
    """If requests do not wait for a slice."""
    return state.arrivals.first() if state.by_events or state.rules.answer == AT_ONCE else None


def _step(state: State, solver: Solver, deadline: float | None) -> None:
    """At one moment, requests come first and departures last.

    A slice plans those that come with it together, but only the first also answers them.
    """
    arrival, is_slice = _next_arrival(state), state.next_slice == state.now
    is_at_once = state.rules.answer == AT_ONCE
    if (
        arrival
        and arrival.release <= state.now
        and (not is_slice or (is_at_once and state.decided))
    ):
        (answer if is_at_once else take_in)(state, reveal(state, arrival), solver)
    elif is_slice:
        with _without_collecting() if len(state.seen) > _LARGE else nullcontext():
            decide(state, solver, deadline)
    else:
        commit_woken(state)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A large decision makes many lists and no cycles. Looking for cycles only slows it."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _close(state: State) -> None:
    """No slice is left to find a place for what has none."""
    give_up(state, state.unplanned())
    while state.announced and _next_arrival(state) is None:
        give_up_unseen(state, state.announced.pop(next(iter(state.announced))), AFTER_DECISIONS)
