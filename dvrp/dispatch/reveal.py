"""The first step of a decision: take in new requests, and give up on those out of reach."""

from collections.abc import Iterable
from dataclasses import replace

from dvrp.dispatch.positions import could_end_with
from dvrp.dispatch.snapshot import Snapshot
from dvrp.dispatch.state import State
from dvrp.problem.reasons import why_unserved
from dvrp.problem.tolerance import TOLERANCE, exceeds


def reveal(state: State) -> None:
    """Requests whose release time has come join the pending ones."""
    for request in list(state.announced.values()):
        if not exceeds(request.release, state.now):
            del state.announced[request.id]
            state.pending[len(state.seen)] = None
            state.seen.append(replace(request, release=max(request.release, state.day.depot.opens)))


def out_of_reach(snapshot: Snapshot) -> list[int]:
    """The keys of unplanned requests that no vehicle can serve, even with nothing else to do."""
    planned = {node for vehicle in snapshot.vehicles for node in vehicle.route}
    nodes = [node for node in snapshot.requests if node not in planned]
    unused = {vehicle.kind: vehicle for vehicle in snapshot.vehicles if vehicle.last is None}
    for vehicle in (*unused.values(), *snapshot.vehicles[: snapshot.used]):
        if nodes:
            within = set(could_end_with(snapshot, vehicle, (), nodes, -TOLERANCE))
            nodes = [node for node in nodes if node not in within]
    return [int(snapshot.keys[node - 1]) for node in nodes]


def give_up(state: State, keys: Iterable[int]) -> None:
    """List pending requests as unserved, each with its reason."""
    seen_before = state.trace[state.decided - 1].known if state.decided else 0
    for key in list(keys):
        # One that outlasted a decision was within reach then, so it did not come too late.
        request, known = state.seen[key], state.day.depot.opens if key < seen_before else state.now
        state.unserved[request.id] = why_unserved(state.day, request, known)
        del state.pending[key]
