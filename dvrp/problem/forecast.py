"""Possible futures that a solver may draw. A forecast never holds the day's real future."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from dvrp.problem.columns import resampled, table_of
from dvrp.problem.errors import InputError
from dvrp.problem.metric import Floats
from dvrp.problem.sites import Request, Site


class Future(NamedTuple):
    """Requests that might come, a row each."""

    sites: NDArray[np.int64]
    """As rows of the forecast's `sites`."""
    sizes: Floats
    services: Floats
    releases: Floats
    earliest: Floats
    latest: Floats


@runtime_checkable
class Forecast(Protocol):
    @property
    def sites(self) -> Sequence[Site]:
        """Every place that a future may use."""

    def draw(self, rng: np.random.Generator, after: float, until: float) -> Future:
        """One sample of the requests released later than `after`, up to and including `until`."""


class History:
    """Past days' orders. A future has as many as a past day had, at the same times of day."""

    def __init__(self, days: Sequence[Sequence[Request]]) -> None:
        if not (requests := [request for day in days for request in day]):
            raise InputError("the history has no orders")
        self.sites = tuple(dict.fromkeys(request.site for request in requests))
        row = {site: index for index, site in enumerate(self.sites)}
        self._days = len(days)
        self._sites = np.array([row[request.site] for request in requests])
        self._table = table_of(requests)

    def draw(self, rng: np.random.Generator, after: float, until: float) -> Future:
        releases = self._table["releases"]
        timely = np.flatnonzero((releases > after) & (releases <= until))
        picked = np.repeat(timely, rng.poisson(1 / self._days, len(timely)))
        # Customers and times are drawn separately, so that a few days give many different futures.
        who = rng.integers(len(releases), size=len(picked))
        return Future(self._sites[who], **resampled(self._table, who, picked))
