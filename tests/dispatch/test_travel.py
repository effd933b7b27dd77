"""A live source of travel times, and the days that a solver refuses."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from dvrp import Depot, Dispatcher, Fleet, InputError, Matrix, Request, faults, simulate
from dvrp.solvers import DE, GA, PSO, ContDVRP, Insertion, Tour
from tests.days import rich_day
from tests.helpers import SMALL, Recorder, day

DEPOT = Depot(0, 0, 0, 100)
BEYOND = ("windows", "asymmetry", "types", "single trips")


class Streets:
    """A grid, on which driving east may take longer."""

    def __init__(self, uphill=0):
        self.uphill, self.asked = uphill, Counter()

    def table(self, origins, targets):
        self.asked.update((a.id, b.id) for a in origins for b in targets)
        steps = np.array([[(b.x - a.x, b.y - a.y) for b in targets] for a in origins])
        blocks = np.abs(steps).sum(axis=2)
        return blocks, blocks + self.uphill * steps[..., 0].clip(0)


class Choosy(Recorder):
    refuses = GA.refuses


def test_a_source_prices_a_request_that_it_has_never_seen():
    streets = Streets(uphill=1)
    dispatcher = Dispatcher(DEPOT, Fleet(9), Insertion(), slices=10, commitment=1, travel=streets)
    dispatcher.add(Request("a", 3, 4, 1))
    assert dispatcher.advance().legs[0][0].arrive == 10
    dispatcher.add(Request("b", 5, 4, 1, release=5))
    assert dispatcher.advance().legs[0][0].arrive == 14
    assert dispatcher.finish().cost == 7 + 2 + 9


@pytest.mark.parametrize("solver", [Insertion(), Choosy()])
def test_a_source_is_asked_about_each_pair_once(solver):
    instance = replace(day((3, 4, 1), (5, 4, 1, 25), (0, 9, 1, 45), (90, 0, 1)), travel=Streets())
    plan = simulate(instance, solver).plan
    assert (len(instance.travel.asked), set(instance.travel.asked.values())) == (25, {1})
    assert faults(instance, plan) == []


def test_a_place_that_the_source_cannot_price_is_named_and_can_be_cancelled():
    dispatcher = Dispatcher(DEPOT, Fleet(9), Insertion(), travel=Streets(uphill=-2))
    dispatcher.add(Request("a", 0, 4, 1))
    dispatcher.add(Request("b", 5, 0, 1))
    with pytest.raises(InputError, match="the time from depot to b must be 0 or more"):
        dispatcher.advance()
    dispatcher.cancel("b")
    assert dispatcher.finish().cost == 8


def test_a_day_saved_with_a_source_needs_it_again():
    saved = Dispatcher(DEPOT, Fleet(9), Insertion(), travel=Streets()).save()
    with pytest.raises(InputError, match="pass it as travel="):
        Dispatcher.restore(saved, Insertion())


@pytest.mark.parametrize(
    ("feature", "name"),
    list(zip(BEYOND, ["time windows", "asymmetric", "mixed fleets", "one trip only"], strict=True)),
)
def test_what_a_solver_cannot_plan_is_refused_by_name_before_any_run(feature, name):
    instance = rich_day(0, 9, having=[feature], without=set(BEYOND) - {feature})
    for solver in (choosy := Choosy(), GA(), ContDVRP(PSO())):
        with pytest.raises(InputError, match=f"{type(solver).__name__} cannot plan .*{name}"):
            simulate(instance, solver)
    assert choosy.snapshots == []


def test_a_live_day_refuses_as_soon_as_it_can_tell():
    one_way = Matrix(["depot", "a"], [[0, 1], [2, 0]], [[0, 1], [1, 0]])
    with pytest.raises(InputError, match="asymmetric"):
        Dispatcher(DEPOT, Fleet(9), GA(), travel=one_way)
    dispatcher = Dispatcher(DEPOT, Fleet(9), GA(), travel=Streets(uphill=1))
    with pytest.raises(InputError, match="asymmetric"):
        dispatcher.add(Request("a", 3, 0, 1))
    with pytest.raises(InputError, match="time windows"):
        dispatcher.add(Request("a", 0, 3, 1, latest=50))


@pytest.mark.parametrize(
    "solver", [ContDVRP(PSO(), islands=1), ContDVRP(DE(), Tour(), islands=1), GA(islands=1)]
)
def test_the_papers_solvers_plan_loaded_goods_loading_time_and_symmetric_matrices(solver):
    for seed in range(16):
        instance = rich_day(seed, without=BEYOND)
        plan = simulate(instance, solver, slices=6, budget=SMALL).plan
        assert faults(instance, plan) == [], seed
