"""The middle step of a decision: ask the solver, and adopt its routes if they are valid."""

import time

import numpy as np

from dvrp.dispatch.commit import due_time
from dvrp.dispatch.labels import match_labels
from dvrp.dispatch.result import Centres, Decision, Stops
from dvrp.dispatch.reveal import take_snapshot
from dvrp.dispatch.solver import Proposal, Solver
from dvrp.dispatch.state import State, Stop
from dvrp.dispatch.vetting import vet
from dvrp.problem.check import exceeds


def replan(state: State, solver: Solver, deadline: float | None) -> set[int]:
    """Replace the tentative routes, record them, and return the labels of the due vehicles.

    Once a time limit has run out, the solver is asked only about requests that have no place.
    """
    is_overtime = deadline is not None and time.perf_counter() >= deadline
    if not state.pending or (is_overtime and _last_plan_stands(state)):
        _record(state, 0, {})
        return {label for label in state.routes if _home_time(state, label) >= due_time(state)}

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


def _length_ahead(state: State, label: int) -> float:
    start = state.drivers[label].at if label in state.drivers else None
    path = [state.place(stop) for stop in (start, *state.routes.get(label, ()), None)]
    return float(state.metric.between(path[:-1], path[1:]).sum())


def _home_time(state: State, label: int) -> float:
    ready = max(state.drivers[label].ready, state.now) if label in state.drivers else state.now
    serving = sum(state.seen[key].service for key in _requests(state.routes[label]))
    return ready + _length_ahead(state, label) / state.fleet.speed + serving


def _last_plan_stands(state: State) -> bool:
    planned = sum(len(_requests(route)) for route in state.routes.values())
    late = (exceeds(_home_time(state, label), state.depot.closes) for label in state.routes)
    return planned == len(state.pending) and not any(late)


def _record(state: State, evaluations: int, centres: dict[int, Centres]) -> None:
    labels = sorted(state.drivers.keys() | state.routes.keys())
    ahead = sum(_length_ahead(state, label) for label in labels)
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
