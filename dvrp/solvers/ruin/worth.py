"""What a trip counts for in the search."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.policies.outlook import Outlook
from dvrp.solvers.ruin.problem import NOBODY


@inline
def trip_worth(
    outlook: Outlook, is_waiting: bool, length: float, time_left: float, room: float
) -> float:
    """A trip's length, less a discount for being able to wait, and a reward for taking more.

    The longer it can wait, the more of it will be planned again with later requests. The reward
    is what a vehicle on the road could take of a demand that is equally likely to be anything up
    to what the outlook wants. It needs both time and room, and the first spare place counts most.
    """
    if outlook.discount == 0:
        return length
    length *= 1 - outlook.discount * max(min(time_left / outlook.wait_wanted, 1.0), 0.0)
    if is_waiting:
        return length
    spare = max(min(time_left / outlook.time_wanted, room / outlook.room_wanted, 1.0), 0.0)
    return length - outlook.reward * spare * (2 - spare)


@inline
def is_moved(node: Record, vehicle: Index) -> bool:
    """Whether the last plan gave the request to another vehicle."""
    return bool((node.last_vehicle != NOBODY) & (node.last_vehicle != vehicle))
