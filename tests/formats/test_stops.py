import json
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import Dispatcher
from dvrp.formats.plans.figures import stated
from dvrp.formats.plans.geojson import write_geojson
from dvrp.formats.plans.plan_file import plan_from_dict, plan_to_dict
from dvrp.formats.plans.stops import write_stop_lists
from dvrp.problem import (
    Action,
    Breakdown,
    Clock,
    Depot,
    Fleet,
    Goods,
    Instance,
    Leg,
    Matrix,
    Metric,
    Plan,
    Request,
    Unserved,
    VehicleType,
    faults,
)
from dvrp.problem.driving import plan_of
from dvrp.solvers import Insertion
from tests.helpers import day, rows_of
from tests.problem import rider

NORTH = Depot(0, 10, 480, 1080, loading=15, id="North")
VAN = VehicleType("Van", 10, 2, NORTH, fixed_cost=50)
SHOP = Request("shop", 0, 20, 0.1, service=5, latest=540)
CAFE = Request("café", 0, 30, 0.2, service=5, earliest=600, latest=660)
HOTEL = Request("hotel", 0, 15, 9, release=700)
RICH = Instance(
    "rich",
    Depot(0, 0, 480, 1080),
    Fleet.of([VAN]),
    (SHOP, CAFE, HOTEL),
    clock=Clock(),
    goods=Goods.LOADED,
)
RICH_PLAN = plan_of(RICH, [(VAN, [SHOP, CAFE, None, HOTEL])], cutoff=1)


def lines_of(path):
    return Path(path).read_text(encoding="utf-8-sig").splitlines()


def test_a_driver_sees_the_depot_the_load_the_windows_and_each_wait():
    assert faults(RICH, RICH_PLAN) == []
    write_stop_lists(Path("stops"), RICH, RICH_PLAN)
    assert lines_of("stops/driver-Van-1.csv") == [
        "driver,stop,id,x,y,demand,on_board,earliest,latest,arrive,begin,leave,note",
        "Van 1,0,North,0,10,,0.3,,,,08:31:45,08:46:45,load",
        "Van 1,1,shop,0,20,0.1,0.2,,09:00:00,08:56:45,08:56:45,09:01:45,",
        "Van 1,2,café,0,30,0.2,0,10:00:00,11:00:00,09:11:45,10:00:00,10:05:00,"
        "wait 48 min for the window to open",
        "Van 1,3,North,0,10,,9,,,10:25:00,11:40:00,11:55:00,reload; first wait 1 h 15 min",
        "Van 1,4,hotel,0,15,9,0,,,12:00:00,12:00:00,12:00:00,",
        "Van 1,5,North,0,10,,,,,12:05:00,,,",
    ]


def test_a_rider_sees_what_to_do_at_each_stop_and_the_load_in_every_measure():
    write_stop_lists(Path("all.csv"), rider.DAY, rider.PLAN)
    assert lines_of("all.csv") == [
        "driver,stop,action,id,location,x,y,demand,demand_volume,collect,collect_volume,"
        "on_board,on_board_volume,earliest,latest,arrive,begin,leave,note,to_load",
        "Ana,0,start,home,,-5,0,,,,,0,0,,,,,0,,",
        "Ana,1,depot,depot,,0,0,,,,,4,1,,,5,5,7,load,parcel",
        "Ana,2,pickup,meal,Luigi's,4,0,3,2,,,7,3,10,11,11,11,12,,",
        "Ana,3,delivery,parcel,,10,0,4,1,,,3,2,,,18,18,19,,",
        "Ana,4,delivery,meal,,14,0,3,2,,,0,0,,23,23,23,23,,",
        "Ana,5,collection,empties,,20,0,0,0,6,3,6,3,,,29,29,29,,",
        "Ana,6,depot,depot,,0,0,,,,,0,0,,,49,,49,unload,",
        "Ana,7,end,garage,,-3,0,,,,,,,,,52,,,,",
        ",,,far,,90,0,1,0,,,,,,,,,,left out: not worth it,",
    ]


