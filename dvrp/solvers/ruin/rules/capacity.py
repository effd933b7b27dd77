"""The capacity (eq. 11). Each trip keeps its `room`, and each tour its `overload`.

A search may overload trips for a while, at a price that adapts until it does so as often as asked.
"""

import numpy as np

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Record

_PATIENCE = 500  # steps in a row with an overload, after which the price moves twice as fast


@inline
def has_room(trip: Record, node: Record) -> bool:
    return bool(trip.room >= node.size)


@inline
def added_overload(trip: Record, node: Record) -> float:
    """For a trip that has no room for the request."""
    return float(min(node.size - trip.room, node.size))


@inline
def adapt_price(tally: Record, share: float, adapting: float) -> None:
    """Toward the price at which this share of the steps ends with a trip overloaded."""
    price = tally.usual_price if tally.overload_price == np.inf else tally.overload_price
    tally.overloaded_for = tally.overloaded_for + 1 if tally.overloaded else 0
    haste = 1 + tally.overloaded_for / _PATIENCE
    price *= 1 + adapting * haste * ((tally.overloaded > 0) - share)
    tally.overload_price = min(max(price, tally.usual_price / 100), tally.usual_price * 1e4)
