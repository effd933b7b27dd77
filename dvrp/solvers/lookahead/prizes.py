"""Send what is cheaper to serve now than it is expected to be later.

Sampled scenarios give each request a prize: what it is expected to cost if it waits. A
prize-collecting search, which may leave a request out and forgo its prize, then chooses requests
and routes together. The two take turns for a few rounds, as each depends on the other.
"""

from functools import partial

import numpy as np

from dvrp.dispatch import Snapshot
from dvrp.solvers.kernels.types import Flags, Floats, Ints, Records
from dvrp.solvers.lookahead.cost_allocation import costs_of_waiting
from dvrp.solvers.lookahead.effort import Effort
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.lookahead.scenarios import Scenarios
from dvrp.solvers.ruin.model.problem import Problem, Routes
from dvrp.solvers.ruin.search.annealing import solve
from dvrp.solvers.ruin.search.marginal_costs import marginal_costs_of
from dvrp.solvers.ruin.search.steps import Moves

ROUNDS = (0.12, 0.12, 0.16, 0.6)  # each one's share of the effort for the trips that leave now
MOST_TO_COME = 400
_LONG = 5  # times `soon`: a rest of the day that is longer adds no more to a prize
SETTING_UP = 2  # what a scenario's first plan and its marginal costs take, in steps a request


def prize_collecting_trips(
    snapshot: Snapshot,
    present: Problem,
    goes: Flags,
    scenarios: Scenarios,
    tuned: LookAhead,
    effort: Effort,
    share: float,
) -> list[list[int]]:
    """For each vehicle, the trip that it would best make now. Those that `goes` marks are in."""
    can_wait, wait = ~goes, snapshot.slice
    can_wait[0] = False
    free = np.flatnonzero(present.vehicles["ready"] < wait)
    now = Problem(present.nodes.copy(), present.vehicles[free], present.travel, reloads=False)
    postponed, fleet = present.nodes.copy(), _ample_fleet(present)
    postponed["release"] = wait
    horizon, count = tuned.horizon * snapshot.depot.day, len(postponed)
    soon = wait + tuned.soon * snapshot.depot.day

    def study(chance: Floats, rng: np.random.Generator) -> tuple[Ints, Floats]:
        held = np.flatnonzero(rng.random(count) < chance)
        to_come = scenarios.draw(rng, horizon, MOST_TO_COME)
        rows = np.concatenate([postponed[:1], postponed[held], to_come])
        later = Problem(rows, fleet.repeat(len(rows)), scenarios.travel, reloads=False)
        steps, seed = round(tuned.scenario_steps * len(rows)), int(rng.integers(2**63))
        routes = solve(later, Routes.of(), steps, seed, hot=0.15, moves=Moves(exchange=0.0)).routes
        marginals = marginal_costs_of(later, routes)[1:]
        return held, costs_of_waiting(rows[1:], marginals, soon, tuned)[: len(held)]

    size = count + scenarios.usual_count(horizon, MOST_TO_COME)
    steps_each = round((tuned.scenario_steps + SETTING_UP) * size) + 100
    sampling = share * (1 - tuned.routing) / len(ROUNDS)
    risks = _risks(snapshot, present.nodes, scenarios.slack(present.nodes) - wait, tuned)
    sums, weights, routes = np.zeros(count), np.zeros(count), Routes.of()
    chance: Floats = np.where(can_wait, tuned.undecided, 0.0)
    for routing in ROUNDS:
        if can_wait.any():
            sums, weights = tuned.memory * sums, tuned.memory * weights
            for held, costs in effort.sample(sampling, steps_each, partial(study, chance)):
                sums[held] += costs
                weights[held] += 1
        usual = sums.sum() / (weights.sum() or 1)  # for a request that no scenario has held
        prizes = tuned.marginal * ((sums + 0.01 * usual) / (weights + 0.01) + risks * usual)
        now.nodes["prize"] = np.where(can_wait, prizes.clip(0), np.inf)
        routes = effort.search(share * tuned.routing * routing, now, routes)
        is_chosen = np.isin(np.arange(count), routes.stops)
        chance = np.where(is_chosen, tuned.leaving, tuned.waiting) * can_wait

    trips = dict(zip(free.tolist(), routes.lists(), strict=True))
    return [trips.get(index, []) for index in range(len(present.vehicles))]


def _ample_fleet(present: Problem) -> Records:
    """One idle vehicle of each kind. A lack of vehicles is for the vote to foresee.

    So a fixed cost counts here only where vehicles do not reload, and each trip pays it.
    """
    vehicles = present.vehicles
    last_of_kind = len(vehicles) - 1 - np.unique(vehicles["kind"][::-1], return_index=True)[1]
    fleet: Records = vehicles[last_of_kind]
    fleet["is_used"], fleet["ready"] = False, 0.0
    fleet["fixed_cost"] *= not present.reloads
    return fleet


def _risks(snapshot: Snapshot, nodes: Records, slack: Floats, tuned: LookAhead) -> Floats:
    """What each prize gains, as a share of the mean one.

    A scenario is planned with all of it known, which flatters requests that have few chances left.
    """
    soon = tuned.soon * snapshot.depot.day
    closing = tuned.closes_soon * np.exp(-slack.clip(0) / soon)
    opening = tuned.opens_soon * (nodes["earliest"] < snapshot.slice + soon)
    to_come = min((snapshot.upcoming[-1] - snapshot.now) / (_LONG * soon), 1)
    return np.asarray(closing - opening + tuned.early * to_come)
