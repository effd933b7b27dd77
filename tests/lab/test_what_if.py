"""Sweeps of the reading flags, from a spreadsheet to a planner's answer."""

import json
import shutil
from pathlib import Path

import pytest

from dvrp import InputError, read
from dvrp.formats.instances.writing import format_instance
from dvrp.lab.runs.setting import Setting
from dvrp.lab.sweeps.sweep import plan_sweep
from dvrp.suites.groceries import grocery_day
from tests.helpers import ROOT, dvrp, rows_of

# Three orders 30 km from the depot in three directions: a trip to each takes 70 minutes.
ORDERS = """id,x,y,demand,service
depot,0,0,0,
east,30,0,1,10
west,-30,0,1,10
north,0,30,1,10
"""
DAY = "read.capacity=5", "read.speed=60", "read.day=08:00-18:00"
QUICK = "algo=insertion", "seeds=1", "workers=1", "out=out"


@pytest.fixture(autouse=True)
def orders(days):
    Path("week").mkdir()
    Path("week/monday.csv").write_text(ORDERS)
    Path("week/tuesday.csv").write_text(ORDERS.replace("north,0,30,1,10\n", ""))


def planned(*overrides):
    return plan_sweep(["suite=week/monday.csv", *DAY, *overrides])


def test_a_folder_of_days_is_answered_with_the_smallest_fleet_that_serves_them_all(capsys):
    asked = "run", "suite=week", *DAY, "read.promise=45", *QUICK
    assert dvrp(*asked, "read.vehicles=2,3,4") == 3
    lead = capsys.readouterr().out.strip().splitlines()[0]
    assert lead.startswith("3 vehicles serve all 5 orders of the 2 days, at a cost of 150.0 a day")
    assert lead.endswith("2 vehicles leave 1 unserved.")
    assert lead in Path("out/report.html").read_text(encoding="utf-8")
    assert Path("out/figures/what_if.png").exists()

    two, three, four = rows_of("out/table.csv")
    assert (two["Outcome"], two["Cost"]) == ("1 unserved on 1 day", "120.0")
    assert [row["Cost (marks)"] for row in (two, three, four)] == ["†", "bold", ""]
    assert (four["Vehicles used"], four["Distance"]) == ("3.0", "150.0")
    assert 30 <= float(four["Mean wait (min)"]) <= float(four["Longest wait (min)"]) <= 45
    assert float(four["Drivers' hours"]) == pytest.approx(2.5 * 70 / 60, abs=1e-4)
    assert len(rows_of("out/what_if_days.csv")) == 6

    assert dvrp(*asked, "read.vehicles=4,5", "dry_run=true") == 0
    assert "4 runs: 2 stored, 2 missing" in capsys.readouterr().out

    Path("alone").mkdir()
    shutil.copy("out/runs.csv", "alone")
    assert dvrp("report", "alone") == 0
    assert rows_of("alone/table.csv") == [two, three, four]


def test_one_command_says_what_margin_keeps_the_orders_on_time(capsys):
    Path("week/monday.csv").write_text(
        ORDERS.replace("service", "service,latest").replace(",10", ",10,12:00")
    )
    words = "suite=week/monday.csv", *DAY, "read.orders_until=13:00", "delays=0.3", "margin=0,1.5"
    dvrp("run", *words, "on_time=0.99", "algo=insertion", "seeds=4", "workers=1", "out=out")
    assert "To keep 99% of the orders on time, take " in capsys.readouterr().out
    bare, padded = rows_of("out/table.csv")
    assert float(bare["On time (%)"]) < 99 <= float(padded["On time (%)"])
    assert float(bare["Lateness (min)"]) > float(padded["Lateness (min)"])
    assert Path("out/figures/on_time.png").exists()


def test_order_files_decide_by_events_and_other_settings_keep_their_keys():
    def setting(suite, *overrides):
        (found,) = plan_sweep([f"suite={suite}", "algo=insertion", *overrides]).settings.values()
        return found

    Path("static.vrp").write_text(format_instance(grocery_day(5, seed=0)))
    assert setting("week", *DAY).live == {"decide": "events"}
    assert setting("static.vrp").live == setting("week", *DAY, "decide=slices").live == {}
    stored = json.loads((ROOT / "tests/stored/sweep-2/out/sweep.json").read_text())["columns"][0]
    assert Setting(**stored["settings"]).key == stored["key"].partition("-")[0]


def test_a_what_if_and_a_day_beyond_the_papers_solvers_have_the_planners_defaults():
    def defaults(*overrides):
        return {(column.algo, column.seeds) for column in planned(*overrides).manifest.columns}

    assert defaults("read.vehicles=3") == {("pso", 30)}
    assert defaults("read.vehicles=3,4") == {("sisr", 3)}
    assert defaults("read.vehicles=3,4", "algo=ga", "seeds=5") == {("ga", 5)}
    assert defaults("read.promise=60") == {("sisr", 3)}
    with pytest.raises(InputError, match="cannot plan time windows"):
        defaults("read.promise=60", "encoding=tour")


def test_the_competitions_suite_needs_no_solver_to_be_named():
    columns = plan_sweep(["suite=euro", "instances=1"]).manifest.columns
    assert [column.algo for column in columns] == ["sisr"]


def test_the_seeds_of_waves_are_more_days_on_which_solvers_are_compared():
    static = grocery_day(30, seed=0)
    Path("static.vrp").write_text(format_instance(static))
    solvers = "algo=insertion,tests.lab.plugins.Moody"
    sweep = plan_sweep(["suite=static.vrp", "read.waves=1,2", solvers, "seeds=1"])
    manifest, drawn = sweep.manifest, [read("static.vrp", waves=seed) for seed in (1, 2)]
    assert (manifest.varied, len(manifest.columns)) == ([], 2)
    assert [info.name for info in manifest.instances] == [
        f"{static.name}, waves {seed}" for seed in (1, 2)
    ]
    assert [task.instance.requests for task in sweep.tasks()] == [
        day.requests for day in drawn for _ in manifest.columns
    ]


def test_each_setting_runs_on_the_day_that_its_flags_give():
    Path("mine.yaml").write_text("columns: [read.goods=loaded, read.vehicles=2 read.goods=stock]")
    sweep = planned("experiment=mine.yaml", "read.orders_until=09:00,12:00", *QUICK)
    days = [task.instance for task in sweep.tasks()]
    assert [(day.fleet.vehicles, day.goods, day.orders_until) for day in days] == [
        (None, "loaded", 540),
        (None, "loaded", 720),
        (2, "stock", 540),
        (2, "stock", 720),
    ]


def test_a_name_with_a_comma_is_one_value():
    Path("week/monday.csv").write_text(ORDERS.replace("depot", '"Yard, old"'))
    assert planned("read.depot=Yard, old").manifest.varied == []


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ("read.promise=null,60 algo=pso", "cannot plan time windows"),
        ("read.vehicles=2,0", "with read.vehicles=0: the number of vehicles"),
        ("read.vehicles=2,3 penalty=fleet", "not used by the default, algo=sisr"),
    ],
)
def test_one_impossible_setting_stops_the_sweep_before_any_run(capsys, overrides, cause):
    assert dvrp("run", "suite=week", *DAY, *overrides.split()) == 2
    assert cause in capsys.readouterr().err
    assert not Path("outputs").exists()
