"""Show how far a long day has come: which decision, and how much of its search."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

from dvrp.dispatch import Snapshot
from dvrp.solvers.progress import watching

QUIET_SECONDS = 1.5
SECONDS_BETWEEN_LINES = 30.0


class _Watched:
    """Stands in for a solver, and sees each decision go by."""

    def __init__(self, solver: Any) -> None:
        self._solver = solver
        self._console = Console(stderr=True, highlight=False)
        columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
        self.bar = Progress(*columns, console=self._console, transient=True, redirect_stdout=False)
        self._day = self.bar.add_task("Decisions", visible=False)  # hindsight has none
        self._search = self.bar.add_task("Searching", total=1)
        self._decided, self._doing, self._last_line = 0, "Searching", time.monotonic()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solver, name)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Any:
        total = self._decided + 1 + len(snapshot.upcoming)
        self._doing = f"Decision {self._decided + 1} of {total}"
        self.bar.update(
            self._day,
            description=self._doing,
            completed=self._decided,
            total=total,
            visible=total > 1,
        )
        self.searched(0)
        answer = self._solver.solve(snapshot, rng)
        self._decided += 1
        return answer

    def searched(self, share: float) -> None:
        self.bar.update(self._search, completed=min(share, 0.999))  # a finished bar stops its clock
        is_due = time.monotonic() - self._last_line >= SECONDS_BETWEEN_LINES
        if is_due and not self._console.is_terminal:
            self._last_line = time.monotonic()
            self._console.print(f"{self._doing}: {share:.0%} done")


@contextmanager
def watched(solver: Any) -> Iterator[Any]:
    """The solver to run in its place. A terminal gets a bar, and a log a line now and then."""
    stand_in = _Watched(solver)
    delayed = threading.Timer(QUIET_SECONDS, stand_in.bar.start)
    if stand_in.bar.console.is_terminal:
        delayed.start()
    try:
        with watching(stand_in.searched):
            yield stand_in
    finally:
        delayed.cancel()
        if delayed.is_alive():
            delayed.join()
        if stand_in.bar.live.is_started:
            stand_in.bar.stop()
