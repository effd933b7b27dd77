"""Slow, obvious versions of the kernels."""

from itertools import combinations, pairwise

import numpy as np

from dvrp.dispatch import Vehicle


def length(distance, path):
    return sum(distance[a, b] for a, b in pairwise(path))


def nearest_neighbour(distance, start, stops):
    path, left = [start], list(stops)
    while left:
        path.append(min(left, key=lambda stop: distance[path[-1], stop]))
        left.remove(path[-1])
    return path[1:]


def is_two_optimal(distance, path):
    return all(
        length(distance, path[:i] + path[i : j + 1][::-1] + path[j + 1 :])
        > length(distance, path) - 1e-7
        for i, j in combinations(range(1, len(path) - 1), 2)
    )


def vehicle_of(snapshot, row):
    """Rows past the used vehicles stand for a fresh one."""
    room = snapshot.capacity
    return (
        snapshot.vehicles[row]
        if row < snapshot.used
        else Vehicle(0, snapshot.now, room, capacity=room, closes=snapshot.depot.closes)
    )


def assign(snapshot, points, centres):
    """Each slot's requests, then a group for each request that found no room."""
    vehicles = [vehicle_of(snapshot, slot) for slot in range(len(centres))]
    able = [
        s for s, v in enumerate(vehicles) if any(snapshot.fits(v, [n]) for n in snapshot.requests)
    ]
    groups = [[] for _ in centres]
    for node in sorted(snapshot.requests, key=lambda node: -snapshot.sizes[node]):
        roomy = [
            s for s in able if snapshot.sizes[[*groups[s], node]].sum() <= vehicles[s].room + 1e-9
        ]
        if roomy:
            groups[min(roomy, key=lambda s: np.hypot(*(centres[s] - points[node]).T).min())].append(
                node
            )
        else:
            groups.append([node])
    return groups


def split(snapshot, tour):
    """Pairs of a row and its stops."""
    trips, first_marker = [], len(snapshot.requests) + 1
    for gene in tour:
        if gene >= first_marker:
            trips.append((gene - first_marker, []))
        elif trips and snapshot.fits(vehicle_of(snapshot, trips[-1][0]), [*trips[-1][1], gene]):
            trips[-1][1].append(gene)
        else:
            trips.append((snapshot.used, [gene]))
    return trips


def reinsert(snapshot, trips, requests):
    """Best-cost route crossover's repair."""
    trips = [(row, [stop for stop in stops if stop not in requests]) for row, stops in trips]
    trips = [(row, stops) for row, stops in trips if stops or row < snapshot.used]
    for request in requests:
        options = [
            (snapshot.length(vehicle, longer) - snapshot.length(vehicle, stops), index, longer)
            for index, (row, stops) in enumerate(trips)
            for vehicle in [vehicle_of(snapshot, row)]
            for longer in ([*stops[:gap], request, *stops[gap:]] for gap in range(len(stops) + 1))
            if snapshot.fits(vehicle, longer)
        ]
        if options:
            _, index, longer = min(options)
            trips[index] = trips[index][0], longer
        else:
            trips.append((snapshot.used, [request]))
    return trips


def kruskal(snapshot, at_least):
    used, distance = snapshot.vehicles[: snapshot.used], snapshot.distances
    nodes = [vehicle.start for vehicle in used] + list(snapshot.requests)
    loads = [snapshot.capacity - v.room for v in used] + [
        snapshot.sizes[n] for n in snapshot.requests
    ]
    clusters = [{member} for member in range(len(nodes))]
    for i, j in sorted(
        combinations(range(len(nodes)), 2), key=lambda e: distance[nodes[e[0]], nodes[e[1]]]
    ):
        one, other = (next(c for c in clusters if member in c) for member in (i, j))
        if (
            len(clusters) > at_least
            and one is not other
            and distance[nodes[i], nodes[j]] <= distance[0, [nodes[i], nodes[j]]].min()
            and sum(member < len(used) for member in one | other) <= 1
            and sum(loads[member] for member in one | other) <= snapshot.capacity + 1e-9
        ):
            one |= other
            clusters.remove(other)
    return [[nodes[m] for m in sorted(c) if m >= len(used)] for c in sorted(clusters, key=min)]
