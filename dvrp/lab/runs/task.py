"""One run, as a worker does it."""

import os
import platform
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import cache
from importlib import metadata
from typing import Any, NamedTuple

from dvrp.lab.runs.outcome import outcome_of
from dvrp.lab.runs.setting import Setting
from dvrp.lab.runs.store import RunId, seal
from dvrp.problem import Feature, InputError, Instance
from dvrp.problem.features import rich_features

_LIBRARIES = ("dvrp", "numpy", "numba", "llvmlite", "scipy", "pyvrp", "cmaes")

_prepared: dict[tuple[str, str, frozenset[Feature]], Any] = {}


@dataclass(frozen=True)
class Task:
    setting: Setting
    code: str
    instance: Instance
    digest: str
    seed: int

    @property
    def id(self) -> RunId:
        return RunId(self.setting.key, self.code, self.digest, self.seed)

    def record(self, content: dict[str, Any]) -> str:
        identity = {"instance": self.instance.name, "id": self.id._asdict()}
        return seal(identity | {"settings": asdict(self.setting), "versions": versions()} | content)


class Finished(NamedTuple):
    run: RunId
    record: str
    succeeded: bool


def _prepared_solver(task: Task) -> Any:
    """Refuse to work with other code than the parent's, and have the kernels ready."""
    setting, features = task.setting, rich_features(task.instance)
    if (key := (setting.key, task.code, features)) not in _prepared:
        solver = setting.build()
        if setting.code() != task.code:
            raise InputError(
                "a worker has other code or libraries than this process; install the same on every "
                "machine, and do not edit a solver while its sweep runs"
            )
        with suppress(Exception):  # a solver's own fault belongs in the record of a real run
            setting.warm_up(solver, task.instance if features else None)
        _prepared[key] = solver
    return _prepared[key]


def execute(task: Task) -> Finished:
    """A run that raises gets its traceback recorded."""
    solver = _prepared_solver(task)
    # A Dask worker runs several tasks in one process.
    is_alone = threading.current_thread() is threading.main_thread()
    cpu_clock = time.process_time if is_alone else time.thread_time
    where = {"worker": {"host": platform.node(), "process": os.getpid()}}
    try:
        if not task.setting.is_built_in:
            solver = task.setting.build()  # whatever a plug-in keeps must not reach another run
        started = cpu_clock()
        result = task.setting.run(solver, task.instance, task.seed, threads=1)
        seconds = cpu_clock() - started
        outcome = outcome_of(task.instance, result)
    except (Exception, SystemExit):
        return Finished(task.id, task.record(where | {"error": traceback.format_exc()}), False)
    outcome["summary"]["cpu_seconds"] = seconds
    return Finished(task.id, task.record(where | outcome), True)


@cache
def versions() -> dict[str, str]:
    found = {"python": platform.python_version(), "system": platform.system()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found
