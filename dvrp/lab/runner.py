"""Compute the runs that the store lacks, and store each as it ends."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from statistics import fmean

from dvrp.lab.backends.pool import Keep, Lost, Pool
from dvrp.lab.store import DamagedRecordError, RunId, Store
from dvrp.lab.sweep import Sweep
from dvrp.lab.task import Finished, Task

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
    store = Store(sweep.store)
    settings = [sweep.settings[key] for key in sorted({run.setting for run in missing})]

    def keep(finished: Finished) -> None:
        store.save(*finished)
        on_done()

    def still_missing() -> Iterator[Task]:
        for task in sweep.tasks():
            if task.id in missing:
                missing.discard(task.id)
                try:
                    is_there = store.load(task.id) is not None  # another sweep was quicker
                except DamagedRecordError:
                    is_there = False
                if is_there:
                    on_done()
                else:
                    yield task

    with sweep.backend.open(sweep.workers, settings) as pool:
        tasks = still_missing()
        while in_flight := pool(tasks, keep):
            for lost in in_flight:
                _retry_alone(lost, pool, keep)


def _retry_alone(lost: Lost, pool: Pool, keep: Keep) -> None:
    """Alone, a run that kills its worker takes no other with it, and no other is blamed."""
    task, deaths = lost
    while again := pool([task], keep):
        deaths += again[0].deaths
        if deaths >= ATTEMPTS:
            error = f"its worker died each of {deaths} times"
            keep(Finished(task.id, task.record({"error": error}), succeeded=False))
            return
