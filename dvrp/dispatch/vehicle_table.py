"""The vehicles of a snapshot, and the table of which may serve what."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

import numpy as np

from dvrp.dispatch.node_table import load_at
from dvrp.dispatch.routing import Flags, room_after
from dvrp.dispatch.state import Driver, State, Stop, key_of
from dvrp.dispatch.vehicle import DEPOT, NO_REQUEST, Hold, Vehicle
from dvrp.problem import Action, Feature, Goods, Site


def available(state: State) -> list[int]:
    """The labels of the used vehicles that can take more, in a snapshot's order."""
    return [label for label in state.drivers if can_go_on(state, label)]


def can_go_on(state: State, label: int) -> bool:
    if label in state.broken:
        return False
    driver = state.drivers.get(label)
    is_home = driver and driver.is_at_depot and any(leg.to for leg in driver.legs)
    return state.day.fleet.reloads or not is_home


def singled_out(state: State) -> set[int]:
    """The vehicles that differ from the others of their type by more than where they are."""
    bound = (state.on_board, state.pinned, state.kept)
    labels = {label for by_key in bound for key, label in by_key.items() if key in state.pending}
    if state.day.goods is Goods.LOADED:  # a trip that a report has opened can take no more goods
        out = (label for label in state.disturbed if label in state.drivers)
        labels.update(label for label in out if not state.drivers[label].is_at_depot)
    return labels.union(
        label for label in (*state.held, *state.overtime) if label not in state.drivers
    )


def taken_labels(state: State) -> set[int]:
    """Those of all vehicles but the spare ones, which are unused and have nothing to do."""
    return {*state.drivers, *state.routes, *state.broken, *singled_out(state)}


