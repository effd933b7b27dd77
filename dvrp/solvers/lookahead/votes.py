"""With a limited fleet: find the requests that cannot wait, because the vehicles are needed later.

It is one round of Lan, van Doorn, Wouda, Rijal and Bhulai's iterative conditional dispatch.
The constants were tuned on generated order files.
"""

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.solvers.kernels.types import Flags
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.futures import Futures
from dvrp.solvers.ruin.annealing import solve
from dvrp.solvers.ruin.margins import margins_of
from dvrp.solvers.ruin.problem import Problem, Routes

QUORUM = 0.3  # low, as an order that is lost counts for more than any cost
MOST_TO_COME = 150
STEPS_A_REQUEST = 8
MOST_SPARE = 30  # vehicles, beyond those that a snapshot lists
# A plan that knows its future fits more into a day than any real one. So each request to come
# takes this share of its drive from the depot on top of its service.
PADDING = 0.7


def voted_to_go(
    snapshot: Snapshot,
    present: Problem,
    plan: Routes,
    futures: Futures,
    effort: Effort,
    share: float,
) -> Flags:
    """A future votes for each request whose trip there has to begin before the next decision."""
    count, day, vehicles = len(present.nodes), snapshot.depot.day, present.vehicles
    steps = round(STEPS_A_REQUEST * (count + futures.usual_count(day, MOST_TO_COME)))
    unlisted = (snapshot.fleet_size or 0) - len(vehicles)
    if unlisted > 0 and snapshot.reloads and not vehicles["kind"].any():
        vehicles = np.concatenate([vehicles, vehicles[-1:].repeat(min(unlisted, MOST_SPARE))])

    def study(rng: np.random.Generator) -> Flags:
        to_come = futures.draw(rng, day, MOST_TO_COME)
        to_come["service"] += PADDING * futures.way_out[to_come["place"]]
        rows = np.concatenate([present.nodes, to_come])
        problem = Problem(rows, vehicles, futures.legs, present.reloads)
        routes = solve(problem, plan, steps, int(rng.integers(2**63)), hot=0.2).routes
        margins = margins_of(problem, routes)[:count]
        return np.asarray((margins["trip"] > 0) & (margins["latest_start"] <= snapshot.slice))

    return np.asarray(np.mean(effort.sample(share, steps + 2 * count, study), axis=0) >= QUORUM)
