"""What a reader hands over, before it is assembled into a day."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from dvrp.problem import Pickup, Request, Site, VehicleType


class Entry(NamedTuple):
    """A node of an instance file, with the line that has its size."""

    line: int
    id: str
    x: float
    y: float
    size: float
    release: float
    service: float
    earliest: float = -math.inf
    latest: float = math.inf
    pickup: Pickup | None = None
    collect: float = 0.0
    vehicles: Sequence[str] = ()
    prize: float = math.inf

    @property
    def request(self) -> Request:
        return Request(**{name: v for name, v in self._asdict().items() if name != "line"})


class Order(NamedTuple):
    """A row of the orders."""

    line: int
    request: Request


class DepotEntry(NamedTuple):
    """A depot as it was read."""

    x: float
    y: float
    id: str = "depot"
    loading: float = 0.0
    opens: float = -math.inf
    closes: float = math.inf

    @property
    def site(self) -> Site:
        return Site(self.id, self.x, self.y)


class Stationed(NamedTuple):
    """A type of vehicle as it was read, with the id of its depot; by default the first."""

    kind: VehicleType
    depot: str | None = None
    source: str = ""
    """The fleet's file and the line to blame, if it is from one."""
