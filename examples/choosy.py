"""A solver for all four benchmarks: `python run.py algo=sisr,examples.choosy.Choosy`."""

from dataclasses import dataclass

import numpy as np

from dvrp import Snapshot
from dvrp.solvers import Insertion


@dataclass(frozen=True)
class Choosy(Insertion):
    """Greedy insertion that refuses an order which would add more than `limit` to the routes."""

    limit: float = 30.0
    """In the day's unit of time."""

    def answer(
        self, snapshot: Snapshot, node: int, rng: np.random.Generator
    ) -> list[list[int]] | None:
        routes = self.solve(snapshot, rng)
        added = sum(
            snapshot.home_time(vehicle, route) - snapshot.home_time(vehicle, vehicle.route)
            for vehicle, route in zip(snapshot.vehicles, routes, strict=True)
        )
        return None if snapshot.may_refuse and added > self.limit else routes
