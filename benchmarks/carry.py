"""Published days with pairs, prizes, backhauls and allowed vehicles, and one long tour."""

import os
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import dvrp
from benchmarks.evaluations import Rows
from benchmarks.peers import checked_cost
from dvrp.dispatch.simulator import warm_up_for
from dvrp.solvers import SISR, PyVRP

SECONDS = 20


class Known(NamedTuple):
    cost: float
    vehicles: int | None = None
    """Only where they count before the cost."""
    rounding: str | None = None


SMALL = {
    "lc103.txt": Known(1035.35, 9),
    "lr104.txt": Known(1013.39, 9),
    "lr201.txt": Known(1253.23, 4),
    "lrc105.txt": Known(1637.62, 13),
    "lrc208.txt": Known(852.76, 3),
}
OTHERS = {
    "LR1_2_1.txt": Known(4819.12, 20),
    "LRC1_10_1.txt": Known(49111.78, 82),
    "PR01.vrp": Known(1655.420),
    "PR07.vrp": Known(2166.886),
    "RC1_10_4.vrp": Known(24492.4, rounding="dimacs"),
    "X-n548-80-k40.vrp": Known(71810, rounding="nearest"),
    "pr1002.vrp": Known(259045, rounding="nearest"),
}
BEST_KNOWN = SMALL | OTHERS


class Found(NamedTuple):
    vehicles: int
    cost: float
    gap: float
    """Percent above the best known cost."""
    seconds: float
    """Of CPU time. The dispatcher's own work can take a run past its limit."""


def gaps(effort: float) -> Rows:
    yield (
        f"With the whole day known, in {SECONDS * effort:g} s on one core. Where the best known "
        "names its vehicles, those count first, and more of them earn no gap below 0 in a mean. "
        "A cost of inf means that an order was left out"
    )
    titles = ("vehicles", "cost", "gap, %", "CPU s")
    yield ["", "Best known", *(f"{name}: {t}" for name in ("SISR", "PyVRP") for t in titles)]
    folder = Path(os.environ.get("DVRP_DATA", "."), "samples", "carry")
    if not folder.is_dir():
        yield ["DVRP_DATA has no folder samples/carry", *[""] * 9]
        return
    runs = [(folder / name, is_ours) for name in BEST_KNOWN for is_ours in (True, False)]
    with ProcessPoolExecutor(2) as pool:
        found = list(pool.map(partial(_solved, SECONDS * effort), *zip(*runs, strict=True)))
    ours, theirs = (dict(zip(BEST_KNOWN, found[n::2], strict=True)) for n in (0, 1))
    for title, group in (("the small Li and Lim days", SMALL), ("the others", OTHERS)):
        for name, known in group.items():
            best = f"{known.vehicles}, " * bool(known.vehicles) + f"{known.cost:,.2f}"
            yield [Path(name).stem, best, *ours[name], *theirs[name]]
        yield [f"Mean of {title}", "", *_summary(group, ours), *_summary(group, theirs)]


def _summary(group: dict[str, Known], found: dict[str, Found]) -> list[object]:
    """A distance that is below the best known only by using more vehicles earns no credit."""
    extra = {name: found[name].vehicles - k.vehicles for name, k in group.items() if k.vehicles}
    gaps = (max(found[n].gap, 0) if extra.get(n, 0) > 0 else found[n].gap for n in group)
    return [f"{sum(extra.values()):+} in all", "", fmean(gaps), ""]


def _solved(seconds: float, path: Path, is_ours: bool) -> Found:
    known, solver = BEST_KNOWN[path.name], SISR() if is_ours else PyVRP()
    day = dvrp.read(path, rounding=known.rounding)
    warm_up_for(solver, day)
    started = time.process_time()
    plan = dvrp.simulate(day, solver, cutoff=0, budget=dvrp.Budget(seconds=seconds, threads=1)).plan
    took, cost = time.process_time() - started, checked_cost(day, plan)
    return Found(len(plan.vehicles), cost, 100 * (cost / known.cost - 1), took)
