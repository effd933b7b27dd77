"""From a command line to the runs that it asks for, with every setting checked."""

import hashlib
import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import joblib

from dvrp.formats.digest import digest
from dvrp.lab.backends import Backend, make_backend
from dvrp.lab.config import SWEEP_KEYS, Config, compose_config, root_of, unknown_key
from dvrp.lab.experiments import Experiment, load_experiments
from dvrp.lab.naming import describe
from dvrp.lab.overrides import combinations, parse_overrides
from dvrp.lab.setting import Setting, setting_of
from dvrp.lab.task import Task
from dvrp.problem import InputError, Instance
from dvrp.problem.errors import require_flag, require_number
from dvrp.report.manifest import Column, InstanceInfo, Manifest, TableSpec
from dvrp.suites.kilby import benchmark_name
from dvrp.suites.loading import load_suite

DEFAULT_WORKERS = 8
MAX_SEEDS = 1_000_000

_NOT_IN_NAME = ("out", "store", "workers", "dry_run", "backend")


@dataclass(frozen=True)
class Sweep:
    manifest: Manifest
    settings: dict[str, Setting]
    instances: list[Instance]
    backend: Backend
    workers: int
    out: Path
    store: Path
    dry_run: bool

    def tasks(self) -> Iterator[Task]:
        instances = dict(zip(self.manifest.instances, self.instances, strict=True))
        for column, info, seed in self.manifest.runs():
            setting = self.settings[column.key]
            yield Task(setting, column.code, instances[info], info.digest, seed)


def plan_sweep(overrides: Sequence[str], extra: Path | None = None) -> Sweep:
    given = parse_overrides(overrides)
    whole = {key: given.pop(key) for key in list(given) if root_of(key) in SWEEP_KEYS}
    for key in whole:
        if len(whole[key]) > 1:
            raise InputError(f"{key} is the same for a whole sweep, so it takes one value")
    config = compose_config(combinations(whole)[0], extra)
    if config.ignored:
        raise unknown_key(min(config.ignored), [config])
    values = config.values
    workers = values["workers"]
    workers = min(DEFAULT_WORKERS, joblib.cpu_count()) if workers is None else workers
    require_number("workers", workers, 1, 10_000, whole=True)
    require_flag("dry_run", values["dry_run"])
    if values["store"] is None:
        raise InputError("store must be a folder")

    name = values["experiment"]
    experiments = load_experiments(name) if name else [Experiment(TableSpec("table", "Sweep"))]
    configs = [_configs(experiment, given, extra) for experiment in experiments]
    every = [config for some in configs for config in some]
    for key in sorted(given):
        if all(key in config.ignored for config in every):
            raise unknown_key(key, every)
    suite = load_suite(str(values["suite"]), values["instances"], values["read"])

    settings: dict[str, Setting] = {}
    columns: dict[str, Column] = {}
    tables = []
    for experiment, some in zip(experiments, configs, strict=True):
        keys = []
        for one in some:
            require_number("seeds", one.values["seeds"], 1, MAX_SEEDS, whole=True)
            setting = setting_of(one, suite.instances)
            settings[setting.key] = setting
            column = columns.get(setting.key) or describe(one, setting, suite.instances)
            columns[setting.key] = replace(column, seeds=max(column.seeds, one.values["seeds"]))
            keys.append(setting.key)
        tables.append(replace(experiment.table, columns=list(dict.fromkeys(keys))))

    digests = map(digest, suite.instances)
    manifest = Manifest(
        command=shlex.join(["dvrp", "run", *(o for o in overrides if _key(o) not in _NOT_IN_NAME)]),
        note=suite.note,
        instances=[
            InstanceInfo(instance.name, numbers, benchmark_name(numbers))
            for instance, numbers in zip(suite.instances, digests, strict=True)
        ],
        columns=[
            replace(column, settings=asdict(settings[key])) for key, column in columns.items()
        ],
        tables=tables,
    )
    return Sweep(
        manifest=manifest,
        settings=settings,
        instances=suite.instances,
        backend=make_backend(values["backend"]),
        workers=workers,
        out=Path(values["out"] or Path("outputs") / _folder_name(overrides)).expanduser(),
        store=Path(values["store"]).expanduser(),
        dry_run=values["dry_run"],
    )


def _configs(
    experiment: Experiment, given: dict[str, list[Any]], extra: Path | None
) -> list[Config]:
    """The command line wins over the experiment's own overrides."""
    configs = []
    for line in experiment.lines:
        own = [compose_config(choice, extra) for choice in combinations(line | given)]
        for key in line:
            if root_of(key) in SWEEP_KEYS:
                raise InputError(f"{experiment.table.name}: {key} belongs on the command line")
            if "algo" not in given and all(key in config.ignored for config in own):
                raise unknown_key(key, own)
        configs += own
    return configs


def _key(override: str) -> str:
    return root_of(override.partition("=")[0])


def _folder_name(overrides: Sequence[str]) -> str:
    """An experiment's name; otherwise the overrides, so that sweeps do not overwrite others."""
    for override in overrides:
        if _key(override) == "experiment":
            return Path(override.partition("=")[2]).stem
    words = " ".join(o for o in overrides if _key(o) not in (*_NOT_IN_NAME, "seeds"))
    name = re.sub(r"[^\w.]+", "-", words).strip("-.") or "sweep"
    return (
        name if len(name) <= 60 else f"{name[:50]}-{hashlib.sha256(words.encode()).hexdigest()[:8]}"
    )
