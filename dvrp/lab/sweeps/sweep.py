"""From a command line to the runs that it asks for, with every setting checked."""

import hashlib
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import joblib

from dvrp.lab.backends import Backend, make_backend
from dvrp.lab.config.composer import Composer
from dvrp.lab.config.expansion import Expansion, expand
from dvrp.lab.config.keys import flatten
from dvrp.lab.config.overrides import root_of
from dvrp.lab.config.quoting import with_commas_as_text
from dvrp.lab.runs.remarks import remarks_on
from dvrp.lab.runs.setting import Setting, setting_of
from dvrp.lab.runs.store import RunId
from dvrp.lab.runs.task import Task
from dvrp.lab.sweeps.days import Days, Reading, orders_digest
from dvrp.lab.sweeps.naming import describe
from dvrp.problem import Feature, InputError, Instance
from dvrp.problem.errors import require_flag, require_number
from dvrp.report.manifest import Column, Manifest, TableSpec
from dvrp.suites.registry import rules_of

DEFAULT_WORKERS = 8
MAX_SEEDS = 1_000_000

_NOT_IN_NAME = ("out", "store", "workers", "dry_run", "backend")


@dataclass(frozen=True)
class Sweep:
    manifest: Manifest
    settings: dict[str, Setting]
    readings: Days
    backend: Backend
    workers: int
    out: Path
    store: Path
    dry_run: bool

    @property
    def days(self) -> dict[str, Instance]:
        """By digest. A what-if sweep reads each file in several ways."""
        return self.readings.by_digest

    def tasks(self) -> Iterator[Task]:
        for column, info, seed in self.manifest.runs():
            setting = self.settings[RunId.of(column, info, seed).setting]
            yield Task(setting, column.code, self.days[info.digest], info.digest, seed)


def plan_sweep(
    overrides: Sequence[str], config_dir: Path | None = None, like: Sweep | None = None
) -> Sweep:
    """`like` is a sweep of the same suite, whose days then need not be read again."""
    days = like.readings if like else None
    try:
        return _plan(overrides, Composer(config_dir), days)
    except InputError:
        if (as_text := with_commas_as_text(overrides)) != list(overrides):
            with suppress(InputError):  # a sheet, a depot or a file may have a comma in its name
                return _plan(as_text, Composer(config_dir), days)
        raise


def _plan(overrides: Sequence[str], composer: Composer, days: Days | None) -> Sweep:
    expansion = expand(overrides, composer)
    values = expansion.configs[0].values
    workers = values["workers"]
    workers = min(DEFAULT_WORKERS, joblib.cpu_count()) if workers is None else workers
    require_number("workers", workers, 1, 10_000, whole=True)
    require_flag("dry_run", values["dry_run"])
    require_number("on_time", values["on_time"], 0, 1)
    if values["store"] is None:
        raise InputError("store must be a folder")

    days = days or Days(str(values["suite"]), values["instances"], expansion.waves)
    reading = days.read(values["read"], {key: flatten(values).get(key) for key in expansion.varied})
    rules = rules_of(reading.benchmark)
    if rules or (expansion.is_solver_open and _is_beyond_the_paper(reading)):
        expansion = expand(overrides, composer, for_planner=expansion.is_solver_open, rules=rules)
    settings, columns, tables, remarks = _columns(expansion, days)
    asked = deciding(overrides)
    manifest = Manifest(
        command=shlex.join(["dvrp", "run", *asked]),
        note=" ".join(filter(None, [days.first.note, *_tuned_on(expansion, days), *remarks])),
        benchmark=days.first.benchmark,
        instances=days.first.infos,
        columns=columns,
        tables=tables,
        on_time=values["on_time"],
    )
    name = Path(values["experiment"]).stem if values["experiment"] else folder_name(asked)
    return Sweep(
        manifest=manifest,
        settings=settings,
        readings=days,
        backend=make_backend(values["backend"]),
        workers=workers,
        out=Path(str(values["out"] or Path("outputs") / name)).expanduser(),
        store=Path(str(values["store"])).expanduser(),
        dry_run=values["dry_run"],
    )


def _tuned_on(expansion: Expansion, days: Days) -> Iterator[str]:
    """A warning for each tuned setting that meets days of its own search."""
    for name, digests in expansion.tuned_on.items():
        own = days.first.instances
        if count := sum(orders_digest(day) in digests for day in own):
            yield (
                f"The setting of the table {name} was tuned on {count} of these {len(own)} "
                "day(s), so its results there flatter it."
            )


def _is_beyond_the_paper(reading: Reading) -> bool:
    return any(feature.is_in(day) for day in reading.instances for feature in Feature)


def _columns(
    expansion: Expansion, days: Days
) -> tuple[dict[str, Setting], list[Column], list[TableSpec], list[str]]:
    """Overrides that differ only in what affects no run share a column."""
    settings: dict[str, Setting] = {}
    columns: dict[tuple[str, Reading], Column] = {}
    tables, remarks = [], []
    for table, configs in expansion.tables:
        keys = []
        for config in configs:
            seeds, flat = config.values["seeds"], flatten(config.values)
            require_number("seeds", seeds, 1, MAX_SEEDS, whole=True)
            varied = {key: flat.get(key) for key in expansion.varied}
            reading = days.read(config.values["read"], varied)
            setting = setting_of(config, reading.instances, reading.are_orders)
            settings[setting.key] = setting
            if not (column := columns.get((setting.key, reading))):
                column = describe(config, setting, reading.instances, varied)
                solver = setting.build()
                remarks += [
                    r for day in reading.instances for r in remarks_on(setting, solver, day)
                ]
                if varied:
                    digests = [info.digest for info in reading.infos]
                    column = replace(column, key=f"{setting.key}-{len(columns)}", digests=digests)
            columns[setting.key, reading] = replace(column, seeds=max(column.seeds, seeds))
            keys.append(column.key)
        tables.append(replace(table, columns=list(dict.fromkeys(keys))))
    sentences = [f"{remark[0].upper()}{remark[1:]}." for remark in dict.fromkeys(remarks)]
    return settings, list(columns.values()), tables, sentences


def deciding(overrides: Sequence[str]) -> list[str]:
    """Less those that say only where or whether to run."""
    return [override for override in overrides if root_of(override) not in _NOT_IN_NAME]


def folder_name(overrides: Sequence[str]) -> str:
    """After the overrides, so that sweeps do not overwrite others."""
    words = " ".join(override for override in overrides if root_of(override) != "seeds")
    name = re.sub(r"[^\w.]+", "-", words).strip("-.") or "sweep"
    return (
        name if len(name) <= 60 else f"{name[:50]}-{hashlib.sha256(words.encode()).hexdigest()[:8]}"
    )
