"""Where idle vehicles should wait, by the expected coverage of the latest orders' pickups.

Each of those orders stands for one that could be placed now, and would be ready as soon.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Pickup
from dvrp.problem.metric import Floats
from dvrp.solvers.couriers.parameters import Couriers
from dvrp.solvers.couriers.prices import busy_share

_RANKS = 4  # an order is served by one of so many best vehicles


class _Coverage:
    """A loss is what an order loses by being served from some place."""

    def __init__(
        self,
        snapshot: Snapshot,
        routes: Sequence[Route],
        pickups: Mapping[int, Pickup],
        tuned: Couriers,
    ) -> None:
        vehicles, rows = snapshot.vehicles, list(pickups)
        row_at = {pickup.site: row for row, pickup in pickups.items()}
        self.targets = list(row_at.values())
        """A row of `seen` for each site."""
        busy = {i: snapshot.schedule(vehicles[i], own).end for i, own in enumerate(routes) if own}
        free = np.array([busy.get(i, v.ready) for i, v in enumerate(vehicles)]) - snapshot.now
        ends = [
            (own[-1] if own else v.start) if v.end is None or not own else v.end or v.home
            for v, own in zip(vehicles, routes, strict=True)
        ]
        network = snapshot.network_of([*row_at, *(snapshot.network.sites[end] for end in ends)])
        drives = network.times_of(np.arange(len(network.sites))[:, None], np.arange(len(row_at)))
        self.drives = drives[len(row_at) :]
        """From where each vehicle will be free to each site."""
        self.time_left = np.array([min(v.last_pickup, v.closes) for v in vehicles]) - snapshot.now

        column = {site: index for index, site in enumerate(row_at)}
        times = drives[:, [column[pickup.site] for pickup in pickups.values()]]
        times[len(row_at) :] += free[:, None]
        ready = np.maximum([p.earliest for p in pickups.values()] - snapshot.seen.releases[rows], 0)
        self._ready, self._nearness = ready, tuned.nearness
        self._from_sites, own = times[: len(row_at)], self._loss(times[len(row_at) :])
        self._worst = (1 + tuned.nearness) * drives.max()
        """The loss of an order that no vehicle can take."""
        self._lag = tuned.lag * busy_share(snapshot, routes) ** tuned.busy_power
        own[np.maximum(times[len(row_at) :], ready) > self.time_left[:, None]] = self._worst
        self._losses = np.minimum(
            np.vstack([own, np.full((_RANKS, len(rows)), np.inf)]), self._worst
        )
        self._chances = (1 - tuned.taken) * tuned.taken ** np.arange(_RANKS)

    def gains(self, vehicle: int) -> Floats:
        """What the next order would gain on average, were the vehicle at each of the sites."""
        own, self._losses[vehicle] = self._losses[vehicle].copy(), self._worst
        others = np.sort(self._losses, axis=0)[:_RANKS]
        self._losses[vehicle] = own
        places = np.vstack([self._after_moving(vehicle), own])[:, None]
        saved = (np.maximum(others - places, 0).mean(axis=2) * self._chances).sum(axis=1)
        return np.asarray(saved[:-1] - saved[-1])

    def move(self, vehicle: int, site: int) -> None:
        self._losses[vehicle] = self._after_moving(vehicle)[site]

    def _after_moving(self, vehicle: int) -> Floats:
        """The busier the fleet, the more of the move is still to be driven when an order comes."""
        return self._loss(self._from_sites + self._lag * self.drives[vehicle][:, None])

    def _loss(self, times: Floats) -> Floats:
        return np.maximum(times - self._ready, 0) + self._nearness * times


def moves_for(snapshot: Snapshot, routes: Sequence[Route], tuned: Couriers) -> dict[int, int]:
    """For some idle vehicles, the row of `snapshot.seen` at whose pickup each should wait."""
    seen, moves = snapshot.seen.pickups, {}
    rows = range(max(len(seen) - tuned.sample, 0), len(seen))
    movers = _due_for_a_look(snapshot, routes, tuned)
    if not (movers and (pickups := {row: pickup for row in rows if (pickup := seen[row])})):
        return {}
    coverage = _Coverage(snapshot, routes, pickups, tuned)
    for index in movers:
        driving = snapshot.vehicles[index].distance_cost * snapshot.speed / snapshot.wait_cost
        drives = coverage.drives[index]
        net = coverage.gains(index) - (tuned.move_price + driving) * drives
        net[(drives == 0) | (drives >= coverage.time_left[index])] = 0
        if net[best := int(net.argmax())] > 0:
            coverage.move(index, best)
            moves[index] = coverage.targets[best]
    return moves


def _due_for_a_look(snapshot: Snapshot, routes: Sequence[Route], tuned: Couriers) -> list[int]:
    """The vehicles that have become idle since the last look, and now and then all idle ones."""
    now, day = snapshot.now, snapshot.depot.day
    (last,) = snapshot.memory.get("repositioned", [snapshot.depot.opens - day])
    if now - last < tuned.pause * day:
        return []
    snapshot.memory["repositioned"] = np.array([now])
    is_review = math.floor(now / (tuned.review * day)) > math.floor(last / (tuned.review * day))
    return [
        index
        for index, vehicle in enumerate(snapshot.vehicles)
        if not (routes[index] or vehicle.fixed_cost or vehicle.time_cost)
        and vehicle.ready < snapshot.next_decision
        and (is_review or vehicle.paid_until is None or vehicle.paid_until > last)
    ]
