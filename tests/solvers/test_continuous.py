import numpy as np
import pytest

from dvrp import Budget, generate, simulate
from dvrp.dispatch.model.vetting import vet
from dvrp.solvers import (
    CMAES,
    DE,
    GA,
    PSO,
    Clusters,
    ContDVRP,
    FleetPenalty,
    Objective,
    Priorities,
    Tour,
)
from dvrp.solvers.continuous import de, pso
from dvrp.solvers.continuous.assignment import assign
from dvrp.solvers.continuous.clustering import kruskal_clusters
from dvrp.solvers.continuous.decoder import decode
from dvrp.solvers.continuous.groups import empty_groups, key_by_sequence
from dvrp.solvers.continuous.penalty import with_penalty
from dvrp.solvers.continuous.priorities import order_group, sort_by_priority
from dvrp.solvers.kernels.answer import last_trips, serve_most
from dvrp.solvers.kernels.chance import next_key, uniform_pair
from dvrp.solvers.kernels.islands import Allowance
from dvrp.solvers.kernels.lanes import LANES
from dvrp.solvers.kernels.ordering import two_opt
from dvrp.solvers.kernels.routing import routing_of
from tests.helpers import SMALL, awkward_day, day, snapshots_of
from tests.solvers import slow

SNAPSHOTS = snapshots_of(generate(40, "heavy"), cutoff=0.7)[::2]
AWKWARD = [snapshot for seed in range(12) for snapshot in snapshots_of(awkward_day(seed))[1::4]]
ENCODINGS = [Clusters(k=1), Clusters(), Clusters(k=3), Priorities(), Tour()]


def space_of(snapshot, encoding):
    return encoding.space(snapshot, snapshot.used + 3, 0)


def random_vectors(space, count, rng):
    return rng.random((count, len(space.encode([], rng))), np.float32)


def trips_of(decoder, vector):
    count, cost = decode(decoder, np.asarray(vector, np.float32))
    trips = decoder.trips
    return [
        (trips.row[t], trips.stops[trips.bounds[t] : trips.bounds[t + 1]].tolist())
        for t in range(count)
    ], cost


@pytest.mark.parametrize(
    ("encoding", "priorities", "centres"),
    [
        (
            Priorities(k=1),
            [1.0, 0.3, 0.5, 1.0, 1.0, 0.4, 0.8, 0.2, 0.6, 0.7],
            [[1.0, 1.4], [1.0, 0.0], [-0.5, 2.1]],
        ),
        (
            Clusters(),
            [],
            [[1.0, 1.4], [2.0, 2.1], [1.0, 0.0], [-1.9, -3.0], [-0.5, 2.1], [-0.6, -3.0]],
        ),
        (Tour(), [0.2, 0.8, 0.1, 0.7, 1.0, 0.4, 0.6, 0.3, 0.5, 0.9], []),
    ],
)
def test_the_vectors_of_figure_2_decode_to_its_routes(encoding, priorities, centres):
    """The paper gives no coordinates for the requests, so these are ours, in the figure's cells."""
    places = [
        (2, 1.6),
        (-1, 1),
        (1.2, 2.2),
        (0.8, -0.6),
        (-0.2, 2),
        (2.6, -0.2),
        (1.6, -1),
        (1.8, 0.3),
        (2.4, -0.9),
        (-1.2, 2.2),
    ]
    sizes = [5, 3, 4, 2, 3, 2, 2, 2, 2, 3]
    snapshot = snapshots_of(
        day(*((*place, size) for place, size in zip(places, sizes, strict=True)))
    )[0]
    space = encoding.space(snapshot, 3, 0)
    scaled = (np.reshape(centres, (-1, 2)) - space.corner) / space.width
    trips, _ = trips_of(space.function(), [*priorities, *scaled.ravel()])
    expected = [[3, 1], [8, 6, 9, 7, 4], [2, 10, 5]]
    for (_, stops), route in zip(trips, expected, strict=True):
        assert stops == route or (not priorities and stops[::-1] == route)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("snapshot", SNAPSHOTS)
def test_decoding_agrees_with_the_slow_version(snapshot, encoding):
    space, distance = space_of(snapshot, encoding), snapshot.distances
    for vector in random_vectors(space, 5, np.random.default_rng(0)):
        by_priority = (1 + np.argsort(vector[: space.priorities], kind="stable")).tolist()
        if space.slots:
            groups = slow.assign(
                snapshot, space.points, vector[space.priorities :].reshape(space.slots, -1, 2)
            )
            groups = [(min(row, snapshot.used), stops) for row, stops in enumerate(groups)]
        else:
            groups = slow.split(snapshot, by_priority)
        expected = []
        for row, stops in groups:
            start = slow.vehicle_of(snapshot, row).start
            order = (
                sorted(stops, key=by_priority.index)
                if by_priority
                else slow.nearest_neighbour(distance, start, stops)
            )
            path = np.array([start, *order, 0], np.uint16)
            two_opt(distance, path, len(stops))
            marker = [len(snapshot.requests) + 1 + row] * (row < snapshot.used)
            expected += slow.split(snapshot, marker + path[1:-1].tolist())
        trips, cost = trips_of(space.function(), vector)
        assert trips == expected
        pairs = [(slow.vehicle_of(snapshot, row), stops) for row, stops in expected]
        late = sum(not snapshot.fits(*pair) for pair in pairs if pair[1])
        length = sum(snapshot.length(*pair) for pair in pairs)
        assert cost == pytest.approx(length + late * space.routing.unserved_price, rel=1e-6)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_any_vector_decodes_to_a_valid_plan(encoding):
    rng = np.random.default_rng(1)
    for snapshot in AWKWARD:
        space = space_of(snapshot, encoding)
        vectors = random_vectors(space, 4, rng)
        vectors[1] = 0
        vectors[2] = rng.choice([np.nan, np.inf, -np.inf, -1e30, 0.5], vectors.shape[1])
        for vector in vectors:
            routes = serve_most(snapshot, space.adopt(vector, rng).routes)
            tidy = vet(snapshot, routes, list(map(str, snapshot.requests)))
            assert len(tidy) == len(snapshot.vehicles)


