"""Share a decision's steps, or its time, among its searches."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from dvrp.solvers.kernels.islands import usable_cores
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.policies.pacing import Pace
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.annealing import Solved
from dvrp.solvers.ruin.search.large import solve_any
from dvrp.solvers.ruin.search.steps import Moves

Found = TypeVar("Found")

_MOVES = Moves(alone=0.05, bold=0.2)
_COLD = 0.04


class Effort:
    """Each search names its share of the whole. Under a time limit, that is a share of the time."""

    def __init__(
        self, pace: Pace, tuned: LookAhead, threads: int | None, rng: np.random.Generator
    ) -> None:
        self._hot, self._moves = tuned.hot, _MOVES._replace(removed=float(tuned.removed))
        self._pace, self._threads, self._rng = pace, threads or usable_cores(), rng
        self._started = time.perf_counter()
        self.left = 1.0
        """The share that no search has had yet."""
        self.taken = 0

    def search(
        self,
        share: float,
        problem: Problem,
        start: Routes,
        is_cold: bool = False,
        solve: Callable[..., Solved] = solve_any,
    ) -> Routes:
        pace, rng, hot = self._take(share), self._rng, _COLD if is_cold else self._hot
        solved = solve(
            problem, start, pace, rng, self._threads, hot=hot, cold=_COLD, moves=self._moves
        )
        self.taken += solved.steps
        return solved.routes

    def sample(
        self, share: float, steps_each: int, study: Callable[[np.random.Generator], Found]
    ) -> list[Found]:
        """What `study` finds in each of as many scenarios as the share pays for: at least one.

        Each scenario has its own random stream, so the number of threads changes nothing.
        """
        steps, stop_time = self._take(share)
        at_once = math.ceil(steps / steps_each) if stop_time is None else self._threads
        found: list[Found] = []
        pool = ThreadPoolExecutor(self._threads)
        try:
            while not found or (stop_time is not None and time.perf_counter() < stop_time):
                streams = self._rng.spawn(at_once)
                found += map(study, streams) if self._threads == 1 else pool.map(study, streams)
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C need not wait for the queue
        self.taken += len(found) * steps_each
        return found

    def _take(self, share: float) -> Pace:
        steps, stop_time = self._pace
        self.left -= share
        if stop_time is not None:
            stop_time -= self.left * (stop_time - self._started)
        return Pace(max(math.ceil(share * steps), 1), stop_time)
