"""Seeded days with any mix of the features. Their times and costs are whole numbers or halves."""

import math
from dataclasses import replace

import numpy as np

from dvrp import Depot, Fleet, Instance, Matrix, Metric, Request, VehicleType

FEATURES = (
    "windows",
    "loaded",
    "loading",
    "matrix",
    "asymmetry",
    "no coordinates",
    "few vehicles",
    "types",
    "depots",
    "shifts",
    "working times",
    "costs",
    "single trips",
    "orders until",
    "decisions",
)
_UNIT = math.pi / 7
_NEEDS = {"asymmetry": "matrix", "no coordinates": "matrix"}
_NEEDS |= dict.fromkeys(("depots", "shifts", "working times", "costs"), "types")


def features_of(seed):
    drawn = np.random.default_rng([seed, 0]).random(len(FEATURES))
    has = {name for name, draw in zip(FEATURES, drawn, strict=True) if draw < 0.55}
    return {name for name in has if _NEEDS.get(name, name) in has}


def rich_day(seed, requests=None, *, having=(), without=(), static=False):
    """Time is tight, places repeat, and matrices break the triangle inequality.

    `having` and `without` fix some of the FEATURES, and the seed draws the rest. On a `static`
    day every request is known, and ordering has closed, at opening time. There is no cut-off.
    """
    has = features_of(seed).union(having, (_NEEDS.get(name, name) for name in having))
    has = {name for name in has if not {name, _NEEDS.get(name)} & set(without)}
    rng = np.random.default_rng([seed, 1])

    def draw(low, high):
        return float(rng.integers(low, high + 1))

    def place():
        return (0.0, 0.0) if "no coordinates" in has else (draw(-9, 9), draw(-9, 9))

    opens, length = 480 * draw(0, 1), draw(60, 200)
    closes = opens + length

    def depot(id_, early=0.0, late=0.0):
        return Depot(*place(), opens + early, closes + late, draw(1, 8) * ("loading" in has), id_)

    def request(number):
        release = opens if static else opens + max(draw(-length // 3, length * 0.8), 0)
        order = Request(f"r{number}", *place(), draw(0, 7), release, draw(0, 5))
        if "windows" not in has or rng.random() < 0.2:
            return order
        earliest = draw(release - 10, closes - 10)
        ends = [(earliest, earliest + draw(0, 50)), (earliest, math.inf), (-math.inf, earliest)]
        earliest, latest = ends[rng.choice(3, p=[0.7, 0.15, 0.15])]
        return replace(order, earliest=earliest, latest=latest)

    def kind(number):
        count = int(draw(1, 2)) if "few vehicles" in has or number else None
        own = {"capacity": draw(3, 15) if number else 10.0, "count": count}
        if "depots" in has and rng.random() < 0.7:
            own["depot"] = depot(f"yard {number}", draw(0, 10), draw(-10, 10))
        if "shifts" in has:
            own |= {"start": opens + draw(-10, length // 3), "end": closes - draw(0, length // 3)}
        if "working times" in has:
            own["max_duration"] = draw(25, length * 0.7)
        if "costs" in has:
            own |= {"fixed_cost": draw(0, 30), "distance_cost": draw(1, 6) / 2}
        return VehicleType(f"type {number}", **own)

    speed, reloads = draw(1, 2), "single trips" not in has
    if "types" in has:
        fleet = Fleet.of(map(kind, range(int(draw(1, 3)))), speed, reloads)
    else:
        fleet = Fleet(10, int(draw(1, 3)) if "few vehicles" in has else None, speed, reloads)
    orders = [request(number) for number in range(requests or int(draw(1, 16)))]
    day = Instance(f"rich-{seed}", depot("depot"), fleet, orders, Metric.ROUNDED, default_cutoff=1)

    changes = {"goods": "loaded" if "loaded" in has else "stock"}
    if static or "orders until" in has:
        changes["orders_until"] = opens if static else opens + draw(0, length * 0.8)
    if "decisions" in has:
        times = {opens + draw(0, length) for _ in range(int(draw(1, 9)))}
        changes["decisions"] = sorted(times | {opens} if static else times)
    if "matrix" in has:
        changes["travel"] = random_matrix([site.id for site in day.sites], "asymmetry" in has, rng)
    return replace(day, **changes)


def random_matrix(ids, is_asymmetric, rng):
    shape = (2, len(ids), len(ids))
    tables = rng.integers(0, 15, shape) + 30 * (rng.random(shape) < 0.1)
    return Matrix(ids, *(tables if is_asymmetric else np.maximum(tables, tables.swapaxes(1, 2))))


def in_fractions(day):
    """The same kind of day with no round time: what fitted exactly now fits only by rounding."""

    def scaled(thing, *names):
        return replace(thing, **{name: getattr(thing, name) * _UNIT for name in names})

    def depot(own):
        return own and scaled(own, "opens", "closes", "loading")

    types = [
        replace(scaled(kind, "start", "end", "max_duration"), depot=depot(kind.depot))
        for kind in day.fleet.types
    ]
    matrix = day.travel and day.network(day.sites)
    return replace(
        day,
        depot=depot(day.depot),
        fleet=replace(day.fleet, speed=day.fleet.speed / _UNIT, types=types),
        requests=[scaled(r, "release", "service", "earliest", "latest") for r in day.requests],
        travel=matrix and Matrix([s.id for s in day.sites], matrix.distances, matrix.times * _UNIT),
        orders_until=day.orders_until and day.orders_until * _UNIT,
        decisions=day.decisions and [time * _UNIT for time in day.decisions],
    )
