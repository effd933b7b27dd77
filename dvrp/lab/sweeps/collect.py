"""From the store to the small files that a report is made of."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from dvrp.formats.text.files import write_text
from dvrp.formats.text.spreadsheet import format_csv
from dvrp.lab.runs.store import DamagedRecordError, RunId, Store
from dvrp.problem import Feature, Instance
from dvrp.report.manifest import (
    COSTS,
    CURVES,
    DYNAMICS,
    FIGURES,
    MAP,
    MEASURES,
    REMARKS,
    RUNS,
    SERVICE,
    Column,
    Manifest,
)
from dvrp.suites.registry import score_of

_DESCRIPTION = ("algo", "encoding", "penalty", "method", "variant", "role")
_HEADER = (
    *("instance", "algo", "encoding", "penalty", "cutoff", "seed", *MEASURES, "status"),
    *("method", "variant", "role", "commitment", "benchmark", "setting"),
    *FIGURES,
    *REMARKS,
    *("decide", *SERVICE, *COSTS),
)


def collect(manifest: Manifest, store: Store, out: Path) -> list[str]:
    """Write the runs and the days' curves, a record at a time. Returns a line for each failure."""
    failures: list[str] = []
    versions: dict[str, set[str]] = {}
    curves: dict[tuple[str, str], tuple[int, Any]] = {}
    varied, spoilt_by = manifest.varied, score_of(manifest.benchmark).spoilt_by
    flags = {column.key: [*map(column.overrides.get, varied)] for column in manifest.columns}

    def rows() -> Iterator[Sequence[object]]:
        yield *_HEADER, *varied
        for column, info, seed in manifest.runs():
            run = RunId.of(column, info, seed)
            record = _load(store, run)
            row = {name: getattr(column, name) for name in _DESCRIPTION}
            row |= {name: column.settings[name] for name in ("cutoff", "commitment")}
            row |= {"instance": info.name, "seed": seed, "benchmark": info.benchmark}
            row |= {"setting": column.key, "status": "missing"}
            row["decide"] = column.settings.get("live", {}).get("decide", "slices")
            if record and "error" in record:
                row["status"] = "failed"
                cause = record["error"].strip().splitlines()[-1]
                failures.append(
                    f"{column.method}, {info.name}, seed {seed}: {cause} "
                    f"({store.failure_path(run)})"
                )
            elif record:
                row |= _rounded(record["summary"]) | record.get("remarks", {})
                row["status"] = "unserved" if spoilt_by and row[spoilt_by] else "ok"
                for library, version in record["versions"].items():
                    versions.setdefault(library, set()).add(version)
                if not row["unserved"] and record["trace"]["time"]:
                    count, total = curves.get((column.key, info.name), (0, 0))
                    curves[column.key, info.name] = count + 1, total + _curves(record)
            yield *map(row.get, _HEADER), *flags[column.key]

    runs = format_csv(rows())
    points = (
        (key, name, round(index / len(total), 5), *values)
        for (key, name), (count, total) in curves.items()
        for index, values in enumerate((total / count).round(4).tolist())
    )
    write_text(out / DYNAMICS, format_csv([("setting", "instance", "time", *CURVES), *points]))
    replace(manifest, versions={k: ", ".join(sorted(v)) for k, v in versions.items()}).save(out)
    write_text(out / RUNS, runs)  # last, as it marks the folder as complete
    return failures


def write_map(manifest: Manifest, days: Mapping[str, Instance], store: Store, out: Path) -> None:
    """Write the route map's data: the first instance at its busiest decision.

    A setting that has cluster centres is preferred.
    """
    info = manifest.instances[0]
    instance = days[info.digest]
    if manifest.is_what_if or not instance.has_coordinates:  # a what-if has no single day
        return
    if Feature.PAIRS.is_in(instance) or Feature.OWN_ENDS.is_in(instance):
        return  # the map has a place for each request, and routes from the depot
    found: list[tuple[Column, dict[str, Any]]] = []
    for column in manifest.columns:
        record = _load(store, RunId.of(column, info, 0))
        if record and record.get("busiest") and instance.requests:
            found.append((column, record))
    if not found:
        return
    column, record = max(found, key=lambda pair: bool(pair[1]["busiest"]["centres"]))
    busiest, depot = record["busiest"], instance.depot.place
    flat = instance.metric.flatten(np.array([depot, *(r.place for r in instance.requests)]), depot)
    place = dict(zip([None, *(r.id for r in instance.requests)], flat.tolist(), strict=True))
    driven = {
        str(label): [leg["to"] for leg in vehicle["legs"] if leg["decided"] < busiest["time"]]
        for label, vehicle in zip(busiest["labels"], record["plan"]["vehicles"], strict=True)
    }
    vehicles = [
        {
            "driven": [place[stop] for stop in [None, *driven.get(label, [])]],
            "planned": [place[stop] for stop in [*busiest["routes"].get(label, []), None]],
            "centres": busiest["centres"].get(label, []),
        }
        for label in dict.fromkeys([*busiest["routes"], *filter(driven.get, driven)])
    ]
    share = (busiest["time"] - instance.depot.opens) / instance.depot.day
    title = f"{info.name} at {share:.0%} of the day: {column.method}, seed 0"
    write_text(
        out / MAP, json.dumps({"title": title, "places": flat.tolist(), "vehicles": vehicles})
    )


def _load(store: Store, run: RunId) -> dict[str, Any] | None:
    try:
        return store.load(run) or store.load(run, failed=True)
    except DamagedRecordError as damage:
        return {"error": str(damage)}


def _rounded(summary: dict[str, Any]) -> dict[str, Any]:
    exact = ("cost", "cutoff")
    return {name: value if name in exact else round(value, 5) for name, value in summary.items()}


def _curves(record: dict[str, Any]) -> Any:
    trace, summary = record["trace"], record["summary"]
    totals = {"pending": summary["requests"], "vehicles": summary["vehicles"]}
    return np.column_stack([np.divide(trace[name], totals.get(name) or 1) for name in CURVES])
