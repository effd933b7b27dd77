"""A day of Grubhub's meal deliveries (Reyes et al.): a folder with four tables."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple, TypeVar

from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import blaming, decode, read_bytes
from dvrp.formats.text.numbers import folded
from dvrp.formats.text.sheets import Row, read_csv
from dvrp.formats.text.table import Table
from dvrp.problem import Depot, Fleet, InputError, Instance, Pickup, Request, Site, VehicleType
from dvrp.problem.errors import require_number, require_span
from dvrp.problem.fleet import ANYWHERE
from dvrp.problem.instance import MAX_REQUESTS

FILES = ("orders.txt", "restaurants.txt", "couriers.txt", "instance_parameters.txt")
_TERMS = (
    "meters_per_minute",
    "pickup service minutes",
    "dropoff service minutes",
    "maximum click-to-door",
)
_LAST_MINUTE = 7 * 24 * 60  # each minute has a decision

_T = TypeVar("_T")


class Terms(NamedTuple):
    speed: float
    service: float
    """Of a pickup or a drop-off. Half passes before the food changes hands, and half after."""
    longest_wait: float


def is_meals_day(path: Path) -> bool:
    return path.is_dir() and any((path / name).is_file() for name in FILES[1:])


def read_meals(folder: Path, options: ReadOptions) -> Instance:
    if refused := options.given().keys() - {"encoding", "decimal"}:
        flag = min(refused).replace("_", "-")
        raise InputError(f"a day of Grubhub's brings its own rules, so it takes no --{flag}")
    return from_tables(folder.resolve().name, [folder / name for name in FILES], options)


def from_tables(name: str, paths: Sequence[Path], options: ReadOptions) -> Instance:
    """The paths are those of FILES."""
    orders, restaurants, couriers, parameters = paths
    terms, *others = _read(parameters, options, _TERMS, _terms)
    if others:
        raise InputError(f"{parameters.name} must have one row of values")
    sites = _read(restaurants, options, ("restaurant", "x", "y"), partial(_site, "restaurant"))
    if len(by_id := {site.id: site for site in sites}) < len(sites):
        twice = next(site.id for site in sites if by_id[site.id] is not site)
        raise InputError(f"{restaurants.name} has the restaurant {twice} more than once")
    titles = ("order", "x", "y", "placement_time", "restaurant", "ready_time")
    requests = _read(orders, options, titles, partial(_order, by_id, terms))
    kinds = _read(couriers, options, ("courier", "x", "y", "on_time", "off_time"), _courier)
    return meals_day(name, requests, sites, kinds, terms)


def meal(door: Site, placed: float, restaurant: Site, ready: float, terms: Terms) -> Request:
    half = terms.service / 2
    pickup = Pickup(restaurant.x, restaurant.y, half, earliest=ready, location=restaurant.id)
    return Request(*door, 1.0, placed, half, latest=placed + terms.longest_wait, pickup=pickup)


def courier(home: Site, on: float, off: float) -> VehicleType:
    require_span(f"{home.id}: the shift", on, off)
    for time in (on, off):
        require_number(f"{home.id}: a time of the shift", time, 0, _LAST_MINUTE)
    return VehicleType(
        home.id,
        float(MAX_REQUESTS),
        start=on,
        distance_cost=0.0,
        start_at=home,
        end_at=ANYWHERE,
        last_pickup=off,
    )


def meals_day(
    name: str,
    orders: Sequence[Request],
    restaurants: Sequence[Site],
    couriers: Sequence[VehicleType],
    terms: Terms,
) -> Instance:
    """Its cost is the sum of the waits. Nobody visits its depot, in the middle of the town."""
    last_pickup = max(kind.last_pickup for kind in couriers)
    x, y = fmean(site.x for site in restaurants), fmean(site.y for site in restaurants)
    return Instance(
        name,
        Depot(round(x), round(y), 0.0, last_pickup + terms.longest_wait + terms.service),
        Fleet.of(couriers, terms.speed, bundles=True, setup=terms.service / 2, rounds_up=True),
        tuple(orders),
        default_cutoff=1.0,
        orders_until=last_pickup,
        decisions=tuple(map(float, range(math.ceil(last_pickup) + 1))),
        wait_cost=1.0,
    )


def _read(
    path: Path, options: ReadOptions, titles: Sequence[str], build: Callable[[Table, Row], _T]
) -> list[_T]:
    with blaming(path.name):
        text = decode(read_bytes(path), options.encoding)
        sheet = read_csv(text, lambda row: len({*map(folded, row)} & {*titles}), MAX_REQUESTS)
        header = list(map(folded, sheet.header.cells)) if sheet else []
        if wrong := [title for title in titles if header.count(title) != 1]:
            raise InputError(f"it needs one column with the title {wrong[0]}")
        if not (sheet and sheet.rows):
            raise InputError("it has no rows")
        table = Table(sheet, {title: header.index(title) for title in titles}, options.decimal)
        built = []
        for row in sheet.rows:
            with blaming(f"line {row.line}"):
                if any(row.cells[len(header) :]):
                    raise InputError("it has more cells than the header")
                built.append(build(table, row))
        return built


def _terms(table: Table, row: Row) -> Terms:
    speed, pickup, dropoff, longest = (table.number(row, title, is_plain=True) for title in _TERMS)
    if pickup != dropoff:
        raise InputError("a pickup and a drop-off must have the same service time")
    return Terms(speed, pickup, longest)


def _numbers(table: Table, row: Row, *titles: str) -> list[float]:
    return [table.number(row, title, is_plain=True) for title in titles]


def _site(title: str, table: Table, row: Row) -> Site:
    return Site(table.name(row, title), *_numbers(table, row, "x", "y"))


def _order(restaurants: Mapping[str, Site], terms: Terms, table: Table, row: Row) -> Request:
    if (restaurant := table.name(row, "restaurant")) not in restaurants:
        raise InputError(f"there is no restaurant {restaurant!r}")
    placed, ready = _numbers(table, row, "placement_time", "ready_time")
    return meal(_site("order", table, row), placed, restaurants[restaurant], ready, terms)


def _courier(table: Table, row: Row) -> VehicleType:
    return courier(_site("courier", table, row), *_numbers(table, row, "on_time", "off_time"))
