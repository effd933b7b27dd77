"""Indexes of the dispatcher's requests. They are built from its state, and are not saved."""

import heapq
from collections.abc import Mapping
from itertools import count

import numpy as np

from dvrp.problem import Feature, Pickup, Request, Site
from dvrp.problem.columns import Table, table_of
from dvrp.problem.features import brought_by
from dvrp.problem.metric import Floats


class Arrivals:
    """The announced requests, in the order of their release."""

    def __init__(self, announced: Mapping[str, Request]) -> None:
        self._announced, self._tickets = announced, count()
        self._heap = sorted((r.release, next(self._tickets), r) for r in announced.values())

    def add(self, request: Request) -> None:
        heapq.heappush(self._heap, (request.release, next(self._tickets), request))

    def first(self) -> Request | None:
        while self._heap and self._announced.get(self._heap[0][2].id) is not self._heap[0][2]:
            heapq.heappop(self._heap)  # it has been seen or cancelled
        return self._heap[0][2] if self._heap else None


class SeenTable:
    """The requests seen so far, in columns.

    It follows a list that is only ever added to, so each request is read once.
    """

    def __init__(self, requests: list[Request]) -> None:
        self._requests = requests
        self._columns, self._places, self._sites = table_of([]), np.zeros((0, 2)), list[Site]()
        self._pickups: list[Pickup | None] = []
        self._keys: dict[str, int] = {}
        self._features = frozenset[Feature]()

    @property
    def columns(self) -> Table:
        self._catch_up()
        return self._columns

    @property
    def places(self) -> Floats:
        self._catch_up()
        return self._places

    @property
    def sites(self) -> list[Site]:
        self._catch_up()
        return self._sites

    @property
    def pickups(self) -> list[Pickup | None]:
        self._catch_up()
        return self._pickups

    @property
    def features(self) -> frozenset[Feature]:
        self._catch_up()
        return self._features

    @property
    def keys(self) -> Mapping[str, int]:
        """The latest row with each id: an earlier one was cancelled."""
        self._catch_up()
        return self._keys

    def _catch_up(self) -> None:
        if len(self._requests) == (known := len(self._sites)):
            return
        new = self._requests[known:]
        added = table_of(new)
        self._columns = {name: np.append(old, added[name]) for name, old in self._columns.items()}
        self._places = np.vstack([self._places, [request.place for request in new]])
        self._sites += [request.site for request in new]
        self._pickups += [request.pickup for request in new]
        self._keys |= {request.id: key for key, request in enumerate(new, start=known)}
        self._features |= brought_by(new)
