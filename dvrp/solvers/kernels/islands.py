"""Islands are the paper's parallel processes: independent searches of the same snapshot."""

import math
import os
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from dvrp.dispatch import Snapshot

Workspace = TypeVar("Workspace")
Found = TypeVar("Found")

_BETWEEN_CLOCK_READINGS = 128


@dataclass
class Allowance:
    """The evaluations that one island may make: a number of them, or until a time."""

    limit: int
    stop_time: float | None = None
    spent: int = 0

    @property
    def remaining(self) -> int:
        """What may be spent before asking again; 0 means stop."""
        if self.stop_time is None:
            return max(self.limit - self.spent, 0)
        return _BETWEEN_CLOCK_READINGS if time.perf_counter() < self.stop_time else 0

    def generations(self, population: int) -> Iterator[int]:
        """Spend what remains in batches of whole generations.

        There is always a batch, though it may be empty, so that any budget compiles every kernel.
        """
        while True:
            share = self.remaining / population
            batch = math.floor(share) if self.stop_time is None else math.ceil(share)
            self.spent += batch * population
            yield batch
            if self.stop_time is None or not self.remaining:
                return


def run_islands(
    snapshot: Snapshot,
    rng: np.random.Generator,
    islands: int,
    evaluations: int,
    workspace: Callable[[], Workspace],
    search: Callable[[Workspace, Allowance, np.random.Generator], Found],
) -> tuple[list[Found], int]:
    """What each island found, and the evaluations made. A thread's islands share a workspace."""
    threads = min(snapshot.budget.threads or usable_cores(), islands)
    streams = rng.spawn(islands)
    allowances = [Allowance(round(evaluations * snapshot.budget.scale)) for _ in streams]
    stop_time = snapshot.stop_time()

    def work(thread: int) -> list[Found]:
        own, shared, found = range(thread, islands, threads), workspace(), []
        for done, island in enumerate(own):
            if stop_time is not None:
                now = time.perf_counter()
                if done and now >= stop_time:
                    break
                allowances[island].stop_time = now + (stop_time - now) / (len(own) - done)
            found.append(search(shared, allowances[island], streams[island]))
        return found

    if threads == 1:
        by_thread = [work(0)]
    else:
        with ThreadPoolExecutor(threads) as pool:
            by_thread = list(pool.map(work, range(threads)))
    # In the islands' order, so that ties fall the same way on any number of threads.
    found = [own[turn] for turn in range(islands) for own in by_thread if turn < len(own)]
    return found, sum(allowance.spent for allowance in allowances)


def usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1
