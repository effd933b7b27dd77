"""A plan for the people who drive it: stop lists, and GeoJSON for maps."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dvrp.formats.text.clock import show_time
from dvrp.formats.text.files import write_text
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.problem import InputError, Instance, Metric, Plan


def stop_rows(instance: Instance, plan: Plan) -> Iterator[dict[str, Any]]:
    """Each driver's start at the depot and every stop after it, then the unserved requests."""
    requests = {request.id: request for request in instance.requests}

    def row(driver: int | None, stop: int | None, id_: str | None) -> dict[str, Any]:
        x, y = (instance.depot if id_ is None else requests[id_]).place
        place = {"lat": y, "lon": x} if instance.metric is Metric.GEOGRAPHIC else {"x": x, "y": y}
        size = None if id_ is None else requests[id_].size
        deliver = int(size) if size is not None and size == int(size) else size
        times = {"arrive": None, "leave": None, "note": None}
        return {
            "driver": driver,
            "stop": stop,
            "id": id_ or "depot",
            **place,
            "demand": deliver,
            **times,
        }

    def shown(time: float) -> str | float:
        return show_time(time, instance.clock) if instance.clock else round(time, 2)

    for driver, legs in enumerate(plan.vehicles, start=1):
        for stop, id_ in enumerate([None, *(leg.to for leg in legs)]):
            entry = row(driver, stop, id_)
            if stop:
                entry["arrive"] = shown(legs[stop - 1].arrive)
            if stop < len(legs):
                entry["leave"] = shown(legs[stop].depart)
                entry["note"] = None if id_ else "reload" if stop else "load"
            yield entry
    for unserved in plan.unserved:
        yield row(None, None, unserved.request) | {"note": f"unserved: {unserved.reason}"}


def write_stop_lists(path: Path, instance: Instance, plan: Plan) -> None:
    """All drivers in one file if `path` ends in .csv; otherwise a folder with a file for each."""
    rows = list(stop_rows(instance, plan))
    files: dict[Path, list[dict[str, Any]]] = {}
    if path.suffix.lower() == ".csv":
        files[path] = rows
    else:
        for row in rows:
            name = f"driver-{row['driver']}" if row["driver"] else "unserved"
            files.setdefault(path / f"{name}.csv", []).append(row)
        for stale in {*path.glob("driver-*.csv"), *path.glob("unserved.csv")} - files.keys():
            if stale.read_bytes().startswith("driver,stop,".encode("utf-8-sig")):
                stale.unlink()  # ours, from a plan with more drivers
    for target, own in files.items():
        table = [list(own[0]) if own else ["driver", "stop", "id"], *(r.values() for r in own)]
        write_text(target, format_csv(table), "utf-8-sig")  # Excel needs the mark


def require_geographic(instance: Instance) -> None:
    if instance.metric is not Metric.GEOGRAPHIC:
        raise InputError("GeoJSON needs orders with latitude and longitude")


def write_geojson(path: Path, instance: Instance, plan: Plan) -> None:
    require_geographic(instance)

    def feature(kind: str, coordinates: object, properties: dict[str, Any]) -> dict[str, Any]:
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    points, lines = [], {}  # type: ignore[var-annotated]
    for row in stop_rows(instance, plan):
        place = [row.pop("lon"), row.pop("lat")]
        points.append(feature("Point", place, row))
        if row["driver"]:
            lines.setdefault(row["driver"], []).append(place)
    routes = [feature("LineString", line, {"driver": driver}) for driver, line in lines.items()]
    write_text(path, json.dumps({"type": "FeatureCollection", "features": routes + points}) + "\n")
