"""Find a place for one order as it comes, and say yes or no to it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf

from dvrp.dispatch.deciding.adopting import adopt
from dvrp.dispatch.deciding.reveal import give_up, out_of_reach, reason_for
from dvrp.dispatch.live.nearby import NEAR, parts_for
from dvrp.dispatch.model.inserting import Inserter
from dvrp.dispatch.model.solver import Solver, accepted_by
from dvrp.dispatch.model.vehicle import Route
from dvrp.dispatch.model.vetting import drops_a_promise, valid_routes
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import View, partial_view
from dvrp.problem.reasons import TOO_DEAR

_WEIGHED_WHOLE = 200  # up to so many pending requests, a yes or a no is judged on every route


@dataclass(frozen=True)
class Answer:
    """What the customer is told."""

    accepted: bool
    eta: float | None = None
    """When the delivery is expected to begin."""
    vehicle: int | None = None
    """Its label. Another may take the order over, unless the day has `keep_vehicle`."""
    reason: str | None = None
    """Why it was refused."""


class _RefusedError(Exception):
    """The solver could have placed the order, and chose not to."""


def answer(state: State, key: int, solver: Solver) -> None:
    """Promise a new request, or refuse it."""
    try:
        label = place(state, key, solver, may_refuse=True)
    except _RefusedError:
        _refuse(state, key, TOO_DEAR)
        return
    if label is None:
        _refuse(state, key, reason_for(state, key, is_new=True))
    else:
        _promise(state, key, label)


def take_in(state: State, key: int, solver: Solver) -> None:
    """A new request whose customer waits for no answer. A slice may yet find it a place."""
    if place(state, key, solver) is None and state.day.travel is None:
        views = (partial_view(state, part) for part in parts_for(state, key))
        if all(out_of_reach(view.snapshot) for view in views):
            give_up(state, [key], [key])


def answer_all(state: State, keys: Iterable[int]) -> None:
    """For the requests that a slice's decision has just planned together."""
    labels = {stop: label for label, route in state.routes.items() for stop in route}
    for key in keys:
        if key in labels:
            _promise(state, key, labels[key])
        elif key in state.pending:
            _refuse(state, key, reason_for(state, key, is_new=True))
        else:
            state.refused[state.seen[key].id] = None


def place(
    state: State, key: int, solver: Solver | None = None, may_refuse: bool = False
) -> int | None:
    """Put a pending request into a tentative route, and return its label if there is one.

    A solver that has an `answer` method does it. Otherwise it goes where it adds least.
    """
    state.events += 1
    is_asked = hasattr(solver, "answer")
    sees_all = is_asked and may_refuse and len(state.pending) <= _WEIGHED_WHOLE
    for part in parts_for(state, key, inf if sees_all else getattr(solver, "answers_from", NEAR)):
        view = partial_view(state, part, is_for_solver=is_asked)
        node, routes = view.stops.index(key), None
        if is_asked and view.snapshot.vehicles and view.snapshot.features <= accepted_by(solver):
            routes = _ask(state, view, node, solver, may_refuse)
        if routes is None:
            last_plan = view.snapshot.tentative_routes()
            inserter = Inserter(view.snapshot, last_plan, getattr(solver, "fleet_balance", 0.0))
            routes = inserter.routes if inserter.insert(node) else None
        if routes is not None:
            return adopt_now(state, view, routes, key)
    return None


def adopt_now(state: State, view: View, routes: Sequence[Route], key: int) -> int:
    """Wakes the vehicles whose routes change. Returns the label of the one with this request."""
    before = {label: state.routes.get(label) for label in view.labels}
    labels = adopt(state, view, routes).values()
    state.wakes |= {
        label: state.now for label in labels if state.routes.get(label) != before.get(label)
    }
    return next(label for label in labels if key in state.routes.get(label, ()))


def _ask(
    state: State, view: View, node: int, solver: object, may_refuse: bool
) -> list[list[int]] | None:
    snapshot = replace(view.snapshot, may_refuse=may_refuse)
    proposed = solver.answer(snapshot, node, state.random())  # type: ignore[attr-defined]
    state.memory = snapshot.memory
    if proposed is None:
        if may_refuse:
            raise _RefusedError
        return None
    routes = valid_routes(snapshot, proposed, view.ids(state))
    is_placed = any(node in route for route in routes)
    return routes if is_placed and not drops_a_promise(snapshot, routes) else None


def _promise(state: State, key: int, label: int) -> None:
    state.promised[key] = None
    if state.rules.keep_vehicle:
        state.kept[key] = label


def _refuse(state: State, key: int, reason: str) -> None:
    state.refused[state.seen[key].id] = None
    state.give_up(key, reason)
