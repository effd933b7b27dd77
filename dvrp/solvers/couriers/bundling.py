"""A decision on a day with bundles, whose tours are short and whose decisions are many."""

import math

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.solvers.couriers.parameters import Couriers
from dvrp.solvers.couriers.prices import with_prices
from dvrp.solvers.insertion import complete, last_plan
from dvrp.solvers.ruin.model.building import build_problem, last_routes
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.steps import Moves


def plan_bundles(
    snapshot: Snapshot, tuned: Couriers, looks_ahead: bool, rng: np.random.Generator
) -> Proposal:
    """Insert the new requests, and take a few steps for each."""
    new = set(snapshot.requests).difference(*(vehicle.route for vehicle in snapshot.vehicles))
    if not new:
        return Proposal(complete(snapshot, last_plan(snapshot)))
    problem = build_problem(snapshot, is_brief=True)
    solved = solve(
        with_prices(snapshot, problem, tuned) if looks_ahead else problem,
        last_routes(snapshot),
        math.ceil(tuned.steps * len(new) * snapshot.budget.scale),
        int(rng.integers(2**63)),
        hot=tuned.heat,
        cold=tuned.heat,
        moves=Moves(removed=float(tuned.removed), alone=0.0),
        stop_time=snapshot.stop_time(),
    )
    routes = solved.routes.lists()
    return Proposal(complete(snapshot, routes) if solved.missing else routes, solved.steps)
