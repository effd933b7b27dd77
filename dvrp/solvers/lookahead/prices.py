"""Send what is cheaper to serve now than it is expected to be later.

Sampled futures give each request a price. A search that may leave a request out for that price
then chooses requests and routes together. The two take turns, as each depends on the other.
The constants were tuned on the competition's training days.
"""

from functools import partial

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.solvers.kernels.types import Flags, Floats, Ints, Records
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.futures import Futures
from dvrp.solvers.lookahead.shares import cost_shares
from dvrp.solvers.ruin.annealing import solve
from dvrp.solvers.ruin.margins import margins_of
from dvrp.solvers.ruin.problem import Problem, Routes
from dvrp.solvers.ruin.steps import Moves

ROUTING = (0.06, 0.06, 0.08, 0.3)  # each turn's share of the effort for the trips that leave now
MEMORY = 0.55  # the weight of the last turn's futures against this one's
HORIZON = 0.28  # of the day
MOST_TO_COME = 400
STEPS_A_REQUEST = 3  # many futures with a short search beat few with a long one
SETTING_UP = 2  # what a future's first plan and its prices cost, in steps a request
# The chance that a future holds a request: at first; if it is to leave; if it is to wait.
UNDECIDED, LEAVING, WAITING = 0.7, 0.28, 0.9

MARGINAL = 0.785  # one more request costs less than the mean one
SOON = 0.095  # of the day
# What a price gains if its window closes soon, or opens soon, and for each SOON still to go.
CLOSES_SOON, OPENS_SOON, EARLY_IN_THE_DAY = 0.28, 0.06, -0.018


def priced_trips(
    snapshot: Snapshot,
    present: Problem,
    goes: Flags,
    futures: Futures,
    effort: Effort,
    share: float,
) -> list[list[int]]:
    """For each vehicle, the trip that it would best make now. Those that `goes` marks are in."""
    can_wait, wait = ~goes, snapshot.slice
    can_wait[0] = False
    free = np.flatnonzero(present.vehicles["ready"] < wait)
    now = Problem(present.nodes.copy(), present.vehicles[free], present.legs, reloads=False)
    postponed, fleet = present.nodes.copy(), _ample_fleet(present.vehicles)
    postponed["release"] = wait
    horizon, count = HORIZON * snapshot.depot.day, len(postponed)

    def study(chance: Floats, rng: np.random.Generator) -> tuple[Ints, Floats]:
        held = np.flatnonzero(rng.random(count) < chance)
        to_come = futures.draw(rng, horizon, MOST_TO_COME)
        rows = np.concatenate([postponed[:1], postponed[held], to_come])
        later = Problem(rows, fleet.repeat(len(rows)), futures.legs, reloads=False)
        steps, seed = round(STEPS_A_REQUEST * len(rows)), int(rng.integers(2**63))
        routes = solve(later, Routes.of(), steps, seed, hot=0.15, moves=Moves(exchange=0.0)).routes
        return held, cost_shares(rows[1:], margins_of(later, routes)[1:])[: len(held)]

    size = count + futures.usual_count(horizon, MOST_TO_COME)
    steps_each = round((STEPS_A_REQUEST + SETTING_UP) * size) + 100
    sampling = share * (1 - sum(ROUTING)) / len(ROUTING)
    factors = _factors(snapshot, present.nodes, futures.slack(present.nodes) - wait)
    sums, weights, routes = np.zeros(count), np.zeros(count), Routes.of()
    chance: Floats = np.where(can_wait, UNDECIDED, 0.0)
    for routing in ROUTING:
        if can_wait.any():
            sums, weights = MEMORY * sums, MEMORY * weights
            for held, costs in effort.sample(sampling, steps_each, partial(study, chance)):
                sums[held] += costs
                weights[held] += 1
        usual = sums.sum() / (weights.sum() or 1)  # for a request that no future has held
        prices = factors * (sums + 0.01 * usual) / (weights + 0.01)
        now.nodes["prize"] = np.where(can_wait, prices, np.inf)
        routes = effort.search(share * routing, now, routes)
        chance = np.where(np.isin(np.arange(count), routes.stops), LEAVING, WAITING) * can_wait

    trips = dict(zip(free.tolist(), routes.lists(), strict=True))
    return [trips.get(index, []) for index in range(len(present.vehicles))]


def _ample_fleet(vehicles: Records) -> Records:
    """One idle vehicle of each kind. A price is of driving; a lack of vehicles is for the vote."""
    last_of_kind = len(vehicles) - 1 - np.unique(vehicles["kind"][::-1], return_index=True)[1]
    fleet: Records = vehicles[last_of_kind]
    fleet["is_used"], fleet["fixed_cost"], fleet["ready"] = False, 0.0, 0.0
    return fleet


def _factors(snapshot: Snapshot, nodes: Records, slack: Floats) -> Floats:
    """From a share of the cost to a price.

    A future is planned with all of it known, which flatters requests that have few chances left.
    """
    soon = SOON * snapshot.depot.day
    closing = CLOSES_SOON * ((slack < soon) - 0.5)
    opening = OPENS_SOON * ((nodes["earliest"] < snapshot.slice + soon) - 0.5)
    still_open = min((snapshot.upcoming[-1] - snapshot.now) / soon, 5)
    factors: Floats = MARGINAL * (1 + closing + opening) * (1 + EARLY_IN_THE_DAY * (still_open - 3))
    return factors
