"""The middle step of a decision: ask the solver, and adopt its routes if they are valid."""

import numpy as np

from dvrp.dispatch.commit import due_time
from dvrp.dispatch.labels import match_labels
from dvrp.dispatch.result import Centres, Decision, Stops
from dvrp.dispatch.reveal import take_snapshot
from dvrp.dispatch.solver import Proposal, Solver
from dvrp.dispatch.state import State, Stop
from dvrp.dispatch.vetting import vet


def replan(state: State, solver: Solver, deadline: float | None) -> set[int]:
    """Replace the tentative routes, record them, and return the labels of the due vehicles."""
    if not state.pending:
        _record(state, 0, {})
        return set()

    snapshot = take_snapshot(state, deadline)
    answer = solver.solve(snapshot, np.random.default_rng([state.seed, state.decided]))
    proposal = answer if isinstance(answer, Proposal) else Proposal(answer)
    routes = vet(snapshot, proposal.routes, [state.seen[key].id for key in state.pending])

    stops: list[Stop] = [None, *state.pending]
    planned = {i: [stops[node] for node in route] for i, route in enumerate(routes) if route}
    labels = _labels(state, planned)
    state.routes = {labels[index]: route for index, route in planned.items()}
    state.memory = snapshot.memory
    centres = {
        labels[index]: tuple((x, y) for x, y in points.tolist())
        for index, points in proposal.centres.items()
        if index in labels
    }
    _record(state, int(proposal.evaluations), centres)
    return {
        labels[index]
        for index in planned
        if index in proposal.leave
        or snapshot.home_time(snapshot.vehicles[index], routes[index]) >= due_time(state)
    }


def tentative_routes(state: State) -> dict[int, Stops]:
    return {label: tuple(map(state.id_of, state.routes[label])) for label in sorted(state.routes)}


def _labels(state: State, planned: dict[int, list[Stop]]) -> dict[int, int]:
    """The label of each vehicle of the snapshot that is used or has a route."""
    unstarted = [index for index in planned if index >= len(state.drivers)]
    previous = {key: label for label, keys in state.routes.items() for key in _requests(keys)}
    matched = match_labels([_requests(planned[i]) for i in unstarted], previous, state.drivers)
    return dict(enumerate(state.drivers)) | dict(zip(unstarted, matched, strict=True))


def _requests(route: list[Stop]) -> list[int]:
    return [stop for stop in route if stop is not None]


def _record(state: State, evaluations: int, centres: dict[int, Centres]) -> None:
    labels = sorted(state.drivers.keys() | state.routes.keys())
    ahead = 0.0
    for label in labels:
        start = state.drivers[label].at if label in state.drivers else None
        path = [state.place(stop) for stop in (start, *state.routes.get(label, ()), None)]
        ahead += float(state.metric.between(path[:-1], path[1:]).sum())
    state.trace.append(
        Decision(
            time=state.now,
            known=len(state.seen),
            pending=len(state.pending),
            vehicles=len(labels),
            cost=state.cost + ahead,
            evaluations=evaluations,
            routes=tentative_routes(state),
            centres=centres,
        )
    )
