"""A plan's routes and stops as GeoJSON, for maps."""

import json
import math
from itertools import pairwise
from pathlib import Path
from typing import Any

from dvrp.formats.plans.stop_rows import Row, StopLists
from dvrp.formats.text.files import write_text
from dvrp.problem import InputError, Instance, Metric, Plan
from dvrp.roads import CREDIT, Streets

_Position = tuple[float, float]


def require_geographic(instance: Instance) -> None:
    if instance.metric is not Metric.GEOGRAPHIC or not instance.has_coordinates:
        raise InputError("GeoJSON needs orders with latitude and longitude")


def write_geojson(
    path: Path, instance: Instance, plan: Plan, streets: Streets | None = None
) -> None:
    """`streets` is None unless the day is on roads. A leg that it lacks is drawn straight."""
    require_geographic(instance)
    lists, routes = StopLists(instance, plan), []
    credit = {} if streets is None else {"attribution": CREDIT}
    for rows in lists.drivers:
        line = [_place(rows[0])]
        for leg in pairwise(map(_place, rows)):
            line += (streets or {}).get(leg, leg)[1:]
        parts = _cut_at_antimeridian(line)
        properties = {"driver": rows[0]["driver"], **credit}
        if len(parts) == 1:
            routes.append(_feature("LineString", parts[0], properties))
        else:
            routes.append(_feature("MultiLineString", parts, properties))
    stops = [
        _feature("Point", _place(row), {k: v for k, v in row.items() if k not in ("lat", "lon")})
        for rows in (*lists.drivers, lists.unserved)
        for row in rows
    ]
    content = {"type": "FeatureCollection", **credit, "features": routes + stops}
    write_text(path, json.dumps(content, ensure_ascii=False) + "\n")


def _cut_at_antimeridian(line: list[_Position]) -> list[list[_Position]]:
    """A map would draw a leg across it the long way round the world (RFC 7946, 3.1.9)."""
    parts = [[line[0]]]
    for east, north in line[1:]:
        last_east, last_north = parts[-1][-1]
        edge = math.copysign(180, last_east)
        if abs(east - last_east) > 180 and east == -edge:  # it ends on the meridian
            east = edge
        elif abs(east - last_east) > 180:
            share = (edge - last_east) / (east + 2 * edge - last_east)
            crossing = last_north + share * (north - last_north)
            parts[-1] += [(edge, crossing)] if share else []
            parts.append([(-edge, crossing)])
        parts[-1].append((east, north))
    return [part for part in parts if len(part) > 1]


def _place(row: Row) -> _Position:
    return row["lon"], row["lat"]


def _feature(kind: str, coordinates: object, properties: Row) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
