"""A pickup comes before its delivery, on the same trip (general variant).

A request goes by its delivery's node. Insertion always keeps this rule, so no path is tested.
"""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.solution.tours import NONE, unlink
from dvrp.solvers.ruin.solution.workspace import Search, offer


@inline
def is_pickup(search: Search, link: Index) -> bool:
    nodes = search.problem.nodes
    return bool(link != NONE and link < len(nodes) and nodes[link].weight == 0)


@inline
def latest_at(spec: Record, node: Record) -> float:
    """When this vehicle must begin the stop."""
    return float(min(node.latest, spec.last_pickup) if node.weight == 0 else node.latest)


@inline
def drop_halves(search: Search, vehicle: Index) -> None:
    """Take out each pickup and delivery that a removal or an exchange has parted from the other."""
    links, nodes, marks = search.tours.links, search.problem.nodes, search.scratch.node_marks
    tour, counter = search.tours.of[vehicle], search.scratch.shortlist
    here, open_pairs = tour.first, 0
    while here != tour.last:
        if here >= len(nodes):
            counter.stamp += 1  # marks the stops of this trip
        elif nodes[here].weight == 0:
            marks[here], open_pairs = counter.stamp, open_pairs + 1
        elif nodes[here].partner != NONE and marks[nodes[here].partner] == counter.stamp:
            marks[here], open_pairs = counter.stamp, open_pairs - 1
        elif nodes[here].partner != NONE:
            unlink(links, here)
            offer(search, here)
        here = links[here].next

    here = tour.first
    while open_pairs:
        here = links[here].next
        if is_pickup(search, here) and marks[nodes[here].partner] != marks[here]:
            unlink(links, here)
            open_pairs -= 1
