"""Days of meal deliveries under Grubhub's rules, which stand in for its own."""

import numpy as np

from dvrp.formats.instances.meals import Terms, courier, meal, meals_day
from dvrp.problem import Instance, Site

TERMS = Terms(speed=320.0, service=4.0, longest_wait=90.0)
_CENTRE, _TOWN = 1200.0, 1800.0  # the spread of restaurants, and of doors around them, in metres
_SHIFT, _ORDERS_A_SHIFT = 180, 5


def takeaway_day(orders: int, seed: int = 0, minutes: int = 600) -> Instance:
    """With a rush at lunch and one at dinner, which the couriers' shifts are planned for."""
    rng = np.random.default_rng([seed, orders])

    def rushes(count: int) -> list[float]:
        peaks = rng.choice([0.25, 0.7], count, p=[0.4, 0.6])
        times = np.clip(rng.normal(peaks, 0.12), 0, 0.9) * minutes
        return list(map(float, np.sort(times).round()))

    def site(id_: str, around: tuple[float, float], spread: float) -> Site:
        return Site(id_, *rng.normal(around, spread).round().tolist())

    restaurants = [site(f"r{n + 1}", (0, 0), _CENTRE) for n in range(orders // 5 + 1)]
    habits, requests = rng.dirichlet(np.ones(len(restaurants))), []
    for number, placed in enumerate(rushes(orders), start=1):
        kitchen = restaurants[rng.choice(len(restaurants), p=habits)]
        door, ready = site(f"o{number}", kitchen[1:], _TOWN), placed + float(rng.integers(5, 30))
        requests.append(meal(door, placed, kitchen, ready, TERMS))

    middles = [_SHIFT / 2, *rushes(orders // _ORDERS_A_SHIFT), minutes - _SHIFT / 2]
    starts = (max(middle - _SHIFT / 2, 0.0) for middle in middles)
    couriers = [
        courier(site(f"c{number}", (0, 0), _TOWN), start, start + _SHIFT)
        for number, start in enumerate(starts, start=1)
    ]
    return meals_day(f"takeaways{orders}-{seed}", requests, restaurants, couriers, TERMS)
