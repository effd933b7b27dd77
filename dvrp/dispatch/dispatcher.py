"""The dispatcher of section 3.4, for a live day and for a simulated one."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from dvrp.dispatch.clock import next_decision, run_until
from dvrp.dispatch.deciding.commit import expected_legs
from dvrp.dispatch.deciding.reveal import reveal
from dvrp.dispatch.intake import announce
from dvrp.dispatch.live import assigning, reports
from dvrp.dispatch.live.answers import Answer, answer
from dvrp.dispatch.model.result import Result
from dvrp.dispatch.model.settings import LATER, SLICES, Budget, Rules, default_commitment
from dvrp.dispatch.model.solver import Solver, require_able
from dvrp.dispatch.state.saving import dump_state, load_state
from dvrp.dispatch.state.state import State
from dvrp.dispatch.updates import Update, eta, instance_of, plan_of, take_update
from dvrp.problem import (
    Depot,
    Fleet,
    Forecast,
    Goods,
    InputError,
    Instance,
    Leg,
    Metric,
    Request,
    Travel,
    VehicleType,
)
from dvrp.problem.errors import require_number
from dvrp.problem.travel import remembered


class Dispatcher:
    """Takes requests as they come, and decides at the start of each of `slices` time slices.

    `cutoff` tells the solver the share of the day after which to expect no more requests.
    `commitment` is T_AC of eq. 14; by default the solver's own.
    With `decide="events"` it also decides when a request or a report comes, and a vehicle leaves
    just when it is due. With `answer="at-once"` each request is accepted or refused at its release,
    and with `keep_vehicle` an accepted one keeps its vehicle. Drives are planned to take the share
    `margin` longer. Without `replan`, reports only shift the times of the plan.
    The arguments from `goods` to `fewest_vehicles` are those of an `Instance`.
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
        wait_cost: float = 0.0,
        late_cost: float | None = None,
        fewest_vehicles: bool = False,
        decide: str = SLICES,
        answer: str = LATER,
        keep_vehicle: bool = False,
        margin: float = 0.0,
        replan: bool = True,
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
            wait_cost=wait_cost,
            late_cost=late_cost,
            fewest_vehicles=fewest_vehicles,
        )
        require_able(solver, day)
        if commitment is None:
            commitment = default_commitment(solver, cutoff, day)
        slices = len(day.decisions or ()) or slices
        rules = Rules(
            float(cutoff), slices, commitment, decide, answer, keep_vehicle, margin, replan
        )
        self._solver = solver
        self._state = State(day, rules, budget or Budget(), seed, depot.opens)

    @property
    def now(self) -> float:
        return self._state.now

    @property
    def next_decision(self) -> float | None:
        """When the next decision falls; None once the last is made."""
        return next_decision(self._state)

    @property
    def instance(self) -> Instance:
        """The day as it is known so far, against which `faults` can check the plan."""
        return instance_of(self._state)

    def type_of(self, label: int) -> VehicleType:
        """The type of the vehicle with this label."""
        return self._state.roster.type_of(label)

    def legs_of(self, label: int, *, expected: bool = False) -> tuple[Leg, ...]:
        """A vehicle's committed legs, or those `expected` to follow them if nothing happens."""
        state = self._state
        if expected:
            return () if label in state.broken else tuple(expected_legs(state, label))
        return tuple(state.drivers[label].legs) if label in state.drivers else ()

    def add(self, request: Request) -> None:
        """Take a request. The solver sees it from the first decision at or after its release."""
        announce(self._state, request, self._solver)

    def offer(self, request: Request) -> Answer:
        """Take a request now, and accept or refuse it. An accepted one is never dropped."""
        state = self._state
        is_early = isinstance(request, Request) and request.release > state.now
        self.add(replace(request, release=state.now) if is_early else request)
        if request.id in state.announced:
            try:
                answer(state, reveal(state, state.announced[request.id]), self._solver)
            except BaseException:  # a solver that fails must not leave the order half taken
                self.cancel(request.id)
                raise
        if request.id in state.unserved:
            state.refused[request.id] = None
            return Answer(False, reason=state.unserved[request.id])
        return Answer(True, self.eta(request.id), state.label_of(state.table.keys[request.id]))

    def eta(self, request_id: str) -> float | None:
        """When its delivery is now expected to begin; None while it has no place in the plan."""
        return eta(self._state, request_id)

    def cancel(self, request_id: str) -> None:
        """Withdraw a request that no vehicle has been sent to."""
        assigning.cancel(self._state, request_id)

    def finished(self, request_id: str, at: float | None = None, *, pickup: bool = False) -> None:
        """The driver left that stop at this time, by default now. `pickup` means a pair's first."""
        reports.finished(self._state, request_id, self.now if at is None else at, pickup)

    def arrived(self, label: int) -> None:
        """The vehicle has reached the end of its current leg now, sooner than was expected."""
        reports.arrived(self._state, label)

    def delay(self, label: int, minutes: float) -> None:
        """The vehicle's current leg or stop takes so much longer, in the day's unit of time."""
        reports.delay(self._state, label, minutes)

    def break_down(self, label: int) -> None:
        """It does no more. What it had loaded is unserved, and its other requests go to others."""
        reports.break_down(self._state, label, self._solver)

    def add_vehicle(self, vehicle_type: VehicleType) -> int:
        """One vehicle of this type joins now. Returns its label."""
        return assigning.add_vehicle(self._state, vehicle_type, self._solver)

    def pin(self, request_id: str, label: int) -> None:
        """Only this vehicle may serve the request."""
        assigning.pin(self._state, request_id, label)

    def advance(self, to: float | None = None) -> Update:
        """Move the clock to a time, or to the next decision, making every decision on the way."""
        state = self._state
        if to is None:
            upcoming = self.next_decision
            to = max(state.now, state.day.depot.closes) if upcoming is None else upcoming
        require_number("the time", to)
        if to < state.now:
            raise InputError(f"the clock cannot go back from {state.now:g} to {to:g}")
        run_until(state, to, self._solver)
        return take_update(state)

    def finish(self) -> Result:
        """Run what is left of the day, and return all of it."""
        state = self._state
        self.advance(max(state.now, state.day.depot.closes))
        while self.next_decision is not None:
            self.advance()
        plan, labels = plan_of(state)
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
