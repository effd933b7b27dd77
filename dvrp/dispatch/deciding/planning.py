"""A slice's decision: ask the solver about all that is pending, and adopt its routes if valid."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dvrp.dispatch.deciding.adopting import adopt
from dvrp.dispatch.deciding.commit import Errand, errands_of
from dvrp.dispatch.deciding.departures import is_due
from dvrp.dispatch.deciding.moving import Move, proposed_moves
from dvrp.dispatch.model.inserting import Inserter
from dvrp.dispatch.model.result import Centres
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import Proposal, Solver, accepted_by
from dvrp.dispatch.model.vehicle import Route
from dvrp.dispatch.model.vetting import drops_a_promise, vet
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import Part, View, partial_view, whole_view
from dvrp.dispatch.views.vehicle_table import singled_out

_SECOND_LOOK = 0.05  # of the budget, for a final plan that has been made once already
_TRIFLE = 0.01  # of the remaining cost: a smaller gain is not worth changing the drivers' plans


class Outcome(NamedTuple):
    view: View
    errands: dict[int, Errand]
    leaving: list[int]
    """The labels of the vehicles that the solver sends off."""
    evaluations: int
    centres: dict[int, Centres]
    moves: list[Move]


def replan(state: State, whole: View, solver: Solver) -> Outcome:
    """Replace the tentative routes."""
    is_able = whole.snapshot.features <= accepted_by(solver)
    view = whole if is_able else _without_bound_requests(state, whole)
    snapshot = view.snapshot
    proposal = _propose(state, view, solver)
    if snapshot.is_final and (state.by_events or state.off_plan_from is not None):
        state.settled = state.events

    routes = proposal.routes
    labels = adopt(state, view, routes)
    leaving = [index for index in proposal.leave if index in labels and routes[index]]
    if state.by_events:  # a trip that is due before the next slice gains nothing by leaving now
        leaving = [i for i in leaving if not is_due(snapshot, snapshot.vehicles[i], routes[i])]
    centres = {
        labels[index]: tuple((x, y) for x, y in points.tolist())
        for index, points in proposal.centres.items()
        if index in labels
    }
    if is_able:
        errands = {
            label: Errand(snapshot.vehicles[i], list(routes[i])) for i, label in labels.items()
        }
    else:
        errands = errands_of(view := whole_view(state))
    moves = proposed_moves(state, solver, snapshot, routes, labels) if is_able else []
    sent = [labels[index] for index in leaving]
    return Outcome(view, errands, sent, int(proposal.evaluations), centres, moves)


def _propose(state: State, view: View, solver: Solver) -> Proposal:
    """With a valid route for each vehicle."""
    snapshot = view.snapshot
    if not _needs_solver(state, snapshot):
        return Proposal(snapshot.tentative_routes())
    if is_second_look := snapshot.is_final and state.settled is not None:
        budget = replace(snapshot.budget, scale=_SECOND_LOOK * snapshot.budget.scale)
        snapshot = replace(snapshot, budget=budget)
    answer = solver.solve(snapshot, state.random())
    proposal = answer if isinstance(answer, Proposal) else Proposal(answer)
    routes = vet(snapshot, proposal.routes, view.ids(state))
    state.memory = snapshot.memory
    if drops_a_promise(snapshot, routes) or (is_second_look and _gains_a_trifle(snapshot, routes)):
        inserter = Inserter(snapshot, snapshot.tentative_routes())
        for node in sorted(set(snapshot.requests).difference(*inserter.routes)):
            inserter.insert(node)
        return Proposal(inserter.routes, proposal.evaluations)
    return replace(proposal, routes=routes)


def _needs_solver(state: State, snapshot: Snapshot) -> bool:
    """Once a time limit has run out, the solver is asked only about requests that have no place."""
    if not (snapshot.requests and snapshot.vehicles):
        return False
    if snapshot.is_final and state.settled is not None:
        return state.rules.replan and state.settled != state.events
    if snapshot.deadline is None or time.perf_counter() < snapshot.deadline:
        return True
    busy = [vehicle for vehicle in snapshot.vehicles if vehicle.route]
    left_out = set(snapshot.requests).difference(*(vehicle.route for vehicle in busy))
    judged = state.trace[-1].known if state.trace else 0  # an optional one may stay out
    return any(
        snapshot.prizes[node] == math.inf or snapshot.keys[node - 1] >= judged for node in left_out
    ) or not all(snapshot.fits(v, v.route) for v in busy)


def _gains_a_trifle(snapshot: Snapshot, routes: Sequence[Route]) -> bool:
    def worth(plan: Sequence[Route]) -> tuple[int, float]:
        prizes = snapshot.prizes[list(set(snapshot.requests).difference(*plan))]
        costs = [*map(snapshot.cost, snapshot.vehicles, plan), *prizes[np.isfinite(prizes)]]
        return int(np.isinf(prizes).sum()), math.fsum(costs)

    missing, cost = worth(snapshot.tentative_routes())
    return worth(routes) >= (missing, (1 - _TRIFLE) * cost)


def _without_bound_requests(state: State, whole: View) -> View:
    """For a solver that cannot tell which vehicle may serve what: those concerned are left out."""
    special = singled_out(state)
    free = [key for key in state.unplanned() if state.vehicle_for(key) is None]
    labels = [label for label in whole.labels if label not in special]
    part = Part(labels, free, range(len(state.roster.types)))
    return partial_view(state, part, whole.snapshot.deadline, is_for_solver=True)
