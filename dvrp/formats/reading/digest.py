"""Recognise an instance by its numbers, however its file was named or saved."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import astuple, fields, is_dataclass
from typing import Any

import numpy as np

from dvrp.problem import Fleet, Goods, Instance, Request, VehicleType
from dvrp.problem.streets import Streets

# Stored sweeps hold digests, so these fields keep their own rows, or stay out as mere names.
_SETTLED = {
    Instance: "name depot fleet requests metric clock default_cutoff goods travel orders_until "
    "decisions forecast",
    Fleet: "capacity vehicles speed reloads types measure",
    VehicleType: "id capacity count depot start end max_duration fixed_cost distance_cost",
    Request: "id x y size release service earliest latest location",
}
_OTHERS = {
    kind: [field for field in fields(kind) if field.name not in settled.split()]
    for kind, settled in _SETTLED.items()
}


def digest(instance: Instance) -> str:
    depot, fleet = instance.depot, instance.fleet
    rows = [
        (instance.metric.value, *depot.place, depot.opens, depot.closes),
        (str(fleet.vehicles), fleet.capacity, fleet.speed, instance.default_cutoff),
        *((r.id, r.x, r.y, r.size, r.release, r.service) for r in instance.requests),
        *_beyond_the_paper(instance),
    ]
    return hashlib.sha256(json.dumps(_plain([*rows, *_others(instance)])).encode()).hexdigest()[:20]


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
    if isinstance(day.travel, Streets):
        yield day.travel.digest, *(site.id for site in day.sites)
    elif day.travel:
        yield _hash(*day.travel.table(sites, sites))


def _others(day: Instance) -> Iterator[tuple[Any, ...]]:
    """Every other field that is not at its default, so that a new one needs no line here."""
    holders: list[Any] = [day, day.fleet, *day.fleet.types, *day.requests]
    for position, holder in enumerate(holders):
        for field in next(own for kind, own in _OTHERS.items() if isinstance(holder, kind)):
            if (value := getattr(holder, field.name)) != field.default:
                yield field.name, position, value


def _plain(value: Any) -> Any:
    """As JSON holds it, with 1, 1.0 and True alike."""
    if isinstance(value, str | None):
        return value
    if isinstance(value, tuple | list):
        return [_plain(part) for part in value]
    return _plain(astuple(value)) if is_dataclass(value) else float(value) + 0.0  # type: ignore[arg-type]


def _hash(*arrays: Any) -> tuple[str]:
    hashed = hashlib.sha256()
    for array in arrays:
        hashed.update(np.ascontiguousarray(array, "<f8").data)
    return (hashed.hexdigest(),)
