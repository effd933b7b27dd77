"""Which requests lie near each other, in space and in time."""

import numpy as np

from dvrp.solvers.kernels.jit import internal, kernel
from dvrp.solvers.kernels.types import Floats, Ints, Links, Record, Records
from dvrp.solvers.ruin.legs import Legs, drive_of, length_from, length_to
from dvrp.solvers.ruin.search import Search

WAITING = 0.2  # what a unit of time counts for, against one of driving (Vidal et al., 2013)
LATENESS = 1.0


def find_neighbours(search: Search) -> None:
    nodes, legs = search.problem.nodes, search.problem.legs
    if len(legs.points):
        points = legs.points[nodes["place"][1:]]
        along = points[:, np.ptp(points, axis=0).argmax()]
    else:
        along = np.zeros(len(nodes) - 1)
    order = np.argsort(along, kind="stable")
    has_windows = bool(search.tally.has_windows)
    _sweep(nodes, legs, has_windows, order + 1, along[order], search.neighbours, search.keys)


@kernel
def _sweep(
    nodes: Records,
    legs: Legs,
    has_windows: bool,
    order: Ints,
    along: Floats,
    neighbours: Links,
    gaps: Floats,
) -> None:
    """Look outward along one axis, until the way along it alone is too far."""
    count, last = len(order), neighbours.shape[1] - 1
    for rank in range(count):
        request = order[rank]
        node, nearest = nodes[request], neighbours[request]
        nearest[0], gaps[0], found, worst = request, -np.inf, 0, np.inf
        for step in range(1, count):
            is_within_reach = False
            for side in range(rank - step, rank + step + 1, 2 * step):
                if 0 <= side < count and abs(along[side] - along[rank]) <= worst:
                    is_within_reach = True
                    gap = _gap(legs, has_windows, node, nodes[order[side]])
                    if gap < worst:
                        slot = found = min(found + 1, last)
                        while gaps[slot - 1] > gap:
                            gaps[slot], nearest[slot] = gaps[slot - 1], nearest[slot - 1]
                            slot -= 1
                        gaps[slot], nearest[slot] = gap, order[side]
                        worst = gaps[last] if found == last else np.inf
            if not is_within_reach:
                break


@internal
def _gap(legs: Legs, has_windows: bool, a: Record, b: Record) -> float:
    """How ill the two go one after the other, in the better order."""
    there, back = length_from(legs, a.place, b.place), length_to(legs, a.place, b.place)
    if not has_windows:
        return min(there, back)
    drive_there = drive_of(legs, a.place, b.place, there)
    drive_back = drive_of(legs, b.place, a.place, back)
    speed = there / drive_there if len(legs.drives) and drive_there > 0 else 1 / legs.pace
    return min(there + speed * _misfit(a, b, drive_there), back + speed * _misfit(b, a, drive_back))


@internal
def _misfit(first: Record, second: Record, drive: float) -> float:
    waiting = second.earliest - (first.latest + first.service + drive)
    lateness = first.earliest + first.service + drive - second.latest
    return float(max(WAITING * waiting, LATENESS * lateness, 0.0))
