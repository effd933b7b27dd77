"""An optimiser of your own: `python run.py -m algo=pso,examples.hill_climb.HillClimb`."""

from dataclasses import dataclass

import numpy as np

from dvrp.solvers import Objective


@dataclass
class HillClimb:
    """Shake a few coordinates of the best vector, a population at a time."""

    population: int = 22
    step: float = 0.1

    def minimise(self, objective: Objective, rng: np.random.Generator) -> np.ndarray:
        vectors = objective.first_population(self.population, rng)
        best = vectors[objective(vectors).argmin()]
        while objective.remaining >= self.population:
            noise = rng.normal(0, self.step, vectors.shape) * (rng.random(vectors.shape) < 0.1)
            noise[0] = 0  # so that the best is never lost
            vectors = best + noise
            best = vectors[objective(vectors).argmin()]
        return best
