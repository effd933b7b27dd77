"""The forecast of last resort: more requests like those seen so far, at the rate seen so far."""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.problem import Future
from dvrp.problem.columns import counted_from, resampled, table_in
from dvrp.solvers.policies.departure import expected_arrivals


class DaySoFar:
    def __init__(self, snapshot: Snapshot) -> None:
        self._seen, self.sites = snapshot.seen, snapshot.seen.sites
        self._last_order = snapshot.last_order
        self._rate = expected_arrivals(snapshot) / (snapshot.last_order - snapshot.now)

    def draw(self, rng: np.random.Generator, after: float, until: float) -> Future:
        """A window lies as far from its release as that of a request seen before."""
        seen, until = self._seen, min(until, self._last_order)
        count = rng.poisson(self._rate * max(until - after, 0))
        who, when = rng.integers(len(self.sites), size=(2, count))
        releases = until - (until - after) * rng.random(count)
        table = counted_from(seen.releases[when] - releases, resampled(table_in(seen), who, when))
        return Future(who, **table | {"releases": releases})
