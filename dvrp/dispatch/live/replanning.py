"""Plan again after a report: mend what it broke, and commit what cannot wait."""

from collections.abc import Sequence

from dvrp.dispatch.deciding.commit import commit, commit_woken
from dvrp.dispatch.deciding.planning import replan
from dvrp.dispatch.live.mending import mend, rehome
from dvrp.dispatch.live.rewinding import open_from, rewind
from dvrp.dispatch.model.solver import Solver
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import upcoming_slices, whole_view
from dvrp.problem.reasons import NO_VEHICLE_LEFT


def after_report(state: State, *labels: int, homeless: Sequence[int] = ()) -> None:
    """Other vehicles' plans change only if they must take over one of these vehicles' requests."""
    state.events += 1
    state.disturbed |= dict.fromkeys(labels)
    if homeless := [*homeless, *(key for label in labels for key in mend(state, label))]:
        _reopen(state)
        rehome(state, homeless)
    commit_woken(state)


def after_change_of_fleet(state: State, solver: Solver, orphans: Sequence[int]) -> None:
    """Requests that are late or have no place get another chance."""
    state.events += 1
    if not state.rules.replan:
        for key in orphans:
            state.give_up(key, NO_VEHICLE_LEFT)
        return
    _reopen(state)
    for label, route in list(state.routes.items()):
        if label in state.overtime or not state.extended.keys().isdisjoint(route):
            mend(state, label)
    rehome(state, state.unplanned())
    # Once ordering has closed, the next slice may come too late to improve on that.
    if state.decided and upcoming_slices(state)[1] and state.pending:
        state.settled = -1
        outcome = replan(state, whole_view(state), solver)
        state.disturbed |= dict.fromkeys(outcome.errands)
        commit(state, outcome.view, outcome.errands)
    commit_woken(state)


def _reopen(state: State) -> None:
    for label in [
        label for label, driver in state.drivers.items() if driver.legs[-1].depart > state.now
    ]:
        if label not in state.broken:
            rewind(state, label, open_from(state, label))
