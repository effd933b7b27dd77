"""Which trip a stop can be on (general variant).

Goods from the depot need a trip that begins there, unless the vehicle has them in stock. Goods on
board are delivered before the next visit to the depot. Without reloads there is one trip only.
"""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.solution.path import leg
from dvrp.solvers.ruin.solution.tours import NONE, unlink
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def suits_trip(spec: Record, terms: Record, is_first: bool) -> bool:
    """Whether a stop can be on the vehicle's first trip, or else on one of its later ones."""
    if is_first:
        return bool(spec.has_stock or not terms.from_depot)
    return not terms.on_board


@inline
def wrong_trip_at(search: Search, spec: Record, stops: int) -> int:
    """A stop of the path that is on a trip where it cannot be, or 0."""
    path, is_first, has_served = search.scratch.path, True, spec.has_served
    for index in range(1, stops):
        node = path[index].node
        if node == NONE:
            is_first = False
            continue
        is_new_trip = not is_first and path[index - 1].node == NONE
        if is_new_trip and has_served and not search.problem.reloads:
            return index
        if not suits_trip(spec, search.problem.general.terms[node], is_first):
            return index
        has_served = True
    return 0


@inline
def drop_idle_reloads(search: Search, vehicle: Index) -> None:
    """Take out the visits to the depot at which nothing is loaded or unloaded."""
    links, terms, tour = search.tours.links, search.problem.general.terms, search.tours.of[vehicle]
    spec = search.problem.vehicles[vehicle]
    is_at_depot, must_unload = spec.start == spec.depot, spec.must_unload
    here, place = links[tour.first].next, spec.start
    while here != tour.last:
        following = links[here].next
        if here < len(terms):
            is_at_depot, must_unload = False, must_unload | terms[here].collects
            place = links[here].place
        elif (
            is_at_depot
            or following >= len(terms)
            or not (must_unload or _is_of_use(search, spec, place, following))
        ):
            unlink(links, here)
        else:
            is_at_depot, must_unload = True, False
        here = following


@inline
def _is_of_use(search: Search, spec: Record, origin: Index, first: Index) -> bool:
    """Whether the trip from `first` on needs goods, or the way to it is better by the depot."""
    links, terms, travel = search.tours.links, search.problem.general.terms, search.problem.travel
    here = first
    while here < len(terms):
        if terms[here].from_depot:
            return True
        here = links[here].next
    length, drive = leg(travel, spec, origin, links[first].place)
    length_in, drive_in = leg(travel, spec, origin, spec.depot)
    length_out, drive_out = leg(travel, spec, spec.depot, links[first].place)
    return bool(length_in + length_out < length or drive_in + spec.loading + drive_out < drive)
