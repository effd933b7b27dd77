"""What things are worth on this day, in PyVRP's units of cost. Prizes and penalties start here."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
import pyvrp

from dvrp.dispatch import Snapshot
from dvrp.problem.network import Network
from dvrp.solvers.pyvrp.loads import Dimension
from dvrp.solvers.pyvrp.units import MOST, Units, nearest, up

_PRIZE = 10  # for serving a request, in dearest trips to one alone
_LARGEST_PRIZE = 5 * 10**14  # so that those of 10,000 requests can be added up


class Scales(NamedTuple):
    prize: int
    """For a request that has none of its own, where not all can be served."""
    length: float
    time: float
    loads: list[float]
    """A median drive from the depot, for each unit of its length or time, or of a mean size."""

    @classmethod
    def of(
        cls,
        snapshot: Snapshot,
        network: Network,
        units: Units,
        types: Sequence[pyvrp.VehicleType],
        requests: Sequence[int],
        dimensions: Sequence[Dimension],
    ) -> Self:
        homes = np.unique([vehicle.home for vehicle in snapshot.vehicles])
        places = np.array(requests)
        out = nearest(network.distances[np.ix_(homes, places)], units.length)
        back = nearest(network.distances[np.ix_(places, homes)].T, units.length)
        times = up(network.times[np.ix_(homes, places)], units.time).clip(max=units.horizon)
        rate = max(kind.unit_distance_cost for kind in types)
        hourly = max(kind.unit_duration_cost for kind in types)
        fixed = max(0, *(kind.fixed_cost for kind in types))
        trip = int((out + back).max())
        if snapshot.features:  # a trip may then lead anywhere, and legs may be barred
            legs = nearest(network.distances, units.length)
            trip = 3 * int(legs[legs < MOST].max())
            out, times = (out[out < MOST], times[out < MOST]) if (out < MOST).any() else ([0], [0])
        length, time = float(np.median(out)), float(np.median(times))
        drive = rate * length + hourly * time + 1
        sizes = (np.maximum(d.set_down, d.taken_on)[places].mean() for d in dimensions)
        return cls(
            prize=min(_PRIZE * (fixed + rate * trip + hourly * units.horizon + 1), _LARGEST_PRIZE),
            length=drive / (length + 1),
            time=drive / (time + 1),
            loads=[drive / float(size + 1) for size in sizes],
        )
