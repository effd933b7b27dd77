"""Grubhub's days: their files, their rules and their results."""

import json
import shutil
import subprocess
import sys

import pytest

from dvrp import InputError, faults, read, simulate
from dvrp.solvers import SISR, Insertion
from dvrp.suites.loading import load_suite
from dvrp.suites.meals import MEALS
from dvrp.suites.storage import is_present
from tests.helpers import ROOT, dvrp, rows_of, shared_file

TABLES = {
    "instance_parameters": [
        "meters_per_minute,pickup service minutes,dropoff service minutes,maximum click-to-door",
        "100,4,4,90",
    ],
    "restaurants": ["restaurant,x,y", "r1,0,0", "r2,0,0"],
    "couriers": ["courier,x,y,on_time,off_time", "c1,0,250,0,20"],
    "orders": [
        "order,x,y,placement_time,restaurant,ready_time",
        "o1,1010,0,1,r1,19",
        "o2,1010,0,15,r1,20",
        "o3,500,0,16,r2,21",
    ],
}


def written(folder, **changes):
    for name, lines in (TABLES | changes).items():
        (folder / f"{name}.txt").write_text("\n".join(lines).replace(",", "\t") + "\n")
    return folder


@pytest.mark.parametrize("decide", ["events", "slices"])
@pytest.mark.parametrize(
    "solver", [Insertion(), SISR(couriers={"sample": 0})], ids=["greedy", "sisr"]
)
def test_a_small_day_keeps_the_published_rules_to_the_minute(tmp_path, solver, decide):
    """A drive of 2.5 minutes takes 3, and 2 pass before and after each pickup and drop-off."""
    day = read(written(tmp_path))
    plan = simulate(day, solver, decide=decide).plan
    (legs,) = plan.vehicles
    assert [(leg.action, leg.decided, leg.arrive) for leg in legs] == [
        ("move", 14, 19),
        ("pickup", 20, 20),
        ("pickup", 20, 20),
        (None, 20, 35),
        (None, 20, 39),
    ]
    assert [entry.request for entry in plan.unserved] == ["o3"]
    assert "last pickup" in plan.unserved[0].reason
    assert (plan.cost, faults(day, plan)) == (35 + 39 - 1 - 15, [])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"orders": [TABLES["orders"][0], "o1,1,0,1,r9,9"]}, "orders.txt: line 2: .* 'r9'"),
        ({"orders": [TABLES["orders"][0], "o1,1,0,1,r1"]}, "line 2: the ready time is missing"),
        ({"couriers": ["courier,x,y,on_time", "c1,0,0,0"]}, "couriers.txt: .* off_time"),
        ({"couriers": [TABLES["couriers"][0], "c1,0,0,9,5"]}, "c1: the shift"),
        ({"couriers": TABLES["couriers"][:1]}, "couriers.txt: it has no rows"),
        ({"restaurants": [*TABLES["restaurants"], "r1,5,5"]}, "r1 more than once"),
        ({"instance_parameters": [TABLES["instance_parameters"][0], "100,4,6,90"]}, "same service"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        read(written(tmp_path, **changes))


def test_a_flag_that_would_change_the_rules_is_refused(tmp_path):
    with pytest.raises(InputError, match="takes no --vehicles"):
        read(written(tmp_path), vehicles=3)


def test_generated_days_stand_in_without_the_data(monkeypatch):
    monkeypatch.setattr("dvrp.suites.loading.is_present", lambda benchmark: False)
    suite = load_suite("meals", ["0o50t100s1p100"], {})
    assert "stand-in" in suite.note
    assert [(len(day.requests), day.fleet.bundles) for day in suite.instances] == [(100, True)]


def test_no_day_with_a_published_figure_is_for_training():
    published = {figure.instance for figure in MEALS.figures()}
    assert (len(MEALS.cases), len(MEALS.training), len(published)) == (240, 72, 16)
    assert published.isdisjoint(case.name for case in MEALS.training)
    assert published == {case.name for case in MEALS.cases if case.digest}


def test_a_stored_row_comes_out_the_same_and_passes_the_independent_checker(tmp_path):
    if not is_present(MEALS):
        pytest.skip("Grubhub's days are absent: set DVRP_DATA or run `dvrp data fetch meals`")
    name, plan = "2r50t75s2p125", tmp_path / "plan.json"
    folder, checker = shared_file(f"meals/days/{name}"), shared_file("tools/check_meals.py")
    rows = rows_of(ROOT / "outputs/reference/meals/runs.csv")
    row = next(row for row in rows if (row["instance"], row["algo"]) == (name, "sisr"))
    dvrp("solve", folder, "--seed", row["seed"], "--out", plan)
    assert json.loads(plan.read_text())["cost"] == float(row["cost"])
    said = subprocess.run([sys.executable, checker, folder, plan], capture_output=True, text=True)
    assert said.stdout == f"{float(row['mean_wait']):.3f} minutes, {row['unserved']} left\n"


def test_the_report_compares_the_days_with_published_figures_apart(tmp_path):
    for name in ("runs.csv", "sweep.json"):
        shutil.copy(ROOT / "outputs/reference/meals" / name, tmp_path)
    assert dvrp("report", tmp_path) == 0
    table = (tmp_path / "compared.md").read_text("utf-8")
    assert "The 16 cases with published figures" in table
    assert "A small run" not in table
