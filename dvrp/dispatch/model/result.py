"""A finished day, and how its plan took shape."""

from dataclasses import dataclass, field

from dvrp.problem import Plan

Stops = tuple[str | None, ...]
"""Requests' ids in driving order; None is a reload at the depot."""

Centres = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Decision:
    """The plan at one decision, before anything of it is committed.

    Vehicles go by label. A label stays with its vehicle all day.
    """

    time: float
    known: int
    """Requests revealed so far."""
    pending: int
    """Those of them that can still be reassigned."""
    vehicles: int
    """Vehicles that have been out or have a route."""
    cost: float
    """The cost committed so far plus that of the tentative routes."""
    evaluations: int
    routes: dict[int, Stops]
    """The tentative routes."""
    centres: dict[int, Centres] = field(default_factory=dict)


@dataclass(frozen=True)
class Result:
    plan: Plan
    trace: tuple[Decision, ...] = field(repr=False)
    labels: tuple[int, ...] = field(repr=False)
    """The label that each of `plan.vehicles` has in the trace."""

    @property
    def cost(self) -> float:
        return self.plan.cost

    @property
    def evaluations(self) -> int:
        return sum(decision.evaluations for decision in self.trace)