@pytest.mark.parametrize("encoding", ENCODINGS[1::2])
@pytest.mark.parametrize("optimiser", [PSO(), DE()])
def test_the_cache_and_the_early_stop_change_nothing(encoding, optimiser):
    """The same search, interpreted, on plain decodes."""
    for snapshot in [*SNAPSHOTS[:3], *AWKWARD[::4]]:
        space = encoding.space(snapshot, snapshot.used + 3, expected_vehicles=4)
        decoder, starts = space.function(), random_vectors(space, 2, np.random.default_rng(0))
        fast, plain = (
            optimiser.minimise(
                Objective(function, starts, Allowance(200)), np.random.default_rng(1)
            )
            for function in (space.function(), lambda vector, d=decoder: decode(d, vector)[1])
        )
        assert fast.tolist() == plain.tolist()


def test_sorting_by_priority():
    vector = np.array([0.5, -1.0, 0.5, -2.0, 3.0, 0.0], np.float32)
    nodes = np.array([3, 6, 1, 2, 5, 4], np.uint16)
    sort_by_priority(nodes, vector, np.zeros(6 + LANES, np.int64))
    assert nodes.tolist() == [4, 2, 6, 1, 3, 5]


@pytest.mark.parametrize("count", [0, LANES - 1, LANES, LANES + 1, 3 * LANES + 2])
def test_sorting_by_priority_across_the_ends_of_lanes(count):
    rng = np.random.default_rng(count)
    vector = rng.integers(-5, 5, count).astype(np.float32)
    nodes = (1 + rng.permutation(count)).astype(np.uint16)
    sort_by_priority(nodes, vector, np.zeros(count + LANES, np.int64))
    assert nodes.tolist() == (1 + np.argsort(vector, kind="stable")).tolist()


def stops_of(groups, index):
    return groups.paths[groups.of[index]["first"] + 1 : groups.of[index]["last"] + 1].tolist()


@pytest.mark.parametrize("count", [0, 1, 5, LANES, LANES + 1])
@pytest.mark.parametrize("alike", [[], [0.5, 0.5], [0.0, -0.0], [np.nan, np.inf]])
def test_a_group_gets_the_same_order_and_key_in_one_pass_as_by_sorting(count, alike):
    rng = np.random.default_rng(count)
    vector = np.array([*alike, *rng.standard_normal(count)], np.float32)[:count]
    nodes, keys = 1 + rng.permutation(count).astype(np.uint16), np.zeros(count + LANES, np.int64)
    groups, spare = empty_groups(1, count), np.zeros(LANES, np.uint16)
    groups.priorities[:] = -9  # left behind by a larger group
    groups.paths[1 : count + 1], groups.priorities[1 : count + 1] = nodes, vector[nodes - 1]
    groups.of["last"] = count
    order_group(groups, groups.of[0], vector, spare, keys)
    key = groups.of["key"][0]
    assert keys.any() == (count > LANES or (count > 1 and bool(alike)))  # only sorting uses them

    sort_by_priority(nodes, vector, keys)
    key_by_sequence(groups, groups.of[0])
    assert (stops_of(groups, 0), key) == (nodes.tolist(), groups.of["key"][0])


@pytest.mark.parametrize("slots", [5, 12])
def test_requests_pass_over_full_vehicles(slots):
    snapshot = snapshots_of(generate(3 * LANES + 1, "heavy"), cutoff=0)[0]
    space = Clusters().space(snapshot, slots, 0)
    d = space.function()
    for vector in random_vectors(space, 5, np.random.default_rng(0)):
        centres = vector.reshape(slots, -1, 2)
        expected = slow.assign(snapshot, space.points, centres)
        count = assign(d.assignment, vector, d.groups, False)
        assert [stops_of(d.groups, group) for group in range(count)] == expected
        gaps = np.linalg.norm(space.points[:, None, None] - centres, axis=3).min(axis=2)
        assert any(gaps[node].argmin() != slot for slot in range(slots) for node in expected[slot])


