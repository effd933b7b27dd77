"""Where vehicles are scarce: find the requests that cannot wait, as the fleet is needed later.

It is one round of Lan, van Doorn, Wouda, Rijal and Bhulai's iterative conditional dispatch.
"""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.solvers.kernels.types import Flags
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.lookahead.scenarios import Scenarios
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.marginal_costs import marginal_costs_of

MOST_TO_COME = 150
STEPS_A_REQUEST = 8
MOST_SPARE = 30  # vehicles, beyond those that a snapshot lists


def voted_to_go(
    snapshot: Snapshot,
    present: Problem,
    plan: Routes,
    scenarios: Scenarios,
    tuned: LookAhead,
    effort: Effort,
) -> Flags:
    """A scenario votes for each request whose trip there has to begin before the next decision."""
    count, day, vehicles = len(present.nodes), snapshot.depot.day, present.vehicles
    steps = round(STEPS_A_REQUEST * (count + scenarios.usual_count(day, MOST_TO_COME)))
    unlisted = (snapshot.fleet_size or 0) - len(vehicles)
    if unlisted > 0 and snapshot.reloads and not vehicles["kind"].any():
        vehicles = np.concatenate([vehicles, vehicles[-1:].repeat(min(unlisted, MOST_SPARE))])

    def study(rng: np.random.Generator) -> Flags:
        to_come = scenarios.draw(rng, day, MOST_TO_COME)
        to_come["service"] += tuned.padding * scenarios.way_out[to_come["place"]]
        rows = np.concatenate([present.nodes, to_come])
        problem = Problem(rows, vehicles, scenarios.travel, present.reloads)
        routes = solve(problem, plan, steps, int(rng.integers(2**63)), hot=0.2).routes
        marginals = marginal_costs_of(problem, routes)[:count]
        return np.asarray((marginals["trip"] > 0) & (marginals["latest_start"] <= snapshot.slice))

    votes = effort.sample(tuned.consensus, steps + 2 * count, study)
    return np.asarray(np.mean(votes, axis=0) >= tuned.quorum)