def test_a_list_tells_of_moves_lateness_breakdowns_and_refusals():
    legs = [rider.leg("meal", 0, 9, Action.MOVE), rider.leg("meal", 15, 15, Action.PICKUP)]
    plan = rider.driving(*legs, breakdowns=(Breakdown(20, 0),), refused=("parcel",))
    write_stop_lists(Path("all.csv"), rider.DAY, plan)
    assert [(row["action"], row["on_board"], row["note"]) for row in rows_of("all.csv")][1:5] == [
        ("move", "0", "wait 6 before leaving"),
        ("pickup", "3", "4 late; broke down at 20"),
        ("", "", "refused: no time"),
        ("", "", "unserved: no time"),
    ]


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (12, [("7", "0.0", "load"), ("4", "", "broke down at 12")]),
        (25, [("7", "0.0", "load"), ("4", "15.0", ""), ("0", "", "broke down at 25")]),
    ],
)
def test_a_trip_that_a_breakdown_cuts_short_has_all_its_goods_on_board(now, expected):
    fleet = Fleet.of([VehicleType("Van", 10, 1)])
    dispatcher = Dispatcher(Depot(0, 0, 0, 100), fleet, Insertion(), goods="loaded", orders_until=0)
    dispatcher.add(Request("A", 10, 0, 3, service=5, latest=10))
    dispatcher.add(Request("B", 20, 0, 4, service=5))
    dispatcher.advance(now)
    dispatcher.break_down(0)
    plan = Dispatcher.restore(dispatcher.save(), Insertion()).finish().plan
    assert plan_from_dict(plan_to_dict(plan)) == plan
    write_stop_lists(Path("all.csv"), dispatcher.instance, plan)
    driven = [row for row in rows_of("all.csv") if row["driver"]]
    assert [(row["on_board"], row["leave"], row["note"]) for row in driven] == expected


def test_geojson_follows_a_rider_from_home_by_way_of_the_pickup():
    write_geojson(Path("map.json"), replace(rider.DAY, metric=Metric.GEOGRAPHIC), rider.PLAN)
    route, _, _, pickup, *_ = json.loads(Path("map.json").read_text(encoding="utf-8"))["features"]
    assert [east for east, _ in route["geometry"]["coordinates"]] == [-5, 0, 4, 10, 14, 20, 0, -3]
    assert pickup["properties"].items() >= {"action": "pickup", "on_board_volume": 3}.items()


def test_the_papers_kind_of_day_keeps_its_columns_and_file_names():
    instance, legs = day((3, 4, 2, 0, 1), (9, 9, 1)), (Leg("a", 0, 0, 5), Leg(None, 20, 20, 25))
    plan = Plan("day", 0.5, 40, 10, (legs,), (Unserved("b", "no time"),))
    write_stop_lists(Path("stops"), instance, plan)
    assert lines_of("stops/driver-1.csv") == [
        "driver,stop,id,x,y,demand,arrive,leave,note",
        "1,0,depot,0,0,,,0,load",
        "1,1,a,3,4,2,5,20,wait 14 before leaving",
        "1,2,depot,0,0,,25,,",
    ]
    assert lines_of("stops/unserved.csv")[1] == ",,b,9,9,1,,,unserved: no time"


def test_any_names_give_distinct_files_inside_the_folder_and_old_ones_go():
    names = ["../up", "a/b", "A:B", "a b-2", "=SUM(1)", "???", "Łódź " + "ż" * 300]
    kinds = [VehicleType(name, 10) for name in names]
    instance = replace(day(*[(1, 1, 1)] * len(names)), fleet=Fleet.of(kinds))
    plan = plan_of(instance, zip(kinds, [[r] for r in instance.requests], strict=True), cutoff=0)
    write_stop_lists(Path("stops"), RICH, RICH_PLAN)
    Path("stops/driver-notes.csv").write_text("mine")
    write_stop_lists(Path("stops"), instance, plan)
    assert Path("stops/driver-notes.csv").read_text() == "mine"
    Path("stops/driver-notes.csv").unlink()
    files = list(Path().rglob("*.csv"))
    assert len({file.name.lower() for file in files if file.parent.name == "stops"}) == len(names)
    assert {rows_of(file)[0]["driver"].lstrip("'") for file in files} == set(names)


