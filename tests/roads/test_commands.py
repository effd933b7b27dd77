import json
import shutil
from pathlib import Path

import pytest

from dvrp import read
from dvrp.formats.plans.drives import KeptDrives
from tests.helpers import dvrp

ORDERS = """id,lat,lon,demand,release
depot,52.0,5.0,0,
a,52.01,5.02,1,
b,52.03,5.01,1,60
c,52.02,4.98,1,70
"""
FLAGS = "--capacity", 9, "--vehicles", 1, "algo=insertion"


@pytest.fixture(autouse=True)
def orders(in_scratch_folder):
    Path("day.csv").write_text(ORDERS)


@pytest.mark.parametrize("hours", [("--day", "0-600"), ("cutoff=0.75",)])
def test_a_plan_is_checked_with_neither_the_server_nor_the_cache(stand_in, cache, capsys, hours):
    roads = "--roads", stand_in.address
    assert dvrp("solve", "day.csv", *FLAGS, *hours, *roads, "--out", "plan.json") == 0
    shutil.rmtree(cache)
    stand_in.asked.clear()
    assert dvrp("check", "day.csv", "plan.json") == 0
    assert "that the plan keeps" in capsys.readouterr().out
    assert stand_in.asked == []

    assert dvrp("check", "day.csv", "plan.json", *roads) == 0
    stand_in.speed = 1
    assert dvrp("check", "day.csv", "plan.json", *roads) == 1


def test_kept_drives_give_a_day_with_two_depots_and_no_hours_the_same_end(stand_in):
    Path("day.csv").write_text(ORDERS + "far,52.5,5.5,0,\n")
    Path("fleet.csv").write_text("id,capacity,depot\nvan,9,depot\ntruck,9,far\n")
    flags = "--fleet", "fleet.csv", "--roads", stand_in.address, "--out", "plan.json"
    assert dvrp("solve", "day.csv", "algo=insertion", *flags) == 0
    kept = KeptDrives(json.loads(Path("plan.json").read_text())["roads"])
    live, again = (read("day.csv", fleet="fleet.csv", roads=r) for r in (stand_in.address, kept))
    assert len(live.depots) == 2
    assert again.depots == live.depots


def test_kept_drives_do_not_excuse_a_changed_plan_or_a_moved_order(stand_in, capsys):
    dvrp("solve", "day.csv", *FLAGS, "--roads", stand_in.address, "--out", "plan.json")
    plan = json.loads(Path("plan.json").read_text())
    plan["vehicles"][0]["legs"][0]["arrive"] -= 1
    Path("fast.json").write_text(json.dumps(plan))
    assert dvrp("check", "day.csv", "fast.json") == 1
    assert "faster than it can drive" in capsys.readouterr().out

    Path("bare.json").write_text(json.dumps(plan | {"roads": {"drives": [1]}}))
    assert dvrp("check", "day.csv", "bare.json") == 2

    Path("day.csv").write_text(ORDERS.replace("52.03", "52.04"))
    assert dvrp("check", "day.csv", "plan.json") == 1
    assert "to b: it was changed, or a place has moved" in capsys.readouterr().out


def test_a_sweep_is_resumed_without_the_server(stand_in, capsys):
    sweep = "run", "suite=day.csv", "read.capacity=9", f"read.roads={stand_in.address}"
    sweep += "algo=insertion", "workers=1", "slices=4"
    assert dvrp(*sweep, "seeds=1") == 0
    stand_in.stop()
    assert dvrp(*sweep, "seeds=2", "dry_run=true") == 0
    assert "2 runs: 1 stored, 1 missing" in "".join(capsys.readouterr())


def test_maps_follow_the_streets_and_give_credit_even_when_the_server_is_gone(stand_in, capsys):
    command = "solve", "day.csv", *FLAGS, "--roads", stand_in.address
    command += "--geojson", "map.json", "--html", "day.html"
    for has_streets in (True, False):
        assert dvrp(*command) == 0
        content = json.loads(Path("map.json").read_text(encoding="utf-8"))
        route, *stops = content["features"]
        legs = len(stops) - 1
        assert len(route["geometry"]["coordinates"]) == 1 + legs * (2 if has_streets else 1)
        assert "OpenStreetMap" in content["attribution"]
        page = Path("day.html").read_text(encoding="utf-8")
        assert "OpenStreetMap</a> contributors" in page
        assert ('"ways": {}' not in page) == has_streets
        assert ("straight lines" not in capsys.readouterr().err) == has_streets
        stand_in.stop()


def test_pairs_and_own_ends_are_planned_on_roads_and_checked_without_them(stand_in):
    Path("day.csv").write_text(
        "id,lat,lon,pickup_lat,pickup_lon,pickup_window\ndepot,52,5,,,\nHome,52.05,5,,,\n"
        "a,52.01,5.02,52.04,5.03,06:00-07:00\nb,52.03,5.01,52.02,4.98,19:00-20:00\n"
    )
    flags = "--roads", stand_in.address, "--end-at", "Home", "--out", "plan.json"
    assert dvrp("solve", "day.csv", *FLAGS, *flags) == 0
    stand_in.asked.clear()
    assert (dvrp("check", "day.csv", "plan.json"), stand_in.asked) == (0, [])
    (legs,) = (vehicle["legs"] for vehicle in json.loads(Path("plan.json").read_text())["vehicles"])
    assert [leg["to"] for leg in legs if leg.get("action") == "pickup"] == ["a", "b"]
