"""Reports from the road. Each is checked before anything changes, and ends with a valid plan."""

from dvrp.dispatch.live.replanning import after_change_of_fleet, after_report
from dvrp.dispatch.live.rewinding import (
    begun,
    done_at,
    go_off_plan,
    loading_times,
    retime,
    rewind,
    task_at,
)
from dvrp.dispatch.model.solver import Solver
from dvrp.dispatch.state.state import State
from dvrp.problem import Action, InputError
from dvrp.problem.errors import require_number
from dvrp.problem.reasons import ON_BOARD
from dvrp.problem.tolerance import exceeds


def finished(state: State, request_id: str, at: float, is_pickup: bool) -> None:
    require_number("the time", at)
    if exceeds(at, state.now):
        raise InputError(f"the time {at:g} is in the future: it is now {state.now:g}")
    label, index = _leg_to(state, request_id, is_pickup)
    state.require_working(label)
    driver, leg = state.drivers[label], state.drivers[label].legs[index]
    if index < driver.finished:
        raise InputError(
            f"vehicle {label} has already reported request {request_id} or a later stop"
        )
    trip = max((i + 1 for i in range(index) if driver.legs[i].to is None), default=0)
    earliest = max(driver.legs[trip].depart, leg.decided, driver.left)
    if exceeds(earliest, at):
        raise InputError(f"vehicle {label} had not yet set out for request {request_id} then")

    go_off_plan(state, at)
    arrival = max(at - task_at(state, leg)[1], earliest)
    for earlier, own in enumerate(driver.legs[: index + 1]):  # a driver can be ahead of the plan
        retime(state, label, earlier, min(own.depart, arrival), min(own.arrive, arrival))
    driver.finished, driver.left = index + 1, at
    state.held.pop(label, None)
    rewind(state, label, _shift(state, label, index + 1, at))
    after_report(state, label)


def _shift(state: State, label: int, first: int, clock: float) -> int:
    """Let the legs from `first` on follow `clock`. Returns how many legs have begun by now."""
    legs, loadings = state.drivers[label].legs, list(loading_times(state, label))
    for index in range(first, len(legs)):
        leg = legs[index]
        depart = max(leg.depart, clock + loadings[index])
        if depart - loadings[index] >= state.now:
            return index
        if exceeds(depart, leg.depart):
            retime(state, label, index, depart, depart + leg.arrive - leg.depart)
        clock = done_at(state, legs[index])
    return len(legs)


def arrived(state: State, label: int) -> None:
    state.require_working(label)
    index = begun(state, label) - 1
    leg = state.drivers[label].legs[index] if index >= 0 else None
    if leg is None or not leg.depart <= state.now <= leg.arrive:
        raise InputError(f"vehicle {label} is not on its way to anywhere")
    go_off_plan(state, state.now)
    retime(state, label, index, leg.depart, state.now)
    rewind(state, label, index + 1)
    after_report(state, label)


def delay(state: State, label: int, minutes: float) -> None:
    require_number("a delay", minutes, 0)
    state.require_working(label)
    go_off_plan(state, state.now)
    rewind(state, label, kept := begun(state, label))
    driver = state.drivers.get(label)
    if driver and state.now < (leg := driver.legs[-1]).arrive:
        depart = leg.depart + minutes * (state.now < leg.depart)  # it is still loading
        retime(state, label, kept - 1, depart, leg.arrive + minutes)
    else:
        free = driver.ready if driver else state.held.get(label, state.roster.type_of(label).start)
        state.held[label] = max(free, state.now, state.day.depot.opens) + minutes
    rewind(state, label, kept)
    after_report(state, label)


def break_down(state: State, label: int, solver: Solver) -> None:
    state.require_working(label)
    go_off_plan(state, state.now)
    legs = state.drivers[label].legs if label in state.drivers else []
    rewind(state, label, sum(leg.depart <= state.now for leg in legs))
    rewind(state, label, sum(leg.arrive <= state.now for leg in legs), unloads=False)
    state.broken[label] = state.now
    orphans = [s for s in state.routes.get(label, ()) if s is not None and s >= 0]
    state.set_route(label, [])
    state.wakes.pop(label, None)
    cargo = [key for key, own in state.on_board.items() if own == label]
    state.stranded[label] = [state.seen[key].id for key in cargo]
    for key in cargo:
        state.give_up(key, ON_BOARD)
    state.kept = {key: own for key, own in state.kept.items() if own != label}
    after_change_of_fleet(state, solver, [key for key in orphans if key in state.pending])


def _leg_to(state: State, request_id: str, is_pickup: bool) -> tuple[int, int]:
    """The label and the index of the leg that a report means.

    Of a pair that is its pickup, until that is reported or the vehicle has gone on to deliver.
    """
    state.require_request(request_id)
    label, indices = state.legs_to(request_id)
    if label is None:
        raise InputError(f"no vehicle has been sent to request {request_id}")
    legs, first, last = state.drivers[label].legs, indices[0], indices[-1]
    if is_pickup and legs[first].action != Action.PICKUP:
        raise InputError(f"request {request_id} has no pickup")
    is_past_pickup = first < state.drivers[label].finished or legs[last].depart < state.now
    return label, last if is_past_pickup and not is_pickup else first
