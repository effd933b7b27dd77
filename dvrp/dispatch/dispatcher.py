"""The dispatcher of section 3.4, for a live day and for a simulated one."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from dvrp.dispatch.commit import commit
from dvrp.dispatch.planning import record, replan, tentative_routes
from dvrp.dispatch.result import Result, Stops
from dvrp.dispatch.reveal import give_up, out_of_reach, reveal
from dvrp.dispatch.saving import dump_state, load_state
from dvrp.dispatch.settings import Budget, Rules, default_commitment
from dvrp.dispatch.snapshot_builder import take_snapshot
from dvrp.dispatch.solver import Solver, require_able
from dvrp.dispatch.state import State
from dvrp.problem import (
    Depot,
    Fleet,
    Forecast,
    Goods,
    InputError,
    Instance,
    Leg,
    Matrix,
    Metric,
    Plan,
    Request,
    Travel,
    Unserved,
    VehicleType,
)
from dvrp.problem.errors import require_number
from dvrp.problem.instance import MAX_REQUESTS
from dvrp.problem.reasons import AFTER_DECISIONS, AFTER_ORDERING, CUT_OFF, is_cut_off
from dvrp.problem.travel import Remembered, remembered


@dataclass(frozen=True)
class Update:
    """What moving the clock brought. Vehicles go by label."""

    legs: dict[int, tuple[Leg, ...]]
    """The legs to drive now. They never change."""
    tentative: dict[int, Stops]
    """The stops planned after those. They may."""
    unserved: tuple[Unserved, ...]
    """Requests that turned out to be impossible."""


class Dispatcher:
    """Takes requests as they come, and decides at the start of each of `slices` time slices.

    `cutoff` tells the solver the share of the day after which to expect no more requests.
    `commitment` is T_AC of eq. 14; by default the solver's own.
    The arguments from `goods` on are those of an `Instance`.
    """

    def __init__(
        self,
        depot: Depot,
        fleet: Fleet,
        solver: Solver,
        *,
        cutoff: float = 1.0,
        slices: int = 40,
        commitment: float | None = None,
        budget: Budget | None = None,
        seed: int = 0,
        metric: Metric = Metric.EUCLIDEAN,
        name: str = "day",
        goods: Goods = Goods.STOCK,
        travel: Travel | None = None,
        orders_until: float | None = None,
        decisions: Sequence[float] | None = None,
        forecast: Forecast | None = None,
    ) -> None:
        if isinstance(solver, type) or not isinstance(solver, Solver):
            raise InputError(f"a solver is an object with a solve method, not {solver!r}")
        require_number("cutoff", cutoff, 0, 1)
        require_number("the seed", seed, 0, whole=True)
        day = Instance(
            name,
            depot,
            fleet,
            (),
            metric,
            goods=goods,
            travel=remembered(travel),
            orders_until=orders_until,
            decisions=None if decisions is None else tuple(decisions),
            forecast=forecast,
        )
        require_able(solver, day)
        if commitment is None:
            commitment = default_commitment(solver, cutoff, day)
        rules = Rules(float(cutoff), len(day.decisions or ()) or slices, commitment)
        self._solver = solver
        self._state = State(day, rules, budget or Budget(), seed, depot.opens)

    @property
    def now(self) -> float:
        return self._state.now

    @property
    def next_decision(self) -> float | None:
        """When the next decision falls; None once the last is made."""
        state = self._state
        return state.decision_times[state.decided] if state.decided < state.rules.slices else None

    def type_of(self, label: int) -> VehicleType:
        """The type of the vehicle with this label."""
        return self._state.roster.type_of(label)

    def add(self, request: Request) -> None:
        """Take a request. The solver sees it from the first decision at or after its release."""
        state = self._state
        if request.id in state.ids:
            raise InputError(f"there is already a request with the id {request.id}")
        if len(state.ids) >= MAX_REQUESTS:
            raise InputError(f"the limit is {MAX_REQUESTS:,} requests in a day")
        day = state.day
        day.fleet.require_room(request)
        if day.metric is Metric.GEOGRAPHIC:
            require_number(f"request {request.id}: the latitude (y)", request.y, -90, 90)
        if isinstance(day.travel, Matrix):
            day.travel.rows([request.site])
        may_bring_feature = request.has_window or isinstance(day.travel, Remembered)
        if may_bring_feature and hasattr(self._solver, "refuses"):
            require_able(self._solver, replace(day, requests=(request,)))
        state.ids[request.id] = None
        if day.is_after_ordering(request):
            state.unserved[request.id] = AFTER_ORDERING
        elif is_cut_off(day, request):  # its endless legs would upset the solvers' scales
            state.unserved[request.id] = CUT_OFF
        else:
            state.announced[request.id] = request

    def cancel(self, request_id: str) -> None:
        """Withdraw a request that no vehicle has been sent to."""
        state = self._state
        if request_id not in state.ids:
            raise InputError(f"there is no request with the id {request_id}")
        if state.announced.pop(request_id, None) is None:
            self._cancel_seen(request_id)
        del state.ids[request_id]

    def advance(self, to: float | None = None) -> Update:
        """Move the clock to a time, or to the next decision, making every decision on the way."""
        state = self._state
        if to is None:
            upcoming = self.next_decision
            to = max(state.now, state.day.depot.closes) if upcoming is None else upcoming
        require_number("the time", to)
        if to < state.now:
            raise InputError(f"the clock cannot go back from {state.now:g} to {to:g}")

        while (upcoming := self.next_decision) is not None and upcoming <= to:
            state.now = upcoming
            self._decide()
        state.now = to
        if self.next_decision is None:
            self._close()
        return self._report()

    def finish(self) -> Result:
        """Run what is left of the day, and return all of it."""
        state = self._state
        self.advance(max(state.now, state.day.depot.closes))
        labels = tuple(sorted(state.drivers))
        plan = Plan(
            instance=state.day.name,
            cutoff=state.rules.cutoff,
            slices=state.rules.slices,
            cost=state.cost,
            vehicles=tuple(tuple(state.drivers[label].legs) for label in labels),
            unserved=tuple(Unserved(*entry) for entry in state.unserved.items()),
            goods=state.day.goods,
            types=tuple(self.type_of(label).id for label in labels if state.day.fleet.types),
        )
        return Result(plan, tuple(state.trace), labels)

    def save(self) -> str:
        """The whole state as JSON text."""
        return dump_state(self._state, self._solver)

    @classmethod
    def restore(
        cls,
        saved: str,
        solver: Solver,
        *,
        travel: Travel | None = None,
        forecast: Forecast | None = None,
    ) -> Self:
        """With the solver and sources that it was saved with, the day goes on exactly as before."""
        state = load_state(saved, solver, remembered(travel), forecast)
        waiting = (*state.announced.values(), *(state.seen[key] for key in state.pending))
        dispatcher = cls(state.day.depot, state.day.fleet, solver)
        require_able(solver, replace(state.day, requests=waiting))
        dispatcher._state = state
        return dispatcher

    def _decide(self) -> None:
        state, started = self._state, time.perf_counter()
        limit = state.budget.seconds
        deadline = None if limit is None else started + limit - state.seconds_spent
        reveal(state)
        if state.pending or any(driver.at is not None for driver in state.drivers.values()):
            self._plan_and_commit(deadline)
        else:
            record(state)
        state.decided += 1
        if limit is not None:
            state.seconds_spent += time.perf_counter() - started

    def _plan_and_commit(self, deadline: float | None) -> None:
        state = self._state
        snapshot = take_snapshot(state, deadline)
        doubtful = set(hopeless := out_of_reach(snapshot))
        # On a matrix a detour can be quicker than the direct way, so there the solver tries first.
        if hopeless and snapshot.network.is_straight:
            give_up(state, hopeless)
            snapshot = take_snapshot(state, deadline)
        commit(state, snapshot, replan(state, snapshot, self._solver))
        doubtful.difference_update(*state.routes.values())
        give_up(state, [key for key in state.pending if key in doubtful])

    def _close(self) -> None:
        state = self._state
        give_up(state, state.pending)
        state.unserved |= dict.fromkeys(state.announced, AFTER_DECISIONS)
        state.announced.clear()

    def _cancel_seen(self, request_id: str) -> None:
        state = self._state
        if state.unserved.pop(request_id, None) is not None:
            state.reported = [id_ for id_ in state.reported if id_ != request_id]
            return
        key = next((key for key in state.pending if state.seen[key].id == request_id), None)
        if key is None:
            raise InputError(f"request {request_id} cannot be cancelled: a vehicle was sent to it")
        del state.pending[key]
        for label, route in list(state.routes.items()):
            if key in route:
                route.remove(key)
            while route and route[-1] is None:
                route.pop()
            if not route:
                del state.routes[label]

    def _report(self) -> Update:
        """What has not been reported yet, so that nothing is lost if a solver fails on the way."""
        state = self._state
        legs = {}
        for label, driver in sorted(state.drivers.items()):
            if driver.reported < len(driver.legs):
                legs[label] = tuple(driver.legs[driver.reported :])
                driver.reported = len(driver.legs)
        fresh = [entry for entry in state.unserved.items() if entry[0] not in state.reported]
        state.reported = list(state.unserved)
        return Update(legs, tentative_routes(state), tuple(Unserved(*entry) for entry in fresh))
