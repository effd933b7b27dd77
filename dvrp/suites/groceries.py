"""A generated static day of the competition's kind: seconds, windows and an asymmetric matrix."""

import numpy as np

from dvrp.problem import Depot, Fleet, Instance, Matrix, Metric, Request
from dvrp.suites.generator import scatter

_HOUR = 3600
_SECONDS_A_UNIT = 45  # of the map, which puts the farthest towns an hour from the depot


def grocery_day(customers: int, seed: int) -> Instance:
    """Windows are one to four hours long, and open from the second hour to the seventh."""
    rng = np.random.default_rng([seed, customers])
    places = np.vstack([[0, 0], scatter(rng, customers, "clustered") * _SECONDS_A_UNIT]).round()
    straight = Metric.EUCLIDEAN.matrix(places)
    driving = (straight * rng.uniform(1, 1.15, straight.shape) + 60).round()
    earliest = rng.integers(4, 15, customers) * _HOUR / 2
    latest = earliest + rng.choice([1, 2, 2, 3, 4], customers) * _HOUR
    sizes, services = rng.integers(1, 25, customers), rng.integers(5, 16, customers) * 60
    rows = np.column_stack([places[1:], sizes, np.zeros(customers), services, earliest, latest])
    ids = [str(number) for number in range(1, customers + 2)]
    return Instance(
        f"groceries{customers}-{seed}",
        Depot(0.0, 0.0, 0.0, 12.5 * _HOUR, id=ids[0]),
        Fleet(float(rng.integers(150, 250)), reloads=False),
        tuple(Request(id_, *row) for id_, row in zip(ids[1:], rows.tolist(), strict=True)),
        default_cutoff=0.0,
        travel=Matrix(ids, driving, driving),
        orders_until=0.0,
    )
