"""The time of an evaluation and of a run, in this process."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from statistics import fmean
from typing import Any

import numba
import numpy as np
from scipy.optimize import differential_evolution

from dvrp import Budget, Instance, Snapshot, generate, simulate
from dvrp.dispatch import warm_up
from dvrp.solvers import DE, GA, PSO, SISR, Clusters, ContDVRP, Objective, Priorities, Tour
from dvrp.solvers.continuous.assignment import assign, nearest_centres
from dvrp.solvers.continuous.clustering import kruskal_clusters
from dvrp.solvers.kernels.answer import last_trips
from dvrp.solvers.kernels.islands import Allowance
from dvrp.solvers.kernels.jit import OPTIONS
from dvrp.solvers.kernels.routing import routing_of
from dvrp.suites.loading import load_suite

Rows = Iterator[Any]
"""A title, a header, and the rows."""

ISLANDS = 8
ENCODINGS = {"clusters": Clusters(), "priorities": Priorities(), "tour": Tour()}


@numba.njit(**OPTIONS)
def _floor(decoder: Any, vectors: Any) -> None:
    for row in range(len(vectors)):
        nearest_centres(decoder.assignment, vectors[row])


@numba.njit(**OPTIONS)
def _assignments(decoder: Any, vectors: Any) -> None:
    for row in range(len(vectors)):
        assign(decoder.assignment, vectors[row], decoder.groups, decoder.has_priorities)


class _ReachedError(Exception):
    pass


def midday(instance: Instance, solver: Any, scale: float = 0.1, slices: int = 40) -> Snapshot:
    """The snapshot at 45% of the day, when about the most is pending."""

    class Watcher:
        def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Any:
            if snapshot.now >= instance.depot.time_at(0.45):
                raise _ReachedError(snapshot)
            return solver.solve(snapshot, rng)

    try:
        simulate(instance, Watcher(), slices=slices, budget=Budget(scale, threads=1))
    except _ReachedError as reached:
        return replace(reached.args[0], budget=Budget(threads=1))
    raise AssertionError("nothing was pending")


@cache
def instances() -> list[Instance]:
    return sorted(load_suite("auto", None, {}).instances, key=lambda day: len(day.requests))


def three_days() -> list[Instance]:
    return [instances()[index] for index in (0, len(instances()) // 2, -1)]


def best_time(work: Callable[[], Any], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


class Search:
    """One snapshot's islands, which share a route cache as they do in a run."""

    def __init__(self, snapshot: Snapshot, encoding: Any) -> None:
        clusters, previous = kruskal_clusters(routing_of(snapshot)), last_trips(snapshot)
        self.space = encoding.space(snapshot, max(len(clusters), len(previous)), 0)
        rng = np.random.default_rng(0)
        encoded = [self.space.encode(trips, rng) for trips in (previous, clusters)]
        self.starts = [self.space.inherit(rng), *encoded]

    def microseconds(self, optimiser: Any, islands: int = ISLANDS, repeats: int = 3) -> float:
        spent = []

        def work() -> None:
            function = self.space.function()
            spent.clear()
            for island in range(islands):
                objective = Objective(function, self.starts, Allowance(optimiser.evaluations))
                optimiser.minimise(objective, np.random.default_rng(island))
                spent.append(objective.allowance.spent)

        return 1e6 * best_time(work, repeats) / sum(spent)

    def visited(self) -> Any:
        """The vectors that DE evaluates on one island."""
        vectors, compiled = [], Objective(self.space.function(), self.starts, Allowance(0))

        def record(vector: Any) -> float:
            vectors.append(vector.copy())
            return float(compiled(vector)[0])

        objective = Objective(record, self.starts, Allowance(DE().evaluations))
        DE().minimise(objective, np.random.default_rng(0))
        return np.array(vectors)

    def kernel_microseconds(self, kernel: Any, vectors: Any) -> float:
        return 1e6 * best_time(partial(kernel, self.space.function(), vectors), 6) / len(vectors)


