"""Look ahead with stock goods: what spare time and room are worth while more requests will come.

Only what is known so far goes in. The constants were tuned on generated days and on Uchoa et al.'s
X instances made dynamic. Lengths are in units of the mean distance from the depot to a request.
"""

from typing import NamedTuple

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.problem import Goods

DISCOUNT = 0.25  # off the length of a trip that can wait until every request is known,
MARGIN = 0.05  # and for this share of the day longer
REWARD = 1.1  # for a vehicle on the road that has the time and the room
ARRIVALS_IN_TIME, ARRIVALS_IN_ROOM = 2, 3  # for so many more requests
DETOUR = 0.2  # that each of them is expected to need
FADING = 0.32  # the share of the day, up to the cut-off, over which discount and reward fade


class Outlook(NamedTuple):
    """The defaults see no future: a trip is worth its length."""

    discount: float = 0.0
    wait_wanted: float = 1.0
    reward: float = 0.0
    time_wanted: float = 1.0
    room_wanted: float = 1.0


def outlook_of(snapshot: Snapshot) -> Outlook:
    """A loaded trip takes nothing more once it has left, so its spare time has no worth."""
    reach, drive = (float(way.mean()) for way in snapshot.network.between(DEPOT, snapshot.requests))
    if snapshot.goods is Goods.LOADED or snapshot.past_cutoff or snapshot.is_final or reach == 0:
        return Outlook()
    left, day, seen = snapshot.last_order - snapshot.now, snapshot.depot.day, snapshot.seen
    strength = min(left / (FADING * day), 1.0)
    return Outlook(
        discount=DISCOUNT * strength,
        wait_wanted=left + MARGIN * day,
        reward=REWARD * reach * strength,
        time_wanted=ARRIVALS_IN_TIME * (float(seen.services.mean()) + DETOUR * drive) or 1.0,
        room_wanted=ARRIVALS_IN_ROOM * float(seen.sizes.mean()) or 1.0,
    )
