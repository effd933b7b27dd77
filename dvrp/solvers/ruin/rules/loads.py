"""The load at every stop and in every measure, with pickups and collections (general variant).

Each link keeps the room that is free as the vehicle leaves it, and the least room on its trip up
to there and from there on. Goods from the depot need room before their stop, and what is
collected needs room after it.
"""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def overload_at(search: Search, vehicle: Index, stops: int, tolerance: float) -> int:
    """A stop of the path that the vehicle has no room for, or 0.

    A trip so far is a segment (delivery, change, peak), to which each stop is merged.
    """
    general, path = search.problem.general, search.scratch.path
    for measure in range(general.loads.shape[1]):
        hold = general.holds[vehicle, measure]
        room, change, peak = hold.room, hold.carried, hold.carried
        for index in range(1, stops):
            if path[index].node == NONE:
                room, change, peak = hold.capacity, 0.0, 0.0
                continue
            load = general.loads[path[index].node, measure]
            room, change = room - load.delivery, change + load.change
            peak = max(peak + load.delivery, change)
            if room < -tolerance or peak > hold.capacity + tolerance:
                return index
    return 0


@inline
def keep_rooms(search: Search, vehicle: Index) -> None:
    general, links, trips = search.problem.general, search.tours.links, search.tours.trips
    rooms, tour = search.tours.rooms, search.tours.of[vehicle]
    for measure in range(general.loads.shape[1]):
        hold, start = general.holds[vehicle, measure], tour.first
        while start != NONE:
            here, loaded = start, 0.0
            for _ in range(trips[start].size):
                here = links[here].next
                loaded += general.loads[here, measure].delivery
            is_first, here = start == tour.first, start
            free = hold.capacity - loaded - (hold.carried if is_first else 0.0) + EPSILON
            least = min(free, hold.room - loaded + EPSILON) if is_first else free
            rooms[start, measure].here, rooms[start, measure].before = free, least
            for _ in range(trips[start].size):
                here = links[here].next
                load = general.loads[here, measure]
                free += load.delivery - load.change
                least = min(least, free)
                rooms[here, measure].here, rooms[here, measure].before = free, least
            for _ in range(trips[start].size + 1):
                free = min(free, rooms[here, measure].here)
                rooms[here, measure].after, here = free, links[here].previous
            start = trips[start].following


@inline
def can_hold(search: Search, vehicle: Index, node: Index) -> bool:
    """Whether the vehicle would have room for the stop if it were empty."""
    general, fits = search.problem.general, True
    for measure in range(general.loads.shape[1]):
        load, capacity = general.loads[node, measure], general.holds[vehicle, measure].capacity
        fits &= max(load.delivery, load.change) <= capacity + EPSILON
    return fits


@inline
def can_bring(search: Search, node: Index, link: Index) -> bool:
    """Whether the stop's goods from the depot can be on board until after this link."""
    loads, fits = search.problem.general.loads, True
    for measure in range(loads.shape[1]):
        fits &= loads[node, measure].delivery <= search.tours.rooms[link, measure].before
    return fits


@inline
def can_carry_past(search: Search, pickup: Index, link: Index) -> bool:
    loads, fits = search.problem.general.loads, True
    for measure in range(loads.shape[1]):
        fits &= loads[pickup, measure].change <= search.tours.rooms[link, measure].here
    return fits


@inline
def can_take_back(search: Search, pickup: Index, request: Index, link: Index) -> bool:
    """Whether what the request leaves on board fits from this link to the end of its trip."""
    loads, fits = search.problem.general.loads, True
    for measure in range(loads.shape[1]):
        change = loads[pickup, measure].change + loads[request, measure].change
        fits &= change <= search.tours.rooms[link, measure].after
    return fits
