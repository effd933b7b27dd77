"""The one thread that touches the dispatcher. Searches run beside it, on twins."""

import logging
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from dvrp.dispatch import Dispatcher
from dvrp.dispatch.background import (
    advance_to_search,
    guided_by,
    state_of,
    take_over,
    twin_of,
)
from dvrp.dispatch.journal import Journal, dump_change, is_only_time
from dvrp.dispatch.state.state import State
from dvrp.serve.clock import DayClock
from dvrp.serve.store import Json, Store, StoreError

T = TypeVar("T")
_TURN = 0.02  # seconds for which moving the clock may keep others waiting
_TICK, _RETRY = 0.1, 5.0  # seconds
_MERGES, _FEW = 3, 10  # so few events are merged while others wait
_KEPT_TIME = 0.001  # of the day: a clock that has moved less, and decided nothing, is not stored
_log = logging.getLogger("dvrp.serve")


class Desk:
    def __init__(self, dispatcher: Dispatcher, store: Store, clock: DayClock) -> None:
        self.dispatcher, self.store, self.clock = dispatcher, store, clock
        self.version = 0
        """It rises with every change but the mere passing of time."""
        self._journal, self._stored_time = Journal(dispatcher), dispatcher.now
        self._queue = ThreadPoolExecutor(1, "desk")  # first come, first served, unlike a lock
        self._moving, self._closed = threading.Lock(), threading.Event()

    @property
    def state(self) -> State:
        return state_of(self.dispatcher)

    def in_turn(self, work: Callable[[], T]) -> T:
        return self._queue.submit(work).result()

    def twin(self) -> tuple[Dispatcher, int]:
        """A copy that any thread may use, and its version."""
        return self.in_turn(lambda: (twin_of(self.dispatcher), self.version))

    def record(self, kind: str, asked: Json, act: Callable[[Dispatcher], Json]) -> Json:
        """To be called in turn. The event is in the file when this returns, or never happened."""
        try:
            answer = act(self.dispatcher)
            if not self._is_before_opening:
                advance_to_search(self.dispatcher, self.dispatcher.now)  # whoever is due leaves
            change, now = self._journal.change(), self.dispatcher.now
            is_idle = is_only_time(change)
            if asked or not is_idle or self._is_worth_storing(now):
                self.store.append(now, kind, asked, answer, dump_change(change))
                self._journal.keep()
                self._stored_time, self.version = now, self.version + (not is_idle)
        except BaseException:
            self._journal.undo()
            raise
        return answer

    def record_search(self, kind: str, asked: Json, act: Callable[[Dispatcher], Json]) -> Json:
        """For an event that may call the solver. It is rehearsed in the caller's thread."""
        twin, version = self.twin()
        answer = act(twin)
        for _ in range(_MERGES):  # each is quicker than the last, and so leaves less to merge
            if self.version - version <= _FEW:
                break
            guide, (twin, version) = twin, self.twin()
            with guided_by(twin, guide):
                answer = act(twin)

        def adopt(dispatcher: Dispatcher) -> Json:
            if (self.version, dispatcher.now) != (version, twin.now):
                with guided_by(dispatcher, twin):
                    return act(dispatcher)
            take_over(dispatcher, twin)
            return answer

        return self.in_turn(lambda: self.record(kind, asked, adopt))

    def move_to(self, to: float, asked: Json | None = None, *, searches: bool = True) -> None:
        """The day's time waits at each slice for its search. Orders are answered meanwhile."""
        with self._moving:
            while not self._closed.is_set():
                self.in_turn(lambda: self.record("clock", asked or {}, lambda _: self._step(to)))
                due, now = self.in_turn(lambda: (self.state.next_slice, self.dispatcher.now))
                if due is not None and due <= now:
                    self._decide_slice(searches and not self._is_slice_missed)
                elif now >= to:
                    return

    def keep_time(self) -> None:
        """Follow a running clock until the desk is closed."""
        while not self._closed.wait(_TICK):
            try:
                if not self._is_before_opening:
                    self.move_to(self.clock.read())
            except Exception as error:
                if not self._closed.is_set():
                    _log.error("the day's clock has stopped, and will try again: %s", error)
                self._closed.wait(_RETRY)

    def close(self) -> None:
        self._closed.set()
        self._queue.shutdown()

    @property
    def _is_before_opening(self) -> bool:
        return self.clock.is_real and self.clock.read() < self.state.day.depot.opens

    @property
    def _is_slice_missed(self) -> bool:
        """Whether the next one is overdue too, as after the machine has slept."""
        later = self.state.decision_times[self.state.decided + 1 :]
        return self.clock.is_real and bool(later) and later[0] <= self.clock.read()

    def _is_worth_storing(self, now: float) -> bool:
        depot = self.state.day.depot
        return min(now, depot.closes) - self._stored_time > _KEPT_TIME * depot.day

    def _step(self, to: float) -> Json:
        dispatcher, until = self.dispatcher, time.perf_counter() + _TURN
        while dispatcher.now < to and dispatcher.now != self.state.next_slice:
            upcoming = math.inf if dispatcher.next_decision is None else dispatcher.next_decision
            advance_to_search(dispatcher, min(upcoming, to))
            if time.perf_counter() > until:
                break
        return {}

    def _decide_slice(self, searches: bool) -> None:
        """Without a search it keeps the last plan. The day's first slice has none to keep."""
        if searches or not self.state.decided:
            try:
                self.record_search("slice", {}, _decide)
                return
            except Exception as error:
                if isinstance(error, StoreError) or self._closed.is_set():
                    raise
                _log.error("the solver failed, so this slice keeps the last plan: %r", error)
        self.in_turn(lambda: self.record("slice", {}, _keep_plan))


def _decide(dispatcher: Dispatcher) -> Json:
    dispatcher.advance(dispatcher.now)
    return {}


def _keep_plan(dispatcher: Dispatcher) -> Json:
    with guided_by(dispatcher, twin_of(dispatcher)):
        return _decide(dispatcher)
