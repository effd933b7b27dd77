from dataclasses import replace

import pytest

from dvrp import Depot, Fleet, InputError, Metric, Request, faults
from dvrp.problem import Leg, Plan, Unserved
from tests.helpers import day

DAY = day((3, 4, 6, 10, 2), (3, 0, 6), vehicles=1, closes=40)
LEGS = Leg("a", 10, 10, 15), Leg(None, 10, 17, 22), Leg("b", 20, 22, 25), Leg(None, 20, 25, 28)
PLAN = Plan("day", 0.5, 4, 16.0, (LEGS,))


def with_leg(index, **changes):
    legs = [replace(leg, **changes) if n == index else leg for n, leg in enumerate(LEGS)]
    return replace(PLAN, vehicles=(tuple(legs),))


def test_a_plan_with_a_reload_is_valid():
    assert faults(DAY, PLAN) == []


@pytest.mark.parametrize(
    ("plan", "fault"),
    [
        (with_leg(0, decided=9), "before that is known"),
        (with_leg(2, decided=23), "before it is told to"),
        (with_leg(1, depart=16), "before it is ready"),
        (with_leg(0, arrive=14), "faster than it can drive"),
        (with_leg(0, arrive=float("nan")), "faster than it can drive"),
        (with_leg(3, arrive=41), "after closing time"),
        (with_leg(2, to="a"), "request a appears 2 times"),
        (with_leg(2, to="z"), "request z is not in the instance"),
        (replace(PLAN, cost=15.9), "not to the stated cost"),
        (replace(PLAN, vehicles=(LEGS[:3],)), "does not return"),
        (replace(PLAN, vehicles=(LEGS[:2],)), "request b appears 0 times"),
        (replace(PLAN, vehicles=((LEGS[0], *LEGS[2:]),)), "over its capacity"),
        (replace(PLAN, vehicles=(LEGS[:2], LEGS[2:])), "the fleet has 1"),
        (replace(PLAN, unserved=(Unserved("a", ""),)), "request a appears 2 times"),
    ],
)
def test_each_broken_rule_is_named(plan, fault):
    assert any(fault in found for found in faults(DAY, plan))


def test_a_release_after_the_cutoff_does_not_bind():
    assert faults(DAY, replace(with_leg(0, decided=0), cutoff=0.2)) == []


def test_metrics():
    assert Metric.ROUNDED.between((0, 0), (1.5, 2)) == 3  # a half rounds up, as in TSPLIB
    assert Metric.GEOGRAPHIC.between((0, 0), (0, 1)) == pytest.approx(111.195, abs=1e-3)
    assert Metric.GEOGRAPHIC.between((179.5, 60), (-179.5, 60)) == pytest.approx(55.597, abs=1e-3)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Request("a", float("nan"), 0, 1), "x must be a finite number"),
        (lambda: Request("a", 0, 0, -1), "size"),
        (lambda: Request(7, 0, 0, 1), "string"),
        (lambda: Depot(0, 0, 5, 5), "close after it opens"),
        (lambda: Fleet(0), "capacity"),
        (lambda: Fleet(1, 1.5), "whole number"),
        (lambda: day((0, 0, 11)), "above the capacity"),
    ],
)
def test_impossible_values_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
