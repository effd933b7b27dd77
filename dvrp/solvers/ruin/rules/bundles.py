"""Goods on board come from one place, and are delivered before the next pickup (general variant).

A bundle's pickups are one stop, so their order does not matter, and a new one goes last.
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
def may_pick_up(search: Search, pickup: Index, link: Index, carried: int) -> bool:
    """Just after the link, at which so many pairs are on board."""
    links = search.tours.links
    is_last = is_pickup(search, link) and not is_pickup(search, links[link].next)
    return not carried or (is_last and links[link].place == search.problem.nodes[pickup].place)


@inline
def may_carry_on(search: Search, first: Index, link: Index) -> bool:
    """Whether goods that are picked up just after `first` may still be on board at the link."""
    return is_pickup(search, first) and not is_pickup(search, link)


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
