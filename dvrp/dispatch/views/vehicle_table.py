"""The vehicles of a snapshot, and the table of which may serve what."""

from collections import Counter
from collections.abc import Collection, Container, Sequence
from itertools import takewhile
from typing import Any

import numpy as np

from dvrp.dispatch.model.cargo import room_after
from dvrp.dispatch.model.routing import Flags
from dvrp.dispatch.model.vehicle import DEPOT, NO_REQUEST, Hold, Vehicle, working_until
from dvrp.dispatch.state.state import Driver, State, Stop, key_of
from dvrp.dispatch.views.node_table import load_at
from dvrp.problem import Action, Feature, Goods, Site


def available(state: State, kinds: Container[int]) -> list[int]:
    """The used vehicles that can take more, and have a route or are of these types. In order."""
    kind_of, routes = state.roster.kind_of, state.routes
    labels = (label for label in state.drivers if kind_of(label) in kinds or label in routes)
    return [label for label in labels if can_go_on(state, label)]


def on_duty(state: State) -> Flags:
    """By type, whether its vehicles matter to the pending requests, or have yet to go home."""
    duties, features = state.duties, state.features
    has_limit = Feature.LAST_PICKUP in features and Feature.COLLECTIONS not in features
    requests = [state.seen[key] for key in state.pending] if has_limit else []
    if not has_limit or not all(r.pickup for r in requests):
        return np.ones(len(duties.of), bool)
    latest = max((request.latest for request in requests), default=state.now)
    is_soft = state.day.late_cost is not None or state.off_plan_from is not None
    must_return = duties.must_return | (Feature.COLLECTIONS in state.features)
    is_over = (duties.last_pickups < state.now) & ~must_return
    return np.asarray(~is_over & ((duties.starts <= max(latest, state.now)) | is_soft))


def can_go_on(state: State, label: int) -> bool:
    if label in state.broken:
        return False
    if state.day.fleet.reloads or not (driver := state.drivers.get(label)):
        return True
    return not (driver.is_at_depot and any(leg.to for leg in driver.legs))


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
        self._is_rich = bool(state.features)
        self._has_collections = Feature.COLLECTIONS in state.features
        self._cargo: dict[int, list[int]] = {}
        for key, label in state.on_board.items():
            self._cargo.setdefault(label, []).append(key)

    def vehicle(self, label: int) -> Vehicle:
        state, kind = self._state, self._state.roster.kind_of(label)
        driver = state.drivers.get(label)
        own = self._columns(kind, is_unused=driver is None)
        if label in state.routes:
            own["route"] = tuple(map(self._node_of.__getitem__, state.routes[label]))
        own["group"] = self.groups.get(label, kind)
        if driver is None:
            own["ready"] = max(own["ready"], state.held.get(label, own["ready"]))
        else:
            own |= self._called_out(label, driver, state.duties.of[kind].unused)
            own["start"] = self._starts.get(label, own["home"])
        if label in state.overtime:
            own |= working_until(state.overtime[label]) | {"last_pickup": np.inf}
        return Vehicle(**own)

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
            count, wanted = state.roster.types[kind].count, most - planned.get(kind, 0)
            left = wanted if count is None else min(count - taken.get(kind, 0), wanted)
            found += [self.fresh(kind)] * left if left > 0 else []
        return found

    def fresh(self, kind: int) -> Vehicle:
        """One of this type that has not been out."""
        if kind not in self._fresh:
            self._fresh[kind] = Vehicle(**self._columns(kind, is_unused=True))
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

    def _columns(self, kind: int, *, is_unused: bool) -> dict[str, Any]:
        """Those of an unused vehicle, with this table's nodes."""
        duty = self._state.duties.of[kind]
        own = duty.columns.copy()
        own["start"] = own["home"] = self._depots.get(duty.depot, DEPOT) if self._depots else DEPOT
        own["ready"] = max(own["ready"], self._state.now)
        if duty.start and is_unused:
            own["start"] = self._node_at(duty.start)
        if duty.end:
            own["end"] = self._node_at(duty.end)
        return own

    def _called_out(self, label: int, driver: Driver, like: Vehicle) -> dict[str, Any]:
        """The columns in which a used vehicle differs."""
        state, first, last = self._state, driver.legs[0], NO_REQUEST
        has_loaded = like.is_at_depot and first.to is not None and first.action != Action.MOVE
        for leg in reversed(driver.legs):
            if leg.to is not None and leg.action != Action.MOVE:
                last = state.table.keys[leg.to]
                break
        return {
            "ready": max(driver.ready, state.now),
            "last": last,
            **like.once_out(first.depart - like.loading * has_loaded),
            "paid_until": driver.ready,
            "max_distance": like.max_distance - driver.distance,
            **self._load(label, driver, like),
        }

    def _node_at(self, site: Site) -> int:
        if site not in self._own_places:
            self._own_places[site] = len(self._sites)
            self._sites.append(site)
        return self._own_places[site]

    def _load(self, label: int, driver: Driver, like: Vehicle) -> dict[str, Any]:
        """What the trip so far has left in the vehicle."""
        if driver.is_at_depot:
            return {"has_stock": True}
        state, measures = self._state, self._state.duties.measures
        has_been_to_depot = like.is_at_depot or any(
            leg.to is None and leg.action is None for leg in driver.legs
        )
        if not (has_been_to_depot or label in self._cargo or self._has_collections):
            return {}  # it has delivered all that it has picked up
        trip = list(takewhile(lambda leg: leg.to or leg.action, reversed(driver.legs)))
        if not (self._is_rich or label in self.groups):
            room, seen, keys = like.capacity, state.seen, state.table.keys
            for leg in reversed(trip):
                room -= seen[keys[leg.to]].size if leg.to and not leg.action else 0.0
            return {"room": room}

        stops = [state.stop_of(leg) for leg in reversed(trip) if leg.action != Action.MOVE]
        holds, must_unload = list(like.holds), False
        loaded = [key for key in self._cargo.get(label, ()) if not state.seen[key].pickup]
        # Goods that were loaded for the stops ahead count as picked up, after those so far.
        for stop in (*stops, *(~key for key in loaded)):
            if stop is not None:
                request = state.seen[key_of(stop)]
                must_unload |= stop >= 0 and request.collects_any
                loads = zip(holds, *load_at(request, measures, stop < 0, False), strict=True)
                holds = [Hold(hold[0], *room_after(*hold, *load)) for hold, *load in loads]
        has_bundle = state.day.fleet.bundles and any(leg.action == Action.PICKUP for leg in trip)
        return {
            "room": holds[0].room,
            "carried": holds[0].carried,
            "further": tuple(holds[1:]),
            "has_stock": has_been_to_depot and state.day.goods is Goods.STOCK and not has_bundle,
            "must_unload": must_unload,
        }
