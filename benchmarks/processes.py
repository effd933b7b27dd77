"""Start-up, parallel speed-up, memory and the runner's overhead, with real commands."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.evaluations import Rows, instances
from dvrp import Budget, generate, simulate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.solvers import PSO, ContDVRP

FIRST_SOLVE = "solve tiny.vrp"
QUICKSTART = "run experiment=table4 seeds=2 budget.scale=0.05 out=out"


class Usage(NamedTuple):
    seconds: float
    parent_mb: float
    worker_mb: float


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        days = {"large": instances()[-1], "huge": generate(2000), "tiny": generate(1)}
        for name, day in days.items():
            Path(folder, f"{name}.vrp").write_text(format_vrptest(day), encoding="utf-8")
        yield Path(folder)


def measure(command: str, folder: Path, **environment: str) -> Usage:
    arguments = [sys.executable, "-m", "dvrp", *command.split()]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    started, peaks = time.perf_counter(), {}
    process = psutil.Popen(arguments, cwd=folder, env=os.environ | environment, **quiet)
    while True:
        with suppress(psutil.NoSuchProcess):
            for member in [process, *process.children(recursive=True)]:
                peaks[member.pid] = max(peaks.get(member.pid, 0), member.memory_info().rss / 1e6)
        with suppress(psutil.TimeoutExpired):
            if process.wait(timeout=0.1):
                raise RuntimeError(f"dvrp {command} failed")
            break
    parent = peaks.pop(process.pid)
    return Usage(time.perf_counter() - started, parent, max(peaks.values(), default=0.0))


def startup() -> Rows:
    yield "Commands, from start to end"
    yield ["", "Seconds", "Peak MB"]
    with scratch() as folder:
        for name, command in {
            "`dvrp --help`": "--help",
            "Solve one request, cold": "solve tiny.vrp algo=pso budget.scale=0.01",
            "Solve one request, warm": "solve tiny.vrp algo=pso budget.scale=0.01",
            "2,000 requests, 2% of the budget": "solve huge.vrp algo=pso budget.scale=0.02",
        }.items():
            usage = measure(command, folder, NUMBA_CACHE_DIR=str(folder / "cache"))
            yield [name, usage.seconds, usage.parent_mb if usage.seconds > 1 else ""]  # sampled


def compiling() -> Rows:
    yield "First commands of an install, which compile the kernels"
    yield ["", "Seconds"]
    for name, command in {
        "`dvrp solve`": FIRST_SOLVE,
        "`make quickstart`": QUICKSTART,
    }.items():
        with scratch() as folder:
            yield [name, measure(command, folder, NUMBA_CACHE_DIR=str(folder / "cache")).seconds]


def parallel() -> Rows:
    yield "One core against two"
    yield ["", "One, s", "Two, s", "Speed-up", "Worker's peak MB"]

    def spin(count: int) -> float:
        started, command = time.perf_counter(), [sys.executable, "-c", "sum(range(10**8))"]
        for process in [subprocess.Popen(command) for _ in range(count)]:
            process.wait()
        return time.perf_counter() - started

    one, two = 2 * spin(1), spin(2)
    yield ["Two bare CPU-bound processes", one, two, one / two, ""]

    def islands(threads: int) -> float:
        started = time.perf_counter()
        simulate(instances()[-1], ContDVRP(PSO()), budget=Budget(threads=threads))
        return time.perf_counter() - started

    _, one, two = map(islands, (2, 1, 2))
    yield ["The islands of one solve", one, two, one / two, ""]

    with scratch() as folder:
        sweep = "run suite=large.vrp seeds=16 workers={0} store=store{0}"
        first, second, fixed = (measure(sweep.format(workers), folder) for workers in (1, 2, 2))
    one, two = first.seconds - fixed.seconds, second.seconds - fixed.seconds
    yield ["A sweep of 16 runs, less its report", one, two, one / two, second.worker_mb]


def runner() -> Rows:
    yield "Sweeps of trivial runs on two workers, reports included"
    yield ["Runs", "Seconds", "ms a run", "Parent's peak MB", "`dvrp report`, s"]
    for count in (3_000, 30_000):
        with scratch() as folder:
            sweep = f"run suite=tiny.vrp algo=insertion cutoff=0 slices=1 seeds={count}"
            sweep += " workers=2 out=out"
            usage = measure(sweep, folder)
            (folder / "out/runs.csv").unlink()  # so that the report reads every record
            report = measure("report out", folder)
        yield [count, usage.seconds, 1e3 * usage.seconds / count, usage.parent_mb, report.seconds]
