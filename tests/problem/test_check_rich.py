"""The checker's rules beyond the paper's, each broken alone in a plan worked out by hand."""

from dataclasses import replace

import pytest

from dvrp import Depot, Fleet, InputError, Instance, Matrix, Request, VehicleType, faults
from dvrp.formats.plans.plan_file import plan_from_dict, plan_to_dict
from dvrp.problem import Goods, Leg, Plan

YARD = Depot(10, 0, 0, 100, loading=2, id="yard")
VAN = VehicleType(
    "van", 5, 1, YARD, start=5, end=60, max_duration=40, fixed_cost=7, distance_cost=2
)
A = Request("a", 13, 4, 5, release=8, service=1, earliest=20, latest=25)
B = Request("b", 10, 3, 5)
FLEET = Fleet.of([VehicleType("lorry", 20), VAN])
DAY = Instance("day", Depot(0, 0, 0, 100), FLEET, (A, B), goods="loaded")
LEGS = Leg("a", 8, 10, 15), Leg(None, 8, 21, 26), Leg("b", 8, 28, 31), Leg(None, 8, 31, 34)
PLAN = Plan("day", 1, 1, 7 + 2 * 16, (LEGS,), goods=Goods.LOADED, types=("van",))


def with_van(**changes):
    return replace(DAY, fleet=Fleet.of([FLEET.types[0], replace(VAN, **changes)]))


def with_a(**changes):
    return replace(DAY, requests=(replace(A, **changes), B))


def with_leg(index, **changes):
    legs = [replace(leg, **changes) if n == index else leg for n, leg in enumerate(LEGS)]
    return replace(PLAN, vehicles=(tuple(legs),))


def test_a_plan_that_keeps_every_rule_with_nothing_to_spare_is_valid():
    assert faults(with_van(start=8, end=34, max_duration=26), PLAN) == []
    assert faults(replace(with_a(earliest=15, latest=15), orders_until=8), PLAN) == []


@pytest.mark.parametrize(
    ("day", "plan", "fault"),
    [
        (with_a(earliest=0, latest=14), PLAN, "reaches request a after its window ends"),
        (with_a(earliest=21), PLAN, "leaves for the depot before it is ready"),
        (DAY, with_leg(2, depart=27), "leaves for request b before it has had time to load"),
        (with_a(release=9), with_leg(0, decided=9), "request a, which was not on board"),
        (replace(DAY, orders_until=7), PLAN, "request a, which came after ordering had closed"),
        (with_van(start=11), PLAN, "leaves for request a before it is ready"),
        (with_van(end=33), PLAN, "ends its day after its shift"),
        (with_van(depot=replace(YARD, closes=33)), PLAN, "ends its day after closing time"),
        (with_van(max_duration=25), PLAN, "works for longer than it may"),
        (with_a(size=6), PLAN, "is over its capacity at request a"),
        (replace(DAY, fleet=replace(FLEET, reloads=False)), PLAN, "makes 2 trips"),
        (with_van(fixed_cost=0), PLAN, "the legs add up to 32"),
        (DAY, replace(PLAN, types=("bus",)), "no vehicle of the type bus"),
        (DAY, replace(PLAN, types=()), "does not give each vehicle's type"),
        (
            DAY,
            replace(PLAN, vehicles=(LEGS[:2], LEGS[2:]), types=("van", "van"), cost=46),
            "2 vehicles of the type van go out, but the fleet has 1",
        ),
    ],
)
def test_each_broken_rule_is_named_and_nothing_else(day, plan, fault):
    (found,) = faults(day, plan)
    assert fault in found


def test_stock_need_not_be_on_board_after_its_release():
    assert faults(replace(with_a(release=9), goods="stock"), with_leg(0, decided=9)) == []


def test_a_matrix_is_read_from_row_to_column_for_both_distance_and_time():
    matrix = Matrix(["b", "depot"], [[0, 1], [20, 0]], [[0, 9], [3, 0]])
    day = Instance("day", Depot(0, 0, 0, 100), Fleet(5), (B,), travel=matrix)
    plan = Plan("day", 1, 1, 21, ((Leg("b", 0, 0, 3), Leg(None, 0, 3, 12)),))
    assert faults(day, plan) == []
    hasty = replace(plan, vehicles=((Leg("b", 0, 0, 9), Leg(None, 0, 9, 12)),))
    assert faults(day, hasty) == ["vehicle 1 reaches the depot faster than it can drive (eq. 8)"]


def test_a_plan_of_format_1_is_checked_as_stock_with_no_loading_time():
    day = Instance("day", YARD, Fleet(10), (replace(A, release=3), B), goods="loaded")
    legs = Leg("b", 0, 0, 3), Leg("a", 3, 3, 7), Leg(None, 3, 21, 26)
    stored = plan_to_dict(Plan("day", 1, 1, 8 + 10**0.5, (legs,), goods=Goods.LOADED))
    assert len(faults(day, plan_from_dict(stored))) == 3
    assert faults(day, plan_from_dict(stored | {"format": 1})) == []


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: replace(A, latest=19), "request a: the window ends at 19, before it starts at 20"),
        (lambda: replace(VAN, end=4), "van: the shift ends at 4"),
        (lambda: with_van(start=100, end=120), "van: the shift lies outside its depot's hours"),
        (lambda: Fleet.of([VAN, VAN]), "the id van is used by 2 types"),
        (lambda: Matrix("ab", [[0, -1], [1, 0]], [[0, 1], [1, 0]]), "distance from a to b"),
        (lambda: Matrix("ab", [[0, 1], [1, 0]], [[0, 1]]), "times must be 2 by 2"),
        (lambda: Matrix("ab", [[0, 1], [1]], [[0, 1], [1, 0]]), "distances must be"),
        (lambda: replace(DAY, travel=Matrix(["depot"], [[0]], [[0]])), "lacks the id yard"),
        (lambda: replace(DAY, decisions=[5, 5]), "in rising order"),
        (lambda: replace(DAY, goods="parcels"), "loaded or stock"),
    ],
)
def test_impossible_values_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
