"""Sampled requests, as rows that can be put beside the pending ones in a problem."""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.problem.columns import counted_from, table_in
from dvrp.solvers.kernels.types import Floats, Records
from dvrp.solvers.lookahead.day_so_far import DaySoFar
from dvrp.solvers.ruin.model.problem import as_columns, node_table
from dvrp.solvers.ruin.model.travel_matrix import travel_matrix_of


class Scenarios:
    """Times count from now. `travel` has the snapshot's nodes, and then the forecast's sites."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._forecast, self._now = snapshot.forecast or DaySoFar(snapshot), snapshot.now
        self._decisions = np.array(snapshot.upcoming)
        self._first_site = len(snapshot.network.sites)
        network = snapshot.network_of([*snapshot.network.sites, *self._forecast.sites])
        self.travel = travel_matrix_of(network)

        places, vehicles = np.arange(len(network.sites)), set(snapshot.vehicles)
        depots = np.unique([vehicle.home for vehicle in vehicles])[:, None]
        loading = min(vehicle.loading for vehicle in vehicles)
        self.way_out = loading + network.between(depots, places)[1].min(axis=0)
        """By place, the least time from the start of a trip until it is there."""
        self._way_back = network.between(places, depots)[1].min(axis=0)
        self._closes = max(vehicle.closes for vehicle in vehicles) - snapshot.now
        self._capacity = snapshot.capacity

    def draw(self, rng: np.random.Generator, horizon: float, most: int) -> Records:
        """The first `most` requests of the next `horizon`, but none that nobody could serve."""
        last = max(int(np.searchsorted(self._decisions, self._now + horizon, "right")) - 1, 0)
        future = self._forecast.draw(rng, self._now, float(self._decisions[last]))
        seen_at = self._decisions[np.searchsorted(self._decisions, future.releases)]
        columns = as_columns(counted_from(self._now, table_in(future) | {"releases": seen_at}))
        rows = node_table(len(seen_at) - 1, place=self._first_site + future.sites, **columns)
        rows = rows[(self.slack(rows) >= rows["release"]) & (rows["size"] <= self._capacity)]
        return rows if len(rows) <= most else rows[rows["release"].argsort(kind="stable")[:most]]

    def usual_count(self, horizon: float, most: int) -> int:
        """About how many rows `draw` gives."""
        return len(self.draw(np.random.default_rng(0), horizon, most))

    def slack(self, rows: Records) -> Floats:
        """How long from now a trip to each request alone can wait. Below 0, there is none."""
        latest = self._closes - self._way_back[rows["place"]] - rows["service"]
        latest = np.minimum(rows["latest"], latest)
        return np.where(rows["earliest"] <= latest, latest - self.way_out[rows["place"]], -np.inf)
