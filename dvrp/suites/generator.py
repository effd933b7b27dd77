"""Seeded days, of the sizes and shapes that the literature uses."""

import math
from dataclasses import replace
from typing import Literal, get_args

import numpy as np

from dvrp.problem import Depot, Fleet, InputError, Instance, Request
from dvrp.problem.errors import require_number
from dvrp.problem.instance import MAX_REQUESTS
from dvrp.problem.metric import Floats

Shape = Literal["uniform", "clustered", "heavy"]
SHAPES: tuple[Shape, ...] = get_args(Shape)

_MAP_RADIUS = 50.0


def generate(requests: int, shape: Shape = "uniform", seed: int = 0) -> Instance:
    """A day with releases spread evenly over it, and as many vehicles as it needs.

    `uniform` scatters requests over a square, `clustered` gathers them in towns, and `heavy`
    gives towns a few very large orders among many small ones. A full trip takes about half of
    the day, and any request known by 70% of the day can still be served.
    """
    require_choices(requests, shape, seed)
    rng = np.random.default_rng([seed, requests, SHAPES.index(shape)])
    places = scatter(rng, requests, shape).round(1)
    sizes = np.ceil(
        np.minimum(rng.lognormal(3.8, 1.7, requests), 1000)
        if shape == "heavy"
        else rng.uniform(0, 35, requests)
    )
    stops_a_trip = min(rng.uniform(7, 17), requests)
    capacity = math.ceil(max(sizes.max(), sizes.mean() * stops_a_trip))

    reach = np.sqrt((places**2).sum(axis=1))
    driving = 2.8 * reach.mean()
    service = math.ceil(driving * rng.uniform(1.1, 1.7) / stops_a_trip)
    trip = driving + service * stops_a_trip
    day = math.ceil(max(trip * rng.uniform(1.35, 2.2), (2 * reach.max() + service) / 0.29))
    releases = rng.integers(0, day, requests)

    rows = zip(places.tolist(), sizes.tolist(), releases.tolist(), strict=True)
    return Instance(
        name=f"{shape}{requests}-{seed}",
        depot=Depot(0.0, 0.0, 0.0, float(day)),
        fleet=Fleet(float(capacity)),
        requests=tuple(
            Request(str(number), x, y, size, float(release), float(service))
            for number, ((x, y), size, release) in enumerate(rows, start=1)
        ),
    )


def require_choices(requests: int, shape: Shape, seed: int) -> None:
    require_number("the number of requests", requests, 1, MAX_REQUESTS, whole=True)
    require_number("the seed", seed, 0, whole=True)
    if shape not in SHAPES:
        raise InputError(f"the shape must be one of {', '.join(SHAPES)}, not {shape!r}")


def scatter(rng: np.random.Generator, count: int, shape: Shape) -> Floats:
    if shape == "uniform":
        return rng.uniform(-_MAP_RADIUS, _MAP_RADIUS, (count, 2))
    towns = rng.integers(4, 11)
    centres = rng.uniform(-_MAP_RADIUS, _MAP_RADIUS, (towns, 2))
    spreads = rng.uniform(0.04, 0.16, (towns, 1)) * _MAP_RADIUS
    town = rng.choice(towns, count, p=rng.dirichlet(np.full(towns, 3.0)))
    return np.asarray(centres[town] + spreads[town] * rng.standard_normal((count, 2)))


def make_dynamic(instance: Instance, degree: float, cutoff: float = 0.5, seed: int = 0) -> Instance:
    """Release a share `degree` (eq. 13) of the requests evenly before the cut-off.

    A request comes no later than a fresh vehicle could serve it in its window, one time slice
    to spare.
    """
    require_number("the degree of dynamism", degree, 0, 1)
    require_number("the cut-off", cutoff, 0.01, 1)
    require_number("the seed", seed, 0, whole=True)
    rng, depot = np.random.default_rng(seed), instance.depot
    count = len(instance.requests)
    is_late = rng.permutation(count) < round(degree * count)
    requests = []
    shares, limits = 1 - rng.random(count), _last_chances(instance).tolist()
    for request, late, share, limit in zip(instance.requests, is_late, shares, limits, strict=True):
        latest = min(cutoff * depot.day, limit)
        delay = float(share) * max(latest, 1e-3 * cutoff * depot.day) if late else 0.0
        requests.append(replace(request, release=depot.opens + delay))
    return replace(instance, requests=tuple(requests), default_cutoff=cutoff, orders_until=None)


def _last_chances(day: Instance) -> Floats:
    """For each request, how long after opening time a vehicle can still set out for it alone."""
    network, opens = day.network(day.sites), day.depot.opens
    stops = np.arange(len(day.requests)) + len(day.depots)
    services, ends = np.reshape([(r.service, r.latest) for r in day.requests], (-1, 2)).T
    chances = []
    for depot, _, end in set(map(day.shift, day.fleet.kinds)):
        home = day.depots.index(depot)
        out, back = network.between(home, stops)[1], network.between(stops, home)[1]
        by_closing = 0.975 * (end - opens) - (out + back) - services
        by_window = ends - opens - 0.025 * day.depot.day - out
        chances.append(np.minimum(by_closing, by_window) - depot.loading)
    return np.asarray(np.max(chances, axis=0))
