"""Who may serve a request: by skills, by goods on board or by a pin (general variant)."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.ruin.solution.tours import NONE
from dvrp.solvers.ruin.solution.workspace import Search


@inline
def may_serve(search: Search, spec: Record, node: Index) -> bool:
    return bool(search.problem.general.allowed[node, spec.kind])


@inline
def forbidden_at(search: Search, spec: Record, stops: int) -> int:
    """A stop of the path that the vehicle may not serve, or 0."""
    for index in range(stops):
        node = search.scratch.path[index].node
        if node != NONE and not may_serve(search, spec, node):
            return index
    return 0
