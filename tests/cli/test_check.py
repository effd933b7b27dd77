"""`dvrp check`, on `.sol` files and on plans made elsewhere or long ago."""

import json
import re
from pathlib import Path

import pytest
import vrplib

from dvrp import faults, read, simulate
from dvrp.formats.plans.plan_file import plan_to_dict
from dvrp.formats.plans.solution import parse_solution, plan_from_solution, write_solution
from dvrp.solvers import Insertion
from tests.days import rich_day
from tests.formats.instance_texts import FLEET, WINDOWS
from tests.helpers import dvrp, shared_file

# One van can serve both in time only if it leaves before B is ordered.
ORDERS = "id,x,y,demand,release\ndepot,0,0,0,\nA,40,0,1,0\nB,40,1,1,30\n"
FLAGS = ("--capacity", 5, "--day", "0-100")


def check(capsys, *words):
    capsys.readouterr()
    status = dvrp("check", *words)
    printed = capsys.readouterr()
    return status, printed.out + printed.err


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("C101", "827.30, .*dimacs"),
        ("R101", "1637.70, .*dimacs"),
        ("R112", "948.60, .*dimacs"),
        ("R201", "1143.20, .*dimacs"),
        ("RC105", "1513.70, .*dimacs"),
        ("RC208", "776.10, .*dimacs"),
        ("R1_10_1", "53026.10, .*dimacs"),
        ("PR11A", "6655.55, .*thousandths"),
        ("X110-HD", "15859.34: .*hundredths"),
        ("X115-HVRP", "19412.56: .*hundredths"),
        ("C201R0.25", "1500.60, .*dimacs.*tenths"),
        ("R201R0.5", "1442.60, .*dimacs.*tenths"),
    ],
)
def test_a_published_solution_checks_and_a_reversed_route_misses_a_window(capsys, name, said):
    instance = shared_file(f"samples/rich/{name}.vrp")
    status, printed = check(capsys, instance, instance.with_suffix(".sol"))
    assert (status, bool(re.search(said, printed))) == (0, True)
    if "TIME_WINDOW" in instance.read_text():
        lines = instance.with_suffix(".sol").read_text().splitlines()
        lines[1] = " ".join(["Route #2:", *reversed(lines[1].split()[2:])])
        Path("reversed.sol").write_text("\n".join(lines))
        status, printed = check(capsys, instance, "reversed.sol")
        assert (status, "after its window ends" in printed) == (1, True)


@pytest.mark.parametrize(
    ("cost", "said"),
    [
        ("20.6228372", "cost 20.62"),  # off in its last digit
        ("20.6", "dimacs"),
        ("21", "cost 20.62"),
        ("20", "rounded distances"),
        ("206", "tenths"),
        ("20623", "thousandths"),
        ("20.63", "not to the stated cost"),
        ("0.21", "not to the stated cost"),
        ("20625", "not to the stated cost"),
    ],
)
def test_how_a_cost_was_stated_is_recognised(capsys, cost, said):
    Path("day.vrp").write_text(WINDOWS)
    Path("day.sol").write_text(f"Route #1: 1 2\nCost {cost}\n")
    status, printed = check(capsys, "day.vrp", "day.sol")
    assert (status, said in printed) == (int(said.startswith("not")), True)


@pytest.mark.parametrize(
    ("routes", "status", "said"),
    [
        ("Route #1:\nRoute #2: 2\nRoute #3: 3", 0, "cost 86.00"),
        ("Route #1: 2\nRoute #3: 3", 0, "cost 86.00"),
        ("Route #1: 2\nRoute #2: 3", 1, "over its capacity"),
        ("Route #1: 2\nRoute #4: 3", 2, "day.sol: line 2: route 4 has no vehicle"),
        ("Route #3: 2 0 3", 2, "line 1: location 0 is a depot, and not this vehicle's own"),
        ("Route #3: 4", 2, "line 1: there is no customer 4"),
        ("Route #3: 2 x", 2, "line 1: a location is a whole number"),
    ],
)
def test_route_k_is_vehicle_ks_and_depots_come_first(capsys, routes, status, said):
    Path("day.vrp").write_text(FLEET)
    Path("day.sol").write_text(routes)
    found, printed = check(capsys, "day.vrp", "day.sol")
    assert (found, said in printed) == (status, True)


@pytest.mark.parametrize("seed", range(30))
def test_the_sol_of_any_plan_is_valid_at_the_same_cost(seed):
    day = rich_day(seed)
    plan = simulate(day, Insertion(), cutoff=[0, 0.5, 1][seed % 3], slices=8).plan
    write_solution(Path("day.sol"), day, plan)
    solution = parse_solution(Path("day.sol").read_text())
    again = plan_from_solution(solution, day, solution.cutoff or 0)
    assert (faults(day, again), again.cost) == ([], pytest.approx(plan.cost))
    assert vrplib.read_solution("day.sol")["routes"] == [r.locations for r in solution.routes]


@pytest.mark.parametrize(
    ("ending", "flags", "status"),
    [("", (), 0), ("", ("--goods", "loaded"), 1), ("Cutoff: 1", (), 1), ("Cutoff: 0", (), 0)],
)
def test_releases_bind_a_sol_unless_it_is_older_than_loaded_goods(capsys, ending, flags, status):
    Path("orders.csv").write_text(ORDERS)
    Path("day.sol").write_text(f"Route #1: 1 2\n{ending}")
    assert check(capsys, "orders.csv", "day.sol", *FLAGS, *flags)[0] == status


def test_a_plan_of_format_1_is_checked_by_its_own_rule_unless_another_is_named(capsys):
    Path("orders.csv").write_text(ORDERS)
    day = read("orders.csv", capacity=5, day="0-100", goods="stock")
    plan = plan_to_dict(simulate(day, Insertion()).plan)
    del plan["goods"]
    Path("plan.json").write_text(json.dumps(plan | {"format": 1}))
    assert check(capsys, "orders.csv", "plan.json", *FLAGS)[0] == 0
    status, printed = check(capsys, "orders.csv", "plan.json", *FLAGS, "--goods", "loaded")
    assert (status, "B, which was not on board" in printed) == (1, True)
    assert check(capsys, "orders.csv", "plan.json", *FLAGS, "--loading", 30)[0] == 1


def test_a_plan_that_names_other_files_is_checked_from_any_folder(tmp_path, monkeypatch, capsys):
    (tmp_path / "monday/vans").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "monday")
    Path("orders.csv").write_text(ORDERS)
    Path("vans/fleet.csv").write_text("id,capacity,fixed_cost\nvan,5,100\n")
    flags = ("--fleet", "vans/fleet.csv", "--day", "0-200", "--out", "plan.json")
    assert dvrp("solve", "orders.csv", "algo=insertion", *flags) == 0
    monkeypatch.chdir(tmp_path)
    Path("monday/plan.json").rename("plan.json")
    assert check(capsys, "monday/orders.csv", "plan.json")[0] == 0
    Path("monday").rename("archive")
    assert check(capsys, "archive/orders.csv", "plan.json")[0] == 0
