"""The requests as PyVRP's clients and shipments."""

from collections.abc import Sequence

import numpy as np
import pyvrp

from dvrp.dispatch import Snapshot
from dvrp.problem import Future
from dvrp.solvers.pyvrp.loads import Dimension
from dvrp.solvers.pyvrp.units import Units, down, up

_KINDS = pyvrp.ActivityType.CLIENT, pyvrp.ActivityType.DELIVERY, pyvrp.ActivityType.PICKUP


class Stops:
    """Of some pending requests' `nodes`, and of a sampled future, whose nodes are negative.

    Here they go by location: a pending stop's is its node, and the future's follow the nodes.
    """

    def __init__(self, snapshot: Snapshot, nodes: Sequence[int], future: Future, units: Units):
        first, now = len(snapshot.sizes), snapshot.now
        self.requests = [*nodes, *range(first, first + len(future.sites))]
        self._pairs = {node: pickup for node in nodes if (pickup := int(snapshot.partners[node]))}
        self._clients = [at for at in self.requests if at not in self._pairs]
        self.activities = {
            at if at < first else first - 1 - at: pyvrp.Activity(kind, index)
            for kind, own in zip(
                _KINDS, (self._clients, self._pairs, self._pairs.values()), strict=True
            )
            for index, at in enumerate(own)
        }
        """By node."""

        latest = down(np.append(snapshot.latest, future.latest) - now, units.time)
        earliest = up(np.append(snapshot.earliest, future.earliest) - now, units.time)
        releases = up(np.append(np.zeros(first), future.releases - now), units.time)
        services = up(np.append(snapshot.services, future.services), units.time)
        times = np.minimum(earliest, latest), latest, services, np.minimum(releases, latest)
        self._times = np.column_stack(times).tolist()

    def posed(
        self, dimensions: Sequence[Dimension], terms: Sequence[tuple[int, bool]]
    ) -> tuple[list[pyvrp.Client], list[pyvrp.Shipment]]:
        """`terms` has each of the `requests`' prize, and whether it is required."""
        set_down = np.column_stack([dimension.set_down for dimension in dimensions]).tolist()
        taken_on = np.column_stack([dimension.taken_on for dimension in dimensions]).tolist()
        clients, shipments = [], []
        for at, (prize, is_required) in zip(self.requests, terms, strict=True):
            early, late, service, release = self._times[at]
            if pickup := self._pairs.get(at):
                ready, due, handling, _ = self._times[pickup]
                steps = min(ready, late), due, handling, early, late, service
                shipments.append(
                    pyvrp.Shipment(pickup, at, *steps, taken_on[pickup], prize, is_required)
                )
            else:
                times = service, early, late, release
                clients.append(
                    pyvrp.Client(at, set_down[at], taken_on[at], *times, prize, is_required)
                )
        return clients, shipments
