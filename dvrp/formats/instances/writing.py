"""Write a day in the plainest format that holds all of it: VRPTEST, or else VRPLIB."""

import math
from collections.abc import Iterable, Iterator

from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.formats.text.files import note
from dvrp.formats.text.numbers import show_number
from dvrp.problem import Feature, Goods, InputError, Instance, Metric
from dvrp.problem.features import rich_features


def format_instance(day: Instance) -> str:
    is_plain = day.travel is None and not any(feature.is_in(day) for feature in Feature)
    for is_there, what in (
        (day.metric in (Metric.ROUNDED, Metric.DIMACS), "a rounding"),
        (day.decisions, "waves"),
        (day.forecast, "a history"),
    ):
        if is_there:
            raise InputError(f"an instance file cannot hold {what}; pass that to `dvrp solve`")
    if unwritten := rich_features(day):
        raise InputError(f"dvrp writes no instance file with {min(unwritten)}")
    if not is_plain:
        return "\n".join(_vrplib(day)) + "\n"
    text = format_vrptest(day)
    flags = ["--goods loaded"] * (day.goods is Goods.LOADED)
    flags += [f"--loading {day.depot.loading:g}"] * (day.depot.loading > 0)
    if flags:
        note(f"VRPTEST cannot say {' '.join(flags)}; pass that to `dvrp solve`")
    return text


def _vrplib(day: Instance) -> Iterator[str]:
    """Nodes are numbered from 1, depots first, as in a `.sol` file."""
    network, depots, fleet = day.network(day.sites), day.depots, day.fleet
    has_one_table = day.travel is None or (network.distances == network.times).all()
    if day.metric is Metric.GEOGRAPHIC or fleet.speed != 1 or not has_one_table:
        raise InputError("VRPLIB holds only x and y or one matrix, at a speed of 1")
    has_windows = Feature.WINDOWS.is_in(day)
    kind = ("MTVRP" if fleet.reloads else "VRP") + "TW" * has_windows
    if not (fleet.reloads or has_windows or fleet.types):
        raise InputError("VRPLIB holds single trips only with windows or a mixed fleet")
    if day.goods is Goods.LOADED and not fleet.reloads:
        raise InputError("VRPLIB holds loaded goods only where vehicles may reload")
    if any(r.id != str(n) for n, r in enumerate(day.requests, start=len(depots) + 1)):
        note(f"the requests are numbered afresh, from {len(depots) + 1}, in the same order")
    yield f"NAME: {' '.join(day.name.split())}"
    yield f"TYPE: {'MTVRPTWR' if day.goods is Goods.LOADED else kind}"
    yield f"DIMENSION: {len(day.sites)}"
    yield f"EDGE_WEIGHT_TYPE: {'EXPLICIT' if day.travel else 'EUC_2D'}"
    if day.travel:
        yield "EDGE_WEIGHT_FORMAT: FULL_MATRIX"
    if fleet.vehicles:
        yield f"VEHICLES: {fleet.vehicles}"
    if not fleet.types:
        yield f"CAPACITY: {show_number(fleet.capacity)}"
    if day.travel:
        yield "EDGE_WEIGHT_SECTION"
        yield from (" ".join(map(show_number, row)) for row in network.distances.tolist())
    if day.has_coordinates:
        yield from _section("NODE_COORD", (site[1:] for site in day.sites))
    opens, closes = day.depot.opens, day.depot.closes
    nodes = [(0.0, depot.loading, opens, *_hours(day, n)) for n, depot in enumerate(depots)]
    for r in day.requests:
        earliest = min(opens, r.latest) if r.earliest == -math.inf else r.earliest
        latest = max(closes, r.earliest) if r.latest == math.inf else r.latest
        nodes.append((r.size, r.service, r.release, earliest, latest))
    for name, column in (("DEMAND", 0), ("SERVICE_TIME", 1), ("RELEASE_TIME", 2)):
        yield from _section(name, ([node[column]] for node in nodes))
    yield from _section("TIME_WINDOW", (node[3:] for node in nodes))
    if fleet.types:
        yield from _vehicles(day)
    yield from ("DEPOT_SECTION", *map(str, range(1, len(depots) + 1)), "-1", "EOF")


def _hours(day: Instance, depot: int) -> tuple[float, float]:
    shifts = {s[1:] for s in map(day.shift, day.fleet.kinds) if s.depot == day.depots[depot]}
    if len(shifts) != 1:
        raise InputError("VRPLIB holds only depots whose vehicles all have the same shift")
    return shifts.pop()


def _vehicles(day: Instance) -> Iterator[str]:
    if day.fleet.vehicles is None:
        raise InputError("VRPLIB holds a mixed fleet only if it is limited")
    vehicles = [kind for kind in day.fleet.types for _ in range(kind.count or 0)]
    homes = [day.depots.index(day.shift(kind).depot) + 1 for kind in vehicles]
    yield from _section("CAPACITY", ([kind.capacity] for kind in vehicles))
    yield from _section("VEHICLES_DEPOT", ([home] for home in homes))
    yield from _section("VEHICLES_FIXED_COST", ([kind.fixed_cost] for kind in vehicles))
    yield from _section("VEHICLES_UNIT_DISTANCE_COST", ([k.distance_cost] for k in vehicles))
    if any(kind.max_duration < math.inf for kind in vehicles):
        longest = (k.max_duration if k.max_duration < math.inf else day.depot.day for k in vehicles)
        yield from _section("VEHICLES_MAX_DURATION", ([hours] for hours in longest))


def _section(name: str, rows: Iterable[Iterable[float]]) -> Iterator[str]:
    yield f"{name}_SECTION"
    for number, row in enumerate(rows, start=1):
        yield " ".join(map(show_number, [number, *row]))
