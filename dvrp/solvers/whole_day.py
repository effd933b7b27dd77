"""A snapshot of a whole day, future included. Only hindsight plans on one."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from itertools import takewhile
from typing import Self

import numpy as np

from dvrp.dispatch import Budget, Snapshot, Vehicle
from dvrp.dispatch.model.settings import Rules
from dvrp.dispatch.model.vehicle import Route
from dvrp.dispatch.state.state import State
from dvrp.dispatch.views.snapshot_builder import Part, partial_view
from dvrp.problem import Goods, Instance, Request
from dvrp.problem.schedule import Visit
from dvrp.solvers.ruin.model.building import build_problem
from dvrp.solvers.ruin.model.problem import Problem


@dataclass(frozen=True)
class WholeDay(Snapshot):
    """No vehicle sets out for a request, or loads its goods, before its release (eq. 7)."""

    @classmethod
    def of(cls, day: Instance, requests: Sequence[Request], cutoff: float, budget: Budget) -> Self:
        """Node i is `requests[i - 1]`."""
        seen = [replace(request, release=day.known_from(request, cutoff)) for request in requests]
        state = State(day, Rules(cutoff, 1, 0.0), budget, 0, day.depot.opens, seen=seen)
        everything = Part((), range(len(seen)), range(len(day.fleet.kinds)))
        snapshot = partial_view(state, everything).snapshot
        own = {field.name: getattr(snapshot, field.name) for field in fields(snapshot)}
        return cls(**own | {"is_final": True})

    def visits(self, vehicle: Vehicle, route: Route) -> list[Visit]:
        visits = super().visits(vehicle, route)
        for index, node in enumerate(route):
            release = self.releases[node]
            if node and self.goods is Goods.LOADED and not (index and route[index - 1]):
                trip = list(takewhile(bool, route[index:]))
                release = self.releases[trip].max(initial=release, where=self.from_depot[trip])
            visits[index] = visits[index]._replace(not_before=float(release))
        return visits

    def problem(self) -> Problem:
        problem = build_problem(self)
        nodes = problem.nodes
        is_loaded = self.from_depot[: len(nodes)] & (self.goods is Goods.LOADED)
        nodes["not_before"] = np.where(is_loaded, -np.inf, nodes["release"])
        nodes["release"] = np.where(is_loaded, nodes["release"], -np.inf)
        return problem