class VehicleTable:
    """It adds the vehicles' places to `sites`, which begins with those of `stops`."""

    def __init__(
        self, state: State, stops: Sequence[Stop], sites: list[Site], labels: Sequence[int]
    ) -> None:
        self._state, self._stops, self._sites = state, stops, sites
        self._node_of = {stop: node for node, stop in enumerate(stops)}
        self._starts: dict[int, int] = {}
        for label in labels:
            if label in state.drivers and not state.drivers[label].is_at_depot:
                self._starts[label] = len(sites)
                sites.append(state.place_of(label))
        self._depots = {depot: len(sites) + n for n, depot in enumerate(state.day.depots[1:])}
        sites += [depot.site for depot in self._depots]
        self._own_places: dict[Site, int] = {}
        self._fresh: dict[int, Vehicle] = {}

        kinds, special = len(state.roster.types), singled_out(state)
        self.groups = {
            label: kinds + n for n, label in enumerate(filter(special.__contains__, labels))
        }
        """The vehicles that are singled out have a group each, after those of the types."""
        self._cargo: dict[int, list[int]] = {}
        for key, label in state.on_board.items():
            self._cargo.setdefault(label, []).append(key)

    def vehicle(self, label: int) -> Vehicle:
        state, like = self._state, self.fresh(self._state.roster.kind_of(label))
        own: dict[str, Any] = {
            "route": tuple(map(self._node_of.__getitem__, state.routes.get(label, ())))
        }
        if label in self.groups:
            own["group"] = self.groups[label]
        if label in state.overtime:
            own["closes"], own["last_pickup"] = state.overtime[label], np.inf
        if (driver := state.drivers.get(label)) is None:
            if label in state.overtime:
                own["max_duration"] = np.inf
            return replace(like, ready=max(like.ready, state.held.get(label, like.ready)), **own)
        first, served = (
            driver.legs[0],
            (leg for leg in reversed(driver.legs) if leg.action != Action.MOVE),
        )
        has_loaded = like.is_at_depot and first.to is not None and first.action != Action.MOVE
        return like.called_out(
            first.depart - like.loading * has_loaded,
            start=self._starts.get(label, like.home),
            ready=max(driver.ready, state.now),
            last=next(
                (state.table.key(leg.to) for leg in served if leg.to is not None), NO_REQUEST
            ),
            paid_until=driver.ready,
            max_distance=like.max_distance - driver.distance,
            **self._load(label, driver, like),
            **own,
        )

    def spares(self, kinds: Collection[int], most: int) -> list[Vehicle]:
        """Of each of these types, up to `most` unused vehicles, less those that have a route."""
        state, kind_of = self._state, self._state.roster.kind_of
        taken, found = Counter(map(kind_of, taken_labels(state))), []
        planned = Counter(
            kind_of(label)
            for label, route in state.routes.items()
            if label not in state.drivers and route[-1] in self._node_of
        )
        for kind in kinds:
            count, wanted = state.roster.types[kind].count, most - planned[kind]
            left = wanted if count is None else min(count - taken[kind], wanted)
            found += [self.fresh(kind)] * left if left > 0 else []
        return found

    def fresh(self, kind: int) -> Vehicle:
        """One of this type that has not been out."""
        if kind not in self._fresh:
            day, spec = self._state.day, self._state.roster.types[kind]
            depot, start, end = day.shift(spec).depot, day.origin(spec), day.destination(spec)
            self._fresh[kind] = Vehicle.unused(
                day,
                kind,
                self._depots.get(depot, DEPOT),
                self._state.now,
                start=None if start == depot.site else self._node_at(start),
                end=DEPOT if end == depot.site else end and self._node_at(end),
            )
        return self._fresh[kind]

    @property
    def has_bindings(self) -> bool:
        """Whether a vehicle is singled out, or a request is pinned to one that is not here."""
        return bool(self.groups) or not self._state.pinned.keys().isdisjoint(self._node_of)

    def allowed(self) -> Flags:
        state, roster = self._state, self._state.roster
        shape = len(roster.types) + len(self.groups), len(self._sites)
        if not self.has_bindings and Feature.SKILLS not in state.features:
            return np.broadcast_to(True, shape)
        table, kinds = (
            np.ones(shape, bool),
            [*range(len(roster.types)), *map(roster.kind_of, self.groups)],
        )
        for node, stop in enumerate(self._stops):
            if stop is None:
                continue
            if (request := state.seen[key_of(stop)]).skills or request.vehicles:
                table[:, node] = np.array([kind.may_serve(request) for kind in roster.types])[kinds]
            if (label := state.vehicle_for(key_of(stop))) is not None:
                table[:, node] = False
                if label in self.groups:
                    table[self.groups[label], node] = True
        table.flags.writeable = False
        return table

    def _node_at(self, site: Site) -> int:
        if site not in self._own_places:
            self._own_places[site] = len(self._sites)
            self._sites.append(site)
        return self._own_places[site]

    def _load(self, label: int, driver: Driver, like: Vehicle) -> dict[str, Any]:
        """What the trip so far has left in the vehicle."""
        if driver.is_at_depot:
            return {"has_stock": True}
        state, measures = self._state, self._state.day.fleet.measures
        trip = list(takewhile(lambda leg: leg.to or leg.action, reversed(driver.legs)))
        stops = [state.stop_of(leg) for leg in reversed(trip) if leg.action != Action.MOVE]
        if not (state.features or label in self.groups):
            room = like.capacity
            for stop in stops:
                room -= 0.0 if stop is None else state.seen[stop].size
            return {"room": room}

        holds, must_unload = list(like.holds), False
        loaded = [key for key in self._cargo.get(label, ()) if not state.seen[key].pickup]
        # Goods that were loaded for the stops ahead count as picked up, after those so far.
        for stop in (*stops, *(~key for key in loaded)):
            if stop is not None:
                request = state.seen[key_of(stop)]
                must_unload |= stop >= 0 and request.collects_any
                loads = zip(holds, *load_at(request, measures, stop < 0, False), strict=True)
                holds = [Hold(hold[0], *room_after(*hold, *load)) for hold, *load in loads]
        has_been_to_depot = like.is_at_depot or len(trip) < len(driver.legs)
        return {
            "room": holds[0].room,
            "carried": holds[0].carried,
            "further": tuple(holds[1:]),
            "has_stock": has_been_to_depot and state.day.goods is Goods.STOCK,
            "must_unload": must_unload,
        }
