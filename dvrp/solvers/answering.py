"""SISR's answer to one new request: insert it, and search briefly among the routes near it."""

import math
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.solvers.parameters import Parameters, within
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.model.building import last_routes
from dvrp.solvers.ruin.model.problem import Problem
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.steps import Moves


@dataclass(frozen=True)
class Answering(Parameters):
    steps: float = within(0, 100_000, default=150.0)
    heat: float = within(0.0001, 10, default=0.05)
    """The first temperature, as a share of the plan's mean leg."""


def with_new_request(
    snapshot: Snapshot, problem: Problem, moves: Moves, tuned: Answering, rng: np.random.Generator
) -> list[list[int]]:
    steps = math.ceil(tuned.steps * min(snapshot.budget.scale, 1))
    solved = solve(
        problem,
        last_routes(snapshot),
        steps * (len(snapshot.requests) > 1),
        int(rng.integers(2**63)),
        hot=tuned.heat,
        cold=tuned.heat / 10,
        moves=moves._replace(overloaded=0.0),
    )
    return fewer_drivers(snapshot, solved.routes.lists())
