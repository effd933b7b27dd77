"""Cheapest insertion, which the dispatcher needs for itself and which solvers finish with."""

from collections.abc import Iterator, Sequence

import numpy as np

from dvrp.dispatch.model.positions import Positions, Way
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem.metric import Floats

_ONE_MORE_VEHICLE = 1e9  # its price, where the fewest vehicles come first
_TIE = 1e-9


class Inserter:
    """Holds the positions of all routes, and of one idle vehicle of each group.

    With a `balance`, that share of the time for which a vehicle is already busy counts against it,
    as if it were driving. The work then spreads over the fleet.
    """

    def __init__(self, snapshot: Snapshot, routes: Sequence[Route], balance: float = 0.0) -> None:
        self.routes = [list(route) for route in routes]
        """One for each vehicle."""
        self._snapshot, self._balance = snapshot, balance
        self._positions: dict[int, Floats] = {}
        self._costs: dict[int, float] = {}
        self._handicaps: dict[int, float] = {}
        self._idle: dict[int, list[int]] = {}
        busy: list[int] = []
        for index, vehicle in reversed(list(enumerate(snapshot.vehicles))):
            is_idle = vehicle.last is None and not routes[index]
            (self._idle.setdefault(vehicle.group, []) if is_idle else busy).append(index)
        self._measure([*busy, *(idle[-1] for idle in self._idle.values())])

    def insert(self, node: int) -> bool:
        """Put a request where it adds least. An optional one stays out if that is no dearer."""
        if not self._positions:
            return False
        found = self._cheapest(node) if self._snapshot.features else self._first_fit(node)
        if found is None:
            return False
        index, self.routes[found[0]] = found
        idle = self._idle.get(self._snapshot.vehicles[index].group, [])
        if index in idle[-1:]:
            idle.pop()
        self._measure([index, *(i for i in idle[-1:] if i not in self._positions)])
        return True

    def _first_fit(self, node: int) -> tuple[int, list[int]] | None:
        """On a tie a vehicle of its own beats a second trip, as it leaves more time in hand."""
        costs = self._all.costs(self._snapshot, node)
        positions = np.flatnonzero(np.isfinite(costs))
        cost, owner = costs[positions], self._owner[positions]
        is_trip = self._all.way[positions] != Way.IN_A_TRIP
        trip_cost = np.full(len(self.routes), np.inf)
        trip_cost[owner[is_trip]] = cost[is_trip]
        goes_last = is_trip | (cost > trip_cost[owner])
        for position in positions[np.lexsort((is_trip, cost, owner, goes_last, cost.round(9)))]:
            index = int(self._owner[position])
            longer = self._all.filled(position, self.routes[index], [node])
            if self._snapshot.fits(self._snapshot.vehicles[index], longer):
                return index, longer
        return None

    def _cheapest(self, node: int) -> tuple[int, list[int]] | None:
        """Try the positions by their lower bounds, until none can beat the best so far."""
        snapshot, best = self._snapshot, None
        prize = float(snapshot.prizes[node])
        least = prize + max(self._handicaps.values())
        for bound, index, longer in self._candidates(node):
            if bound >= least - _TIE:
                break
            if snapshot.fits(vehicle := snapshot.vehicles[index], longer):
                if index not in self._costs:
                    self._costs[index] = snapshot.cost(vehicle, self.routes[index])
                added = (
                    snapshot.cost(vehicle, longer) - self._costs[index] + self._calling_out(index)
                )
                if added < min(prize, least - self._handicaps[index]) - _TIE:
                    least, best = added + self._handicaps[index], (index, longer)
        return best

    def _candidates(self, node: int) -> Iterator[tuple[float, int, list[int]]]:
        snapshot, every, owner = self._snapshot, self._all, self._owner
        stops, bounds = snapshot.stops_of(node), every.costs(snapshot, node)
        firsts = seconds = np.arange(len(bounds))
        if len(stops) == 2:
            apart = every.costs(snapshot, stops, whole=False)
            a, b = (np.flatnonzero(np.isfinite(own) & (every.trip >= 0)) for own in apart)
            is_pair = (owner[a, None] == owner[b]) & (a[:, None] < b)
            rows, columns = np.nonzero(is_pair & (every.trip[a, None] == every.trip[b]))
            bounds = np.append(bounds, apart[0, a[rows]] + apart[1, b[columns]])
            firsts, seconds = np.append(firsts, a[rows]), np.append(seconds, b[columns])
        for pick in np.lexsort((every.way[firsts], bounds.round(9))):
            first, second, index = firsts[pick], seconds[pick], int(owner[firsts[pick]])
            if first == second:
                longer = every.filled(first, self.routes[index], stops)
            else:
                longer = every.filled(
                    first, every.filled(second, self.routes[index], [node]), stops[:1]
                )
            yield float(bounds[pick]), index, longer

    def _calling_out(self, index: int) -> float:
        is_idle = self._snapshot.vehicles[index].last is None and not self.routes[index]
        return _ONE_MORE_VEHICLE * (is_idle and self._snapshot.fewest_vehicles)

    def _handicap(self, index: int) -> float:
        snapshot, vehicle = self._snapshot, self._snapshot.vehicles[index]
        if not self._balance:
            return 0.0
        busy = snapshot.home_time(vehicle, self.routes[index]) - snapshot.now
        return self._balance * busy * snapshot.speed * vehicle.distance_cost

    def _measure(self, indices: list[int]) -> None:
        for index in indices:
            own = Positions.of(self._snapshot, self._snapshot.vehicles[index], self.routes[index])
            self._handicaps[index] = self._handicap(index)
            own.fixed_cost[:] += self._calling_out(index) + self._handicaps[index]
            self._positions[index] = np.array(own)
            self._costs.pop(index, None)
        if self._positions:
            self._all = Positions(*np.concatenate(list(self._positions.values()), axis=1))
            self._owner = np.repeat(
                list(self._positions), [g.shape[1] for g in self._positions.values()]
            )
