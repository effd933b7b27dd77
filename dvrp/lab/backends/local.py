"""Processes on this machine, through joblib."""

import os
import signal
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial

import joblib
import psutil
from joblib.externals.loky import get_reusable_executor
from joblib.externals.loky.process_executor import BrokenProcessPool

from dvrp.lab.backends.pool import Keep, Lost, Pool
from dvrp.lab.runs.setting import Setting
from dvrp.lab.runs.store import RunId
from dvrp.lab.runs.task import Task, execute


@dataclass(frozen=True)
class Local:
    """Even a single worker is a process of its own, so that its crash is not the sweep's."""

    @contextmanager
    def open(self, workers: int, settings: Sequence[Setting]) -> Iterator[Pool]:
        try:
            with joblib.parallel_config(
                "loky",
                n_jobs=max(workers, 2),  # with 1, joblib would run them in this process
                inner_max_num_threads=1,
                max_nbytes=None,
                initializer=_follow_parent,
                initargs=(os.getpid(),),
            ):
                _compile(settings, workers)
                yield partial(_run, at_once=2 * workers if workers > 1 else 1)
        finally:
            get_reusable_executor(reuse=True).shutdown(kill_workers=True)


def _compile(settings: Sequence[Setting], workers: int) -> None:
    """Once, or each worker would compile for itself. Different solvers compile side by side."""
    families: dict[str, list[Setting]] = {}
    for setting in settings:
        families.setdefault(setting.solver["_target_"], []).append(setting)
    at_once = joblib.Parallel(n_jobs=None if min(workers, len(families)) > 1 else 1, batch_size=1)
    at_once(joblib.delayed(_compile_family)(family) for family in families.values())


def _compile_family(settings: list[Setting]) -> None:
    for setting in settings:
        setting.compile_kernels()


def _run(tasks: Iterable[Task], keep: Keep, at_once: int) -> list[Lost]:
    in_flight: dict[RunId, Task] = {}

    def calls() -> Iterator[object]:
        for task in tasks:
            in_flight[task.id] = task
            yield joblib.delayed(execute)(task)

    parallel = joblib.Parallel(return_as="generator_unordered", batch_size=1, pre_dispatch=at_once)
    with suppress(BrokenProcessPool):
        for finished in parallel(calls()):
            keep(finished)
            del in_flight[finished.run]
    return [Lost(task, deaths=1) for task in in_flight.values()]


def _follow_parent(parent_id: int) -> None:
    """Leave Ctrl-C to the parent, and end with it however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        try:
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
