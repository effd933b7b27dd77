"""The paper's three ways to write a plan as a vector (section 4.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.problem.errors import require_number
from dvrp.solvers.continuous.objective import Function
from dvrp.solvers.continuous.space import PaperSpace
from dvrp.solvers.kernels.types import Floats32


class Space(Protocol):
    """An encoding, fitted to one snapshot."""

    def function(self) -> Function:
        """The cost of a vector. Each thread asks for a function of its own."""

    def encode(self, trips: Sequence[Sequence[int]], rng: np.random.Generator) -> Floats32:
        """A vector for something like these trips: the used vehicles' first, then others."""

    def inherit(self, rng: np.random.Generator) -> Floats32 | None:
        """The vector last given to `adopt`, adapted to this snapshot."""

    def adopt(self, vector: Floats32, rng: np.random.Generator) -> Proposal:
        """The routes of the best vector found, which is remembered for `inherit`."""


class Encoding(Protocol):
    def space(self, snapshot: Snapshot, vehicles: int, expected_vehicles: int) -> Space:
        """Plan for `vehicles`, with eq. 16's penalty for using fewer than `expected_vehicles`."""


@dataclass(frozen=True)
class Clusters:
    """`k` cluster centres for each vehicle; 2-opt orders the routes (section 4.1.3)."""

    k: int = 2
    restarts: int = 20
    """How often 2-opt starts again from a random order on each route of the best vector."""

    def __post_init__(self) -> None:
        require_number("k", self.k, 1, 100, whole=True)
        require_number("restarts", self.restarts, 0, 10_000, whole=True)

    def space(self, snapshot: Snapshot, vehicles: int, expected_vehicles: int) -> Space:
        return PaperSpace(snapshot, vehicles, expected_vehicles, self.k, False, self.restarts)


@dataclass(frozen=True)
class Priorities:
    """`k` centres for each vehicle, and a priority for each request. `k=1` is section 4.1.1."""

    k: int = 2

    def __post_init__(self) -> None:
        require_number("k", self.k, 1, 100, whole=True)

    def space(self, snapshot: Snapshot, vehicles: int, expected_vehicles: int) -> Space:
        return PaperSpace(snapshot, vehicles, expected_vehicles, self.k, True)


@dataclass(frozen=True)
class Tour:
    """Priorities alone give a giant tour, which is cut into trips (section 4.1.2)."""

    def space(self, snapshot: Snapshot, vehicles: int, expected_vehicles: int) -> Space:
        return PaperSpace(snapshot, 0, expected_vehicles, 0, True)
