"""A vehicle's range (general variant). Each tour keeps its `range_left`."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Record
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def length_of(search: Search, stops: int) -> float:
    length = 0.0
    for index in range(stops):
        length += search.scratch.path[index].length
    return length


@inline
def is_out_of_range(spec: Record, length: float, tolerance: float) -> bool:
    return bool(length > spec.max_distance + tolerance)
