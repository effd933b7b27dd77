"""Search on a twin of the dispatcher, which goes on answering, and merge the two afterwards."""

import copy
import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from dvrp.dispatch.clock import run_until
from dvrp.dispatch.dispatcher import Dispatcher
from dvrp.dispatch.journal import copy_of
from dvrp.dispatch.model.inserting import Inserter
from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import Proposal
from dvrp.dispatch.model.vehicle import DEPOT
from dvrp.dispatch.state.state import State, Stop, key_of
from dvrp.dispatch.updates import take_update
from dvrp.dispatch.views.snapshot_builder import View, whole_view
from dvrp.problem import Action, Feature


def state_of(dispatcher: Dispatcher) -> State:
    """To be read only."""
    return dispatcher._state


def advance_to_search(dispatcher: Dispatcher, to: float) -> None:
    """Move the clock, but no further than the next slice, which is left undecided."""
    state = dispatcher._state
    due = math.inf if state.next_slice is None else state.next_slice
    if state.now < due:
        run_until(state, min(to, math.nextafter(due, -math.inf)), dispatcher._solver)
        state.now = min(to, due)
    if state.disturbed and state.now < due:  # nobody reads the update, and it takes time to make
        take_update(state)


def twin_of(dispatcher: Dispatcher) -> Dispatcher:
    twin = copy.copy(dispatcher)
    twin._state = copy_of(dispatcher._state)
    return twin


def take_over(dispatcher: Dispatcher, twin: Dispatcher) -> None:
    """For a dispatcher to which nothing has happened since the twin was made."""
    dispatcher._state = twin._state


@contextmanager
def guided_by(dispatcher: Dispatcher, twin: Dispatcher) -> Iterator[None]:
    """In place of a search, the dispatcher takes the twin's routes where they still fit."""
    solver, dispatcher._solver = dispatcher._solver, _Merger(dispatcher._state, twin._state)
    try:
        yield
    finally:
        dispatcher._solver = solver


class _Merger:
    """It stands in for the solver, so its routes are vetted, and cannot drop a promise."""

    accepts = tuple(Feature)

    def __init__(self, state: State, twin: State) -> None:
        self._state, self._twin = state, twin

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        view, vehicles = whole_view(self._state), snapshot.vehicles
        indices = self._indices(view)
        routes = self._routes(view, indices)
        # A vehicle that can no longer drive the twin's route keeps its own.
        stale = {i for i, route in enumerate(routes) if route and not _fits(snapshot, i, route)}
        kept = {node for index in stale for node in vehicles[index].route} - {DEPOT}
        for index in range(len(routes)) if stale else ():
            rest = [node for node in routes[index] if node not in kept]
            route = vehicles[index].tidy(vehicles[index].route if index in stale else rest)
            routes[index] = route if route and _fits(snapshot, index, route) else []

        inserter = Inserter(snapshot, routes)
        missing = set(snapshot.requests).difference(*routes)
        for node in sorted(missing, key=lambda node: (not snapshot.promised[node], node)):
            inserter.insert(node)
        snapshot.memory.update(self._twin.memory)
        leave = [i for label, i in indices.items() if i not in stale and self._has_left(label)]
        return Proposal(inserter.routes, leave=leave)

    def _indices(self, view: View) -> dict[int, int]:
        """The view's vehicle for each of the twin's labels. Unused ones of a type are alike."""
        labels = [*self._twin.drivers, *self._twin.routes]
        indices = {label: index for index, label in enumerate(view.labels) if label in labels}
        taken = set(indices.values())
        free: dict[int, list[int]] = {}
        for index, vehicle in reversed(list(enumerate(view.snapshot.vehicles))):
            if vehicle.last is None and index not in taken:
                free.setdefault(vehicle.group, []).append(index)
        for label in labels:
            if label not in indices and (alike := free.get(self._twin.roster.kind_of(label))):
                indices[label] = alike.pop()
        return indices

    def _routes(self, view: View, indices: dict[int, int]) -> list[list[int]]:
        """The twin's, without the stops that are no longer pending."""
        vehicles = view.snapshot.vehicles
        nodes = {_name(self._state, stop): node for node, stop in enumerate(view.stops)}
        routes: list[list[int]] = [[] for _ in vehicles]
        for label, index in indices.items():
            names = (_name(self._twin, stop) for stop in self._stops(label))
            routes[index] = vehicles[index].tidy([nodes[name] for name in names if name in nodes])
        return routes

    def _stops(self, label: int) -> list[Stop]:
        """Those that the twin has committed since, and then its tentative ones."""
        twin = self._twin
        legs = twin.drivers[label].legs if label in twin.drivers else []
        since = legs[_legs(self._state, label) :]
        stops = [twin.stop_of(leg) for leg in since if leg.action in (None, Action.PICKUP)]
        return [*stops, *twin.routes.get(label, ())]

    def _has_left(self, label: int) -> bool:
        return label in self._twin.sent or _legs(self._twin, label) > _legs(self._state, label)


def _fits(snapshot: Snapshot, index: int, route: list[int]) -> bool:
    return snapshot.fits(snapshot.vehicles[index], route)


def _legs(state: State, label: int) -> int:
    return len(state.drivers[label].legs) if label in state.drivers else 0


def _name(state: State, stop: Stop) -> tuple[str, bool] | None:
    """The two may have given a new request different keys."""
    return None if stop is None else (state.seen[key_of(stop)].id, stop < 0)
