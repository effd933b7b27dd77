"""Re-solve each decision from the last plan. The library is imported only once it is needed."""

import math
import time
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.problem import Goods
from dvrp.problem.errors import require_extra, require_flag, require_number, require_positive
from dvrp.problem.features import BEYOND_PYVRP, RICH
from dvrp.solvers.insertion import complete, cut_to_fit, extend_last_plan
from dvrp.solvers.parameters import settle_groups
from dvrp.solvers.policies.departure import commitment_time, far_end_first, leaving
from dvrp.solvers.policies.pacing import MOST_REQUESTS, Pace, Pacing, pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.pyvrp.parameters import Consensus

_BUSY = {Goods.STOCK: 0.7, Goods.LOADED: 1.465}
_SETTING_UP = 2e-4  # roughly, in seconds for each request


@dataclass(frozen=True)
class PyVRP:
    """It shares SISR's pacing and its rules for leaving. An argument that is None suits itself."""

    iterations: float = 1.7
    """At an ordinary decision, for each pending request."""
    history: int | None = None
    """The memory of its late-acceptance rule."""
    max_penalty: float | None = None
    penalty_period: int | None = None
    lookahead: bool = True
    """With loaded goods and a forecast: let sampled scenarios vote on what leaves."""
    first_penalty: float = 5.0
    """What a mean request's overload, or being late by a drive, first costs, in such drives."""
    advance: float = 0.08
    """T_AC with stock goods at cut-off 0.7."""
    busy: float | None = None
    """Nobody waits once the work would fill this share of the fleet's time."""
    fleet_balance: float = 0.0
    """As `Insertion`'s, for the orders that are inserted between two slices."""
    pacing: Pacing = Pacing()  # noqa: RUF009
    waves: Consensus = Consensus()  # noqa: RUF009
    """A group may be given as a dict of changes."""

    times_trips = True
    accepts = frozenset(RICH) - BEYOND_PYVRP

    def __post_init__(self) -> None:
        require_extra("pyvrp", "pyvrp")
        require_positive("iterations", self.iterations)
        require_flag("lookahead", self.lookahead)
        for name, low in (("history", 1), ("max_penalty", 0.1), ("penalty_period", 1)):
            if (value := getattr(self, name)) is not None:
                require_number(name, value, low, whole=low == 1)
        require_positive("first_penalty", self.first_penalty)
        require_number("advance", self.advance, 0, 1)
        require_number("busy", self.busy or 0, 0)
        require_number("fleet_balance", self.fleet_balance, 0, 100)
        settle_groups(self)

    def commitment(self, cutoff: float) -> float:
        return commitment_time(self.advance, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        from dvrp.solvers.pyvrp.consensus import can_vote, vote
        from dvrp.solvers.pyvrp.fewest import with_fewest_vehicles
        from dvrp.solvers.pyvrp.model import Model
        from dvrp.solvers.pyvrp.search import Search

        if not snapshot.vehicles:
            return Proposal([])
        search = Search(
            rng, self.history, self.max_penalty, self.penalty_period, self.first_penalty
        )
        routes = extend_last_plan(snapshot)
        if self.lookahead and can_vote(snapshot):
            size = min(len(snapshot.requests), MOST_REQUESTS)
            steps = math.ceil(self.waves.effort * self.iterations * size * snapshot.budget.scale)
            return vote(snapshot, routes, Pace(steps, snapshot.stop_time()), search, self.waves)

        effort = pace(snapshot, self.iterations, self.pacing)
        if _has_time(snapshot, effort):
            if snapshot.fewest_vehicles:
                found = with_fewest_vehicles(snapshot, routes, effort, search)
            else:
                found = search.improve(Model(snapshot, routes, snapshot.requests), effort)
            routes = _better(snapshot, found, routes)
        routes = far_end_first(snapshot, fewer_drivers(snapshot, routes))
        busy = _BUSY[snapshot.goods] if self.busy is None else self.busy
        return Proposal(routes, search.iterations, leaving(snapshot, routes, busy))


def _has_time(snapshot: Snapshot, effort: Pace) -> bool:
    """With no new request, a share that setting up alone would overrun is not worth using."""
    has_news = set(snapshot.requests).difference(*(v.route for v in snapshot.vehicles))
    needed = 0.0 if has_news else _SETTING_UP * len(snapshot.requests)
    return effort.stop_time is None or time.perf_counter() + needed < effort.stop_time


def _better(snapshot: Snapshot, found: list[list[int]], start: list[list[int]]) -> list[list[int]]:
    """By our own rules: rounding can hide a tight plan from PyVRP, or a window that has closed."""

    def rank(routes: list[list[int]]) -> tuple[float, ...]:
        left_out = sorted(set(snapshot.requests).difference(*routes))
        prizes, pairs = snapshot.prizes[left_out], zip(snapshot.vehicles, routes, strict=True)
        costs = [snapshot.cost(v, route) for v, route in pairs if route or v.last is not None]
        return (
            snapshot.promised[left_out].sum(),
            np.isinf(prizes).sum(),
            len(costs) * snapshot.fewest_vehicles,
            sum(costs) + prizes[np.isfinite(prizes)].sum(),
        )

    pairs = zip(snapshot.vehicles, found, strict=True)
    mended = complete(snapshot, [route and cut_to_fit(snapshot, v, route) for v, route in pairs])
    return min(mended, start, key=rank)
