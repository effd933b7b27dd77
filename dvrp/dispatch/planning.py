"""The middle step of a decision: ask the solver, and adopt its routes if they are valid."""

import time
from typing import NamedTuple

import numpy as np

from dvrp.dispatch.labels import match_labels
from dvrp.dispatch.result import Centres, Decision, Stops
from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.snapshot_builder import available
from dvrp.dispatch.solver import Proposal, Solver
from dvrp.dispatch.state import State, Stop
from dvrp.dispatch.vehicle import Vehicle
from dvrp.dispatch.vetting import vet


class Errand(NamedTuple):
    """What a vehicle is to do, in a snapshot's nodes."""

    vehicle: Vehicle
    route: list[int]
    is_told_to_leave: bool


def replan(state: State, snapshot: Snapshot, solver: Solver) -> dict[int, Errand]:
    """Replace the tentative routes and record them. Returns the errands by label.

    Once a time limit has run out, the solver is asked only about requests that have no place.
    """
    is_overtime = snapshot.deadline is not None and time.perf_counter() >= snapshot.deadline
    if not state.pending or (is_overtime and _last_plan_stands(snapshot)):
        proposal = Proposal([vehicle.route for vehicle in snapshot.vehicles])
        routes = [vehicle.tidy(vehicle.route) for vehicle in snapshot.vehicles]
    else:
        answer = solver.solve(snapshot, np.random.default_rng([state.seed, state.decided]))
        proposal = answer if isinstance(answer, Proposal) else Proposal(answer)
        routes = vet(snapshot, proposal.routes, [state.seen[key].id for key in state.pending])
        state.memory = snapshot.memory

    stops: list[Stop] = [None, *state.pending]
    planned = {i: [stops[node] for node in route] for i, route in enumerate(routes) if route}
    labels, leaving = _labels(state, snapshot, planned), set(proposal.leave)
    state.routes = {labels[index]: route for index, route in planned.items()}
    errands = {
        label: Errand(snapshot.vehicles[index], routes[index], index in leaving)
        for index, label in labels.items()
    }
    centres = {
        labels[index]: tuple((x, y) for x, y in points.tolist())
        for index, points in proposal.centres.items()
        if index in labels
    }
    ahead = sum(snapshot.cost(*errands[label][:2]) for label in sorted(errands))
    record(state, ahead, int(proposal.evaluations), centres)
    return errands


def record(
    state: State,
    ahead: float = 0.0,
    evaluations: int = 0,
    centres: dict[int, Centres] | None = None,
) -> None:
    state.trace.append(
        Decision(
            time=state.now,
            known=len(state.seen),
            pending=len(state.pending),
            vehicles=len(state.drivers.keys() | state.routes.keys()),
            cost=state.cost + ahead,
            evaluations=evaluations,
            routes=tentative_routes(state),
            centres=centres or {},
        )
    )


def tentative_routes(state: State) -> dict[int, Stops]:
    return {label: tuple(map(state.id_of, state.routes[label])) for label in sorted(state.routes)}


def _labels(state: State, snapshot: Snapshot, planned: dict[int, list[Stop]]) -> dict[int, int]:
    """The label of each vehicle of the snapshot that is used or has a route."""
    labels, roster = dict(enumerate(available(state))), state.roster
    previous = {key: label for label, keys in state.routes.items() for key in _requests(keys)}
    for kind in range(len(roster.types)):
        own = [i for i in planned if i not in labels and snapshot.vehicles[i].kind == kind]
        routes = [_requests(planned[index]) for index in own]
        labels |= zip(own, match_labels(routes, previous, state.drivers, kind, roster), strict=True)
    return labels


def _requests(route: list[Stop]) -> list[int]:
    return [stop for stop in route if stop is not None]


def _last_plan_stands(snapshot: Snapshot) -> bool:
    busy = [vehicle for vehicle in snapshot.vehicles if vehicle.route]
    planned = sum(map(bool, (node for vehicle in busy for node in vehicle.route)))
    return planned == len(snapshot.requests) and all(snapshot.fits(v, v.route) for v in busy)
