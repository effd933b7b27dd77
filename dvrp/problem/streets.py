"""A network of streets, too large for a table of all its junctions."""

import hashlib
import threading
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from dvrp.problem.errors import InputError
from dvrp.problem.metric import Floats
from dvrp.problem.sites import Site
from dvrp.problem.travel import NO_ROAD

_KEPT_BYTES = 80 * 2**20  # of shortest paths

_last_used: list["Streets"] = []


class Streets:
    """One-way streets, driven at one speed by shortest paths. A place's id is a junction's number.

    The paths from a junction are found when they are first asked for, and the latest are kept.
    """

    is_steady = True

    def __init__(self, places: Floats, arcs: Floats, speed: float) -> None:
        """`places` has x and y by junction, and an arc is its origin, its target and its length."""
        self.places, self._arcs, self._speed = places, arcs, speed
        numbers = b"".join(np.asarray(part, "<f8").tobytes() for part in (arcs, speed))
        self.digest = hashlib.sha256(numbers).hexdigest()
        self._slots: dict[str, int] = {}
        """By origin, its row of `_lengths`. The one that was used last comes last."""
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self.digest, self.places, self._arcs, self._speed)

    @cached_property
    def sites(self) -> tuple[Site, ...]:
        return tuple(Site(str(number), *place) for number, place in enumerate(self.places.tolist()))

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        columns = np.array([self._junction(site) for site in targets], np.intp)
        lengths, most = np.empty((len(origins), len(targets))), len(self._lengths)
        with self._lock:
            for first in range(0, len(origins), most):
                rows = np.array([self._slot(site) for site in origins[first : first + most]])
                lengths[first : first + most] = self._lengths.take(
                    rows[:, None] * len(self.places) + columns
                )
        return lengths, lengths / self._speed

    def _junction(self, site: Site) -> int:
        try:
            return self._numbers[site.id]
        except KeyError:
            raise InputError(f"the streets have no junction {site.id}") from None

    def _slot(self, origin: Site) -> int:
        if (slot := self._slots.pop(origin.id, None)) is None:
            from scipy.sparse.csgraph import dijkstra  # slow to import, and seldom needed

            lengths = dijkstra(self._graph, indices=[self._junction(origin)])[0]
            is_full = len(self._slots) == len(self._lengths)
            slot = self._slots.pop(next(iter(self._slots))) if is_full else len(self._slots)
            self._lengths[slot] = np.minimum(lengths, NO_ROAD)
        self._slots[origin.id] = slot
        return slot

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {site.id: number for number, site in enumerate(self.sites)}

    @cached_property
    def _lengths(self) -> np.ndarray:
        count = len(self.places)
        return np.empty((min(max(_KEPT_BYTES // (4 * count), 1), count), count), np.float32)

    @cached_property
    def _graph(self) -> Any:
        from scipy.sparse import csr_array

        # Of two arcs between the same junctions the shorter counts, where SciPy would add them.
        arcs = self._arcs[np.argsort(self._arcs[:, 2])]
        ends, first = np.unique(arcs[:, :2].astype(np.int32), axis=0, return_index=True)
        return csr_array((arcs[first, 2], tuple(ends.T)), shape=(len(self.places),) * 2)


def _restored(digest: str, *arguments: Any) -> Streets:
    """A worker keeps its shortest paths from one day to the next."""
    if not (_last_used and _last_used[0].digest == digest):
        _last_used[:] = [Streets(*arguments)]
    return _last_used[0]
