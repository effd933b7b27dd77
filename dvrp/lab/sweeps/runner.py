"""Compute the runs that the store lacks, and store each as it ends."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from statistics import fmean

from dvrp.lab.backends.pool import Keep, Lost, Pool
from dvrp.lab.runs.setting import Setting
from dvrp.lab.runs.store import DamagedRecordError, RunId, Store
from dvrp.lab.runs.task import Finished, Task
from dvrp.lab.sweeps.sweep import Sweep

ATTEMPTS = 3


@dataclass
class Survey:
    stored: int = 0
    missing: set[RunId] = field(default_factory=set)
    damaged: list[str] = field(default_factory=list)
    seconds: dict[str, float] = field(default_factory=dict)
    """The mean CPU time of each setting's stored runs."""


def survey(sweep: Sweep) -> Survey:
    store, found = Store(sweep.store), Survey()
    times: dict[str, list[float]] = {}
    for task in sweep.tasks():
        try:
            record = store.load(task.id)
        except DamagedRecordError as damage:
            record = None
            found.damaged.append(str(damage))
        if record is None:
            found.missing.add(task.id)
        else:
            found.stored += 1
            times.setdefault(task.setting.key, []).append(record["summary"]["cpu_seconds"])
    found.seconds = {key: fmean(seconds) for key, seconds in times.items()}
    return found


def estimate_seconds(sweep: Sweep, found: Survey) -> float:
    """From the stored runs; for a setting that has none, from a short trial that is not kept."""
    total = 0.0
    for key, count in Counter(run.setting for run in found.missing).items():
        setting = sweep.settings[key]
        digests = sorted({run.instance for run in found.missing if run.setting == key})
        days = [sweep.days[digest] for digest in digests]
        total += count * (found.seconds.get(key) or setting.seconds or setting.trial(days))
    return total / sweep.workers


def compute(sweep: Sweep, missing: set[RunId], on_done: Callable[[], None]) -> None:
    settings = [sweep.settings[key] for key in sorted({run.setting for run in missing})]
    with Runner(sweep, settings, on_done) as runner:
        runner.run(task for task in sweep.tasks() if task.id in missing)


class Runner(ExitStack):
    """Keeps a sweep's workers from one batch of runs to the next. They start at the first need."""

    def __init__(
        self,
        sweep: Sweep,
        settings: Sequence[Setting] = (),
        on_done: Callable[[], None] = lambda: None,
    ) -> None:
        """The kernels of `settings`, by default all the sweep's, are compiled before any run."""
        super().__init__()
        self.store, self.sweep, self._on_done = Store(sweep.store), sweep, on_done
        self._settings = settings or list(sweep.settings.values())

    def run(self, tasks: Iterable[Task]) -> None:
        """Compute and store the runs that the store lacks, each once."""
        missing: Iterator[Task] = self._missing(tasks)
        if first := next(missing, None):
            missing = chain([first], missing)
            while in_flight := self._pool(missing, self._keep):
                for lost in in_flight:
                    _retry_alone(lost, self._pool, self._keep)

    @cached_property
    def _pool(self) -> Pool:
        return self.enter_context(self.sweep.backend.open(self.sweep.workers, self._settings))

    def _keep(self, finished: Finished) -> None:
        self.store.save(*finished)
        self._on_done()

    def _missing(self, tasks: Iterable[Task]) -> Iterator[Task]:
        """The tasks not in the store. Each is checked late, as another sweep may store it first."""
        seen: set[RunId] = set()
        for task in tasks:
            if task.id in seen:  # two settings or two copies of a day can ask for the same run
                continue
            seen.add(task.id)
            try:
                is_there = self.store.load(task.id) is not None
            except DamagedRecordError:
                is_there = False
            if is_there:
                self._on_done()
            else:
                yield task


def _retry_alone(lost: Lost, pool: Pool, keep: Keep) -> None:
    """Retry a lost run by itself, so that if it kills its worker no other run is lost or blamed."""
    task, deaths = lost
    while again := pool([task], keep):
        deaths += again[0].deaths
        if deaths >= ATTEMPTS:
            error = f"its worker died each of {deaths} times"
            keep(Finished(task.id, task.record({"error": error}), succeeded=False))
            return
