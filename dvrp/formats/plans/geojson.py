"""A plan's routes and stops as GeoJSON, for maps."""

import json
from itertools import pairwise
from pathlib import Path
from typing import Any

from dvrp.formats.plans.stops import Row, StopLists
from dvrp.formats.text.files import write_text
from dvrp.problem import InputError, Instance, Metric, Plan
from dvrp.roads import CREDIT, Streets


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
        routes.append(_feature("LineString", line, {"driver": rows[0]["driver"], **credit}))
    stops = [
        _feature("Point", _place(row), {k: v for k, v in row.items() if k not in ("lat", "lon")})
        for rows in (*lists.drivers, lists.unserved)
        for row in rows
    ]
    content = {"type": "FeatureCollection", **credit, "features": routes + stops}
    write_text(path, json.dumps(content, ensure_ascii=False) + "\n")


def _place(row: Row) -> tuple[float, float]:
    return row["lon"], row["lat"]


def _feature(kind: str, coordinates: object, properties: Row) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
