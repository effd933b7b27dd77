"""The objective: what a trip counts for in the search."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.policies.approximation import CostApproximation
from dvrp.solvers.ruin.model.problem import NOBODY


@inline
def approximate_length(
    approximation: CostApproximation,
    starts_at_depot: bool,
    length: float,
    time_left: float,
    room: float,
) -> float:
    """A trip's length, less a discount for being able to wait, and a reward for taking more.

    The longer it can wait, the more of it will be planned again with later requests. The reward
    is what a vehicle on the road could take of a demand that is equally likely to be anything up
    to what is wanted. It needs both time and room, and the first spare place counts most.
    """
    if approximation.discount == 0:
        return length
    length *= 1 - approximation.discount * max(min(time_left / approximation.wait_wanted, 1.0), 0.0)
    if starts_at_depot:
        return length
    spare = max(
        min(time_left / approximation.time_wanted, room / approximation.room_wanted, 1.0), 0.0
    )
    return length - approximation.reward * spare * (2 - spare)


@inline
def is_moved(node: Record, vehicle: Index) -> bool:
    """Whether the last plan gave the request to another vehicle."""
    return bool((node.last_vehicle != NOBODY) & (node.last_vehicle != vehicle))
