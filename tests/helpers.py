"""Small days, solvers and commands for the tests."""

import csv
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from dvrp import Budget, Depot, Fleet, Future, Instance, Metric, Request, Site, simulate
from dvrp.cli import main
from dvrp.solvers import Insertion
from dvrp.suites.kilby import KILBY
from dvrp.suites.storage import is_present, load

ROOT = Path(__file__).resolve().parents[1]
DATA = Path(os.environ.get("DVRP_DATA", "missing")).resolve()
SMALL = Budget(scale=0.03, threads=1)


def day(*rows, capacity=10, vehicles=None, closes=100):
    """Each row is x, y, size and optionally release and service. The ids are a, b, c, ..."""
    requests = [Request(chr(ord("a") + n), *row) for n, row in enumerate(rows)]
    return Instance("day", Depot(0, 0, 0, closes), Fleet(capacity, vehicles), requests)


def awkward_day(seed):
    """Tight time, small fleets, repeated places, empty orders, and every metric."""
    rng = np.random.default_rng(seed)
    metric = list(Metric)[seed % 3]
    reach, speed = (0.01, 0.7) if metric is Metric.GEOGRAPHIC else (1.3, 1.0)
    opens, length = rng.choice([0, 480]), rng.uniform(40, 200)
    requests = [
        Request(
            f"r{n}",
            *(rng.integers(-8, 9, 2) * reach).tolist(),
            size=float(rng.integers(0, 8)) / 10,
            release=opens + rng.uniform(0, length),
            service=float(rng.integers(0, 6)),
        )
        for n in range(rng.integers(1, 25))
    ]
    fleet = Fleet(1.0, [None, 1, 2, 4][rng.integers(4)], speed)
    return Instance("awkward", Depot(0, 0, float(opens), opens + length), fleet, requests, metric)


def with_fleet(instance, **changes):
    return replace(instance, fleet=replace(instance.fleet, **changes))


class Answers:
    def __init__(self, answer):
        self.answer = answer

    def solve(self, snapshot, rng):
        return self.answer(snapshot) if callable(self.answer) else self.answer


class Certain:
    """A forecast of these very requests."""

    def __init__(self, *requests):
        self.sites = [Site(r.id, r.x, r.y) for r in requests]
        self.rows = np.array(
            [(r.size, r.service, r.release, r.earliest, r.latest) for r in requests]
        )

    def draw(self, rng, after, until):
        rows = np.flatnonzero((self.rows[:, 2] > after) & (self.rows[:, 2] <= until))
        return Future(rows, *self.rows[rows].T)


class Recorder:
    """Passes snapshots on to a solver, and keeps them."""

    def __init__(self, solver=None):
        self.solver, self.snapshots = solver or Insertion(), []
        self.accepts = getattr(self.solver, "accepts", ())

    def solve(self, snapshot, rng):
        self.snapshots.append(replace(snapshot, memory=dict(snapshot.memory)))
        return self.solver.solve(snapshot, rng)


def snapshots_of(instance, solver=None, **options):
    recorder = Recorder(solver)
    simulate(instance, recorder, **{"slices": 10, "budget": SMALL} | options)
    return recorder.snapshots


def dvrp(*arguments):
    return main([str(argument) for argument in arguments])


def start(*arguments, **options):
    """The command in a process of its own."""
    command = [sys.executable, "-m", "dvrp", *map(str, arguments)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


def rows_of(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def kilby_instances():
    if not is_present(KILBY):
        pytest.skip("Kilby's instances are absent: set DVRP_DATA or run `make data`")
    return load(KILBY, KILBY.cases)


def shared_file(name):
    """Other people's files, which may lie beside Kilby's and are not part of the project."""
    found = [path for path in (DATA / name, DATA.parent / name) if path.exists()]
    return found[0] if found else pytest.skip(f"{name} is not in or beside the folder DVRP_DATA")


def chromium(folder):
    """The command for a headless browser that can reach nothing but loopback."""
    browser = shutil.which("chromium") or pytest.skip("chromium is not on the PATH")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    flags += [f"--user-data-dir={folder / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")
    return [browser, *flags]


def rendered(page, folder):
    """The page's DOM after its scripts have run in headless Chromium."""
    command = [*chromium(folder), "--dump-dom", page.resolve().as_uri()]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
