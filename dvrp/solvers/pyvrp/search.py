"""PyVRP's iterated local search, put together as `pyvrp.solve` does but with our own penalties."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pyvrp
from pyvrp import search

from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.progress import searched
from dvrp.solvers.pyvrp.model import Model
from dvrp.solvers.pyvrp.penalties import Penalties, steady

_SHORT, _LONG = 60, 3400  # iterations for each request
_HISTORY, _PERIOD = 40, 25  # of a short search; a long one has the library's history of 300
_INVALID = np.iinfo(np.int64).max  # the cost that PyVRP gives a plan that breaks a rule
_ITERATIONS_A_SECOND = 1500  # roughly, to tell how long a search under a time limit will be


@dataclass
class Search:
    """The searches of one decision."""

    rng: np.random.Generator
    history: int | None
    max_penalty: float | None
    penalty_period: int | None
    first_penalty: float
    iterations: int = 0

    def improve(self, model: Model, pace: Pace) -> list[list[int]]:
        """Requests are required while that leads to valid plans: the search is twice as fast."""
        routes, is_lost = [list(route) for route in model.start], True
        pace = self.from_now(pace)
        if model.is_start_complete:
            routes, is_lost = self._run(model, model.required, routes, pace)
        return self._run(model, model.optional(), routes, pace)[0] if is_lost else routes

    def first_valid(self, model: Model, pace: Pace) -> list[list[int]] | None:
        """Force every request in, and descend until no rule is broken. `pace` is `from_now`'s."""
        data, penalties = model.required, steady(model)
        descend = _local_search(model, data, int(self.rng.integers(2**31)))
        start = descend(
            model.solution(data, model.start), penalties.cost_evaluator(), exhaustive=True
        )

        def stop(best_cost: float) -> bool:
            self.iterations += 1
            return best_cost < _INVALID or self.is_over(pace)

        params = pyvrp.IteratedLocalSearchParams(history_length=1, exhaustive_on_best=False)
        best = (
            pyvrp.IteratedLocalSearch(data, penalties, descend, start, params).run(stop, False).best
        )
        return model.routes(best) if best.is_feasible() else None

    def from_now(self, pace: Pace) -> Pace:
        """With its steps counted as `iterations` are."""
        return pace._replace(steps=self.iterations + pace.steps)

    def is_over(self, pace: Pace) -> bool:
        if pace.stop_time is None:
            return self.iterations >= pace.steps
        return time.perf_counter() >= pace.stop_time

    def _run(
        self, model: Model, data: pyvrp.ProblemData, routes: list[list[int]], pace: Pace
    ) -> tuple[list[list[int]], bool]:
        """The best routes, and whether it gave up on valid ones with every request."""
        began, is_required = time.perf_counter(), data is model.required
        seconds = None if pace.stop_time is None else max(pace.stop_time - began, 1e-9)
        steps = pace.steps - self.iterations if seconds is None else seconds * _ITERATIONS_A_SECOND
        requests = data.num_clients + data.num_shipments
        stretch = math.sqrt(min(max(steps / requests, _SHORT), _LONG) / _SHORT)
        period = self.penalty_period or round(_PERIOD * stretch)
        penalties = Penalties(model, is_required, period, self.first_penalty, self.max_penalty)
        descend = _local_search(model, data, int(self.rng.integers(2**31)))

        start = model.solution(data, routes)
        descended = descend(start, penalties.max_cost_evaluator(), exhaustive=True)
        start = descended if descended.is_feasible() else start
        if is_required and not (start.is_feasible() and start.is_complete()):
            return routes, True

        def stop(best_cost: float) -> bool:
            spent = time.perf_counter() - began
            share = self.iterations / pace.steps if seconds is None else spent / seconds
            searched(min(share, 1))
            is_over = share >= 1 or penalties.is_lost
            self.iterations += not is_over
            return is_over

        params = pyvrp.IteratedLocalSearchParams(
            history_length=self.history or round(_HISTORY * stretch),
            exhaustive_on_best=stretch > 1,  # a short search would do little else
        )
        result = pyvrp.IteratedLocalSearch(data, penalties, descend, start, params).run(stop, False)
        return model.routes(result.best), penalties.is_lost


def shared(pace: Pace, shares: Sequence[float]) -> Iterator[Pace]:
    """For searches that follow each other. Time that one leaves over goes to the next."""
    began, spent = time.perf_counter(), 0.0
    for share in shares:
        spent += share
        stop_time = None if pace.stop_time is None else began + spent * (pace.stop_time - began)
        yield Pace(math.ceil(share * pace.steps), stop_time)


def _local_search(model: Model, data: pyvrp.ProblemData, seed: int) -> search.LocalSearch:
    """The library weighs a wait against a distance as if the two had one unit."""
    waiting = search.NeighbourhoodParams().weight_wait_time * model.scales.time
    neighbours = search.compute_neighbours(data, search.NeighbourhoodParams(waiting))
    rng, perturbation = pyvrp.RandomNumberGenerator(seed=seed), search.PerturbationManager()
    descend = search.LocalSearch(data, rng, neighbours, perturbation)
    for operator in search.OPERATORS:
        if operator.supports(data):
            descend.add_operator(operator(data))
    return descend
