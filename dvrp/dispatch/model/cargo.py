"""The rules about what a vehicle has on board: the order of its stops, and its loads."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from dvrp.dispatch.model.vehicle import DEPOT, Route, Vehicle
from dvrp.problem import Site
from dvrp.problem.metric import Floats
from dvrp.problem.tolerance import exceeds


class CargoRules:
    """It keeps columns of a `RoutingProblem` as lists, which are quicker to walk."""

    def __init__(
        self,
        requests: int,
        goods: Sequence[NDArray[np.generic]],
        deliveries: Floats,
        changes: Floats,
        bundled_sites: Sequence[Site],
    ) -> None:
        """`goods` are `partners`, `from_depot` and `on_board`. Only bundles need the sites."""
        self._requests, self._bundled_sites = requests, bundled_sites
        self._goods = list(zip(*(column.tolist() for column in goods), strict=True))
        self._loads = np.stack([deliveries.T, changes.T], 2).tolist()

    def breach(self, vehicle: Vehicle, route: Route) -> str | None:
        if self._bundled_sites and self._mixes_bundles(route):
            return "makes a pickup with goods from another place on board"
        return self._order_breach(vehicle, route) or self._load_breach(vehicle, route)

    def _order_breach(self, vehicle: Vehicle, route: Route) -> str | None:
        picked_up: set[int] = set()
        has_stock, is_first_trip = vehicle.has_stock, True
        for node in (*route, DEPOT):
            partner, is_from_depot, is_on_board = self._goods[node]
            if node == DEPOT:
                if picked_up:
                    return "picks up goods that it does not deliver on that trip"
                has_stock, is_first_trip = True, False
            elif node > self._requests:
                picked_up.add(node)
            elif partner and partner not in picked_up:
                return "delivers goods that it has not picked up on that trip"
            elif is_from_depot and not has_stock:
                return "delivers goods that it has not loaded at its depot"
            elif is_on_board and not is_first_trip:
                return "returns to its depot with goods that it has not delivered"
            else:
                picked_up.discard(partner)
        return None

    def _mixes_bundles(self, route: Route) -> bool:
        sites, carried, before, has_picked_up = self._bundled_sites, 0, DEPOT, False
        for node in route:
            partner, is_from_depot, is_on_board = self._goods[node]
            if node > self._requests:
                if carried and not (before > self._requests and sites[before] == sites[node]):
                    return True
                carried, has_picked_up = carried + 1, True
            elif has_picked_up and (is_from_depot or is_on_board):
                return True
            else:
                carried, has_picked_up = carried - bool(partner), has_picked_up and node != DEPOT
            before = node
        return False

    def _load_breach(self, vehicle: Vehicle, route: Route) -> str | None:
        for (capacity, room, carried), loads in zip(vehicle.holds, self._loads, strict=True):
            for node in route:
                if node == DEPOT:
                    room, carried = capacity, 0.0
                    continue
                room, carried = room_after(capacity, room, carried, *loads[node])
                if room < 0 and exceeds(capacity - room, capacity):  # it may be infinite
                    return f"is {-room:g} over a capacity (eq. 11)"
        return None


def room_after(
    capacity: float, room: float, carried: float, delivery: float, change: float
) -> tuple[float, float]:
    """A hold's `room` and `carried` after one more stop."""
    return min(room - delivery, capacity - (carried + change)), carried + change
