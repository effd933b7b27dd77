"""What the dispatcher asks of a solver."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol, runtime_checkable

import numpy as np

from dvrp.dispatch.model.snapshot import Snapshot
from dvrp.dispatch.model.vehicle import Route
from dvrp.problem import Feature, InputError, Instance
from dvrp.problem.features import BASIC, BEYOND_PYVRP, rich_features
from dvrp.problem.metric import Floats

_AS_DELIVERIES = (
    ". A day that only collects has the same routes as one that delivers with --goods stock. "
    "To read it as deliveries, name the pickups' columns as a delivery's, "
    "as in --column demand=pickup_weight or --column lat=pickup_lat"
)


class InvalidPlanError(RuntimeError):
    """A solver proposed routes that break a rule. The message names the fault."""


@dataclass(frozen=True)
class Proposal:
    """Routes, with what else a solver may want to say."""

    routes: Sequence[Route]
    evaluations: int = 0
    leave: Collection[int] = ()
    """Indices of routes whose vehicles should go on now, though eq. 14 would let them wait.

    With loaded goods this sends a route's first trip. Its later trips wait until they are due.
    """
    centres: Mapping[int, Floats] = field(default_factory=dict)
    """For maps: the cluster centres of a route, as rows of x and y."""


@runtime_checkable
class Solver(Protocol):
    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Sequence[Route] | Proposal:
        """Route i, a list of nodes without the final drive home, is for `snapshot.vehicles[i]`.

        A request may be left out only if no vehicle could add it to the end of its route.
        Keep state in `snapshot.memory` and draw from `rng`, so that a day can be repeated.
        """


def accepted_by(solver: object) -> frozenset[Feature]:
    """A solver is never handed a rich feature that it has not named in its `accepts`."""
    accepts, refuses = (map(Feature, getattr(solver, name, ())) for name in ("accepts", "refuses"))
    return BASIC.union(accepts).difference(refuses)


def require_able(solver: object, day: Instance) -> None:
    """Refuse a day that has a feature which the solver does not accept."""
    accepted, rich = accepted_by(solver), rich_features(day)
    for feature in Feature:
        if feature not in accepted and (
            feature.is_in(day) if feature in BASIC else feature in rich
        ):
            able = "sisr, insertion" if feature in BEYOND_PYVRP else "sisr, pyvrp, insertion"
            is_own = not type(solver).__module__.startswith("dvrp.") and feature not in BASIC
            hint = f"; a solver of yours that can must list Feature.{feature.name} in `accepts`"
            raise InputError(
                f"{type(solver).__name__} cannot plan {feature}, which {day.name} has; "
                f"{able} and hindsight can{hint if is_own else ''}"
                + _AS_DELIVERIES
                * (feature is Feature.COLLECTIONS and _only_collects(day))
            )


def _only_collects(day: Instance) -> bool:
    return not any(request.pickup or request.is_from_depot for request in day.requests)
