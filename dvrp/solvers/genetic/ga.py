"""The giant-tour genetic algorithm as a solver."""

from dataclasses import dataclass

import numpy as np

from dvrp.dispatch import Proposal, Snapshot
from dvrp.dispatch.model.settings import COMMITMENT_OF_GA, nearest_row
from dvrp.problem.errors import require_number
from dvrp.solvers.genetic.crossover import Child, empty_child
from dvrp.solvers.genetic.evolution import Generation, Rates, adapt, empty_generation, evolve
from dvrp.solvers.kernels.answer import routes_of, serve_most
from dvrp.solvers.kernels.chance import stream_from
from dvrp.solvers.kernels.islands import Allowance, run_islands
from dvrp.solvers.kernels.routing import BEYOND_THE_PAPER, routing_of
from dvrp.solvers.kernels.trips import Trips
from dvrp.solvers.kernels.types import Nodes


@dataclass(frozen=True)
class GA:
    """The defaults are Table 1's. `upset` is its chance of selecting the worse solution."""

    specimens: int = 22
    iterations: int = 140
    mutation: float = 0.15
    tournament: int = 2
    upset: float = 0.2
    elite: int = 2
    islands: int = 8

    refuses = BEYOND_THE_PAPER

    def __post_init__(self) -> None:
        require_number("specimens", self.specimens, 2, 10_000, whole=True)
        require_number("iterations", self.iterations, 1, whole=True)
        require_number("mutation", self.mutation, 0, 1)
        require_number("tournament", self.tournament, 1, self.specimens, whole=True)
        require_number("upset", self.upset, 0, 1)
        require_number("elite", self.elite, 0, self.specimens - 1, whole=True)
        require_number("islands", self.islands, 1, 1000, whole=True)

    def commitment(self, cutoff: float) -> float:
        return nearest_row(COMMITMENT_OF_GA, cutoff)

    def solve(self, snapshot: Snapshot, rng: np.random.Generator) -> Proposal:
        routing = routing_of(snapshot)
        rates = Rates(float(self.mutation), self.tournament, float(self.upset), self.elite)
        carried = carry_over(snapshot, self.specimens)
        new = np.setdiff1d(snapshot.requests, carried[0]).astype(np.uint16)

        def search(child: Child, allowance: Allowance, rng: np.random.Generator) -> Generation:
            stream, taken = stream_from(rng), np.zeros(routing.requests, np.uint16)
            newest, spare = (empty_generation(routing, self.specimens) for _ in range(2))
            adapt(routing, carried, new.copy(), newest, child, stream)
            allowance.spent += self.specimens
            for generations in allowance.generations(self.specimens):
                evolve(routing, rates, newest, spare, generations, child, taken, stream)
                if generations % 2:
                    newest, spare = spare, newest
            return newest

        evaluations = self.specimens * self.iterations
        found, spent = run_islands(
            snapshot, rng, self.islands, evaluations, lambda: empty_child(routing), search
        )
        winner = min(found, key=lambda generation: generation.cost.min())
        snapshot.memory.update(tours=winner.tour, keys=snapshot.keys)
        best = winner.cost.argmin()
        trips = Trips(*(rows[best] for rows in winner.trips))
        return Proposal(
            serve_most(snapshot, routes_of(routing, trips, winner.trip_count[best])), spent
        )


def carry_over(snapshot: Snapshot, specimens: int) -> Nodes:
    """The last population, renumbered for this snapshot, without requests no longer pending.

    The marker of a vehicle that has just left takes the place of the request it was sent to.
    """
    first_marker = len(snapshot.requests) + 1
    markers = np.arange(first_marker, first_marker + snapshot.used)
    tours = snapshot.memory.get("tours", np.zeros((0, 0)))
    if len(tours) != specimens:
        return np.tile(markers, (specimens, 1)).astype(np.uint16)

    old_keys = snapshot.memory["keys"].tolist()
    old_markers = tours.shape[1] - len(old_keys)
    gene_of = dict(zip(snapshot.keys.tolist(), snapshot.requests, strict=True))
    gene_of |= {snapshot.vehicles[v].last: markers[v] for v in range(old_markers, len(markers))}
    renamed = np.array([0, *(gene_of.get(key, 0) for key in old_keys), *markers[:old_markers]])
    kept = renamed[tours][renamed[tours] > 0].reshape(specimens, -1)
    unplaced = np.tile(np.setdiff1d(markers, kept[0]), (specimens, 1))
    return np.hstack([kept, unplaced]).astype(np.uint16, order="C")
