"""ContDVRP: any continuous optimiser on any encoding, as Figure 3 lays it out."""

from dataclasses import dataclass, field, replace

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.dispatch.model.settings import COMMITMENT, COMMITMENT_WITH_PENALTY, nearest_row
from dvrp.problem.errors import InputError, require_flag, require_number
from dvrp.solvers.continuous.clustering import kruskal_clusters
from dvrp.solvers.continuous.encodings import Clusters, Encoding, Space
from dvrp.solvers.continuous.objective import Function, Objective, Optimiser
from dvrp.solvers.continuous.penalty import FleetPenalty
from dvrp.solvers.kernels.answer import last_trips, serve_most
from dvrp.solvers.kernels.islands import Allowance, run_islands
from dvrp.solvers.kernels.routing import BEYOND_THE_PAPER, routing_of
from dvrp.solvers.kernels.types import Floats32

PAPER_EVALUATIONS = 22 * 140


@dataclass(frozen=True)
class ContDVRP:
    optimiser: Optimiser
    encoding: Encoding = field(default_factory=Clusters)
    penalty: FleetPenalty | None = None
    islands: int = 8
    direct_passing: bool = True
    approximation_retrieval: bool = True
    scatter: float = 0.1
    """The widest spread of the first population around its starts, as a share of the map."""

    refuses = BEYOND_THE_PAPER

    def __post_init__(self) -> None:
        if isinstance(self.optimiser, type) or not isinstance(self.optimiser, Optimiser):
            raise InputError(
                f"an optimiser is an object with a minimise method, not {self.optimiser!r}"
            )
        require_number("islands", self.islands, 1, 1000, whole=True)
        require_flag("direct_passing", self.direct_passing)
        require_flag("approximation_retrieval", self.approximation_retrieval)
        require_number("scatter", self.scatter, 0, 10)

    def commitment(self, cutoff: float) -> float:
        return nearest_row(COMMITMENT_WITH_PENALTY if self.penalty else COMMITMENT, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        expected = self.penalty.expected_vehicles(snapshot) if self.penalty else 0
        clusters, previous = kruskal_clusters(routing_of(snapshot), expected), last_trips(snapshot)
        space = self.encoding.space(snapshot, max(len(clusters), len(previous)), expected)

        def search(
            function: Function, allowance: Allowance, rng: np.random.Generator
        ) -> tuple[float, Floats32]:
            starts = self._starts(space, previous, clusters, rng)
            objective = Objective(function, starts, allowance, self.scatter)
            best = np.array(self.optimiser.minimise(objective, rng), dtype=np.float32)
            if best.shape != (objective.dimension,):
                raise ValueError(
                    f"minimise must return one vector of {objective.dimension} numbers, "
                    f"not shape {best.shape}"
                )
            # The optimiser has already evaluated this vector, so it is not counted again.
            return replace(objective, allowance=Allowance(1))(best)[0], best

        evaluations = getattr(self.optimiser, "evaluations", PAPER_EVALUATIONS)
        found, spent = run_islands(snapshot, rng, self.islands, evaluations, space.function, search)
        _, winner = min(found, key=lambda island: island[0])
        proposal = space.adopt(winner, rng)
        return replace(proposal, routes=serve_most(snapshot, proposal.routes), evaluations=spent)

    def _starts(
        self,
        space: Space,
        previous: list[list[int]],
        clusters: list[list[int]],
        rng: np.random.Generator,
    ) -> list[Floats32]:
        starts = [
            space.inherit(rng) if self.direct_passing else None,
            space.encode(previous, rng) if self.approximation_retrieval and previous else None,
            space.encode(clusters, rng),
        ]
        return [start for start in starts if start is not None]
