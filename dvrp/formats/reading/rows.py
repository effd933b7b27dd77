"""One more order or type of vehicle, as a JSON object with the titles of its file's columns."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, timezone

from dvrp.formats.fleet.file import FleetFile
from dvrp.formats.orders.finding import with_places
from dvrp.formats.orders.past import reader_for
from dvrp.formats.orders.times import read_times
from dvrp.formats.reading.hours import promised
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import Hours
from dvrp.formats.text.numbers import folded, show_number, trim
from dvrp.formats.text.sheets import Exact, Row, Sheet
from dvrp.formats.text.timeline import Timeline, parse_time
from dvrp.formats.text.titles import NONE, titled
from dvrp.formats.text.units import Scale
from dvrp.problem import InputError, Instance, Metric, Request, Site, VehicleType

Values = Mapping[str, object]


def order_from(
    values: Values, day: Instance, options: ReadOptions, now: float
) -> tuple[Request, list[str]]:
    """The request, and the titles that meant nothing. An order with no release comes `now`.

    `options` are those that `day` was read with.
    """
    sheet = _sheet(values)
    options = replace(options, column=_present(options.column, sheet))
    with _without_lines():
        reader = reader_for(with_places(sheet, options), day, _timeline(day), options)
        if not (id_ := reader.orders.label(row := sheet.rows[0])):
            raise InputError("the id is missing")
        (written,) = read_times(reader.orders, [row], reader.is_clock)
        request = reader.order(written, id_).request
    request = request if written.has_release_time else replace(request, release=now)
    day.fleet.require_room(request)
    unused = [title for n, title in enumerate(values) if n not in reader.orders.columns.values()]
    return promised(request, day.depot.opens, options.promise), unused


def vehicle_type_from(values: Values, day: Instance, options: ReadOptions) -> VehicleType:
    """Its depot, start and end are among the day's places."""
    sheet, sites = _sheet(values), {folded(site.id): site for site in day.sites[::-1]}

    def site_of(name: str) -> Site:
        if folded(name) not in sites:
            raise InputError(f"the day has no place called {name!r}")
        return sites[folded(name)]

    named = _present(options.fleet_column, sheet)
    options = replace(options, fleet_column=named) if options.fleet else options
    scale = Scale(day.clock is not None, day.metric is Metric.GEOGRAPHIC)
    depots = {"": None} | {depot.id: depot for depot in day.depots}
    with _without_lines():
        fleet = FleetFile(sheet, "the vehicle", options)
        fleet.require_depots(depots, f"the day has {', '.join(filter(None, depots))}")
        ((kind, home, _),) = fleet.types(site_of, _timeline(day), scale, {})
    sizes, main = {fleet.measures[0]: kind.capacity, **dict(kind.capacities)}, day.fleet.measure
    if (capacity := sizes.pop(main if main in sizes else "", None)) is None:
        raise InputError(f"the vehicle has no capacity{main and '_'}{main}")
    if unknown := sizes.keys() - {*day.fleet.measures}:
        raise InputError(f"the day's orders are not measured in {min(unknown)}")
    return replace(kind, capacity=capacity, capacities=sizes, depot=depots[home])


def time_from(value: object, what: str, day: Instance) -> float:
    """A time of the day, written as its files would have it."""
    time = parse_time(_cell(value), what, day.clock is not None)
    if (placed := _timeline(day).span(time, None, what)[0]) == -math.inf:
        raise InputError(f"{what} needs a time of day, as 14:00")
    return placed


@contextmanager
def _without_lines() -> Iterator[None]:
    """An object has no lines to blame."""
    try:
        yield
    except InputError as error:
        raise InputError(re.sub(r"^(the vehicle: )?line 0[:,] ", "", str(error))) from None


def _sheet(values: Values) -> Sheet:
    if not any(values):
        raise InputError("the object is empty")
    return Sheet(Row(0, [*map(trim, values)]), [Row(0, [*map(_cell, values.values())])], ",")


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return ";".join(map(_cell, value))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(value if isinstance(value, int) else show_number(value))
    return "" if value is None else trim(str(value))


def _present(named: Mapping[str, str] | None, sheet: Sheet) -> dict[str, str]:
    """An object may use the columns' own names, whatever the file calls them."""
    titles = (named or {}).items()
    return {r: t for r, t in titles if t.lower() == NONE or titled(sheet.header.cells, t)}


def _timeline(day: Instance) -> Timeline:
    hours = Hours(day.depot.opens, day.depot.closes, day.clock is not None)
    if not day.clock or not day.clock.midnight:
        return Timeline(hours)
    midnight = datetime.fromisoformat(day.clock.midnight)
    zone = midnight.tzinfo
    zones = ((hours.opens, zone),) if isinstance(zone, timezone) else ()
    return Timeline(hours, midnight.date(), zones=zones)
