"""A planner's days: the same customers in the same town, with other orders each day."""

import numpy as np

from dvrp.problem import Clock, Depot, Fleet, Goods, Instance, Request
from dvrp.problem.errors import require_number
from dvrp.suites.generator import SHAPES, Shape, require_choices, scatter

FLAGS = "--capacity 60 --speed 30 --day 08:00-18:00 --orders-until 16:00"
"""The reading flags for what the day's order file cannot hold."""

_CUSTOMERS = 400
_KM_A_UNIT = 0.2  # of the generator's map, which makes the town 20 km across
# The share of orders in each hour from 07:00 to 16:00: a morning rush, and a smaller one at 13:00.
_BY_HOUR = np.array([10, 14, 16, 13, 9, 8, 12, 11, 7]) / 100


def town_day(orders: int, shape: Shape = "clustered", seed: int = 0, town: int = 0) -> Instance:
    """`town` and `shape` fix where customers are, and how often and how much each orders.

    `seed` draws one day there, so other seeds are its history. Places are in kilometres.
    """
    require_choices(orders, shape, seed)
    require_number("the town", town, 0, whole=True)
    lasting = np.random.default_rng([town, SHAPES.index(shape)])
    places = (scatter(lasting, _CUSTOMERS, shape) * _KM_A_UNIT).round(2)
    habits = lasting.dirichlet(np.full(_CUSTOMERS, 1.0))
    appetites = lasting.lognormal(1.0, 1.1 if shape == "heavy" else 0.5, _CUSTOMERS)

    rng = np.random.default_rng([seed, town, orders])
    who = rng.choice(_CUSTOMERS, orders, p=habits)
    sizes = np.minimum(1 + rng.poisson(appetites[who]), 60)
    hours = 7 + rng.choice(len(_BY_HOUR), orders, p=_BY_HOUR)
    releases = np.sort(60 * hours + rng.integers(60, size=orders))
    rows = np.column_stack([places[who], sizes, releases, 3 + sizes // 3]).tolist()
    return Instance(
        f"town{town}-{shape}{orders}-{seed}",
        Depot(0.0, 0.0, 8 * 60.0, 18 * 60.0, loading=10.0),
        Fleet(60.0, speed=0.5),
        tuple(Request(f"A{number}", *row) for number, row in enumerate(rows, start=1)),
        clock=Clock(),
        default_cutoff=1.0,
        goods=Goods.LOADED,
        orders_until=16 * 60.0,
    )


def format_orders(day: Instance) -> str:
    """A day from `town_day` or `courier_day`, as an order file."""
    rows = [_cells(request) for request in day.requests]
    depot = {"id": "depot", "x": "0", "y": "0", "demand": "0", "service": f"{day.depot.loading:g}"}
    lines = [rows[0], *([row.get(title, "") for title in rows[0]] for row in (depot, *rows))]
    return "".join(",".join(line) + "\n" for line in lines)


def _cells(r: Request) -> dict[str, str]:
    cells = {"id": r.id, "x": f"{r.x:g}", "y": f"{r.y:g}", "demand": f"{r.size:g}"}
    cells |= {"release": _time(r.release), "service": f"{r.service:g}"}
    if pickup := r.pickup:
        cells |= {
            "latest": _time(r.latest),
            "pickup_x": f"{pickup.x:g}",
            "pickup_y": f"{pickup.y:g}",
        }
        cells |= {
            "pickup_earliest": _time(pickup.earliest),
            "pickup_service": f"{pickup.service:g}",
        }
    return cells


def _time(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(minutes), 60))
