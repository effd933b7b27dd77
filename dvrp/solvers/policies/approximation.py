"""Look ahead with stock goods: what spare time and room are worth while more requests will come.

Only what is known so far goes in. Lengths are in units of the mean distance from the depot to a
request.
"""

from dataclasses import dataclass
from typing import NamedTuple

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.problem import Goods
from dvrp.solvers.parameters import Parameters, within


@dataclass(frozen=True)
class StockLookAhead(Parameters):
    discount: float = within(0.001, 0.95, default=0.25)
    """Off the length of a trip that can wait until every request is known,"""
    margin: float = within(0, 1, default=0.05)
    """and for this share of the day longer."""
    reward: float = within(0, 100, default=1.1)
    """For a vehicle on the road that has the time and the room"""
    arrivals_in_time: float = within(0, 100, default=2.0)
    arrivals_in_room: float = within(0, 100, default=3.0)
    """for so many more requests,"""
    detour: float = within(0, 100, default=0.2)
    """each of which is expected to need this detour."""
    fading: float = within(0.001, 10, default=0.32)
    """The share of the day, up to the cut-off, over which the discount and the reward fade."""


class CostApproximation(NamedTuple):
    """The defaults see no future: a trip is worth its length."""

    discount: float = 0.0
    wait_wanted: float = 1.0
    reward: float = 0.0
    time_wanted: float = 1.0
    room_wanted: float = 1.0


def approximation_of(snapshot: Snapshot, tuned: StockLookAhead) -> CostApproximation:
    """A loaded trip takes nothing more once it has left, so its spare time has no worth."""
    reach, drive = (float(way.mean()) for way in snapshot.network.between(DEPOT, snapshot.requests))
    if snapshot.goods is Goods.LOADED or snapshot.past_cutoff or snapshot.is_final or reach == 0:
        return CostApproximation()
    left, day, seen = snapshot.last_order - snapshot.now, snapshot.depot.day, snapshot.seen
    strength = min(left / (tuned.fading * day), 1.0)
    return CostApproximation(
        discount=tuned.discount * strength,
        wait_wanted=left + tuned.margin * day,
        reward=tuned.reward * reach * strength,
        time_wanted=tuned.arrivals_in_time * (float(seen.services.mean()) + tuned.detour * drive)
        or 1.0,
        room_wanted=tuned.arrivals_in_room * float(seen.sizes.mean()) or 1.0,
    )
