"""Move whole trips, or the rest of a tour, to another vehicle: strings are too short for that."""

from dvrp.problem.tolerance import EPSILON
from dvrp.solvers.kernels.chance import below, uniform
from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index
from dvrp.solvers.ruin.model.problem import NOBODY
from dvrp.solvers.ruin.solution.tours import NONE, join
from dvrp.solvers.ruin.solution.workspace import Search, free_reload, touch

_NEAREST = 10  # of the seed's neighbours, among which the other tour is cut


@inline
def exchange(search: Search, seed: int) -> None:
    """Cut at the seed and at a neighbour (2-opt*), or at the depot, so trips change vehicles."""
    links, trips, stream = search.tours.links, search.tours.trips, search.stream
    if links[seed].trip == NONE:
        return
    spec = search.problem.vehicles[trips[links[seed].trip].vehicle]
    is_alike = len(search.kinds) == 1 and search.kinds[0].idle != NOBODY and spec.fixed_cost == 0
    if is_alike or uniform(stream) < 0.5:
        near = search.neighbours[seed, below(stream, min(_NEAREST, search.neighbours.shape[1]))]
        if links[near].trip == NONE:
            return
        cut, other_cut = seed, int(links[near].previous)
    elif search.problem.reloads and uniform(stream) < 0.5:
        _hand_over(search, links[seed].trip, _any_trip(search))
        return
    else:
        cut, other_cut = int(links[seed].trip), _any_trip(search)
    vehicle, other = trips[links[cut].trip].vehicle, trips[links[other_cut].trip].vehicle
    if vehicle == other:
        return
    tail, other_tail = links[cut].next, links[other_cut].next
    if search.tally.has_windows and (
        links[cut].finish > links[other_tail].deadline + EPSILON
        or links[other_cut].finish > links[tail].deadline + EPSILON
    ):
        return
    touch(search, vehicle)
    touch(search, other)
    end, other_end = search.tours.of[vehicle].last, search.tours.of[other].last
    join(links, cut, other_tail)
    join(links, other_cut, tail)
    last, other_last = links[other_end].previous, links[end].previous
    join(links, last, end)
    join(links, other_last, other_end)


@inline
def _hand_over(search: Search, start: Index, other_start: Index) -> None:
    """Have a trip's stops served just before or after another trip, by that one's vehicle."""
    links, trip, other = (
        search.tours.links,
        search.tours.trips[start],
        search.tours.trips[other_start],
    )
    tour, other_tour = search.tours.of[trip.vehicle], search.tours.of[other.vehicle]
    if trip.vehicle == other.vehicle or not trip.starts_at_depot:
        return
    touch(search, trip.vehicle)
    touch(search, other.vehicle)
    end = trip.following if trip.following != NONE else tour.last
    first, last, reload = links[start].next, links[end].previous, free_reload(search)
    join(links, start, end)
    if other.starts_at_depot and uniform(search.stream) < 0.5:
        join(links, reload, links[other_start].next)
        join(links, other_start, first)
        join(links, last, reload)
    else:
        other_end = other.following if other.following != NONE else other_tour.last
        join(links, links[other_end].previous, reload)
        join(links, reload, first)
        join(links, last, other_end)


@inline
def _any_trip(search: Search) -> Index:
    """Of an active vehicle, or of an idle one of any kind."""
    stream, active = search.stream, search.tally.active
    vehicle = int(search.kinds[below(stream, len(search.kinds))].idle)
    if vehicle == NOBODY or uniform(stream) < 0.5:
        vehicle = int(search.active[below(stream, active)])
    trip = search.tours.of[vehicle].first
    while search.tours.trips[trip].following != NONE and uniform(stream) < 0.5:
        trip = search.tours.trips[trip].following
    return int(trip)
