from math import inf
from pathlib import Path

import pytest

from dvrp import InputError, faults, generate, simulate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.solvers import Insertion
from tests.formats.files import noted, read_noting, saved, workbook

ORDERS = "id,x,y,demand,service\nNorth,0,50,0,10\nSüd,0,-50,0,20\nA,5,50,4,\nB,5,-50,9,\n"
FLEET = """id,capacity,count,depot,start,end,max_hours,fixed_cost,distance_cost
Van,5,2,North,07:00,15:00,7.5,60,0.45
Truck,1200,,Süd,09:00,17:30,,,
"""


def with_fleet(fleet, orders=ORDERS, **options):
    return noted(
        orders, **{"capacity": None, "day": None, "fleet": saved("fleet.csv", fleet)} | options
    )


def test_each_type_works_from_its_own_depot_and_the_hours_fit_the_shifts():
    day, notes = with_fleet(FLEET)
    van, truck = day.fleet.types
    assert (van.count, van.max_duration, van.fixed_cost, van.distance_cost) == (2, 450, 60, 0.45)
    assert (truck.count, truck.max_duration, truck.fixed_cost, truck.distance_cost) == (
        1,
        inf,
        0,
        1,
    )
    assert [(d.id, d.y, d.loading) for d in day.depots] == [("North", 50, 10), ("Süd", -50, 20)]
    assert (day.depot.opens, day.depot.closes, day.shift(truck)[1:]) == (420, 1050, (540, 1050))
    plan = simulate(day, Insertion()).plan
    assert (faults(day, plan), plan.unserved, notes) == ([], (), "")


@pytest.mark.parametrize(
    "text",
    [
        "Our fleet\n\n" + FLEET.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        FLEET.replace("60,", "€60,").replace("7.5", "7:30").replace("1200", "1200 kg"),
        FLEET.replace("Süd", "su\u0308d"),
        FLEET.replace("start,end", "Shift").replace(":00,1", ":00-1"),
        FLEET.replace("id,capacity,count", "Vehicle,Capacity (kg),Number of vehicles"),
        FLEET + "Spare,9,0,North,,,,,\nTotal,1205,3,,,,,,\n",
    ],
)
def test_saved_another_way_it_is_the_same_fleet(text):
    assert with_fleet(text)[0].fleet == with_fleet(FLEET)[0].fleet


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Süd", "East", "line 3: the depot East is not there"),
        ("Truck", "Van", "line 3: the id Van is repeated from line 2"),
        ("5,2,", "5,1.5,", "line 2: the count must be a whole number"),
        ("5,2,", "-5,2,", "line 2: Van: the capacity must be above 0"),
        ("07:00,15:00", "15:00,07:00", "line 2: the shift ends before it starts"),
        ("07:00,15:00", "05:00,07:00", "line 2: the shift of Van lies outside the day"),
        ("capacity", "holds", "line 1: there is no capacity column among 'id', 'holds'"),
        ("capacity,count", "capacity_kg,capacity_t", "line 1: .*could each be the capacity"),
        ("fixed_cost", "start_at", "line 2: '60' is no id in the orders"),
        (
            "distance_cost\nVan,5,2,North,07:00,15:00,7.5,60,0.45",
            "speed\nVan,5,,North,,,,,0",
            "line 2: Van: the speed",
        ),
    ],
)
def test_a_bad_fleet_gets_its_own_file_line_and_cause(old, new, cause):
    with pytest.raises(InputError, match=f"^fleet.csv: {cause}"):
        with_fleet(FLEET.replace(old, new), day="08:00-18:00")


def test_a_type_with_no_depot_has_the_row_called_depot_which_is_never_an_order():
    orders = ORDERS + "depot,9,9,0,\n"
    day, notes = with_fleet(FLEET, orders)
    assert [request.id for request in day.requests] == ["A", "B"]
    assert "--fleet takes the place of line 6" in notes
    assert with_fleet(FLEET + "Bike,1,,,,,,,\n", orders)[0].fleet.types[2].depot.place == (9, 9)


def test_a_depots_window_bounds_its_own_vehicles_alone():
    orders = "id,x,y,demand,window\nNorth,0,5,0,08:00-12:00\nSüd,0,-5,0,\nA,5,5,4,\n"
    day, _ = with_fleet(FLEET, orders)
    assert [day.shift(kind)[1:] for kind in day.fleet.types] == [(480, 720), (540, 1050)]


def test_the_fleet_may_be_a_sheet_beside_the_orders():
    orders, fleet = ([line.split(",") for line in text.splitlines()] for text in (ORDERS, FLEET))
    workbook(orders=orders, vans=fleet).save("day.xlsx")
    day, _ = read_noting("day.xlsx", fleet=Path("day.xlsx"), speed=60)
    assert day.fleet == with_fleet(FLEET)[0].fleet


def test_an_instance_file_takes_a_fleet_too():
    path = saved("day.vrp", format_vrptest(generate(3)))
    day, _ = read_noting(path, fleet=saved("fleet.csv", "id,capacity,end\nBig,999,90\n"))
    assert [(kind.id, kind.end) for kind in day.fleet.types] == [("Big", 90)]
    with pytest.raises(InputError, match="--fleet takes the place of --capacity"):
        read_noting(path, fleet="fleet.csv", capacity=3)
