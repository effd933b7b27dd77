"""What we ask of OSRM, whether it runs in this process or on a server."""

from collections.abc import Sequence
from typing import Any, Protocol

from dvrp.problem import InputError

Point = tuple[float, float]
"""Longitude and latitude."""


class TooBigError(InputError):
    """The question had more places than the server takes at once."""


class UnavailableError(InputError):
    """The server gave no answer, for a reason that has nothing to do with the question."""


class OffRoadError(InputError):
    """The server found no road within the distance that it searches around a place."""

    def __init__(self, message: str, point: Point) -> None:
        super().__init__(message)
        self.point = point


class Engine(Protocol):
    """Replies are laid out as those of OSRM's HTTP services, in metres and seconds."""

    @property
    def identity(self) -> str:
        """The same for as long as its answers may be."""

    def table(self, points: Sequence[Point], sources: range, destinations: range) -> Any: ...

    def route(self, points: Sequence[Point]) -> Any:
        """With each step's geometry, and free to turn round at a stop, as tables assume."""
