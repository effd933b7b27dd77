"""Travel among a list of places, whichever way the day measures it."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dvrp.problem.metric import Floats, Metric
from dvrp.problem.sites import Site
from dvrp.problem.tolerance import EPSILON
from dvrp.problem.travel import NO_ROAD, Travel, remembered

_WORTH_A_TABLE = 400  # up to this many places, looking a leg up beats computing it


class Network:
    """Places go by their index. Straight lines need no table until someone asks for one."""

    def __init__(
        self,
        sites: Sequence[Site],
        metric: Metric,
        speed: float,
        travel: Travel | None = None,
        margin: float = 0.0,
        setup: float = 0.0,
        rounds_up: bool = False,
    ) -> None:
        """Every drive takes the share `margin` longer. The last two are described in `Fleet`."""
        self.setup, self.rounds_up = setup, rounds_up
        self.sites, self.metric, self.speed = tuple(sites), metric, speed / (1 + margin)
        self.places = _frozen(np.array([site[1:] for site in sites], float).reshape(-1, 2))
        self.is_straight = travel is None
        """Whether `metric` and `speed` give every distance and time from `places`."""
        if (checked := remembered(travel)) is not None:
            self.distances, self.times = map(_frozen, checked.table(self.sites, self.sites))
            if margin:
                self.times = _frozen(np.minimum(self.times * (1 + margin), NO_ROAD))
            self.times = self._all_as_taken(self.times)

    @cached_property
    def distances(self) -> Floats:
        return _frozen(self.metric.matrix(self.places))

    @cached_property
    def times(self) -> Floats:
        drives = self.distances if self.speed == 1 else _frozen(self.distances / self.speed)
        return self._all_as_taken(drives)

    @cached_property
    def firsts(self) -> NDArray[np.intp]:
        """For each place, the first that has the same site."""
        found: dict[Site, int] = {}
        return np.array([found.setdefault(site, i) for i, site in enumerate(self.sites)], np.intp)

    @cached_property
    def _pairs(self) -> list[tuple[float, float]]:
        return list(zip(*self.places.T.tolist(), strict=True))

    def between(self, origins: ArrayLike, targets: ArrayLike) -> tuple[Floats, Floats]:
        """The distance and the time from each origin to its target, broadcast as NumPy does."""
        a, b = np.asarray(origins, np.intp), np.asarray(targets, np.intp)
        if not self.is_straight or len(self.sites) <= _WORTH_A_TABLE:
            return self.distances[a, b], self.times[a, b]
        lengths = self.metric.between(self.places[a], self.places[b])
        return lengths, self._as_taken(lengths / self.speed, a, b)

    def times_of(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """The times of `between`, for one question that is not worth a table."""
        a, b = np.asarray(origins, np.intp), np.asarray(targets, np.intp)
        if not self.is_straight:
            return self.times[a, b]
        return self._as_taken(
            self.metric.between(self.places[a], self.places[b]) / self.speed, a, b
        )

    def along(self, path: Sequence[int]) -> tuple[list[float], list[float]]:
        """The distance and the time of each leg of a path."""
        if not (self.is_straight and self.metric is Metric.EUCLIDEAN):
            lengths, times = self.between(path[:-1], path[1:])
            return lengths.tolist(), times.tolist()
        # For so few legs NumPy is slower. These are its operations, so the digits are the same.
        places, speed, found = self._pairs, self.speed, []
        x, y = places[path[0]]
        for node in path[1:]:
            next_x, next_y = places[node]
            dx, dy, x, y = next_x - x, next_y - y, next_x, next_y
            found.append(math.sqrt(dx * dx + dy * dy))
        drives = [length / speed for length in found]
        if self.rounds_up:
            drives = [float(math.ceil(drive - EPSILON)) for drive in drives]
        if setup := self.setup:
            sites, legs = self.sites, zip(drives, path, path[1:], strict=False)
            drives = [drive + setup * (sites[a] != sites[b]) for drive, a, b in legs]
        return found, drives

    def _as_taken(self, drives: Floats, a: NDArray[np.intp], b: NDArray[np.intp]) -> Floats:
        """Rounded, and with the set-up time."""
        drives = np.ceil(drives - EPSILON) + 0.0 if self.rounds_up else drives
        return drives + self.setup * (self.firsts[a] != self.firsts[b]) if self.setup else drives

    def _all_as_taken(self, drives: Floats) -> Floats:
        if not (self.setup or self.rounds_up):
            return drives
        places = np.arange(len(self.sites))
        return _frozen(np.minimum(self._as_taken(drives, places[:, None], places), NO_ROAD))

    def points(self) -> Floats:
        """The places on a plane, true to scale around the first.

        Places with no coordinates are laid out from their distances, by classical scaling.
        """
        if self.is_straight or self.places.any():
            return np.array(self.metric.flatten(self.places, self.sites[0][1:]))
        is_road = self.distances != NO_ROAD
        lengths = np.where(is_road, self.distances, 2 * self.distances[is_road].max())
        squares = ((lengths + lengths.T) / 2) ** 2
        products = (squares[:1] + squares[:, :1] - squares) / 2
        # The two largest eigenvectors, by subspace iteration from two far places.
        axes = products[:, [squares[0].argmax(), squares[squares[0].argmax()].argmax()]]
        for _ in range(20):
            axes = np.linalg.qr(products @ axes)[0]
        points = axes * np.sqrt(np.abs(np.diag(axes.T @ products @ axes)))
        return np.pad(points, [(0, 0), (0, 2 - points.shape[1])])


def _frozen(values: ArrayLike) -> Floats:
    array = np.ascontiguousarray(values, dtype=float)
    array.flags.writeable = False
    return array
