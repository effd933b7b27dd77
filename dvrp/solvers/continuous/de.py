"""Differential evolution: DE/rand/1/bin (section 2.2)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dvrp.problem.errors import require_number
from dvrp.solvers.continuous.objective import Function, Objective, evaluate
from dvrp.solvers.kernels.chance import Stream, below, next_key, stream_from, uniform_pair
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats, Floats32


@dataclass(frozen=True)
class DE:
    """The defaults are Table 1's: `crossover` is its c, and `weight` its F."""

    specimens: int = 16
    iterations: int = 195
    crossover: float = 0.9
    weight: float = 0.5

    def __post_init__(self) -> None:
        require_number("specimens", self.specimens, 4, 10_000, whole=True)
        require_number("iterations", self.iterations, 1, whole=True)
        require_number("crossover", self.crossover, 0, 1)
        require_number("weight", self.weight, 0, 2)

    @property
    def evaluations(self) -> int:
        return self.specimens * self.iterations

    def minimise(self, objective: Objective, rng: np.random.Generator) -> Floats32:
        specimens = objective.first_population(self.specimens, rng)
        population = Population(
            specimen=specimens,
            value=objective(specimens),
            trial=np.empty_like(specimens),
            crossover=np.float32(self.crossover),
            weight=np.float32(self.weight),
        )
        stream = stream_from(rng)
        for iterations in objective.allowance.generations(self.specimens):
            objective.run(evolve, population, iterations, stream)
        return np.asarray(specimens[population.value.argmin()])


class Population(NamedTuple):
    specimen: Floats32
    value: Floats
    trial: Floats32
    crossover: np.float32
    weight: np.float32


@kernel
def evolve(function: Function, population: Population, iterations: int, stream: Stream) -> None:
    size, dimension = population.specimen.shape
    for _ in range(iterations):
        for target in range(size):
            make_trial(population, target, stream)
        for target in range(size):
            value = evaluate(function, population.trial[target], population.value[target])
            if value < population.value[target]:  # eq. 5
                population.value[target] = value
                for i in range(dimension):
                    population.specimen[target, i] = population.trial[target, i]


@inline
def make_trial(population: Population, target: int, stream: Stream) -> None:
    """Eqs. 3 and 4. One coordinate always comes from the mutant."""
    specimen, trial = population.specimen, population.trial[target]
    first, second, third = three_others(stream, len(specimen), target)
    own, x1, x2, x3 = specimen[target], specimen[first], specimen[second], specimen[third]
    key = next_key(stream)
    for i in range(len(trial)):
        mutant, kept = x3[i] + population.weight * (x2[i] - x1[i]), own[i]
        trial[i] = mutant if uniform_pair(key, i)[0] < population.crossover else kept
    i = below(stream, len(trial))
    trial[i] = x3[i] + population.weight * (x2[i] - x1[i])


@inline
def three_others(stream: Stream, size: int, target: int) -> tuple[int, int, int]:
    """Three different specimens, none of them the target, each draw skipping those before it."""
    first, second, third = below(stream, size - 1), below(stream, size - 2), below(stream, size - 3)
    third += third >= second
    second += second >= first
    third += third >= first
    return first + (first >= target), second + (second >= target), third + (third >= target)
