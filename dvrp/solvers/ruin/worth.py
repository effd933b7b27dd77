"""What a trip counts for in the search."""

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Index, Record
from dvrp.solvers.policies.outlook import Outlook
from dvrp.solvers.ruin.problem import NOBODY


@inline
def trip_worth(
    outlook: Outlook, is_waiting: bool, length: float, time_left: float, room: float
) -> float:
    """A trip's length, less a reward for having both the time and the room for more requests.

    Either alone is of no use. The reward is what the trip could take of a demand that is equally
    likely to be anything up to what the outlook wants, so the first spare place counts most.
    """
    reward = outlook.spare_on_the_road
    if reward == 0:
        return length
    if is_waiting:
        length = outlook.waiting_weight * length + outlook.new_trip
        reward = outlook.spare_at_the_depot
    spare = max(min(time_left / outlook.time_wanted, room / outlook.room_wanted, 1.0), 0.0)
    return length - reward * spare * (2 - spare)


@inline
def is_moved(node: Record, vehicle: Index) -> bool:
    """Whether the last plan gave the request to another vehicle."""
    return bool((node.last_vehicle != NOBODY) & (node.last_vehicle != vehicle))
