"""What the vehicles did in a day."""

from dataclasses import dataclass

from dvrp.problem.instance import Goods


@dataclass(frozen=True, slots=True)
class Leg:
    """One drive: to a request's id, or to the depot if `to` is None."""

    to: str | None
    decided: float
    """When the leg was committed."""
    depart: float
    """When the drive begins. At a depot, that is after loading."""
    arrive: float
    """Service begins then, or when the window opens."""


@dataclass(frozen=True, slots=True)
class Unserved:
    request: str
    reason: str


@dataclass(frozen=True)
class Plan:
    """Every leg of every vehicle that went out.

    `cost` is the distance driven (eq. 6), or with types of vehicle their fixed and distance costs.
    """

    instance: str
    cutoff: float
    slices: int
    cost: float
    vehicles: tuple[tuple[Leg, ...], ...]
    unserved: tuple[Unserved, ...] = ()
    goods: Goods | None = Goods.STOCK
    """The goods that it was planned with. None in format 1, which means stock and no loading."""
    types: tuple[str, ...] = ()
    """Each vehicle's type, if the fleet has types."""

    def __repr__(self) -> str:
        return (
            f"<Plan for {self.instance!r}: cost {self.cost:.2f}, "
            f"{len(self.vehicles)} vehicles, {len(self.unserved)} unserved>"
        )
