"""The EURO Meets NeurIPS 2022 competition's dynamic day, drawn from a static one with windows."""

from dataclasses import replace

import numpy as np

from dvrp.problem import Fleet, Future, Goods, InputError, Instance, Request
from dvrp.problem.errors import require_number
from dvrp.problem.metric import Floats

EPOCH = 3600.0
"""In seconds. Epoch `e`'s requests become known, and its trips leave, at `EPOCH * (e + 1)`."""
DRAWS = 100
"""Requests drawn in each epoch, before those that cannot be served are dropped."""


class Waves:
    """The competition's way to draw requests. It holds the static day alone, and no seed."""

    def __init__(self, static: Instance) -> None:
        _require_fit(static)
        requests, customers = static.requests, np.arange(1, len(static.requests) + 1)
        self.sites = tuple(request.site for request in requests)
        self._sizes, self._services, earliest, self._latest = np.array(
            [(r.size, r.service, r.earliest, r.latest) for r in requests], float
        ).T
        self._earliest: Floats = np.maximum(earliest, static.depot.opens)
        network = static.network([static.depot.site, *self.sites])
        self._out, self._back = network.between(0, customers)[1], network.between(customers, 0)[1]
        self._closes = static.depot.closes
        first, last = (max(t // EPOCH, 1) for t in (self._earliest.min(), self._earliest.max()))
        if not static.depot.opens <= EPOCH * first <= EPOCH * last <= self._closes:
            raise InputError(
                f"waves leave every {EPOCH:g} seconds, from {EPOCH * first:g} to {EPOCH * last:g} "
                f"here, but the depot is open from {static.depot.opens:g} to {self._closes:g}"
            )
        require_number("the number of waves", int(last - first + 1), 1, 100)
        self.epochs: Floats = EPOCH * np.arange(first, last + 1)
        """When each epoch's trips leave."""

    def draw(self, rng: np.random.Generator, after: float, until: float) -> Future:
        """It takes the same numbers from `rng`, in the same order, as the organisers' code does."""
        epochs = self.epochs[(self.epochs > after) & (self.epochs <= until)]
        drawn = rng.integers(len(self.sites), size=(len(epochs), 4, DRAWS))
        site, window, size, service = drawn.transpose(1, 0, 2).reshape(4, -1)
        releases, services = np.repeat(epochs, DRAWS), self._services[service]
        earliest, latest = self._earliest[window], self._latest[window]
        begins = np.maximum(releases + self._out[site], earliest)
        is_kept = (begins <= latest) & (begins + services + self._back[site] <= self._closes)
        columns = (self._sizes[size], services, releases, earliest, latest)
        return Future(site[is_kept], *(column[is_kept] for column in columns))


def empty_day(static: Instance) -> Instance:
    """All that a solver may know before the first epoch."""
    forecast = Waves(static)
    epochs = tuple(forecast.epochs.tolist())
    return replace(
        static,
        fleet=Fleet(static.fleet.capacity, speed=static.fleet.speed, reloads=False),
        requests=(),
        default_cutoff=1.0,
        goods=Goods.LOADED,
        orders_until=epochs[-1],
        decisions=epochs,
        forecast=forecast,
    )


def waves(static: Instance, seed: int) -> Instance:
    require_number("the seed of the waves", seed, 0, whole=True)
    day = empty_day(static)
    assert day.forecast
    drawn = day.forecast.draw(np.random.default_rng(seed), -np.inf, np.inf)
    requests: list[Request] = []
    for row, size, service, release, *window in zip(*(c.tolist() for c in drawn), strict=True):
        place, x, y = day.forecast.sites[row]
        id_, (earliest, latest) = str(len(requests) + 1), window
        requests.append(Request(id_, x, y, size, release, service, earliest, latest, place))
    return replace(day, requests=tuple(requests))


def _require_fit(static: Instance) -> None:
    for is_unfit, cause in (
        (not any(request.has_window for request in static.requests), "no time windows"),
        (static.clock, "clock times, not seconds"),
        (any(r.release > static.depot.opens for r in static.requests), "release times"),
        (static.fleet.types, "a mixed fleet"),
        (static.depot.loading, "a loading time"),
        (static.forecast, "a history"),
    ):
        if is_unfit:
            raise InputError(f"waves are drawn from a static VRPTW day, but this one has {cause}")
