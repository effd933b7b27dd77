"""What must hold whichever solver plans the day."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import Budget, faults, generate, simulate
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.solvers import (
    CMAES,
    DE,
    GA,
    PSO,
    SISR,
    Clusters,
    ContDVRP,
    FleetPenalty,
    Insertion,
    Priorities,
    PyVRP,
    Tour,
)
from examples.hill_climb import HillClimb
from examples.nearest import Nearest
from tests.helpers import SMALL, awkward_day, day, kilby_instances, shared_file

SOLVERS = {
    "pso": ContDVRP(PSO(), islands=2),
    "pso-penalty": ContDVRP(PSO(), Clusters(k=3), FleetPenalty(), islands=2),
    "de-priorities": ContDVRP(DE(), Priorities(k=1), islands=2),
    "de-tour": ContDVRP(DE(), Tour(), FleetPenalty(), islands=2),
    "cmaes": ContDVRP(CMAES(), islands=1),
    "ga": GA(islands=2),
    "sisr": SISR(),
    "pyvrp": PyVRP(),
    "insertion": Insertion(),
    "own-solver": Nearest(),
    "own-optimiser": ContDVRP(HillClimb(), islands=1),
}
every_solver = pytest.mark.parametrize("solver", SOLVERS.values(), ids=SOLVERS)


@every_solver
def test_any_day_passes_the_checker(solver):
    for seed in range(18):
        instance, cutoff = awkward_day(seed), (0, 0.5, 0.7, 1)[seed % 4]
        plan = simulate(instance, solver, cutoff=cutoff, slices=8, budget=SMALL, seed=seed).plan
        assert faults(instance, plan) == [], seed


@every_solver
def test_a_request_not_yet_known_changes_no_earlier_decision(solver):
    instance = generate(20, "clustered")
    moment = instance.depot.time_at(0.35)
    future = [r for r in instance.requests if moment < r.release <= instance.depot.time_at(0.7)]
    moved = replace(future[0], x=-future[0].x - 5, size=1)
    other = replace(
        instance, requests=[moved, *(r for r in instance.requests if r not in future[:3])]
    )
    one, two = (simulate(i, solver, cutoff=0.7, slices=10, budget=SMALL) for i in (instance, other))
    assert one.trace[:4] == two.trace[:4]
    assert one.trace != two.trace


@every_solver
@pytest.mark.parametrize(
    ("instance", "cost"),
    [
        (day(), 0),
        (day((3, 4, 1)), 10),
        (day((0, 0, 1)), 0),
        (day((3, 4, 1), (3, 4, 1), (0, 0, 1)), 10),
        (day((3, 0, 0), (6, 0, 0), (9, 0, 1)), 18),
        (day((5, 0, 6), (0, 5, 6), (-5, 0, 6), capacity=9, vehicles=2, closes=1e6), 30),
        (day((5, 0, 0.1), (5, 0, 0.2), capacity=0.3), 10),
        (day((50, 0, 10)), 100),
    ],
)
def test_small_cases(solver, instance, cost):
    plan = simulate(instance, solver, slices=5, budget=Budget(0.1, threads=1)).plan
    assert (plan.cost, plan.unserved, faults(instance, plan)) == (pytest.approx(cost), (), [])


@every_solver
def test_nobody_leaves_before_a_release(solver):
    plan = simulate(day((10, 0, 1, 5)), solver, cutoff=1, commitment=1, budget=SMALL).plan
    assert plan.vehicles[0][0].depart == 5
    assert plan.vehicles[0][-1].arrive >= 25


@pytest.mark.parametrize("name", ["pso", "ga", "sisr", "pyvrp", "cmaes"])
def test_a_time_limit_replaces_the_budget(name):
    instance = generate(20)
    result = simulate(instance, SOLVERS[name], slices=5, budget=Budget(scale=1e9, seconds=0.05))
    assert faults(instance, result.plan) == []


@pytest.mark.parametrize("name", ["pso-penalty", "ga", "sisr"])
def test_the_independent_checker_agrees_on_kilbys_instances(name):
    checker = shared_file("tools/check_plan.py")
    for instance, cutoff in zip(kilby_instances()[::8], (0.5, 0.6, 0.7), strict=True):
        plan = simulate(instance, SOLVERS[name], cutoff=cutoff, budget=SMALL).plan
        Path("plan.json").write_text(json.dumps(plan_to_dict(plan)))
        command = [sys.executable, checker, shared_file(f"kilby/{instance.name}D.vrp"), "plan.json"]
        assert subprocess.check_output(command, text=True).endswith(", 0 unserved\n")
