"""All that an optimiser is told: a function of vectors, where to start, and when to stop."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numba.extending import overload
from numpy.typing import ArrayLike

from dvrp.solvers.continuous import decoder
from dvrp.solvers.kernels.islands import Allowance
from dvrp.solvers.kernels.jit import INLINE_OPTIONS, kernel
from dvrp.solvers.kernels.types import Floats, Floats32

Function = decoder.Decoder | Callable[[Floats32], float]
"""Compiled, or any Python function of one vector."""


@dataclass
class Objective:
    """A function to minimise. Useful values lie roughly between 0 and 1, but none is refused."""

    function: Function
    starts: Sequence[Floats32]
    """Promising vectors."""
    allowance: Allowance
    scatter: float = 0.1

    @property
    def dimension(self) -> int:
        return len(self.starts[0])

    @property
    def remaining(self) -> int:
        """Evaluations that may be made before asking again. Stop at 0."""
        return self.allowance.remaining

    def __call__(self, vectors: ArrayLike) -> Floats:
        """The value of each row, in one compiled call. Each row counts as an evaluation."""
        rows = np.array(vectors, dtype=np.float32, order="C", ndmin=2)
        if rows.ndim != 2 or rows.shape[1] != self.dimension:
            raise ValueError(f"expected rows of {self.dimension} numbers, not shape {rows.shape}")
        values = np.empty(len(rows))
        self.run(_evaluate_rows, rows, values)
        self.allowance.spent += len(rows)
        return values

    def first_population(self, size: int, rng: np.random.Generator) -> Floats32:
        """The starts, then vectors scattered around them by up to `scatter`."""
        population = np.array(self.starts)[np.arange(size) % len(self.starts)]
        others = population[len(self.starts) :]
        others += rng.uniform(0, self.scatter, (len(others), 1)) * rng.standard_normal(others.shape)
        return population

    def run(self, loop: Any, *arguments: object) -> None:
        """Run a kernel that calls `evaluate`: compiled if the function is, else interpreted."""
        is_compiled = isinstance(self.function, decoder.Decoder)
        (loop if is_compiled else loop.py_func)(self.function, *arguments)


@runtime_checkable
class Optimiser(Protocol):
    def minimise(self, objective: Objective, rng: np.random.Generator) -> ArrayLike:
        """The best vector found while `objective.remaining` is above 0.

        The budget is Table 1's 22 × 140, unless the optimiser has an `evaluations` attribute.
        """


def evaluate(function: Any, vector: Floats32, bound: float) -> float:
    """The function's value. Once that is sure to reach `bound`, a kernel may get infinity."""
    return float(function(vector))


@overload(evaluate, jit_options=INLINE_OPTIONS, strict=False)  # type: ignore[untyped-decorator]
def _evaluate_compiled(function: Any, vector: Any, bound: Any) -> Any:
    # Chosen by type, as Numba cannot cache a kernel that takes another as an argument.
    # Return the function itself, as a wrapper around it would be one more copy to compile.
    return inspect.unwrap(decoder.evaluate)


@kernel
def _evaluate_rows(function: Function, rows: Floats32, values: Floats) -> None:
    for row in range(len(rows)):
        values[row] = evaluate(function, rows[row], np.inf)
