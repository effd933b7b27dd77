"""Check a new request, and keep it until its release."""

from dataclasses import replace

from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.dispatch.model.solver import Solver, accepted_by, require_able
from dvrp.dispatch.state.state import State
from dvrp.problem import InputError, Matrix, Metric, Request
from dvrp.problem.errors import require_number
from dvrp.problem.features import brought_by
from dvrp.problem.instance import MAX_REQUESTS
from dvrp.problem.reasons import AFTER_ORDERING, CUT_OFF, is_cut_off
from dvrp.problem.travel import Remembered


def announce(state: State, request: Request, solver: Solver) -> None:
    """A request that comes once the day has begun is released no earlier than now."""
    _require_valid(state, request, solver)
    if state.now > max(request.release, state.day.depot.opens):
        request = replace(request, release=state.now)
    state.ids[request.id] = None
    if state.day.is_after_ordering(request):
        give_up_unseen(state, request, AFTER_ORDERING)
    elif is_cut_off(state.day, request):  # its endless legs would upset the solvers' scales
        give_up_unseen(state, request, CUT_OFF)
    else:
        state.announced[request.id] = request
        state.arrivals.add(request)


def give_up_unseen(state: State, request: Request, reason: str) -> None:
    state.unseen[request.id], state.unserved[request.id] = request, reason
    if state.rules.answer == AT_ONCE:
        state.refused[request.id] = None


def _require_valid(state: State, request: Request, solver: Solver) -> None:
    if not isinstance(request, Request):
        raise InputError(f"a request is a dvrp.Request, not {request!r}")
    if request.id in state.ids:
        raise InputError(f"there is already a request with the id {request.id}")
    if len(state.ids) >= MAX_REQUESTS:
        raise InputError(f"the limit is {MAX_REQUESTS:,} requests in a day")
    day = state.day
    day.fleet.require_room(request)
    if day.metric is Metric.GEOGRAPHIC:
        for site in request.sites:
            require_number(f"request {request.id}: the latitude (y)", site.y, -90, 90)
    if isinstance(day.travel, Matrix):
        day.travel.rows(request.sites)
    may_be_refused = request.has_window or request.pickup or isinstance(day.travel, Remembered)
    brought = brought_by([request])
    if (may_be_refused and hasattr(solver, "refuses")) or (
        brought and not brought <= accepted_by(solver)
    ):
        require_able(solver, replace(day, requests=(request,)))
