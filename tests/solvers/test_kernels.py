"""The shared kernels and the GA's, each against its slow version."""

from collections import Counter

import numpy as np
import pytest

from dvrp import generate
from dvrp.solvers import GA
from dvrp.solvers.genetic.crossover import empty_child, reinsert
from dvrp.solvers.genetic.evolution import Rates, select
from dvrp.solvers.genetic.ga import carry_over
from dvrp.solvers.kernels import chance
from dvrp.solvers.kernels.lanes import LANES
from dvrp.solvers.kernels.ordering import nearest_neighbour, two_opt
from dvrp.solvers.kernels.routing import routing_of
from dvrp.solvers.kernels.split import split
from dvrp.solvers.kernels.trips import NOBODY, empty_trips, share_out
from tests.helpers import day, snapshots_of
from tests.solvers import slow

SNAPSHOTS = snapshots_of(generate(40, "clustered"), cutoff=0.7)[1:8:2]


def trips_as_lists(trips, count):
    return [
        (trips.row[t], trips.stops[trips.bounds[t] : trips.bounds[t + 1]].tolist())
        for t in range(count)
    ]


def test_the_stream_is_splitmix64():
    assert chance.next_key(np.zeros(1, np.uint64)) == 0xE220A8397B1DCDAF >> 32


def test_bulk_uniforms_are_even_and_unrelated():
    pairs = np.array([chance.uniform_pair(np.uint32(7), index) for index in range(8000)])
    assert np.histogram(pairs, 4, (0, 1))[0] == pytest.approx(4000, rel=0.05)
    series = [pairs[1:, 0], pairs[1:, 1], pairs[:-1, 0]]
    assert np.corrcoef(series) == pytest.approx(np.eye(3), abs=0.04)


@pytest.mark.parametrize("count", [0, 1, 2, 3, 8, 25])
def test_ordering_a_route(count):
    snapshot = SNAPSHOTS[1]
    distance, start = snapshot.distances, len(snapshot.points) - 1
    stops = np.random.default_rng(count).permutation(snapshot.requests)[:count].tolist()
    path = np.array([start, *stops, 0], np.uint16)
    two_opt(distance, path, len(stops))
    assert (path[0], sorted(path[1:-1]), path[-1]) == (start, sorted(stops), 0)
    assert slow.is_two_optimal(distance, path.tolist())
    nearest_neighbour(distance, path, len(stops))
    assert path[1:-1].tolist() == slow.nearest_neighbour(distance, start, stops)


@pytest.mark.parametrize("snapshot", SNAPSHOTS)
@pytest.mark.parametrize("seed", range(3))
def test_splitting_and_repairing_a_giant_tour(snapshot, seed):
    rng, routing = np.random.default_rng(seed), routing_of(snapshot)
    tour = (1 + rng.permutation(routing.requests + routing.used)).astype(np.uint16)
    trips, expected = empty_trips(routing), slow.split(snapshot, tour.tolist())
    count, length = split(routing, tour, trips)
    assert trips_as_lists(trips, count) == expected
    assert length == pytest.approx(
        sum(snapshot.length(slow.vehicle_of(snapshot, r), s) for r, s in expected)
    )

    moved = rng.permutation(snapshot.requests)[:4].astype(np.uint16)
    reinsert(routing, trips, count, moved, empty_child(routing), tour)
    repaired = iter(tour.tolist())
    for row, stops in slow.reinsert(snapshot, expected, moved.tolist()):
        if row < routing.used:
            assert next(repaired) == routing.requests + 1 + row
        found = [next(repaired) for _ in stops]
        assert found in (stops, stops[::-1])  # a round trip's direction can tie


@pytest.mark.parametrize("count", [LANES - 1, LANES, LANES + 1, 2 * LANES + 3])
def test_repairing_a_trip_across_the_ends_of_lanes(count):
    instance = day(*((np.cos(i / 9), np.sin(i / 9), 0.1) for i in range(count)))
    routing = routing_of(snapshots_of(instance)[0])
    around, trips = np.arange(1, count + 1, dtype=np.uint16), empty_trips(routing)
    assert split(routing, around, trips)[0] == 1
    for moved in around[1:-1]:
        tour = np.zeros_like(around)
        reinsert(routing, trips, 1, np.array([moved]), empty_child(routing), tour)
        assert tour.tolist() == around.tolist()


def test_a_small_fleet_shares_trips_longest_first():
    instance = day((30, 0, 9), (25, 0, 9), (22, 0, 9), (21, 0, 9), (20, 0, 9), vehicles=2)
    routing = routing_of(snapshots_of(instance)[0])
    trips = empty_trips(routing)
    count, _ = split(routing, np.arange(1, 6, dtype=np.uint16), trips)
    assert share_out(routing, trips, count) == 1
    assert trips.owner[:count].tolist() == [1, 0, 0, NOBODY, 1]


def test_a_tournament_of_two_takes_the_worse_one_time_in_five():
    stream, rates = np.zeros(1, np.uint64), Rates(0.15, 2, 0.2, 2)
    picks = Counter(select(np.array([1.0, 2.0]), rates, stream) for _ in range(4000))
    assert picks[1] / 4000 == pytest.approx(0.25 + 0.5 * 0.2, abs=0.02)


def test_the_population_is_carried_into_the_next_slice():
    *_, snapshot = snapshots_of(generate(40), GA())[:7]
    tours = carry_over(snapshot, 22)
    planned = {node for vehicle in snapshot.vehicles for node in vehicle.route}
    markers = set(range(len(snapshot.requests) + 1, len(snapshot.requests) + snapshot.used + 1))
    assert planned
    assert markers
    assert all(sorted(tour) == sorted(planned | markers) for tour in tours.tolist())
