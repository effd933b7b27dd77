"""What the vehicles did in a day."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Leg:
    """One drive: to a request's id, or to the depot if `to` is None."""

    to: str | None
    decided: float
    """When the leg was committed."""
    depart: float
    arrive: float


@dataclass(frozen=True, slots=True)
class Unserved:
    request: str
    reason: str


@dataclass(frozen=True)
class Plan:
    """Every leg of every vehicle that went out. `cost` is the distance driven (eq. 6)."""

    instance: str
    cutoff: float
    slices: int
    cost: float
    vehicles: tuple[tuple[Leg, ...], ...]
    unserved: tuple[Unserved, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Plan for {self.instance!r}: cost {self.cost:.2f}, "
            f"{len(self.vehicles)} vehicles, {len(self.unserved)} unserved>"
        )
