"""CMA-ES, from the `cmaes` package, through the public optimiser protocol alone."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dvrp.problem.errors import require_extra, require_flag, require_number, require_positive
from dvrp.solvers.continuous.objective import Objective


@dataclass(frozen=True)
class CMAES:
    """Starts at the best of the objective's starting vectors, with the step size `sigma`."""

    population: int = 44
    sigma: float = 0.04
    separable: bool = True
    """Learn only a diagonal covariance, at a cost that is linear in the dimension."""

    def __post_init__(self) -> None:
        require_extra("cmaes", "cmaes")
        require_number("population", self.population, 4, 128, whole=True)
        require_positive("sigma", self.sigma)
        require_flag("separable", self.separable)

    def minimise(self, objective: Objective, rng: np.random.Generator) -> ArrayLike:
        import cmaes

        starts = np.array(objective.starts, np.float64)
        values = objective(starts)
        best, least = starts[values.argmin()], values.min()
        strategy, search = cmaes.SepCMA if self.separable else cmaes.CMA, None
        # The library needs two dimensions, and one request's giant tour has nothing to search.
        while objective.dimension > 1 and objective.remaining >= self.population:
            if search is None or search.should_stop():
                seed = int(rng.integers(2**31))
                search = strategy(
                    best.copy(), self.sigma, population_size=self.population, seed=seed
                )
            vectors = [search.ask() for _ in range(self.population)]
            values = objective(vectors)
            search.tell(list(zip(vectors, values.tolist(), strict=True)))
            if values.min() < least:
                best, least = vectors[values.argmin()], values.min()
        return np.asarray(best)
