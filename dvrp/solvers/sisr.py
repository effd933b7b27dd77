"""Ruin and recreate as a solver: warm started each slice, and looking ahead."""

from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Proposal, Snapshot
from dvrp.dispatch.settings import nearest_row
from dvrp.problem import Goods
from dvrp.problem.errors import require_flag, require_number, require_positive
from dvrp.solvers.insertion import complete
from dvrp.solvers.lookahead.decide import look_ahead
from dvrp.solvers.policies.departure import LATE_COMMITMENT, far_end_first, is_fleet_busy, leaving
from dvrp.solvers.policies.outlook import outlook_of
from dvrp.solvers.policies.pacing import pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.large import solve_any
from dvrp.solvers.ruin.posing import last_routes, problem_of
from dvrp.solvers.ruin.problem import Problem
from dvrp.solvers.ruin.steps import OVERLOADED, Moves

_COMMITMENT = {0.5: 0.05, 0.6: 0.085, 0.7: 0.10}  # T_AC when looking ahead
_IDLE = 0.15  # each search heats the plan anew, so one that nobody acts on leaves little behind


@dataclass(frozen=True)
class SISR:
    steps: float = 200
    """At an ordinary decision, for each pending request."""
    removed: float = 10
    """The mean number of requests that a step takes out."""
    hot: float = 0.7
    cold: float = 0.02
    """The first and last temperature, as shares of the plan's mean leg."""
    move_price: float = 0.002
    """Of giving a request to another vehicle, as a share of the mean distance from the depot."""
    lookahead: bool = True
    """Plan for requests yet to come."""

    def __post_init__(self) -> None:
        for name in ("steps", "hot", "cold"):
            require_positive(name, getattr(self, name))
        require_number("removed", self.removed, 1, 1000)
        require_number("move_price", self.move_price, 0, 10)
        require_flag("lookahead", self.lookahead)

    @property
    def times_trips(self) -> bool:
        return self.lookahead

    def commitment(self, cutoff: float) -> float:
        return nearest_row(_COMMITMENT if self.lookahead else LATE_COMMITMENT, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        is_loaded = snapshot.goods is Goods.LOADED
        if self.lookahead and is_loaded and not (snapshot.is_first and snapshot.is_final):
            return look_ahead(snapshot, self.steps, rng)
        routes, steps = self._search(snapshot, rng)
        routes = far_end_first(snapshot, routes)
        return Proposal(routes, steps, () if is_loaded else leaving(snapshot, routes))

    def _search(self, snapshot: Snapshot, rng: np.random.Generator) -> tuple[list[list[int]], int]:
        """The best routes for the pending requests, and the steps taken."""
        solved = solve_any(
            self._problem(snapshot),
            last_routes(snapshot),
            pace(snapshot, self.steps, _IDLE),
            rng,
            snapshot.budget.threads,
            hot=self.hot,
            cold=self.cold,
            moves=Moves(removed=float(self.removed), overloaded=OVERLOADED),
        )
        routes = solved.routes.lists()
        routes = complete(snapshot, routes) if solved.missing else routes
        return fewer_drivers(snapshot, routes), solved.steps

    def _problem(self, snapshot: Snapshot) -> Problem:
        problem = problem_of(snapshot)
        reach = snapshot.network.between(DEPOT, snapshot.requests)[0].mean()
        rate = problem.vehicles["distance_cost"].min(initial=np.inf)
        problem = problem._replace(move_price=float(self.move_price * reach * rate))
        if not self.lookahead:
            return problem
        # A busy fleet has no time to keep in hand.
        is_busy = is_fleet_busy(snapshot, [vehicle.route for vehicle in snapshot.vehicles])
        return problem if is_busy else problem._replace(outlook=outlook_of(snapshot))
