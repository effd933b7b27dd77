"""Seeded days that add any mix of the rich features to those of `tests.days`."""

import math
from dataclasses import replace

import numpy as np

from dvrp import Fleet, Matrix, Pickup, Site
from tests.days import rich_day

RULES = ("pairs", "collect", "volume", "skills", "prizes", "ends", "speed", "range", "hours")
RULES += ("waits", "lateness")


def wide_day(seed, requests=None, **options):
    day, rng = rich_day(seed, requests, **options), np.random.default_rng([seed, 2])
    has = {name for name in RULES if rng.random() < 0.35}

    def maybe(name, chance=0.5):
        return name in has and rng.random() < chance

    def draw(low, high):
        return float(rng.integers(low, high + 1))

    def site():
        """Where there is a matrix, one of its places."""
        if isinstance(day.travel, Matrix):
            return day.requests[rng.integers(len(day.requests))].site
        return Site("elsewhere", draw(-9, 9), draw(-9, 9))

    def request(order):
        own = {}
        if maybe("pairs", 0.7):
            id_, x, y = site()
            latest = order.release + draw(5, 60) if rng.random() < 0.4 else math.inf
            own["pickup"] = Pickup(x, y, draw(0, 3), order.release + draw(-20, 5), latest, id_)
        own |= {"collect": draw(1, 6)} if maybe("collect") else {}
        own |= {"sizes": {"volume": draw(0, 5)}} if maybe("volume") else {}
        own |= {"skills": ["cold"]} if maybe("skills", 0.3) else {}
        own |= {"prize": draw(0, 40)} if maybe("prizes") else {}
        return replace(order, **own)

    def kind(spec):
        own = {"capacities": {"volume": draw(5, 9)}} if "volume" in has else {}
        own |= {"skills": ["cold"]} if maybe("skills", 0.7) else {}
        own |= {"start_at": site()} if maybe("ends") else {}
        own |= (
            {"end_at": site() if rng.random() < 0.5 else "anywhere"} if maybe("ends", 0.7) else {}
        )
        own |= {"speed": draw(1, 4) / 2} if maybe("speed") else {}
        own |= {"max_distance": draw(20, 80)} if maybe("range") else {}
        own |= {"time_cost": draw(1, 4) / 2} if maybe("hours", 0.8) else {}
        return replace(spec, **own)

    fleet = day.fleet
    return replace(
        day,
        fleet=Fleet.of(map(kind, fleet.kinds), fleet.speed, fleet.reloads),
        requests=[request(order) for order in day.requests],
        wait_cost=draw(1, 4) / 4 if "waits" in has else 0.0,
        late_cost=draw(0, 3) if "lateness" in has else None,
    )
