"""What release a83307a stored opens whole. The figures are those that it gave."""

import shutil
from pathlib import Path

import pytest

from dvrp import Dispatcher, Snapshot, faults, read, read_plan, simulate
from dvrp.report.manifest import Manifest
from dvrp.solvers import Insertion
from tests.helpers import ROOT, dvrp, rows_of

STORED = ROOT / "tests/stored"


def stored_day(goods):
    folder = STORED / "day-2"
    return read(folder / "orders.csv", fleet=folder / "fleet.csv", speed=30, goods=goods)


def test_a_plan_of_format_2_is_still_valid():
    plan = read_plan(STORED / "plan-2.json")
    assert (round(plan.cost, 2), len(plan.vehicles), len(plan.unserved)) == (190.81, 1, 1)
    day = read(STORED / "day-2/orders.csv", capacity=9, vehicles=2, speed=30)
    assert faults(day, plan) == []


@pytest.mark.parametrize(
    ("name", "goods", "cost"),
    [("dispatcher-2", "loaded", 135.549040), ("dispatcher-2-stock", "stock", 140.549040)],
)
def test_a_dispatcher_of_format_2_ends_its_day_as_it_would_have(name, goods, cost):
    plan = Dispatcher.restore((STORED / f"{name}.json").read_text(), Insertion()).finish().plan
    assert plan.cost == pytest.approx(cost)
    assert faults(stored_day(goods), plan) == []


def test_a_sweep_of_format_2_is_reported_from_its_records():
    shutil.copytree(STORED / "sweep-2", "old")
    before = [(row["cost"], row["mean_wait"]) for row in rows_of("old/out/runs.csv")]
    assert dvrp("report", "old/out") == 0
    Path("old/out/runs.csv").unlink()
    assert dvrp("report", "old/out") == 0
    assert [(row["cost"], row["mean_wait"]) for row in rows_of("old/out/runs.csv")] == before
    assert len(before) == 4
    assert {row["decide"] for row in rows_of("old/out/runs.csv")} == {"slices"}
    assert Manifest.load(Path("old/out")).command.endswith(" decide=slices")
    assert Manifest.load(Path("old/out")).command.count("decide") == 1


def test_a_snapshot_is_still_built_from_the_arguments_of_the_release():
    names = "now depot capacity speed metric rules network points sizes services earliest latest"
    names += " vehicles fleet_size reloads goods seen keys memory budget deadline upcoming is_first"
    names += " is_final last_order forecast network_of"

    class Rebuilding:
        def solve(self, snapshot, rng):
            own = Snapshot(*(getattr(snapshot, name) for name in names.split()))
            return Insertion().solve(own, rng)

    day = stored_day("loaded")
    assert simulate(day, Rebuilding()).plan == simulate(day, Insertion()).plan