def test_a_day_without_coordinates_lists_none():
    table = [[0, 3], [4, 0]]
    instance = replace(day((0, 0, 1)), travel=Matrix(["depot", "a"], table, table))
    plan = plan_of(instance, [(instance.fleet.kinds[0], instance.requests)], cutoff=0)
    write_stop_lists(Path("all.csv"), instance, plan)
    assert lines_of("all.csv")[0] == "driver,stop,id,demand,arrive,leave,note"


def test_geojson_starts_each_route_at_its_own_depot():
    write_geojson(Path("map.json"), replace(RICH, metric=Metric.GEOGRAPHIC), RICH_PLAN)
    content = json.loads(Path("map.json").read_text(encoding="utf-8"))
    route, _, _, cafe, *_ = content["features"]
    assert [north for _, north in route["geometry"]["coordinates"]] == [10, 20, 30, 10, 15, 10]
    assert route["properties"] == {"driver": "Van 1"}
    assert cafe["properties"].items() >= {"id": "café", "earliest": "10:00:00"}.items()
    assert "attribution" not in content


def test_figures_come_with_their_units():
    assert {figure.title: str(figure) for figure in stated(RICH, RICH_PLAN).values()} == {
        "Orders served": "3 of 3",
        "Distance": "50.0",
        "Cost": "100.00",
        "Vehicles": "1",
        "Drivers' hours": "3.6 h",
        "Mean wait": "66 min",
        "Longest wait": "120 min",
    }


TABLE = [[0, 1800], [1800, 0]]
TIMES_ALONE = Matrix(["depot", "a"], TABLE, TABLE)


@pytest.mark.parametrize(
    ("changes", "distance", "working_time"),
    [
        ({"travel": TIMES_ALONE}, "3,600.0", "3,600.0"),
        ({"travel": TIMES_ALONE, "decisions": (0,)}, "3,600 s of driving", "1.0 h"),
        ({"travel": TIMES_ALONE, "clock": Clock()}, "3,600.0 min of driving", "60.0 h"),
        ({"metric": Metric.GEOGRAPHIC}, "222.4 km", "3.7 h"),
    ],
)
def test_units_are_those_of_the_day(changes, distance, working_time):
    instance = replace(day((0, 1, 1), closes=9999), **changes)
    plan = plan_of(instance, [(instance.fleet.kinds[0], instance.requests)], cutoff=0)
    figures = stated(instance, plan)
    assert (str(figures["distance"]), str(figures["working_time"])) == (distance, working_time)
    assert figures["cost"].unit == figures["distance"].unit


def stop_lists_of(kinds, fleet):
    instance = replace(day(*[(1, 1, 1)] * len(kinds)), fleet=Fleet.of(fleet))
    plan = plan_of(instance, zip(kinds, [[r] for r in instance.requests], strict=True), cutoff=0)
    write_stop_lists(Path("stops"), instance, plan)
    return {rows_of(file)[0]["driver"]: file.stem for file in Path("stops").iterdir()}


def test_a_numbered_driver_never_has_another_rows_name():
    van, first = VehicleType("Van", 9, 2), VehicleType("van 1", 9)
    assert set(stop_lists_of([van, van, first], [van, first])) == {"Van 2", "Van 3", "van 1"}


def test_vehicles_that_flags_describe_are_not_called_driver_twice():
    kind = VehicleType("driver", 9, None, time_cost=1)
    assert stop_lists_of([kind] * 2, [kind]) == {"driver 1": "driver-1", "driver 2": "driver-2"}


def test_names_stay_whole_in_any_script():
    names = ["राम", "रोम", "น้ำ", "முருகன்", "مُحَمَّد", "نیک\u200cبخت", "配送車", "🚚", "n" * 80]
    kinds = [VehicleType(name, 9) for name in names]
    assert stop_lists_of(kinds, kinds) == {name: f"driver-{name}" for name in names}


def test_on_a_day_of_more_than_24_hours_the_times_go_on_counting():
    instance = replace(day((750, 0, 1), closes=1800), clock=Clock())
    plan = plan_of(instance, [(instance.fleet.kinds[0], instance.requests)], cutoff=0)
    write_stop_lists(Path("all.csv"), instance, plan)
    assert [row["arrive"] for row in rows_of("all.csv")] == ["", "12:30:00", "25:00:00"]
