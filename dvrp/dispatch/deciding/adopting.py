"""Make a snapshot's routes the tentative ones, and keep the vehicles' labels steady."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from dvrp.dispatch.model.vehicle import Route
from dvrp.dispatch.state.roster import Roster
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import View
from dvrp.dispatch.views.vehicle_table import taken_labels


def adopt(state: State, view: View, routes: Sequence[Route]) -> dict[int, int]:
    """Returns the label of each of the view's vehicles that is not left spare."""
    vehicles, roster = view.snapshot.vehicles, state.roster
    planned = {i: [view.stops[node] for node in route] for i, route in enumerate(routes) if route}
    previous = {
        stop: label
        for label in view.labels
        for stop in state.routes.pop(label, ())
        if stop is not None
    }
    labels = {
        index: label
        for index, (label, vehicle) in enumerate(zip(view.labels, vehicles, strict=False))
        if vehicle.last is not None or vehicle.group != vehicle.kind
    }
    by_kind: dict[int, list[int]] = {}
    for index in planned:
        if index not in labels:
            by_kind.setdefault(vehicles[index].kind, []).append(index)
    taken = taken_labels(state) if by_kind else set()
    for kind, own in sorted(by_kind.items()):
        stops = [[stop for stop in planned[index] if stop is not None] for index in own]
        labels |= zip(own, match_labels(stops, previous, taken, kind, roster), strict=True)
    state.routes |= {labels[index]: route for index, route in planned.items()}
    for label in set(view.labels).difference(labels.values()):
        state.wakes.pop(label, None)
        state.sent.pop(label, None)
    return labels


def match_labels(
    routes: Sequence[Sequence[int]],
    previous: Mapping[int, int],
    taken: Collection[int],
    kind: int,
    roster: Roster,
) -> list[int]:
    """A label for each unstarted route of one kind: largest overlaps with the last plan first.

    `previous` gives the label that each request had. Labels in `taken` are not to be had.
    Eq. 18 then counts real reassignments only.
    """
    overlaps = Counter(
        (index, previous[request])
        for index, route in enumerate(routes)
        for request in route
        if request in previous and roster.kind_of(previous[request]) == kind
    )
    labels: dict[int, int] = {}
    given = set(taken)
    for index, label in sorted(overlaps, key=lambda pair: (-overlaps[pair], pair)):
        if index not in labels and label not in given:
            labels[index] = label
            given.add(label)
    free = roster.free_labels(kind, given)
    return [labels[index] if index in labels else next(free) for index in range(len(routes))]
