"""Send idle vehicles to wait at the pickups of past requests, where the solver proposes."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import InvalidPlanError
from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle
from dvrp.dispatch.state.state import Driver, State
from dvrp.dispatch.views.vehicle_table import taken_labels
from dvrp.problem import Action, Feature, Leg


class Move(NamedTuple):
    vehicle: Vehicle
    label: int | None
    """None if the vehicle is spare."""
    key: int


def proposed_moves(
    state: State,
    solver: object,
    snapshot: Snapshot,
    routes: Sequence[Route],
    labels: Mapping[int, int],
) -> list[Move]:
    """Those of a solver that has a `reposition` method."""
    if snapshot.is_final or Feature.PAIRS not in snapshot.features:
        return []
    if not (reposition := getattr(solver, "reposition", None)):
        return []
    proposed, moves = reposition(snapshot, routes), []
    state.memory = snapshot.memory
    for index, key in proposed.items():
        if index not in range(len(routes)) or routes[index]:
            raise InvalidPlanError(f"vehicle {index} is to move, but is no idle vehicle")
        if key not in range(len(state.seen)) or not state.seen[key].pickup:
            raise InvalidPlanError(f"vehicle {index} is to move to row {key}, which has no pickup")
        moves.append(Move(snapshot.vehicles[index], labels.get(index), int(key)))
    return moves


def commit_move(state: State, snapshot: Snapshot, move: Move) -> None:
    """Unless the vehicle is still busy, is on its way home, or could not get home afterwards."""
    vehicle, label, key = move
    driver, sites = state.drivers.get(-1 if label is None else label), snapshot.network.sites
    if vehicle.ready >= snapshot.next_decision or (driver and driver.ready > vehicle.ready):
        return
    way = [sites[vehicle.start], state.site_of(~key)]
    way += [sites[vehicle.home]] * (vehicle.must_unload or vehicle.end == DEPOT)
    way += [sites[vehicle.end]] if vehicle.end else []
    lengths, drives = snapshot.network_of(way).along(range(len(way)))
    arrives = vehicle.ready + vehicle.pace * drives[0]
    ends = max(arrives, snapshot.next_decision) + vehicle.pace * sum(drives[1:])
    is_in_time = ends <= vehicle.called_out(vehicle.ready).closes
    if way[0] == way[1] or not is_in_time or sum(lengths) > vehicle.max_distance:
        return

    if label is None:
        label = next(state.roster.free_labels(vehicle.kind, taken_labels(state)))
    driver = state.drivers.setdefault(label, Driver(arrives))
    leg = Leg(state.seen[key].id, state.now, vehicle.ready, arrives)
    driver.legs.append(leg.marked(Action.MOVE))
    driver.ready, driver.distance = arrives, driver.distance + lengths[0]
    state.cost += vehicle.fixed_cost + vehicle.distance_cost * lengths[0]
    if state.by_events and len(way) > 2:  # its way home has changed
        state.wakes[label] = state.now