@pytest.mark.parametrize("at_least", [0, 12])
@pytest.mark.parametrize("snapshot", SNAPSHOTS)
def test_kruskal(snapshot, at_least):
    assert kruskal_clusters(routing_of(snapshot), at_least) == slow.kruskal(snapshot, at_least)


def test_a_particle_moves_by_equations_1_and_2():
    position, velocity, best = np.random.default_rng(0).random((3, 2, 37), np.float32)
    factors = map(np.float32, (0.63, 0.6, 2.2, 0.5))
    swarm = pso.Swarm(position.copy(), velocity.copy(), best, np.zeros(2), np.arange(2), *factors)
    key = np.uint32(next_key(np.ones(1, np.uint64)))
    u1, u2 = np.array([uniform_pair(key, i) for i in range(37)]).T
    pso.move(swarm, 0, 1, np.ones(1, np.uint64))
    step = (
        0.6 * u1 * (best[1] - position[0]) + 2.2 * u2 * (best[0] - position[0]) + 0.63 * velocity[0]
    )
    assert swarm.position[0] == pytest.approx(position[0] + step, abs=1e-6)


def test_a_trial_follows_equations_3_and_4():
    specimens = np.random.default_rng(0).random((5, 2000), np.float32)
    population = de.Population(
        specimens, np.zeros(5), specimens.copy(), np.float32(0.9), np.float32(0.5)
    )
    first, second, third = de.three_others(np.ones(1, np.uint64), 5, 2)
    de.make_trial(population, 2, np.ones(1, np.uint64))
    mutant = specimens[third] + np.float32(0.5) * (specimens[second] - specimens[first])
    is_mutant = population.trial[2] == mutant
    assert (is_mutant | (population.trial[2] == specimens[2])).all()
    assert is_mutant.mean() == pytest.approx(0.9, abs=0.03)
    stream = np.ones(1, np.uint64)
    draws = {de.three_others(stream, 5, 2) for _ in range(500)}
    assert len(draws) == 4 * 3 * 2
    assert all(len({2, *draw}) == 4 for draw in draws)


@pytest.mark.parametrize("optimiser", [PSO(), DE(), CMAES()])
def test_optimisers_know_nothing_of_routing(optimiser):
    objective = Objective(
        lambda x: float(((x - 0.6) ** 2).sum()), [np.full(3, 0.5, np.float32)], Allowance(1500)
    )
    assert optimiser.minimise(objective, np.random.default_rng(0)) == pytest.approx(0.6, abs=0.01)
    assert 1400 < objective.allowance.spent <= 1500


@pytest.mark.parametrize(
    ("solver", "each"), [(ContDVRP(PSO()), 22 * 140), (ContDVRP(DE()), 16 * 195), (GA(), 22 * 140)]
)
def test_the_budget_is_table_1s_and_idle_slices_are_skipped(solver, each):
    trace = simulate(day((5, 0, 1, 30), (0, 5, 1, 30)), solver, slices=4).trace
    assert [decision.evaluations for decision in trace] == [
        0,
        0,
        8 * each,
        8 * each * bool(trace[3].pending),
    ]


def test_the_penalty():
    """A load of 2.4 vehicles is known: half of the day's at the start, and 70% of it at 20."""
    instance = day(*[(n, 1, 3) for n in range(8)], closes=1000)
    expected = [FleetPenalty().expected_vehicles(s) for s in snapshots_of(instance)[:6]]
    assert expected == [5, 4, 4, 3, 3, 0]
    assert FleetPenalty().expected_vehicles(snapshots_of(instance, cutoff=1)[0]) == 0
    assert (with_penalty(90.0, 3, 5), with_penalty(90.0, 5, 3)) == (150, 90)


@pytest.mark.parametrize("encoding", ENCODINGS[1:])
def test_direct_passing_gives_the_last_plan_again_when_nothing_has_changed(encoding):
    snapshot = snapshots_of(generate(30), ContDVRP(PSO(), encoding), cutoff=0, slices=40)[1]
    space = encoding.space(snapshot, len(snapshot.memory["centres"]), 0)
    trips, _ = trips_of(space.function(), space.inherit(np.random.default_rng(0)))
    assert sorted(sorted(stops) for _, stops in trips) == sorted(map(sorted, last_trips(snapshot)))


@pytest.mark.parametrize(
    ("direct", "retrieval", "starts"),
    [(True, True, 3), (False, True, 2), (True, False, 2), (False, False, 1)],
)
def test_each_transfer_can_be_switched_off(direct, retrieval, starts):
    seen = []

    class Counter:
        def minimise(self, objective, rng):
            seen.append(len(objective.starts))
            return objective.starts[0]

    solver = ContDVRP(
        Counter(), islands=1, direct_passing=direct, approximation_retrieval=retrieval
    )
    simulate(generate(10), solver, budget=SMALL)
    assert seen[:2] == [1, starts]


@pytest.mark.parametrize("solver", [ContDVRP(PSO()), ContDVRP(DE(), Priorities()), GA()])
def test_the_number_of_threads_changes_nothing(solver):
    one, three = (
        simulate(generate(30), solver, slices=10, budget=Budget(0.1, threads=n)) for n in (1, 3)
    )
    assert one == three
