"""The day as a file of orders, which `dvrp solve`, a sweep and `--history` read."""

import math
import warnings
from collections.abc import Mapping

from dvrp.formats.fleet.file import FleetFile
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.clock import show_time
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.problem import Instance, Matrix, Metric, Pickup, Request, Site

_Row = dict[str, object]


def depots_rows(day: Instance, options: ReadOptions) -> dict[str, str]:
    """With a matrix a depot's id is its location. By that, the id that the flags give its row."""
    if not isinstance(day.travel, Matrix):
        return {}
    with warnings.catch_warnings(action="ignore"):  # reading the day has given them
        homes = fleet.homes if (fleet := FleetFile.named_in(options)) else [""]
    names = dict.fromkeys(home or options.depot or "depot" for home in homes)
    pairs = zip(day.depots, names, strict=True) if len(names) == len(day.depots) else ()
    return {depot.id: name for depot, name in pairs if depot.id != "depot"}


def orders_csv(day: Instance, depot_ids: Mapping[str, str]) -> str:
    """The depots and vehicles' own ends come first. A column that no row uses is left out."""
    rows: list[_Row] = [
        {
            "id": depot_ids.get(depot.id, depot.id),
            **_place(day, depot.site),
            "service": depot.loading,
        }
        | _times(day, {"earliest": depot.opens, "latest": depot.closes})
        for depot in day.depots
    ]
    ends = (end for kind in day.fleet.types for end in (kind.start_at, kind.end_at))
    own = {end.id: end for end in ends if isinstance(end, Site)}
    depots = {depot.id for depot in day.depots}
    rows += [{"id": id_, **_place(day, site)} for id_, site in own.items() if id_ not in depots]
    rows += [_order(day, request) for request in day.requests]
    first = ["id", *_place(day, day.depot.site), day.fleet.measure or "demand", "release"]
    titles = list(dict.fromkeys([*first, *(title for row in rows for title in row)]))
    return format_csv([titles, *([_cell(row.get(title, "")) for title in titles] for row in rows)])


def _order(day: Instance, request: Request) -> _Row:
    main, further = day.fleet.measure, day.fleet.measures
    row: _Row = {"id": request.id, **_stop(day, request)}
    row |= zip([main or "demand", *further], request.sizes_in(further), strict=True)
    if request.collects_any:
        titles = [f"collect_{measure}".rstrip("_") for measure in (main, *further)]
        row |= zip(titles, request.collects_in(further), strict=True)
    is_standing = (
        day.orders_until is not None and day.orders_until < request.release <= day.depot.opens
    )
    if not is_standing:
        release = max(request.release, min(day.depot.opens, day.orders_until or math.inf))
        # Rounded down, so that no vehicle seems to have left for an order before it came.
        row |= _times(
            day, {"release": math.floor(release * 60 + 1e-6) / 60 if day.clock else release}
        )
    if pickup := request.pickup:
        row |= {f"pickup_{title}": value for title, value in _stop(day, pickup).items()}
    rare = {
        "skills": ";".join(request.skills),
        "vehicles": ";".join(request.vehicles),
        "prize": request.prize,
    }
    return row | {title: value for title, value in rare.items() if value not in ("", math.inf)}


def _stop(day: Instance, stop: Request | Pickup) -> _Row:
    window = _times(day, {"earliest": stop.earliest, "latest": stop.latest})
    return {**_place(day, stop.site), **window, "service": stop.service}


def _place(day: Instance, site: Site) -> _Row:
    row: _Row = {}
    if day.metric is Metric.GEOGRAPHIC:
        row = {"lat": site.y, "lon": site.x}
    elif day.travel is None or any(day.depot.place) or any(site[1:]):
        row = {"x": site.x, "y": site.y}
    return row | ({"location_id": site.id} if isinstance(day.travel, Matrix) else {})


def _times(day: Instance, times: Mapping[str, float]) -> _Row:
    return {
        title: show_time(time, day.clock) if day.clock else time
        for title, time in times.items()
        if math.isfinite(time)
    }


def _cell(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value
