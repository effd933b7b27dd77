"""The decision at the start of a time slice (section 3.4)."""

from dataclasses import replace

from dvrp.dispatch.deciding.commit import commit
from dvrp.dispatch.deciding.moving import commit_move
from dvrp.dispatch.deciding.planning import Outcome, replan
from dvrp.dispatch.deciding.reveal import give_up, out_of_reach, reveal_due
from dvrp.dispatch.live.answers import answer_all
from dvrp.dispatch.model.result import Decision
from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.dispatch.model.solver import Solver
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import whole_view
from dvrp.problem.costs import driving_costs

_MANY, _AT_LEAST_EVERY = 200, 5  # slices


def decide(state: State, solver: Solver, deadline: float | None) -> None:
    new = reveal_due(state)
    if state.off_plan_from is not None:
        state.cost = driving_costs(
            state.day, map(state.tour, state.drivers), state.rules.cutoff
        ).total
    if not (state.pending or state.wakes or state.has_vehicles_out):
        _record(state)
    elif new or not _may_pass(state):
        _plan(state, solver, deadline, new)
    else:
        _record(state)
        state.trace[-1] = replace(state.trace[-1], cost=state.trace[-2].cost)
    state.decided += 1


def _plan(state: State, solver: Solver, deadline: float | None, new: range) -> None:
    view = whole_view(state, deadline)
    # Couriers are many and unlike, so asking each about each new request would cost more.
    is_asked_after = view.snapshot.bundles
    doubtful = set(hopeless := [] if is_asked_after else out_of_reach(view.snapshot))
    # On a matrix a detour can be quicker than the direct way, so there the solver tries first.
    if hopeless and view.snapshot.network.is_straight:
        give_up(state, hopeless, new)
        view = whole_view(state, deadline)
    outcome = replan(state, view, solver)
    if is_asked_after:
        routes = [errand.route for errand in outcome.errands.values()]
        doubtful = set(out_of_reach(outcome.view.snapshot, routes))
    _record(state, outcome)
    if state.rules.answer == AT_ONCE:
        answer_all(state, new)
    state.sent, state.wakes = dict.fromkeys(outcome.leaving), {}
    commit(state, outcome.view, outcome.errands)
    for move in outcome.moves:
        commit_move(state, outcome.view.snapshot, move)
    doubtful.difference_update(*state.routes.values())
    give_up(state, [key for key in state.pending if key in doubtful], new)


def _may_pass(state: State) -> bool:
    """Where bundles are planned often, and leave by events, a slice with no news changes little."""
    is_often = state.day.fleet.bundles and state.by_events and state.rules.slices >= _MANY
    if not (is_often and state.decided % _AT_LEAST_EVERY):
        return False
    return state.decided < state.final_slice and not state.unplanned()


def _record(state: State, outcome: Outcome | None = None) -> None:
    errands = outcome.errands if outcome else {}
    ahead = sum(outcome.view.snapshot.cost(*errands[label]) for label in sorted(errands) if outcome)
    state.trace.append(
        Decision(
            time=state.now,
            known=len(state.seen),
            pending=len(state.pending),
            vehicles=len(state.drivers.keys() | state.routes.keys()),
            cost=state.cost + ahead,
            evaluations=outcome.evaluations if outcome else 0,
            routes=state.tentative_routes(),
            centres=outcome.centres if outcome else {},
        )
    )
