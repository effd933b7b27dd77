"""Published days with windows, depots, fleets and releases: SISR against PyVRP at equal time."""

import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean

import dvrp
from benchmarks.evaluations import Rows
from benchmarks.peers import checked_cost, dispatched, in_hindsight, pyvrp_with_releases
from dvrp.solvers import SISR, PyVRP

BEST_KNOWN = {
    "R1_10_1.vrp": 53026.1,
    "C101.vrp": 827.3,
    "R101.vrp": 1637.7,
    "R112.vrp": 948.6,
    "R201.vrp": 1143.2,
    "RC105.vrp": 1513.7,
    "RC208.vrp": 776.1,
    "C201R0.25.vrp": 1500.6,
    "R201R0.5.vrp": 1442.6,
    "PR11A.vrp": 6655.548,
    "p01": 576.87,
    "X110-HD.vrp": 1585934.0,
    "X115-HVRP.vrp": 1941256.0,
}
UNROUNDED = ("PR11A.vrp", "p01", "X110-HD.vrp", "X115-HVRP.vrp")
SECONDS, SECONDS_FOR_A_THOUSAND = 30, 120
WITH_FIXED_COST, FIXED_COST = ("R101", "R112", "R201", "RC105", "RC208", "R1_10_1"), 200
FOLDER = Path(os.environ.get("DVRP_DATA", "."), "samples", "rich")


def gaps(effort: float) -> Rows:
    yield f"Percent above the best known, in {SECONDS * effort:g} s (four times that for 1,000)"
    yield ["(inf: a request was left out)", "SISR or hindsight", "PyVRP"]
    if not FOLDER.is_dir():
        yield ["DVRP_DATA has no folder samples/rich", "", ""]
        return
    dvrp.dispatch.warm_up(SISR())
    runs = [(FOLDER / name, is_ours) for name in BEST_KNOWN for is_ours in (True, False)]
    with ProcessPoolExecutor(2) as pool:
        found = list(pool.map(partial(_gap, effort), *zip(*runs, strict=True)))
    ours, theirs = found[::2], found[1::2]
    yield from zip((name.removesuffix(".vrp") for name in BEST_KNOWN), ours, theirs, strict=True)
    yield ["Mean", fmean(ours), fmean(theirs)]


def fleets(effort: float) -> Rows:
    seconds = effort * SECONDS / 6
    yield f"With {FIXED_COST} for each vehicle, in {seconds:g} s (four times that for 1,000)"
    yield ["", "SISR's cost", "Vehicles", "PyVRP's cost", "Vehicles"]
    if not FOLDER.is_dir():
        yield ["DVRP_DATA has no folder samples/rich", *[""] * 4]
        return
    dvrp.dispatch.warm_up(SISR())
    with ProcessPoolExecutor(2) as pool:
        for name in WITH_FIXED_COST:
            ours, theirs = pool.map(partial(_with_fixed_cost, name, seconds), (SISR(), PyVRP()))
            yield [name, *ours, *theirs]


def _with_fixed_cost(name: str, seconds: float, solver: SISR | PyVRP) -> tuple[float, int]:
    day = dvrp.read(FOLDER / f"{name}.vrp", rounding="dimacs", fixed_cost=FIXED_COST)
    budget = dvrp.Budget(seconds=seconds * (1 if len(day.requests) < 1000 else 4), threads=1)
    plan = dvrp.simulate(day, solver, cutoff=0, budget=budget).plan
    return checked_cost(day, plan), len(plan.vehicles)


def _gap(effort: float, path: Path, is_ours: bool) -> float:
    day = dvrp.read(path, rounding=None if path.name in UNROUNDED else "dimacs")
    seconds = effort * (SECONDS if len(day.requests) < 1000 else SECONDS_FOR_A_THOUSAND)
    if any(request.release > day.depot.opens for request in day.requests):
        cost = in_hindsight(day, seconds) if is_ours else pyvrp_with_releases(path, seconds)
    else:
        cost = dispatched(day, SISR() if is_ours else PyVRP(), seconds)
    return 100 * (cost / BEST_KNOWN[path.name] - 1)
