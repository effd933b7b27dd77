"""A solver under a judge, who times each decision and names the requests that cannot wait."""

import time
from collections.abc import Collection
from dataclasses import fields, replace
from typing import Any

import numpy as np

from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.solver import Proposal, Solver


class UnderDeadline:
    """Set `deadline` and `urgent` before each decision."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.deadline = 0.0
        """By `time.perf_counter`."""
        self.urgent: Collection[int] = ()
        """As the snapshot's keys. A matrix may have a detour by which one could wait after all."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solver, name)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        seconds = max(self.deadline - time.perf_counter(), 1e-3)
        timed = replace(
            snapshot, deadline=self.deadline, budget=replace(snapshot.budget, seconds=seconds)
        )
        own = _OwnDeadline(**{field.name: getattr(timed, field.name) for field in fields(timed)})
        answer = self._solver.solve(own, rng)
        proposal = answer if isinstance(answer, Proposal) else Proposal(answer)
        routes = list(proposal.routes)
        urgent = {node for node, key in enumerate(snapshot.keys, start=1) if key in self.urgent}
        due = {index for index, route in enumerate(routes) if not urgent.isdisjoint(route)}
        return replace(proposal, routes=routes, leave=due.union(proposal.leave))


class _OwnDeadline(Snapshot):
    """Time that this decision leaves over is lost, so none is kept for later ones."""

    def stop_time(self, share: float | None = None) -> float | None:
        return self.deadline
