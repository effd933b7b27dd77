"""Goods on board come from one place, and are delivered before the next pickup (general variant).

Of a bundle's pickups, only the last takes its service time.
"""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.rules.pairs import is_pickup
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def change_of_bundle(search: Search, link: Index) -> int:
    """1 at a pickup, -1 at its delivery, and otherwise 0."""
    nodes = search.problem.nodes
    if link >= len(nodes) or nodes[link].partner == NONE:
        return 0
    return 1 if nodes[link].weight == 0 else -1


@inline
def is_bundled_with(search: Search, pickup: Index, link: Index) -> bool:
    """Whether the link is a pickup that could be in one bundle with this one."""
    problem = search.problem
    return bool(
        problem.general.bundles
        and is_pickup(search, link)
        and problem.nodes[link].place == problem.nodes[pickup].place
    )


@inline
def is_amid_pickups(search: Search, link: Index) -> bool:
    """Whether the leg from the link lies between two pickups of a bundle."""
    after = search.tours.links[link].next
    return is_pickup(search, link) and is_bundled_with(search, link, after)


@inline
def may_carry_on(search: Search, pickup: Index, first: Index, link: Index) -> bool:
    """Whether what is picked up just after `first` may be on board at the stop after `link`."""
    after = search.tours.links[link].next
    if not (search.problem.general.bundles and is_pickup(search, after)):
        return True
    return (link == first or is_pickup(search, link)) and is_bundled_with(search, pickup, after)


@inline
def mixed_bundle_at(search: Search, stops: int) -> int:
    """A pickup of the path that is made with goods from another place on board, or 0."""
    path, general = search.scratch.path, search.problem.general
    carried = last_pickup = 0
    for index in range(1, stops if general.bundles else 0):
        node = path[index].node
        if node == NONE:
            last_pickup = 0
            continue
        if is_pickup(search, node):
            if carried and (
                last_pickup < index - 1 or path[last_pickup].place != path[index].place
            ):
                return index
            last_pickup = index
        elif last_pickup and (general.terms[node].from_depot or general.terms[node].on_board):
            return last_pickup
        carried += change_of_bundle(search, node)
    return 0
