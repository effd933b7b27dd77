from dataclasses import replace

import numpy as np
import pytest

from dvrp import Matrix, faults, simulate
from dvrp.solvers import SISR, Insertion
from tests.helpers import SMALL, day

RING = [(0, 1), (1, 2), (2, 3), (3, 0)]


def with_quick_legs(legs, capacity=10):
    times = np.full((4, 4), 90.0)
    times[*zip(*legs, strict=True)] = 10
    travel = Matrix(["depot", "a", "b", "c"], times, times)
    return replace(day(*[(0, 0, 1)] * 3, closes=60, capacity=capacity), travel=travel)


@pytest.mark.parametrize("solver", [Insertion(), SISR()])
@pytest.mark.parametrize("legs", [RING, [*RING, (1, 0), (0, 3)]])
def test_stops_that_are_reached_only_through_others_are_served(solver, legs):
    instance = with_quick_legs(legs)
    plan = simulate(instance, solver, cutoff=0, budget=SMALL).plan
    assert (plan.cost, plan.unserved, faults(instance, plan)) == (40, (), [])


def test_unless_they_do_not_fit_one_trip():
    plan = simulate(with_quick_legs(RING, capacity=2), Insertion(), cutoff=0).plan
    assert len(plan.unserved) == 3
