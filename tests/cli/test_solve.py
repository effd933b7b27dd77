import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from tests.helpers import ROOT, dvrp, rows_of, shared_file

FAST = "budget.scale=0.05"
ORDERS = """id,lat,lon,demand,release,service
depot,52.1,5.1,,,
=1+1,52.12,5.15,6,08:00,10
</script><b>x,52.05,5.0,6,13:00,10
late,52.0,5.0,1,17:59,10
"""
FLAGS = "--capacity", 10, "--speed", 30, "--day", "08:00-18:00"


def test_from_orders_to_stop_lists_and_a_map(capsys):
    Path("orders.csv").write_text(ORDERS)
    outputs = "--out", "p.json", "--stops", "stops", "--geojson", "map.json"
    assert dvrp("solve", "orders.csv", *FLAGS, FAST, *outputs) == 3
    assert "unserved: late: it became known too late" in capsys.readouterr().out
    stops = [row for path in sorted(Path("stops").glob("driver-*.csv")) for row in rows_of(path)]
    assert {row["id"] for row in stops} == {"depot", "'=1+1", "</script><b>x"}
    assert all("08:00:00" <= row["arrive"] <= "18:00:00" for row in stops if row["arrive"])
    assert [row["id"] for row in rows_of("stops/unserved.csv")] == ["late"]
    route = json.loads(Path("map.json").read_text())["features"][0]["geometry"]
    assert route["coordinates"][0] == route["coordinates"][-1] == [5.1, 52.1]
    assert dvrp("check", "orders.csv", "p.json") == 0
    assert dvrp("check", "orders.csv", "p.json", "--capacity", 10, "--speed", 20) == 1


def test_solve_gives_the_plan_of_a_sweeps_run():
    dvrp("generate", "--requests", 15, "--out", "day.vrp")
    settings = "algo=de", "encoding=priorities", "cutoff=0.65", FAST
    assert dvrp("solve", "day.vrp", *settings, "--seed", 1, "--out", "plan.json") == 0
    assert dvrp("run", "suite=day.vrp", "seeds=2", *settings) == 0
    (record,) = Path("outputs/store").glob("*/*-1.json")
    assert json.loads(record.read_text())["plan"] == json.loads(Path("plan.json").read_text())


def test_a_solution_file_is_written_and_checked(capsys):
    dvrp(
        "generate",
        "--requests",
        9,
        "--capacity",
        40,
        "--vehicles",
        2,
        "--dod",
        0,
        "--out",
        "day.vrp",
    )
    assert dvrp("solve", "day.vrp", FAST, "--day", "0-9999", "--rounded", "--out", "day.sol") == 0
    assert dvrp("check", "day.vrp", "day.sol", "--day", "0-9999") == 0
    assert "with rounded distances" in capsys.readouterr().out
    Path("day.sol").write_text("Route #1: 1 2 3 4 5 6 7 8\nCost 5\n")
    assert dvrp("check", "day.vrp", "day.sol") == 1
    assert "request 9 appears 0 times" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("solve nowhere.vrp", "nowhere.vrp: cannot be read"),
        ("solve day.vrp algo=pso,de", "for sweeps"),
        ("solve day.vrp encoding=tour", "add algo=pso"),
        ("solve day.vrp --seed -1", "the seed"),
        ("solve day.vrp --out day.vrp", "overwrite"),
        ("solve day.vrp --out day.vrp/plan.json", "cannot write"),
        ("solve day.vrp --geojson x.json", "latitude"),
        ("solve day.vrp --out st/driver-1.csv --stops st", "would overwrite"),
        ("solve day.vrp --day 08:00-18:00", "plain numbers"),
        ("solve day.vrp +budget.secnods=1", "did you mean budget.seconds?"),
        ("generate day.vrp --dod 0.5 --rounded", "cannot say --rounded"),
        ("check day.vrp day.vrp", "not a plan"),
        ("generate day.vrp", "--dod"),
        ("generate --shape round", "uniform, clustered, heavy"),
        ("report .", "not a sweep's folder"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(capsys, arguments, cause):
    dvrp("generate", "--requests", 3, "--out", "day.vrp")
    assert dvrp(*arguments.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_a_plan_of_format_1_still_opens():
    dvrp("generate", "--requests", 12, "--out", "day.vrp")
    assert dvrp("check", "day.vrp", ROOT / "tests/stored/plan-1.json") == 0


def test_help_and_the_notebook_interface_load_nothing_heavy():
    code = """
import sys, dvrp, dvrp.cli
assert not {"numpy", "numba", "hydra"} & set(sys.modules)
dvrp.simulate(dvrp.generate(5))
assert not {"hydra", "pandas", "matplotlib"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("okul12D.vrp", 976.27),
        ("okul13D.vrp", 1154.38),
        ("okul14D.vrp", 948.59),
        ("bakala12_io2_4_plain_a_D.vrp", 349.70),
        ("asilkaratas_10.vrp", 828.06),
        ("mchudy_io2_4_plain_a_D.vrp", 340.06),
        ("paradiseo_c50.vrp", 524.61),
    ],
)
def test_known_optima_are_found(capsys, name, optimum):
    assert dvrp("solve", shared_file(f"samples/vrptest/{name}"), "cutoff=0") == 0
    assert f"cost {optimum:.2f}," in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "cost"),
    [("A-n32-k5", 784), ("CMT6", 555.43), ("X-n101-k25", 27591), ("X-n1001-k43", 72355)],
)
def test_cvrplibs_solutions_are_valid(capsys, name, cost):
    instance = shared_file(f"samples/vrplib/{name}.vrp")
    assert dvrp("check", instance, instance.with_suffix(".sol")) == 0
    assert f"valid: cost {cost:.2f}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "is_noted"),
    [((), True), (("--promise", 600), False), (("--orders-until", "14:00"), False)],
)
def test_a_planner_is_told_why_orders_are_held_all_day(flags, is_noted, capsys):
    Path("orders.csv").write_text(ORDERS)
    dvrp("solve", "orders.csv", "algo=insertion", *FLAGS, *flags)
    assert ("ordering never closes" in capsys.readouterr().err) == is_noted


def test_the_files_are_written_though_nobody_reads_the_answer(monkeypatch):
    def closed(*_):
        raise BrokenPipeError

    Path("orders.csv").write_text(ORDERS)
    monkeypatch.setattr("dvrp.cli.solve.answer", closed)
    with suppress(BrokenPipeError):
        dvrp("solve", "orders.csv", "algo=insertion", *FLAGS, "--out", "plan.json")
    assert dvrp("check", "orders.csv", "plan.json") == 0
