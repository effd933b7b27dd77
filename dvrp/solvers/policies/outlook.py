"""Look ahead with stock goods: what spare time and room are worth while more requests will come.

Only what is known so far goes in. The constants were tuned on generated days, and are in units
of the mean distance from the depot to a pending request.
"""

from typing import NamedTuple

from dvrp.dispatch import DEPOT, Snapshot
from dvrp.dispatch.settings import nearest_row
from dvrp.problem import Goods

SPARE_ON_THE_ROAD = 0.8  # the full reward for being able to take more
SPARE_AT_THE_DEPOT = {0.6: 0.4, 0.7: 0.8}  # this and the tables below go by the nearest cut-off
NEW_TRIP = {0.6: 0.3, 0.7: 0.4}  # keeps that reward from breeding trips
WAITING_DISCOUNT = 0.1  # of a waiting trip's length, which later requests will share
ARRIVALS = 3  # how many more requests a trip is rewarded for being able to take
DETOUR = 0.2  # that each of them is expected to need
FADING = {0.6: 0.2, 0.7: 0.12}  # the share of the day, up to the cut-off, over which all fades


class Outlook(NamedTuple):
    """The defaults see no future: a trip is worth its length."""

    spare_on_the_road: float = 0.0
    spare_at_the_depot: float = 0.0
    new_trip: float = 0.0
    waiting_weight: float = 1.0
    time_wanted: float = 1.0
    room_wanted: float = 1.0


def outlook_of(snapshot: Snapshot) -> Outlook:
    """A loaded trip takes nothing more once it has left, so its spare time has no worth."""
    reach, drive = (float(way.mean()) for way in snapshot.network.between(DEPOT, snapshot.requests))
    if snapshot.goods is Goods.LOADED or snapshot.past_cutoff or snapshot.is_final or reach == 0:
        return Outlook()
    cutoff, seen = snapshot.rules.cutoff, snapshot.seen
    left = (snapshot.last_order - snapshot.now) / snapshot.depot.day
    strength = min(left / nearest_row(FADING, cutoff), 1.0)
    return Outlook(
        spare_on_the_road=SPARE_ON_THE_ROAD * reach * strength,
        spare_at_the_depot=nearest_row(SPARE_AT_THE_DEPOT, cutoff) * reach * strength,
        new_trip=nearest_row(NEW_TRIP, cutoff) * reach * strength,
        waiting_weight=1 - WAITING_DISCOUNT * strength,
        time_wanted=ARRIVALS * (float(seen.services.mean()) + DETOUR * drive) or 1.0,
        room_wanted=ARRIVALS * float(seen.sizes.mean()) or 1.0,
    )
