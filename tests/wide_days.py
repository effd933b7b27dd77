"""Seeded days with any mix of the wider model's rules, on top of those of `rich_day`."""

import math
from dataclasses import replace

import numpy as np

from dvrp import Fleet, Pickup, Site
from tests.days import random_matrix, rich_day

RULES = (
    "pairs",
    "collections",
    "capacities",
    "skills",
    "prizes",
    "own starts",
    "own ends",
    "speeds",
    "range",
    "hour cost",
    "wait cost",
    "late cost",
    "bundles",
    "last pickup",
    "set-up",
)


def rules_of(seed):
    drawn = np.random.default_rng([seed, 2]).random(len(RULES))
    return {name for name, draw in zip(RULES, drawn, strict=True) if draw < 0.45}


def wide_day(seed, requests=None, *, rules=None, most_pairs=math.inf, **options):
    """The seed draws the RULES, unless they are given. Times and costs are sums of quarters."""
    has, rng = rules_of(seed) if rules is None else set(rules), np.random.default_rng([seed, 3])
    day = rich_day(seed, requests, **options)
    depot, pickups = day.depot, []

    def draw(low, high):
        return float(rng.integers(low, high + 1))

    def some(rule, share=0.5):
        return rule in has and rng.random() < share

    def place():
        return (draw(-9, 9), draw(-9, 9)) if day.has_coordinates else (0.0, 0.0)

    def request(order):
        own = {}
        if some("pairs", 0.7) and len(pickups) < most_pairs:
            opens = draw(depot.opens - 10, depot.time_at(0.4))
            window = (opens, opens + draw(5, 80)) if rng.random() < 0.5 else ()
            pickups.append(Pickup(*place(), draw(0, 4), *window, location=f"for {order.id}"))
            own["pickup"] = pickups[-1]
        if some("collections"):
            own |= {"collect": draw(1, 7), "size": order.size * draw(0, 1)}
        if some("capacities", 0.8):
            own["sizes"] = {"volume": draw(0, 5)}
            own["collects"] = {"volume": draw(0, 5)} if some("collections") else ()
        if some("skills"):
            own |= {"skills": ["cold"]} if rng.random() < 0.7 else {"vehicles": [kinds[-1].id]}
        if some("prizes"):
            own["prize"] = draw(0, 60)
        return replace(order, **own)

    def kind(spec):
        own = {"capacities": {"volume": draw(5, 9)} if "capacities" in has else ()}
        if some("skills", 0.6):
            own["skills"] = ["cold"]
        if some("own starts", 0.7):
            own["start_at"] = Site(f"start of {spec.id}", *place())
        if some("own ends", 0.8):
            own["end_at"] = [Site(f"end of {spec.id}", *place()), "anywhere"][int(draw(0, 1))]
        if some("speeds", 0.8):
            own["speed"] = draw(1, 2)
        if some("range", 0.8):
            own["max_distance"] = draw(20, 70)
        if some("hour cost", 0.8):
            own["time_cost"] = draw(1, 6) / 2
        return replace(spec, **own)

    def as_couriers(wide):
        """With draws of its own. Pickups that share a place can make a bundle."""
        own, orders = np.random.default_rng([seed, 4]), list(wide.requests)
        rules = {"bundles": "bundles" in has}
        for index, order in enumerate(orders):
            if order.pickup and has & {"bundles", "set-up"} and own.random() < 0.6:
                shared = {name: getattr(pickups[0], name) for name in ("x", "y", "location")}
                orders[index] = replace(order, pickup=replace(order.pickup, **shared))
        if "set-up" in has and "speeds" not in has:
            rules |= {"setup": int(own.integers(5)) / 2, "rounds_up": bool(own.integers(2))}
        lasts = np.floor(depot.time_at(own.uniform(0.1, 0.8, len(kinds)))).tolist()
        types = [
            replace(spec, last_pickup=last) if "last pickup" in has else spec
            for spec, last in zip(kinds, lasts, strict=True)
        ]
        return replace(wide, requests=orders, fleet=replace(wide.fleet, types=types, **rules))

    kinds = [kind(spec) for spec in day.fleet.kinds]
    wide = replace(
        day,
        travel=None,
        fleet=Fleet.of(kinds, day.fleet.speed, day.fleet.reloads),
        requests=[request(order) for order in day.requests],
        wait_cost=draw(1, 3) / 2 if "wait cost" in has else 0.0,
        late_cost=draw(0, 6) / 2 if "late cost" in has else None,
    )
    wide = as_couriers(wide)
    if day.travel is None:
        return wide
    return replace(wide, travel=random_matrix([site.id for site in wide.sites], seed % 2, rng))
