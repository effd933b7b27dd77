"""Generations of giant tours: selection, crossover, mutation and the elite."""

from typing import NamedTuple

import numpy as np

from dvrp.solvers.genetic.crossover import Child, reinsert
from dvrp.solvers.kernels.chance import Stream, below, shuffle, uniform
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.ordering import reverse
from dvrp.solvers.kernels.routing import Routing
from dvrp.solvers.kernels.split import split
from dvrp.solvers.kernels.trips import Trips, count_unserved, empty_trips
from dvrp.solvers.kernels.types import Floats, Ints, Nodes


class Rates(NamedTuple):
    mutation: float
    tournament: int
    upset: float
    elite: int


class Generation(NamedTuple):
    """A row of each array for each specimen."""

    tour: Nodes
    cost: Floats
    trips: Trips
    trip_count: Ints


def empty_generation(routing: Routing, size: int) -> Generation:
    return Generation(
        tour=np.zeros((size, routing.requests + routing.used), np.uint16),
        cost=np.zeros(size),
        trips=Trips(*(np.zeros((size, len(one)), one.dtype) for one in empty_trips(routing))),
        trip_count=np.zeros(size, np.int64),
    )


@kernel
def adapt(
    routing: Routing, old_tours: Nodes, new: Nodes, out: Generation, child: Child, stream: Stream
) -> None:
    """The first generation: the carried tours, with the new requests inserted in random order."""
    for specimen in range(len(out.tour)):
        trips = _trips(out, specimen)
        count, _ = split(routing, old_tours[specimen], trips)
        shuffle(stream, new, len(new))
        reinsert(routing, trips, count, new, child, out.tour[specimen])
        _evaluate(routing, out, specimen)


@kernel
def evolve(
    routing: Routing,
    rates: Rates,
    parents: Generation,
    offspring: Generation,
    generations: int,
    child: Child,
    taken: Nodes,
    stream: Stream,
) -> None:
    """Breed alternately into `offspring` and `parents`.

    After an odd number of generations, `offspring` holds the newest.
    """
    size, genes = parents.tour.shape
    for _ in range(generations):
        for specimen in range(rates.elite, size):
            tour = offspring.tour[specimen]
            parent = select(parents.cost, rates, stream)
            moved = _random_trip(parents, select(parents.cost, rates, stream), taken, stream)
            trips, count = _trips(parents, parent), parents.trip_count[parent]
            reinsert(routing, trips, count, taken[:moved], child, tour)
            if uniform(stream) < rates.mutation:
                one, other = below(stream, genes), below(stream, genes)
                reverse(tour, min(one, other), max(one, other))
        for specimen in range(rates.elite):
            best = _cheapest(parents.cost)
            parents.cost[best] = np.inf
            for gene in range(genes):
                offspring.tour[specimen, gene] = parents.tour[best, gene]
        for specimen in range(size):
            _evaluate(routing, offspring, specimen)
        parents, offspring = offspring, parents


@inline
def select(cost: Floats, rates: Rates, stream: Stream) -> int:
    """The best specimen of a tournament or, with the chance `rates.upset`, the worst."""
    best = worst = below(stream, len(cost))
    for _ in range(rates.tournament - 1):
        rival = below(stream, len(cost))
        best = rival if cost[rival] < cost[best] else best
        worst = rival if cost[rival] >= cost[worst] else worst
    return worst if uniform(stream) < rates.upset else best


@inline
def _random_trip(generation: Generation, specimen: int, out: Nodes, stream: Stream) -> int:
    """List the requests of one trip that has any, shuffled, and return how many."""
    trips, first, end = _trips(generation, specimen), 0, 0
    while first == end:
        trip = below(stream, generation.trip_count[specimen])
        first, end = trips.bounds[trip], trips.bounds[trip + 1]
    for stop in range(end - first):
        out[stop] = trips.stops[first + stop]
    shuffle(stream, out, end - first)
    return end - first


@inline
def _evaluate(routing: Routing, generation: Generation, specimen: int) -> None:
    trips = _trips(generation, specimen)
    count, length = split(routing, generation.tour[specimen], trips)
    unserved = count_unserved(routing, trips, count)
    generation.trip_count[specimen] = count
    generation.cost[specimen] = length + routing.unserved_price * unserved


@inline
def _trips(generation: Generation, i: int) -> Trips:
    t = generation.trips
    return Trips(t.stops[i], t.bounds[i], t.row[i], t.duration[i], t.owner[i], t.time_left[i])


@inline
def _cheapest(cost: Floats) -> int:
    best = 0
    for specimen in range(len(cost)):
        best = specimen if cost[specimen] < cost[best] else best
    return best
