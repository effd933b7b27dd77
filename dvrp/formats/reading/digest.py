"""Recognise an instance by its numbers, however its file was named or saved."""

import hashlib
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from dvrp.problem import Goods, Instance


def digest(instance: Instance) -> str:
    depot, fleet = instance.depot, instance.fleet
    rows = [
        (instance.metric.value, *depot.place, depot.opens, depot.closes),
        (str(fleet.vehicles), fleet.capacity, fleet.speed, instance.default_cutoff),
        *((r.id, r.x, r.y, r.size, r.release, r.service) for r in instance.requests),
        *_beyond_the_paper(instance),
    ]
    plain = [[name, *(float(number) + 0.0 for number in numbers)] for name, *numbers in rows]
    return hashlib.sha256(json.dumps(plain).encode()).hexdigest()[:20]


def _beyond_the_paper(day: Instance) -> Iterator[tuple[Any, ...]]:
    """The features beyond the paper's. Its own days have none, so stored digests still match."""
    yield from ((f"window {r.id}", r.earliest, r.latest) for r in day.requests if r.has_window)
    for kind in day.fleet.types:
        depot, start, end = day.shift(kind)
        yield f"depot {depot.id}", *depot.place, depot.loading, start, end, kind.max_duration
        yield f"type {kind.id}", kind.capacity, kind.count or 0, kind.fixed_cost, kind.distance_cost
    if day.goods is Goods.LOADED or day.depot.loading or not day.fleet.reloads:
        yield day.goods.value, day.depot.loading, day.fleet.reloads
    if day.orders_until is not None:
        yield "orders until", day.orders_until
    if day.decisions:
        yield "decisions", *day.decisions
    sites = day.sites
    if day.forecast:  # a forecast is identified by samples from it
        rng = np.random.default_rng(0)
        futures = [day.forecast.draw(rng, day.depot.opens, day.depot.closes) for _ in range(8)]
        sites += day.forecast.sites
        yield _hash([site[1:] for site in sites], *(part for future in futures for part in future))
    if day.travel:
        yield _hash(*day.travel.table(sites, sites))


def _hash(*arrays: Any) -> tuple[str]:
    hashed = hashlib.sha256()
    for array in arrays:
        hashed.update(np.ascontiguousarray(array, "<f8").data)
    return (hashed.hexdigest(),)
