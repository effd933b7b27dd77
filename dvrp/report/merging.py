"""Put one sweep's runs into another's folder, so that only what changed has to be run again."""

import csv
import io
from dataclasses import replace
from pathlib import Path

from dvrp.formats.text.files import decode, read_bytes, write_text
from dvrp.formats.text.spreadsheet import format_csv, from_text
from dvrp.problem import InputError
from dvrp.report.data.results import Results, load_results
from dvrp.report.manifest import DYNAMICS, MANIFEST, RUNS, Column, Manifest


def take_runs(folder: Path, source: Path) -> list[str]:
    """Each setting of `source` replaces that of its method and overrides, or else is added.

    Neither store is needed. Returns a line for each setting.
    """
    old, new = _finished(folder), _finished(source)
    _require_same_instances(old.manifest, new.manifest, source)
    successors = {
        column.key: other
        for column in old.manifest.columns
        for other in new.manifest.columns
        if column.key == other.key or _identity(column) == _identity(other)
    }
    manifest = _merged(old.manifest, new.manifest, successors)
    kept = old.columns.keys() - successors.keys()
    for name in (DYNAMICS, RUNS):
        if (folder / name).exists():
            rows = [row for row in _rows(folder / name) if row["setting"] in kept]
            _write(folder / name, rows + _rows(source / name), manifest)
    if (folder / MANIFEST).exists():
        manifest.save(folder)
    return [
        f"{'Replaced' if column in successors.values() else 'Added'} {column.method} "
        f"{column.variant}: {column.seeds} seed(s)"
        for column in new.manifest.columns
    ]


def _finished(folder: Path) -> Results:
    results = load_results(folder)
    if results.runs["status"].isin(["missing", "failed"]).any():
        raise InputError(f"{folder} has missing or failed runs; finish that sweep first")
    return results


def _require_same_instances(old: Manifest, new: Manifest, source: Path) -> None:
    before, after = ({info.name: info.digest for info in one.instances} for one in (old, new))
    for name in before | after:
        digests = {before.get(name), after.get(name)} - {""}  # runs.csv alone has none
        if None in digests or len(digests) > 1:
            raise InputError(f"{source} was run on other instances: the sweeps differ in {name}")


def _identity(column: Column) -> tuple[str, dict[str, str]]:
    return column.method, {"budget.scale": "1"} | column.overrides


def _merged(old: Manifest, new: Manifest, successors: dict[str, Column]) -> Manifest:
    columns = {c.key: successors.get(c.key, c) for c in old.columns}
    added = [column for column in new.columns if column not in successors.values()]
    joining = [column.key for column in added] * (len(old.tables) == 1)
    versions = {
        name: {part for one in (old, new) for part in one.versions.get(name, "").split(", ")} - {""}
        for name in old.versions | new.versions
    }
    return replace(
        old,
        note=old.note if new.note in old.note else f"{old.note} {new.note}".strip(),
        columns=[*columns.values(), *added],
        tables=[
            replace(t, columns=[columns[k].key for k in t.columns] + joining) for t in old.tables
        ],
        versions={name: ", ".join(sorted(parts)) for name, parts in versions.items()},
    )


def _rows(path: Path) -> list[dict[str, str]]:
    """A CSV file's rows as text, so that copying them changes no digit."""
    content = decode(read_bytes(path)).content if path.exists() else ""
    rows = csv.DictReader(io.StringIO(content), restval="")
    return [{name: from_text(cell) for name, cell in row.items()} for row in rows]


def _write(path: Path, rows: list[dict[str, str]], manifest: Manifest) -> None:
    place = {column.key: index for index, column in enumerate(manifest.columns)}
    rows.sort(key=lambda row: place[row["setting"]])
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = ([row.get(name, "") for name in names] for row in rows)
    write_text(path, format_csv([names or ["setting"], *lines]))
