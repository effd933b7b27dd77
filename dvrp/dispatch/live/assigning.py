"""Changes that the dispatcher's user makes: a vehicle joins, or an order is pinned or cancelled."""

from dataclasses import replace

from dvrp.dispatch.live.mending import mend, rehome
from dvrp.dispatch.live.replanning import after_change_of_fleet, after_report
from dvrp.dispatch.live.rewinding import begun, rewind
from dvrp.dispatch.model.solver import Solver, require_able
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.vehicle_table import can_go_on, taken_labels
from dvrp.problem import Feature, Fleet, InputError, VehicleType


def add_vehicle(state: State, kind: VehicleType, solver: Solver) -> int:
    """One more of a type that the fleet has, or the first of a new one."""
    if not isinstance(kind, VehicleType):
        raise InputError(f"a vehicle that joins is a dvrp.VehicleType, not {kind!r}")
    ids = [own.id for own in state.day.fleet.kinds]
    index, in_use = [*ids, kind.id].index(kind.id), {*taken_labels(state), *state.recalled}
    day = replace(state.day, fleet=_with_one_more(state.day.fleet, kind, index))
    require_able(solver, day)
    if day.shift(kind).end <= state.now:
        raise InputError(f"{kind.id} cannot join: its shift is over")

    if index == len(ids) or index in state.joined.values():
        state.joined[label := state.roster.unknown_label(in_use)] = index
        state.change_day(fleet=day.fleet)
    else:
        state.change_day(fleet=day.fleet)
        free = state.roster.free_labels(index, in_use)
        label = max(free) if day.fleet.kinds[index].count else next(free)
    after_change_of_fleet(state, solver, [])
    return label


def _with_one_more(fleet: Fleet, kind: VehicleType, index: int) -> Fleet:
    types = list(fleet.kinds)
    if index == len(types):
        return fleet.with_types([*types, replace(kind, count=1)])
    if replace(kind, count=types[index].count) != types[index]:
        raise InputError(f"the fleet already has another type of vehicle with the id {kind.id}")
    count = types[index].count
    types[index] = replace(kind, count=count and count + 1)
    if not fleet.types:
        return replace(fleet, vehicles=types[index].count)
    return fleet.with_types(types)


def pin(state: State, request_id: str, label: int) -> None:
    state.require_request(request_id)
    state.require_working(label)
    if request_id in state.unserved:
        raise InputError(f"request {request_id} cannot be pinned: {state.unserved[request_id]}")
    kind, request = state.roster.type_of(label), state.request(request_id)
    if not (kind.may_serve(request) and kind.has_room_for(request) and can_go_on(state, label)):
        raise InputError(f"vehicle {label} cannot serve request {request_id}")
    if request_id in state.announced:
        state.pinned_ahead[request_id] = label
        return

    key = state.table.keys[request_id]
    owner, has_set_out = _owner(state, key)
    if has_set_out and owner != label:
        raise InputError(
            f"request {request_id} cannot be pinned: vehicle {owner} has set out for it"
        )
    state.pinned[key] = label
    if owner != label:
        concerned = [label] if owner is None else [label, owner]
        for own in filter(state.drivers.__contains__, concerned):
            rewind(state, own, begun(state, own))
        state.kept.pop(key, None)
        state.unplan(key)
        after_report(state, *concerned, homeless=[key])


def _owner(state: State, key: int) -> tuple[int | None, bool]:
    """The vehicle that has a request, and whether it has loaded it or begun to drive to it."""
    if key in state.on_board and not state.seen[key].pickup:
        return state.on_board[key], True
    label, indices = state.legs_to(state.seen[key].id)
    if label is None:
        return state.label_of(key), False
    first, legs = indices[0], state.drivers[label].legs
    while state.is_loaded(key) and first and legs[first - 1].to:
        first -= 1
    return label, first < begun(state, label)


def cancel(state: State, request_id: str) -> None:
    state.require_request(request_id)
    if _is_named_by_a_leg(state, request_id):
        raise InputError(f"request {request_id} cannot be cancelled: a vehicle was sent to it")
    if state.unserved.pop(request_id, None) is not None:
        state.reported = [id_ for id_ in state.reported if id_ != request_id]
        for label, ids in state.stranded.items():
            state.stranded[label] = [id_ for id_ in ids if id_ != request_id]
    elif state.announced.pop(request_id, None) is None:
        _cancel_pending(state, state.table.keys[request_id])
    for by_id in (state.ids, state.unseen, state.refused, state.pinned_ahead):
        by_id.pop(request_id, None)


def _is_named_by_a_leg(state: State, request_id: str) -> bool:
    """A pair can be, by its pickup or a move to it, while it is still pending or is unserved."""
    legs = (leg for driver in state.drivers.values() for leg in driver.legs)
    return Feature.PAIRS in state.features and any(leg.to == request_id for leg in legs)


def _cancel_pending(state: State, key: int) -> None:
    if key not in state.pending or key in state.on_board:
        raise InputError(
            f"request {state.seen[key].id} cannot be cancelled: a vehicle was sent to it"
        )
    label = state.unplan(key)
    state.forget(key)
    # Where a matrix has short cuts, a route can become slower by losing a stop.
    if label is not None and (state.by_events or state.promised or state.on_board):
        state.events += 1
        rehome(state, mend(state, label))
