"""The roads' distances and times that a plan keeps, so that it can be checked without them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise, permutations, product
from typing import Any

import numpy as np

from dvrp.problem import InputError, Instance, Plan, Site
from dvrp.problem.errors import require_number
from dvrp.problem.metric import Floats
from dvrp.problem.stops import tour_of
from dvrp.roads import CREDIT

_Place = tuple[float, ...]


class UnknownLegError(Exception):
    """A plan has a leg that is not among its drives, and so is not the plan that was made."""


def drives_to_dict(day: Instance, plan: Plan) -> dict[str, Any]:
    """Every leg; and those of a trip to each request alone, which set an open-ended day's end.

    They go by coordinates, so that an order which has since moved is noticed.
    """
    sites = day.sites
    pairs = list(dict.fromkeys([*_legs(day, plan), *_lone_trips(day)]))
    row = {site: number for number, site in enumerate(sites)}
    measures = day.network(sites).between([row[a] for a, _ in pairs], [row[b] for _, b in pairs])
    drives = {
        _key(a, b): [km, minutes]
        for (a, b), km, minutes in zip(pairs, *(m.tolist() for m in measures), strict=True)
    }
    return {"attribution": CREDIT, "drives": drives}


class KeptDrives:
    """A source of travel that knows only those drives. Any other counts as 0."""

    def __init__(self, data: Any) -> None:
        self._drives: dict[tuple[_Place, _Place], tuple[float, float]] = {}
        try:
            for key, (km, minutes) in data["drives"].items():
                here, there = (tuple(map(float, end.split(","))) for end in key.split(" to "))
                self._drives[here, there] = km, minutes
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError("its `roads` must hold the drives that it was made with") from None
        for km, minutes in self._drives.values():
            require_number("a drive's distance", km, 0)
            require_number("a drive's time", minutes, 0)

    def table(self, origins: Sequence[Site], targets: Sequence[Site]) -> tuple[Floats, Floats]:
        rows, columns = _by_place(origins), _by_place(targets)
        tables = np.zeros((len(origins), len(targets), 2))
        for (here, there), drive in self._drives.items():
            if here in rows and there in columns:
                tables[np.ix_(rows[here], columns[there])] = drive
        return tables[..., 0], tables[..., 1]

    def require_legs(self, day: Instance, plan: Plan) -> None:
        for a, b in _legs(day, plan):
            if ((a.y, a.x), (b.y, b.x)) not in self._drives:
                raise UnknownLegError(
                    f"the plan keeps no drive from {a.id} to {b.id}: it was changed, or a place "
                    "has moved; give --roads to check it"
                )


def _legs(day: Instance, plan: Plan) -> Iterator[tuple[Site, Site]]:
    """Unknown requests and types are left for the checker to name."""
    requests = {request.id: request for request in day.requests}
    kinds = {kind.id: kind for kind in day.fleet.kinds}
    types = plan.types or [day.fleet.kinds[0].id] * len(plan.vehicles)
    for type_, legs in zip(types, plan.vehicles, strict=False):
        if type_ in kinds and all(leg.to in requests for leg in legs if leg.to):
            stops = tour_of(day, kinds[type_], legs, requests).stops
            yield from ((stop.origin, stop.site) for stop in stops)


def _lone_trips(day: Instance) -> Iterator[tuple[Site, Site]]:
    """The legs of a trip to each request alone, from and to wherever vehicles start and end."""
    ends = [site for k in day.fleet.kinds for site in (day.origin(k), day.destination(k)) if site]
    bases = list(dict.fromkeys([*(depot.site for depot in day.depots), *ends]))
    yield from permutations(bases, 2)
    for base, request in product(bases, day.requests):
        yield from pairwise([base, *request.sites, base])


def _key(origin: Site, target: Site) -> str:
    return f"{origin.y},{origin.x} to {target.y},{target.x}"


def _by_place(sites: Sequence[Site]) -> dict[_Place, list[int]]:
    rows: dict[_Place, list[int]] = {}
    for row, site in enumerate(sites):
        rows.setdefault((site.y, site.x), []).append(row)
    return rows
