"""What the vehicles did in a day."""

from dataclasses import dataclass
from enum import StrEnum

from dvrp.problem.delays import Delays
from dvrp.problem.goods import Goods


class Action(StrEnum):
    """What a leg is for, where it is neither a delivery nor a drive to the depot."""

    PICKUP = "pickup"
    MOVE = "move"
    """To wait at the place of a request's pickup. Nothing is taken on."""
    END = "end"
    """To the vehicle's own end, which is not its depot."""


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

    @property
    def action(self) -> Action | None:
        return None

    @property
    def delay(self) -> float:
        """How much longer the drive took than was planned; below 0 if it was quicker."""
        return 0.0

    def marked(self, action: Action | None, delay: float = 0.0) -> "Leg":
        """The same drive, with this action and this delay."""
        drive = self.to, self.decided, self.depart, self.arrive
        return _MarkedLeg(*drive, action, delay) if action or delay else Leg(*drive)


@dataclass(frozen=True, slots=True)
class _MarkedLeg(Leg):
    """A class of its own, as programs take an ordinary leg apart into exactly four fields."""

    action: Action | None = None
    delay: float = 0.0


@dataclass(frozen=True, slots=True)
class Unserved:
    request: str
    reason: str


@dataclass(frozen=True, slots=True)
class Breakdown:
    time: float
    vehicle: int | None
    """As an index of `Plan.vehicles`; None if it had not finished a drive."""
    on_board: tuple[str, ...] = ()
    """The requests that it had loaded or picked up, and so left unserved."""


@dataclass(frozen=True)
class Plan:
    """Every leg of every vehicle that went out.

    `cost` is the sum of the terms in `problem.costs`: on the paper's days, the distance (eq. 6).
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
    refused: tuple[str, ...] = ()
    """Those of the unserved requests whose customers were told so at once."""
    off_plan_from: float | None = None
    """The time of the first report from the road. From then on a stop may be late."""
    delays: Delays | None = None
    """How long the drives took, if that was simulated. Otherwise the drivers' word stands."""
    breakdowns: tuple[Breakdown, ...] = ()

    def __repr__(self) -> str:
        return (
            f"<Plan for {self.instance!r}: cost {self.cost:.2f}, "
            f"{len(self.vehicles)} vehicles, {len(self.unserved)} unserved>"
        )
