"""Particle swarm optimisation: SPSO-07 with a random star topology (section 2.1)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dvrp.problem.errors import require_number
from dvrp.solvers.continuous.objective import Function, Objective, evaluate
from dvrp.solvers.kernels.chance import Stream, next_key, stream_from, uniform_pair
from dvrp.solvers.kernels.jit import inline, kernel
from dvrp.solvers.kernels.types import Floats, Floats32, Ints


@dataclass(frozen=True)
class PSO:
    """The defaults are Table 1's."""

    particles: int = 22
    iterations: int = 140
    inertia: float = 0.63
    neighbour_attraction: float = 0.60
    local_attraction: float = 2.20
    neighbour_probability: float = 0.5

    def __post_init__(self) -> None:
        require_number("particles", self.particles, 1, 10_000, whole=True)
        require_number("iterations", self.iterations, 1, whole=True)
        require_number("inertia", self.inertia, -1, 2)
        require_number("neighbour_attraction", self.neighbour_attraction, 0, 10)
        require_number("local_attraction", self.local_attraction, 0, 10)
        require_number("neighbour_probability", self.neighbour_probability, 0, 1)

    @property
    def evaluations(self) -> int:
        return self.particles * self.iterations

    def minimise(self, objective: Objective, rng: np.random.Generator) -> Floats32:
        positions = objective.first_population(self.particles, rng)
        values = objective(positions)
        swarm = Swarm(
            position=positions,
            velocity=(rng.permutation(positions) - positions) * np.float32(0.5),
            best=positions.copy(),
            best_value=values,
            ranking=np.argsort(values, kind="stable"),
            inertia=np.float32(self.inertia),
            neighbour_attraction=np.float32(self.neighbour_attraction),
            local_attraction=np.float32(self.local_attraction),
            neighbour_probability=np.float32(self.neighbour_probability),
        )
        stream = stream_from(rng)
        for iterations in objective.allowance.generations(self.particles):
            objective.run(fly, swarm, iterations, stream)
        return np.asarray(swarm.best[swarm.ranking[0]])


class Swarm(NamedTuple):
    position: Floats32
    velocity: Floats32
    best: Floats32
    best_value: Floats
    ranking: Ints
    """The particles, lowest `best_value` first."""
    inertia: np.float32
    neighbour_attraction: np.float32
    local_attraction: np.float32
    neighbour_probability: np.float32


@kernel
def fly(function: Function, swarm: Swarm, iterations: int, stream: Stream) -> None:
    links = np.uint32(next_key(stream))
    for _ in range(iterations):
        record = swarm.best_value[swarm.ranking[0]]
        for particle in range(len(swarm.position)):
            move(swarm, particle, best_neighbour(swarm, particle, links), stream)
            value = evaluate(function, swarm.position[particle], swarm.best_value[particle])
            if value < swarm.best_value[particle]:
                _remember(swarm, particle, value)
        if swarm.best_value[swarm.ranking[0]] == record:
            links = np.uint32(next_key(stream))  # SPSO-07 redraws them when it makes no progress


@inline
def best_neighbour(swarm: Swarm, particle: int, links: np.uint32) -> int:
    """The best of the particle and those that inform it. `links` seeds who informs whom."""
    for other in swarm.ranking:
        chance, _ = uniform_pair(links, particle * len(swarm.ranking) + other)
        if other == particle or chance < swarm.neighbour_probability:
            return int(other)
    return particle


@inline
def move(swarm: Swarm, particle: int, neighbour: int, stream: Stream) -> None:
    """Eqs. 1 and 2. The best particle of a neighbourhood gets no pull from its neighbours."""
    position, velocity = swarm.position[particle], swarm.velocity[particle]
    own_best, neighbours_best = swarm.best[particle], swarm.best[neighbour]
    social = np.float32(0) if neighbour == particle else swarm.neighbour_attraction
    key = next_key(stream)
    for i in range(len(position)):
        u1, u2 = uniform_pair(key, i)
        velocity[i] = (
            u1 * social * (neighbours_best[i] - position[i])
            + u2 * swarm.local_attraction * (own_best[i] - position[i])
            + swarm.inertia * velocity[i]
        )
        position[i] += velocity[i]


@inline
def _remember(swarm: Swarm, particle: int, value: float) -> None:
    swarm.best_value[particle] = value
    for i in range(swarm.position.shape[1]):
        swarm.best[particle, i] = swarm.position[particle, i]
    ranking = swarm.ranking
    for place in range(len(ranking) - 1, 0, -1):
        if swarm.best_value[ranking[place]] < swarm.best_value[ranking[place - 1]]:
            ranking[place], ranking[place - 1] = ranking[place - 1], ranking[place]