class SciPyDE:
    """DE/rand/1/bin with Table 1's values, calling the same compiled objective."""

    evaluations = DE().evaluations

    def minimise(self, objective: Objective, rng: np.random.Generator) -> Any:
        ours = DE()
        return differential_evolution(
            lambda columns: objective(columns.T),
            bounds=[(-3, 4)] * objective.dimension,
            strategy="rand1bin",
            maxiter=ours.iterations - 1,
            mutation=ours.weight,
            recombination=ours.crossover,
            init=objective.first_population(ours.specimens, rng),
            tol=0,
            atol=-1,
            polish=False,
            updating="deferred",
            vectorized=True,
            rng=rng,
        ).x


def by_optimiser() -> Rows:
    yield "Microseconds an evaluation, at the busiest time of day"
    yield ["", *(day.name for day in three_days())]
    table: dict[str, list[float]] = {}
    for day in three_days():
        for name, encoding in ENCODINGS.items():
            search = Search(midday(day, ContDVRP(PSO(), encoding)), encoding)
            for label, optimiser in (("PSO", PSO()), ("DE", DE())):
                table.setdefault(f"{label}, {name}", []).append(search.microseconds(optimiser))
            if name == "clusters":
                floor = search.kernel_microseconds(_floor, search.visited())
                table.setdefault("Floor: nearest centres", []).append(floor)
                table.setdefault("SciPy's DE, clusters", []).append(search.microseconds(SciPyDE()))
        snapshot, ga = midday(day, GA()), GA()
        solves = (replace(snapshot, memory=dict(snapshot.memory)) for _ in range(3))
        seconds = best_time(lambda: ga.solve(next(solves), np.random.default_rng(0)))  # noqa: B023
        table.setdefault("GA", []).append(1e6 * seconds / (ISLANDS * ga.specimens * ga.iterations))
    yield from ([name, *values] for name, values in table.items())
    ours = np.array(table["DE, clusters"])
    yield ["SciPy's DE ÷ ours", *(table["SciPy's DE, clusters"] / ours)]
    yield ["Our DE ÷ the floor", *(ours / table["Floor: nearest centres"])]


def by_stage() -> Rows:
    yield "Where DE's evaluation goes, in microseconds"
    yield ["", "Nearest centres", "Filling vehicles", "Routes, and DE itself"]
    for day in three_days():
        for name in ("clusters", "priorities"):
            search = Search(midday(day, ContDVRP(PSO(), ENCODINGS[name])), ENCODINGS[name])
            vectors = search.visited()
            floor, filled = (search.kernel_microseconds(k, vectors) for k in (_floor, _assignments))
            yield [f"{day.name}, {name}", floor, filled - floor, search.microseconds(DE()) - filled]


def scaling() -> Rows:
    yield "DE with clusters on generated days"
    yield ["Requests", "Pending", "Centres", "µs an evaluation", "ns ÷ (pending × centres)"]
    for size in (200, 2000):
        snapshot = midday(generate(size), ContDVRP(DE()), scale=0.02, slices=8)
        search = Search(snapshot, Clusters())
        pending, centres = len(snapshot.requests), len(search.starts[0]) // 2
        each = search.microseconds(DE(), islands=2, repeats=2)
        yield [size, pending, centres, each, 1e3 * each / (pending * centres)]


def whole_runs() -> Rows:
    yield f"CPU seconds a run, over {len(instances())} instances"
    yield ["", "Mean", "Longest"]
    solvers = {
        f"{type(optimiser).__name__}, {name}": ContDVRP(optimiser, ENCODINGS[name])
        for name in ("clusters", "priorities")
        for optimiser in (PSO(), DE())
    }
    for name, solver in (solvers | {"GA": GA(), "SISR": SISR()}).items():
        warm_up(solver)
        run = partial(simulate, solver=solver, budget=Budget(threads=1))
        seconds = [best_time(partial(run, day), repeats=1) for day in instances()]
        yield [name, fmean(seconds), max(seconds)]
