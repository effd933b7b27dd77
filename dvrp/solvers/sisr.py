"""Ruin and recreate as a solver: warm started each slice, and looking ahead."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Proposal, Snapshot
from dvrp.dispatch.model.settings import AT_ONCE
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Goods
from dvrp.problem.errors import require_flag, require_number, require_positive
from dvrp.problem.features import RICH
from dvrp.solvers.acceptance.demand import Demand, demand_of
from dvrp.solvers.acceptance.parameters import Potential, Price
from dvrp.solvers.acceptance.price import is_too_dear
from dvrp.solvers.acceptance.shaping import can_shape, shaped_answer, shaped_plan
from dvrp.solvers.answering import Answering, with_new_request
from dvrp.solvers.couriers.bundling import plan_bundles
from dvrp.solvers.couriers.parameters import Couriers
from dvrp.solvers.couriers.prices import is_on_demand, with_prices
from dvrp.solvers.couriers.repositioning import moves_for
from dvrp.solvers.insertion import complete
from dvrp.solvers.lookahead.between import keeping_the_choice
from dvrp.solvers.lookahead.decide import are_vehicles_scarce, look_ahead
from dvrp.solvers.lookahead.parameters import LookAhead
from dvrp.solvers.parameters import settle_groups
from dvrp.solvers.policies.approximation import StockLookAhead, approximation_of
from dvrp.solvers.policies.departure import commitment_time, far_end_first, is_fleet_busy, leaving
from dvrp.solvers.policies.pacing import Pacing, pace
from dvrp.solvers.policies.staffing import fewer_drivers
from dvrp.solvers.ruin.model.building import build_problem, last_routes
from dvrp.solvers.ruin.model.problem import Problem
from dvrp.solvers.ruin.search.fleet import solve_cheapest, solve_fleet_first
from dvrp.solvers.ruin.search.steps import OVERLOADED, Moves

_WITHOUT_LOOKING_AHEAD = 0.8  # of `advance`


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
    longest: float = 10
    exchange: float = 0.1
    alone: float = 0.02
    overloaded: float = OVERLOADED
    """These four are described in `Moves`."""
    advance: float = 0.10
    """T_AC with stock goods at cut-off 0.7. Without looking ahead it takes a part of this."""
    busy: float = 0.7
    """With stock goods, nobody waits once the work would fill this share of the fleet's time."""
    pacing: Pacing = Pacing()  # noqa: RUF009
    stock: StockLookAhead = StockLookAhead()  # noqa: RUF009
    loaded: LookAhead = LookAhead()  # noqa: RUF009
    waves: LookAhead = LookAhead()  # noqa: RUF009
    """How to look ahead on each kind of day. A group may be given as a dict of changes."""
    answering: Answering = Answering()  # noqa: RUF009
    couriers: Couriers = Couriers()  # noqa: RUF009
    price: Price = Price()  # noqa: RUF009
    potential: Potential = Potential()  # noqa: RUF009
    """How to look ahead where each request is accepted or refused at once."""

    accepts = RICH
    times_trips = True

    def __post_init__(self) -> None:
        for name in ("steps", "hot", "cold"):
            require_positive(name, getattr(self, name))
        require_number("removed", self.removed, 1, 1000)
        require_number("move_price", self.move_price, 0, 10)
        require_flag("lookahead", self.lookahead)
        require_number("longest", self.longest, 1, 1000)
        require_number("busy", self.busy, 0)
        for name in ("exchange", "alone", "overloaded"):
            require_number(name, getattr(self, name), 0, 0.95)
        require_number("advance", self.advance, 0, 1)
        settle_groups(self)

    def commitment(self, cutoff: float) -> float:
        share = 1 if self.lookahead else _WITHOUT_LOOKING_AHEAD
        return commitment_time(share * self.advance, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        if snapshot.bundles and is_on_demand(snapshot):
            return plan_bundles(snapshot, self.couriers, self.lookahead, rng)
        demand = self._demand(snapshot, rng)
        if demand and can_shape(snapshot, demand):  # noqa: SIM102
            if shaped := shaped_plan(snapshot, demand, self.price, self.potential, rng):
                return shaped
        is_loaded = snapshot.goods is Goods.LOADED
        if (
            self._looks_ahead(snapshot)
            and is_loaded
            and not (snapshot.is_first and snapshot.is_final)
        ):
            tuned = self.loaded if are_vehicles_scarce(snapshot) else self.waves
            return look_ahead(snapshot, self.steps, tuned, rng)
        routes, steps = self._search(snapshot, rng)
        routes = far_end_first(snapshot, routes)
        return Proposal(routes, steps, () if is_loaded else leaving(snapshot, routes, self.busy))

    def answer(
        self, snapshot: Snapshot, node: int, rng: np.random.Generator
    ) -> Sequence[Route] | None:
        demand = self._demand(snapshot, rng) if snapshot.may_refuse else None
        if demand and can_shape(snapshot, demand):
            return shaped_answer(snapshot, node, demand, self.price, self.potential, rng)
        problem = self._problem(snapshot)
        if self._looks_ahead(snapshot) and snapshot.goods is Goods.LOADED and not snapshot.is_final:
            problem = keeping_the_choice(snapshot, problem, node)
        routes = with_new_request(snapshot, problem, self._moves, self.answering, rng)
        # An optional order's own prize says what it is worth.
        is_priced = snapshot.prizes[node] == np.inf and any(node in route for route in routes)
        return (
            None
            if demand and is_priced and is_too_dear(snapshot, routes, demand, self.price)
            else routes
        )

    def _demand(self, snapshot: Snapshot, rng: np.random.Generator) -> Demand | None:
        """Time has a price only where a limited fleet must answer at once."""
        is_priced = self.lookahead and snapshot.rules.answer == AT_ONCE and snapshot.fleet_size
        return demand_of(snapshot, self.potential.places, rng) if is_priced else None

    def reposition(self, snapshot: Snapshot, routes: Sequence[Route]) -> dict[int, int]:
        is_wanted = self.lookahead and is_on_demand(snapshot)
        return moves_for(snapshot, routes, self.couriers) if is_wanted else {}

    def _looks_ahead(self, snapshot: Snapshot) -> bool:
        """Scenarios and the approximation know only the plain rules."""
        return self.lookahead and not snapshot.features

    def _search(self, snapshot: Snapshot, rng: np.random.Generator) -> tuple[list[list[int]], int]:
        """The best routes for the pending requests, and the steps taken."""
        solved = (solve_fleet_first if snapshot.fewest_vehicles else solve_cheapest)(
            self._problem(snapshot),
            last_routes(snapshot),
            pace(snapshot, self.steps, self.pacing),
            rng,
            snapshot.budget.threads,
            hot=self.hot,
            cold=self.cold,
            moves=self._moves,
        )
        routes = solved.routes.lists()
        routes = complete(snapshot, routes) if solved.missing else routes
        return fewer_drivers(snapshot, routes), solved.steps

    @property
    def _moves(self) -> Moves:
        """In floats, as a whole number would have the search compiled again."""
        return Moves(
            removed=float(self.removed),
            longest=float(self.longest),
            exchange=float(self.exchange),
            alone=float(self.alone),
            overloaded=float(self.overloaded),
        )

    def _problem(self, snapshot: Snapshot) -> Problem:
        problem = build_problem(snapshot)
        reach = snapshot.network.between(DEPOT, snapshot.requests)[0].mean()
        rate = problem.vehicles["distance_cost"].min(initial=np.inf)
        problem = problem._replace(move_price=float(self.move_price * reach * rate))
        if self.lookahead and snapshot.bundles and is_on_demand(snapshot):
            return with_prices(snapshot, problem, self.couriers)
        if not self._looks_ahead(snapshot):
            return problem
        # A busy fleet has no time to keep in hand.
        is_busy = is_fleet_busy(snapshot, [v.route for v in snapshot.vehicles], self.busy)
        return (
            problem
            if is_busy
            else problem._replace(approximation=approximation_of(snapshot, self.stock))
        )
