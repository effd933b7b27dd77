"""Ruin and recreate as a solver: warm started each slice, and looking ahead."""

from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import DEPOT, Proposal, Snapshot
from dvrp.dispatch.settings import nearest_row
from dvrp.problem.errors import require_flag, require_number, require_positive
from dvrp.solvers.insertion import last_plan
from dvrp.solvers.kernels.answer import serve_most, trips_of
from dvrp.solvers.kernels.routing import routing_of
from dvrp.solvers.policies.departure import LATE_COMMITMENT, far_end_first, is_fleet_busy, leaving
from dvrp.solvers.policies.pacing import pace
from dvrp.solvers.ruin.annealing import anneal
from dvrp.solvers.ruin.outlook import Outlook, outlook_of
from dvrp.solvers.ruin.search import make_search
from dvrp.solvers.ruin.tours import routes_from, tours_from

_LOOKS_AHEAD_ABOVE = 0.55  # at earlier cut-offs it gains nothing significant
_COMMITMENT = {0.6: 0.09, 0.7: 0.11}  # T_AC when looking ahead


@dataclass(frozen=True)
class SISR:
    steps: float = 300
    """At an ordinary decision, for each pending request."""
    removed: float = 10
    """The mean number of requests that a step takes out."""
    hot: float = 0.7
    cold: float = 0.02
    """The first and last temperature, as shares of the plan's mean leg."""
    move_price: float = 0.002
    """Of giving a request to another vehicle, as a share of the mean distance from the depot."""
    lookahead: bool = True
    """Plan for requests yet to come, where the cut-off is late enough for that to pay."""

    def __post_init__(self) -> None:
        for name in ("steps", "hot", "cold"):
            require_positive(name, getattr(self, name))
        require_number("removed", self.removed, 1, 1000)
        require_number("move_price", self.move_price, 0, 10)
        require_flag("lookahead", self.lookahead)

    def commitment(self, cutoff: float) -> float:
        return nearest_row(_COMMITMENT if self._looks_ahead(cutoff) else LATE_COMMITMENT, cutoff)

    def _looks_ahead(self, cutoff: float) -> bool:
        return self.lookahead and cutoff > _LOOKS_AHEAD_ABOVE

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        steps, stop_time = pace(snapshot, self.steps)
        routing = routing_of(snapshot)
        last = last_plan(snapshot)
        tours = tours_from(routing, [trips_of(route) for route in last])
        # A busy fleet has no time to keep in hand.
        looks_ahead = self._looks_ahead(snapshot.rules.cutoff) and not is_fleet_busy(snapshot, last)
        outlook = outlook_of(snapshot) if looks_ahead else Outlook()
        price = self.move_price * float(snapshot.distances[DEPOT, snapshot.requests].mean())

        search = make_search(routing, tours, rng, outlook, price)
        taken = anneal(search, steps, stop_time, self.hot, self.cold, float(self.removed))
        routes = far_end_first(snapshot, serve_most(snapshot, routes_from(routing, search.best)))
        return Proposal(routes, taken, leaving(snapshot, routes))
