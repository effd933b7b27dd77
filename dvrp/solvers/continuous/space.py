"""The paper's search spaces for one snapshot, and the transfer between snapshots (5.1.1)."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.solvers.continuous.decoder import Decoder, decode, make_decoder
from dvrp.solvers.kernels.answer import last_trips, routes_of
from dvrp.solvers.kernels.chance import stream_from
from dvrp.solvers.kernels.ordering import restart_two_opt
from dvrp.solvers.kernels.routing import routing_of
from dvrp.solvers.kernels.types import Floats, Floats32, Ints

RETRIEVAL_NOISE = 0.01  # of the map's width


class PaperSpace:
    """Vectors of priorities, then `k` centres for each of `slots` vehicles.

    Coordinates are scaled so that the places known now fill the unit square.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        slots: int,
        expected_vehicles: int,
        k: int,
        has_priorities: bool,
        restarts: int = 0,
    ) -> None:
        self.snapshot, self.routing = snapshot, routing_of(snapshot)
        self.slots, self.expected_vehicles, self.k = slots, expected_vehicles, k
        self.restarts = restarts
        markers = 0 if slots else self.routing.used
        self.priorities = self.routing.requests + markers if has_priorities else 0
        self.corner = snapshot.points.min(axis=0)
        self.width = float(np.ptp(snapshot.points, axis=0).max()) or 1.0
        self.points = (snapshot.points - self.corner) / self.width
        self._outlines: dict[object, tuple[Floats, Ints, Floats]] = {}
        self._used_decoder: Decoder | None = None  # `adopt` saves making another
        self._places = self.points.tolist()
        self._last_trips = last_trips(snapshot)

    def function(self) -> Decoder:
        self._used_decoder = decoder = make_decoder(
            self.routing, self.points, self.slots, self.k, self.priorities, self.expected_vehicles
        )
        return decoder

    def encode(self, trips: Sequence[Sequence[int]], rng: np.random.Generator) -> Floats32:
        """Approximation retrieval: centres near each trip's mean place, priorities in its order."""
        middles, genes, ranks = self._outline(tuple(map(tuple, trips)))
        centres = rng.random((self.slots, self.k, 2))
        centres[: len(middles)] = middles
        centres += RETRIEVAL_NOISE * rng.standard_normal(centres.shape)
        priorities = rng.random(self.priorities)
        priorities[genes] = ranks
        return np.concatenate([priorities, centres.ravel()], dtype=np.float32)

    def inherit(self, rng: np.random.Generator) -> Floats32 | None:
        """Direct passing: the last decision's best vector, with random values for what is new."""
        memory = self.snapshot.memory
        if "centres" not in memory:
            return None
        centres = rng.random((self.slots, self.k, 2))
        old_centres = (memory["centres"] - self.corner) / self.width
        kept = [slot for slot, source in enumerate(self._sources) if source is not None]
        centres[kept] = old_centres[[source for source in self._sources if source is not None]]
        for slot in (slot for slot, source in enumerate(self._sources) if source is None):
            noise = RETRIEVAL_NOISE * rng.standard_normal((self.k, 2))
            centres[slot] = self._middle(slot, self._last_trips[slot]) + noise

        priorities = rng.random(self.priorities)
        if self.priorities:
            genes, values = self._known_priorities
            priorities[genes] = values
        return np.concatenate([priorities, centres.ravel()], dtype=np.float32)

    def adopt(self, vector: Floats32, rng: np.random.Generator) -> Proposal:
        d = self._used_decoder or self.function()
        count, _ = decode(d, vector)
        self._polish(d, count, rng)
        routes = routes_of(self.routing, d.trips, count)

        scaled = vector[self.priorities :].astype(float).reshape(self.slots, self.k, 2)
        centres = scaled * self.width + self.corner
        slot_of = np.full(self.routing.requests + 1, -1)
        for slot, (first, last) in enumerate(d.groups.of[["first", "last"]][: self.slots].tolist()):
            slot_of[d.groups.paths[first + 1 : last + 1]] = slot
        self.snapshot.memory.update(
            keys=self.snapshot.keys,
            priorities=vector[: self.priorities].copy(),
            centres=centres,
            slots=slot_of[1:],
            used=np.array(self.routing.used),
        )
        shown = {i: centres[i] for i in range(min(self.routing.used, self.slots))}
        for index, route in enumerate(routes):
            if route and min(index, slot_of[route[0]]) >= self.routing.used:
                shown[index] = centres[slot_of[route[0]]]
        return Proposal(routes, centres=shown)

    def _outline(self, trips: tuple[tuple[int, ...], ...]) -> tuple[Floats, Ints, Floats]:
        """The trips' mean places, and genes with their ranks. Cached for the other islands."""
        if trips not in self._outlines:
            middles = [self._middle(slot, trip) for slot, trip in enumerate(trips[: self.slots])]
            sequences = self._sequences(trips) if self.priorities else []
            self._outlines[trips] = (
                np.reshape(middles, (-1, 1, 2)),
                np.array([gene - 1 for genes in sequences for gene in genes], np.int64),
                np.array(
                    [(i + 0.5) / len(genes) for genes in sequences for i in range(len(genes))]
                ),
            )
        return self._outlines[trips]

    def _middle(self, slot: int, trip: Sequence[int]) -> tuple[float, ...]:
        places = [self._places[node] for node in trip or [self.routing.start[slot]]]
        return tuple(math.fsum(axis) / len(places) for axis in zip(*places, strict=True))

    def _sequences(self, trips: Sequence[Sequence[int]]) -> list[Sequence[int]]:
        """What priorities put in order: each trip, or one giant tour with vehicles' markers."""
        if self.slots:
            return [trip for trip in trips if trip]
        used, first_marker = self.routing.used, self.routing.requests + 1
        marked = [[first_marker + vehicle, *trip] for vehicle, trip in enumerate(trips[:used])]
        return [[gene for trip in [*trips[used:], *marked] for gene in trip]]

    @cached_property
    def _known_priorities(self) -> tuple[Ints, Floats]:
        """The genes that have a priority in the last best vector, and those priorities."""
        memory, keys = self.snapshot.memory, self.snapshot.keys
        old = memory["priorities"].tolist()
        by_key = dict(zip(memory["keys"].tolist(), old, strict=False))
        names = [*keys.tolist(), *(v.last for v in self.snapshot.vehicles)][: self.priorities]
        known = {gene: by_key[name] for gene, name in enumerate(names) if name in by_key}
        known.update(enumerate(old[len(memory["keys"]) :], start=len(keys)))  # vehicles' markers
        return np.array([*known], np.int64), np.array([*known.values()])

    @cached_property
    def _sources(self) -> list[int | None]:
        """For each slot, the slot that its trip had in the last best vector, if it had one."""
        memory, snapshot = self.snapshot.memory, self.snapshot
        slot_of = dict(zip(memory["keys"].tolist(), memory["slots"].tolist(), strict=True))
        free = list(range(len(memory["centres"])))
        sources: list[int | None] = []
        for slot, trip in enumerate(self._last_trips[: self.slots]):
            if slot < memory["used"]:
                source = slot
            elif slot < self.routing.used:
                source = slot_of.get(snapshot.vehicles[slot].last, -1)
            else:
                source = slot_of.get(snapshot.keys[trip[0] - 1], -1)
            sources.append(free.pop(free.index(source)) if source in free else None)
        return [*sources, *free][: self.slots]

    def _polish(self, d: Decoder, count: int, rng: np.random.Generator) -> None:
        stream, distance = stream_from(rng), self.routing.distance
        for trip in range(count):
            stops = d.trips.stops[d.trips.bounds[trip] : d.trips.bounds[trip + 1]]
            path = np.array([self.routing.start[d.trips.row[trip]], *stops, 0], np.uint16)
            restart_two_opt(distance, path, self.restarts, stream, path.copy())
            stops[:] = path[1:-1]
