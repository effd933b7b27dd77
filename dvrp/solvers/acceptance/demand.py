"""The requests still to come, summed up from the forecast or else from the day so far."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.problem import Forecast, Site
from dvrp.problem.metric import Floats
from dvrp.solvers.policies.departure import expected_arrivals

_ENOUGH, _MOST_DRAWS = 5_000, 200  # requests and futures, to estimate the rate from
_KNOTS = 21
_DRIVING = 0.25  # a request's usual share of driving, against the mean drive from the depot


class Demand(NamedTuple):
    times: Floats
    counts: Floats
    """How many requests to expect by each of these times."""
    sites: list[Site]
    releases: Floats
    """A sample of where and when requests come."""
    service: float
    unit: float
    """Roughly the time that a request takes, with its driving. Other times are tuned in it."""

    def by(self, times: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(times, float), self.times, self.counts))

    def after(self, time: float) -> float:
        return float(self.counts[-1] - self.by(time))


def demand_of(snapshot: Snapshot, places: int, rng: np.random.Generator) -> Demand:
    """A forecast is sampled once, and the sample is kept in the snapshot's memory."""
    if not (forecast := snapshot.forecast):
        return _so_far(snapshot, places)
    if "demand_times" not in snapshot.memory:
        sample = _sample(snapshot, forecast, places, rng)
        snapshot.memory.update({f"demand_{name}": values for name, values in sample.items()})
    names = "times", "counts", "sites", "releases", "means"
    times, counts, rows, releases, means = (snapshot.memory[f"demand_{name}"] for name in names)
    sites = forecast.sites
    return Demand(times, counts, [sites[row] for row in rows.tolist()], releases, *means.tolist())


def _sample(
    snapshot: Snapshot, forecast: Forecast, places: int, rng: np.random.Generator
) -> dict[str, NDArray[Any]]:
    now, until = snapshot.now, max(snapshot.last_order, snapshot.now)
    futures = [forecast.draw(rng, now, until)]
    draws = min(_ENOUGH // (len(futures[0].sites) + 1), _MOST_DRAWS)
    futures += [forecast.draw(rng, now, until) for _ in range(draws)]
    rows, services, releases = (
        np.concatenate([getattr(future, name) for future in futures])
        for name in ("sites", "services", "releases")
    )
    times, some = np.linspace(now, until, _KNOTS), rng.permutation(len(rows))[:places]
    means = np.zeros(2)
    if len(rows):
        sites = [snapshot.depot.site, *(forecast.sites[row] for row in rows[some].tolist())]
        drives = snapshot.network_of(sites).between(DEPOT, range(1, len(sites)))[1]
        means = np.array(_service_and_unit(services, drives))
    return {
        "times": times,
        "counts": np.searchsorted(np.sort(releases), times, "right") / len(futures),
        "sites": rows[some].astype(np.int64),
        "releases": releases[some].astype(float),
        "means": means,
    }


def _so_far(snapshot: Snapshot, places: int) -> Demand:
    sites = list(snapshot.seen.sites[-places:])
    drives = snapshot.network.between(DEPOT, snapshot.requests)[1]
    return Demand(
        np.array([snapshot.now, max(snapshot.last_order, snapshot.now)]),
        np.array([0.0, expected_arrivals(snapshot)]),
        sites,
        np.full(len(sites), snapshot.now),
        *_service_and_unit(snapshot.seen.services, drives),
    )


def _service_and_unit(services: Floats, drives: Floats) -> tuple[float, float]:
    """The median drive, as a place that no road leads to would swamp a mean."""
    return (service := float(services.mean())), service + _DRIVING * float(np.median(drives))
