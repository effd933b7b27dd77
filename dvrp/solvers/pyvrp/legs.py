"""PyVRP's matrices. Rules that it has no words for become locations and barred legs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.problem import Feature
from dvrp.problem.metric import Floats
from dvrp.problem.network import Network
from dvrp.solvers.pyvrp.fleet import Group, cargo_of
from dvrp.solvers.pyvrp.units import Ints, Units, nearest, up


class _Start(NamedTuple):
    """Every leg from here leads through the depot."""

    node: int
    home: int


class _End(NamedTuple):
    """A leg to here leads through the depot if the vehicle has collected goods."""

    node: int | None
    home: int
    must_unload: bool


class _Profile(NamedTuple):
    pace: float
    barred: tuple[int, ...]
    """The nodes that it may not visit."""
    has_stock: bool
    home: int


class Legs:
    """The locations are the network's, and then the groups' own starts and ends.

    `starts`, `ends` and `profiles` go by group, and `lengths` and `times` by profile.
    """

    def __init__(
        self, snapshot: Snapshot, network: Network, groups: Sequence[Group], units: Units
    ) -> None:
        self._snapshot, self._units, self._nodes = snapshot, units, len(network.sites)
        self._own: dict[_Start | _End, int] = {}
        self.starts = [self._start(group) for group in groups]
        self.ends = [self._end(group) for group in groups]
        self.places = np.pad(network.places, [(0, len(self._own)), (0, 0)])

        wanted = [self._profile(group) for group in groups]
        distinct = list(dict.fromkeys(wanted))
        self.profiles = list(map(distinct.index, wanted))
        rounded = up if Feature.RANGE in snapshot.features else nearest
        lengths = rounded(self._with_own(network.distances), units.length).clip(max=units.longest)
        times = self._with_own(network.times)
        self.lengths = [self._barring(profile, lengths, units.longest) for profile in distinct]
        self.times = [self._barring(p, self._timed(times, p.pace), units.horizon) for p in distinct]

    def _start(self, group: Group) -> int:
        like = group.like
        return self._location(_Start(like.start, like.home)) if group.loads_first else like.start

    def _end(self, group: Group) -> int:
        like = group.like
        if like.end == DEPOT:
            return like.home
        return self._location(_End(like.end, like.home, like.must_unload and not group.loads_first))

    def _location(self, own: _Start | _End) -> int:
        return self._own.setdefault(own, self._nodes + len(self._own))

    def _profile(self, group: Group) -> _Profile:
        like, snapshot = group.like, self._snapshot
        barred = tuple(np.flatnonzero(~snapshot.allowed[like.group]).tolist())
        if not cargo_of(snapshot, like):
            return _Profile(like.pace, barred, True, DEPOT)
        return _Profile(like.pace, barred, like.has_stock, like.home)

    def _with_own(self, table: Floats) -> Floats:
        """Only a collection at the last stop is seen to need the depot, as PyVRP has no memory."""
        if not self._own:
            return table
        nodes, full = self._nodes, np.pad(table, [(0, len(self._own))] * 2)
        for end, at in self._own.items():
            if isinstance(end, _End):
                direct = np.zeros(nodes) if end.node is None else table[:, end.node]
                unloading = table[:, end.home] + direct[end.home]
                full[:nodes, at] = np.where(
                    self._snapshot.collects | end.must_unload, unloading, direct
                )
        for start, at in self._own.items():
            if isinstance(start, _Start):
                full[at] = table[start.node, start.home] + full[start.home]
                full[at, at] = 0
        return full

    def _timed(self, times: Floats, pace: float) -> Ints:
        whole: Ints = up(times, pace * self._units.time).clip(max=self._units.horizon)
        return whole

    def _barring(self, profile: _Profile, table: Ints, never: int) -> Any:
        """Goods on board are delivered before the depot, and so before what is loaded there."""
        snapshot = self._snapshot
        if not (profile.barred or snapshot.on_board.any()):
            return table
        table, barred = table.copy(), list(profile.barred)
        table[:, barred] = table[barred] = never
        later = np.flatnonzero(snapshot.from_depot & (not profile.has_stock))
        table[np.ix_(np.append(later, profile.home), np.flatnonzero(snapshot.on_board))] = never
        np.fill_diagonal(table, 0)
        return table
