"""A courier's days: parcels from a town's regular senders to its doors, each due by a time."""

import numpy as np

from dvrp.problem import Clock, Depot, Fleet, Goods, Instance, Pickup, Request
from dvrp.problem.errors import require_number
from dvrp.suites.generator import SHAPES, Shape, require_choices, scatter

COURIER_FLAGS = "--capacity 12 --speed 18 --day 08:00-20:00 --orders-until 17:00"
"""The reading flags for what the day's order file cannot hold."""

_SENDERS, _DOORS = 30, 400
_KM_A_UNIT = 0.07  # of the generator's map, which makes the town 7 km across
_CAPACITY, _KM_A_MINUTE = 12, 0.3  # a cargo bike's
# The share of orders in each hour from 08:00 to 17:00, with a rush before noon and one at 14:00.
_BY_HOUR = np.array([8, 12, 15, 14, 9, 10, 13, 11, 8]) / 100
_PROMISES = {75: 0.3, 120: 0.45, 180: 0.25}
"""The minutes from when a parcel is ready until it is due, with the share of orders for each."""


def courier_day(orders: int, shape: Shape = "clustered", seed: int = 0, town: int = 0) -> Instance:
    """`town` and `shape` fix where senders and doors are, and how often and how much each sends.

    `seed` draws one day there, so other seeds are its history. Places are in kilometres.
    """
    require_choices(orders, shape, seed)
    require_number("the town", town, 0, whole=True)
    lasting = np.random.default_rng([town, SHAPES.index(shape), _SENDERS])
    places = (scatter(lasting, _SENDERS + _DOORS, shape) * _KM_A_UNIT).round(2).tolist()
    habits = lasting.dirichlet(np.full(_SENDERS, 1.0))
    bulks = lasting.lognormal(0.0, 1.1 if shape == "heavy" else 0.5, _SENDERS)

    rng = np.random.default_rng([seed, town, orders, _SENDERS])
    senders = rng.choice(_SENDERS, orders, p=habits)
    doors = _SENDERS + rng.integers(_DOORS, size=orders)
    sizes = np.minimum(1 + rng.poisson(bulks[senders]), _CAPACITY)
    hours = 8 + rng.choice(len(_BY_HOUR), orders, p=_BY_HOUR)
    releases = np.sort(60 * hours + rng.integers(60, size=orders))
    ready = releases + rng.integers(0, 21, orders)
    due = ready + rng.choice(list(_PROMISES), orders, p=list(_PROMISES.values()))

    def order(n: int) -> Request:
        (x, y), (from_x, from_y) = places[doors[n]], places[senders[n]]
        pickup = Pickup(from_x, from_y, service=2.0, earliest=float(ready[n]))
        size, release, latest = float(sizes[n]), float(releases[n]), float(due[n])
        return Request(f"P{n + 1}", x, y, size, release, 3.0, latest=latest, pickup=pickup)

    return Instance(
        f"couriers{town}-{shape}{orders}-{seed}",
        Depot(0.0, 0.0, 8 * 60.0, 20 * 60.0),
        Fleet(float(_CAPACITY), speed=_KM_A_MINUTE),
        tuple(map(order, range(orders))),
        clock=Clock(),
        default_cutoff=1.0,
        goods=Goods.LOADED,
        orders_until=17 * 60.0,
    )
