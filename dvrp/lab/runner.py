"""Compute the runs that the store lacks, and store each as it ends."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from statistics import fmean

import joblib

from dvrp.lab.backends import Pool
from dvrp.lab.store import DamagedRecordError, RunId, Store
from dvrp.lab.sweep import Sweep
from dvrp.lab.task import Task, execute

RETRIES = 2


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
        total += count * (
            found.seconds.get(key) or setting.seconds or setting.trial(sweep.instances)
        )
    return total / sweep.workers


def compute(sweep: Sweep, missing: set[RunId], on_done: Callable[[], None]) -> None:
    store = Store(sweep.store)
    needs = [(sweep.settings[key], code) for key, code in sorted({run[:2] for run in missing})]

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

    with sweep.backend.open(sweep.workers, needs) as pool:
        tasks = still_missing()
        while in_flight := _run_all(tasks, pool, store, on_done):
            # One at a time, so that a run that kills its worker takes no other with it.
            for task in in_flight:
                if all(_run_all([task], pool, store, on_done) for _ in range(RETRIES)):
                    error = f"its worker died each of {RETRIES + 1} times"
                    store.save(task.id, task.record({"error": error}), succeeded=False)
                    on_done()


def _run_all(
    tasks: Iterable[Task], pool: Pool, store: Store, on_done: Callable[[], None]
) -> list[Task]:
    """Returns the tasks that were in flight if a worker is lost."""
    in_flight: dict[RunId, Task] = {}

    def calls() -> Iterator[object]:
        for task in tasks:
            in_flight[task.id] = task
            yield joblib.delayed(execute)(task)

    parallel = joblib.Parallel(
        return_as="generator_unordered", batch_size=1, pre_dispatch=pool.in_flight
    )
    try:
        for run, record, succeeded in parallel(calls()):
            store.save(run, record, succeeded)
            del in_flight[run]
            on_done()
    except pool.worker_lost:
        pass
    return list(in_flight.values())
