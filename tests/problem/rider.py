"""One rider's day along a line, worked out by hand: a parcel, a meal and some empties."""

from dataclasses import replace

from dvrp.problem import (
    Action,
    Depot,
    Fleet,
    Goods,
    Instance,
    Leg,
    Pickup,
    Plan,
    Request,
    Site,
    Unserved,
    VehicleType,
)
from dvrp.problem.costs import costs_of

RIDER = VehicleType(
    "Ana",
    7,
    start_at=Site("home", -5, 0),
    end_at=Site("garage", -3, 0),
    max_distance=48,
    capacities={"volume": 3},
    skills=["cold"],
)
LUIGI = Pickup(4, 0, service=1, earliest=10, latest=11, location="Luigi's")
PARCEL = Request("parcel", 10, 0, 4, service=1, sizes={"volume": 1})
MEAL = Request("meal", 14, 0, 3, 5, latest=23, pickup=LUIGI, sizes={"volume": 2}, skills=["cold"])
EMPTIES = Request("empties", 20, 0, 0, collect=6, collects={"volume": 3}, vehicles=["Ana"])
FAR = Request("far", 90, 0, 1, prize=7)
DAY = Instance(
    "rider",
    Depot(0, 0, 0, 200, loading=2),
    Fleet.of([RIDER, VehicleType("lorry", 99, capacities={"volume": 99})], measure="weight"),
    (PARCEL, MEAL, EMPTIES, FAR),
    goods=Goods.LOADED,
)


def leg(to, depart, arrive, action=None, delay=0.0):
    return Leg(to, depart, depart, arrive).marked(action, delay)


LEGS = (
    leg(None, 0, 5),
    leg("meal", 7, 11, Action.PICKUP),
    leg("parcel", 12, 18),
    leg("meal", 19, 23),
    leg("empties", 23, 29),
    leg(None, 29, 49),
    leg(None, 49, 52, Action.END),
)
LEFT_OUT = Unserved("far", "not worth it")
PLAN = Plan("rider", 1, 1, 48 + 7, (LEGS,), (LEFT_OUT,), Goods.LOADED, ("Ana",))


def with_rider(**changes):
    return replace(
        DAY, fleet=replace(DAY.fleet, types=(replace(RIDER, **changes), DAY.fleet.types[1]))
    )


def with_order(order, **changes):
    orders = [replace(r, **changes) if r is order else r for r in DAY.requests]
    return replace(DAY, requests=orders)


def driving(*legs, day=DAY, **changes):
    """A plan of these legs at its true cost. It lists the orders that they do not deliver."""
    served = {leg.to for leg in legs if not leg.action}
    unserved = tuple(Unserved(r.id, "no time") for r in day.requests if r.id not in served)
    plan = replace(PLAN, vehicles=(legs,), unserved=unserved, **changes)
    return replace(plan, cost=costs_of(day, plan).total)
