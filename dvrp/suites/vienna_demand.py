"""The distributions of Vienna's requests, which a policy may know."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dvrp.problem import Future, Metric, Site
from dvrp.problem.streets import Streets

CLOSES = 600.0
SHAPES = ("UTI", "CTI", "CTD")

_SERVICE, _DEVIATION = 10.0, 2.5
_CLUSTERS, _RADIUS_KM = ((16.443487, 48.249999), (16.315842, 48.192414)), 3.0
_SECOND_CLUSTER = 0.2, 0.8  # with CTD, its share of the clustered requests at dawn and at dusk


@dataclass(frozen=True)
class Demand:
    """A forecast. `UTI` is uniform, `CTI` has half of its requests in two clusters, and with `CTD`
    those shift from the first cluster to the second.
    """

    streets: Streets
    rate: float
    """Requests a minute."""
    shape: str

    @property
    def sites(self) -> Sequence[Site]:
        return self.streets.sites

    def draw(self, rng: np.random.Generator, after: float, until: float) -> Future:
        after, until = max(after, 0.0), min(until, CLOSES)
        count = rng.poisson(self.rate * max(until - after, 0))
        return self.released_at(np.sort(until - (until - after) * rng.random(count)), rng)

    def released_at(self, releases: np.ndarray, rng: np.random.Generator) -> Future:
        count = len(releases)
        junctions = rng.integers(len(self.sites), size=count)
        if self.shape != "UTI":
            first, second, both, others = (rng.choice(zone, count) for zone in self._zones)
            is_second = rng.random(count) < np.interp(releases, (0, CLOSES), _SECOND_CLUSTER)
            clustered = both if self.shape == "CTI" else np.where(is_second, second, first)
            junctions = np.where(rng.random(count) < 0.5, clustered, others)
        services, never = np.abs(rng.normal(_SERVICE, _DEVIATION, count)), np.full(count, np.inf)
        return Future(junctions, np.zeros(count), services, releases, -never, never)

    @cached_property
    def _zones(self) -> list[np.ndarray]:
        places = self.streets.places
        first, second = (Metric.GEOGRAPHIC.between(places, at) <= _RADIUS_KM for at in _CLUSTERS)
        return [
            np.flatnonzero(is_in) for is_in in (first, second, first | second, ~(first | second))
        ]
