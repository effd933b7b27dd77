"""A fleet's titles and units, and values that can hardly be meant."""

from math import inf

import pytest

from dvrp import InputError
from tests.formats.files import noted, saved
from tests.helpers import dvrp

PLANE = "id,x,y,demand\ndepot,0,0,0\nA,1,0,1\n"
TOWN = "id,lat,lon,weight (kg)\ndepot,52,5,0\nA,52.01,5,1\n"


def van(fleet, orders=PLANE, **options):
    day, notes = noted(orders, **{"capacity": None, "fleet": saved("fleet.csv", fleet)} | options)
    return day.fleet.types[0], notes


@pytest.mark.parametrize(
    ("title", "value", "minutes", "said"),
    [
        ("max_shift", "8", 480, ""),
        ("max_shift", "240", 240, "read as minutes"),
        ("max_duration", "28800", 480, "read as seconds"),
        ("max_shift_min", "240", 240, ""),
        ("max_hours", "240", 14400, "line 2: 'max_hours' is read as 240 hours"),
        ("max_shift (min)", "8", 8, "is read as 8 minutes"),
        ("shift_hours", "8", 480, "'shift_hours' as max_hours"),
        ("Working hours", "7.5", 450, "'Working hours' as max_hours"),
        ("shift_length", "4:30", 270, "'shift_length' as max_hours"),
        ("max_km", "200", inf, ""),
        ("max (kg)", "9", inf, "not used: 'max (kg)'"),
    ],
)
def test_the_longest_working_time(title, value, minutes, said):
    kind, notes = van(f"id,capacity,{title}\nVan,5,{value}\n")
    assert (kind.max_duration, said in notes, bool(notes)) == (minutes, True, bool(said))


def test_a_row_of_units():
    kind, _ = van("id,capacity,max_shift\n,t,min\nVan,1.2,20\n", TOWN)
    assert (kind.capacity, kind.max_duration) == (1200, 20)


@pytest.mark.parametrize(
    ("title", "value", "capacity", "said"),
    [
        ("capacity (t)", "1.2", 1200, "converted from t to the orders' kg"),
        ("capacity_tons", "1.2", 1200, "converted"),
        ("capacity", "1000 lbs", 453.59237, "converted"),
        ("capacity_m3", "9", 9, "in m3 and the orders in kg"),
        ("VEHICLE_TOTAL_WEIGHT_KG", "900", 900, "taking 'VEHICLE_TOTAL_WEIGHT_KG' as capacity"),
        ("tank_capacity", "900", 900, "taking 'tank_capacity' as capacity"),
        ("fuel_capacity,payload", "60,900", 900, "not used: 'fuel_capacity'"),
    ],
)
def test_the_capacity_is_in_the_orders_unit(title, value, capacity, said):
    kind, notes = van(f"id,{title}\nVan,{value}\n", TOWN)
    assert (kind.capacity, said in notes) == (capacity, True)


@pytest.mark.parametrize(
    ("title", "cost"),
    [("cost_per_km", 2), ("cost per mile", 2 / 1.609344), ("cost_per_hour", 1), ("cost/kg", 1)],
)
def test_only_a_cost_of_distance_is_taken_for_one(title, cost):
    assert van(f"id,capacity,{title}\nVan,5,2\n", TOWN)[0].distance_cost == pytest.approx(cost)


@pytest.mark.parametrize(
    ("titles", "values", "options", "shift", "said"),
    [
        ("start,end", "1,0", {}, (60, 1440), "line 2: 1 and 0 under 'start' and 'end'"),
        ("start,end", "0,3", {"day": None}, (0, 3), "If they are places"),
        ("start,end", "1,0", {"fleet_column": ["start=none", "end=none"]}, (-inf, inf), "not used"),
        ("shift_start,shift_end", "9,17", {}, (540, 1020), ""),
        ("shift_start,shift_end", "9,17", {"day": None}, (9, 17), "taken as minutes"),
        ("start (h),end (h)", "9,17.5", {"day": None}, (540, 1050), ""),
        ("AVAILABLE_TIME_FROM_MIN,AVAILABLE_TIME_TO_MIN", "540,900", {}, (540, 900), "taking"),
        ("working hours", "09:00-15:00", {}, (540, 900), "as shift"),
    ],
)
def test_the_shift(titles, values, options, shift, said):
    kind, notes = van(f"id,capacity,{titles}\nVan,5,{values}\n", TOWN, **options)
    assert ((kind.start, kind.end), said in notes, bool(notes)) == (shift, True, bool(said))


def test_a_place_under_start_is_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"line 2: .*'North'.*--fleet-column start_at=start"):
        van("id,capacity,start\nVan,5,North\n")


def test_columns_can_be_named_and_rows_need_no_id():
    kind, notes = van("number,Σ\n25,200\n", fleet_column={"capacity": "Σ"})
    assert (kind.id, kind.count, kind.capacity) == ("Vehicle 1", 25, 200)
    assert "'number' as count" in notes
    assert van("number,capacity\n25,200\n26,9\n")[0].id == "25"
    assert van("id,capacity,available\nOff,1,no\nOn,2,yes\n")[0].id == "On"


@pytest.mark.parametrize(
    ("named", "cause"),
    [
        (None, "no capacity column among 'Wagen', 'Σ'.*--fleet-column"),
        ("capacity=kg", "--fleet-column capacity: there is no 'kg'"),
        ("size=Σ", "--fleet-column knows no role 'size'"),
        ("capacity", "as in --fleet-column capacity="),
    ],
)
def test_a_column_that_is_named_wrongly(named, cause):
    with pytest.raises(InputError, match=cause):
        van("Wagen,Σ\nVan,5\n", fleet_column=named)


def test_the_flags_are_kept_with_the_plan_and_work_in_a_sweep(capsys):
    saved("day.csv", "order,customer,demand\n1,A,2\n")
    saved("places.csv", "customer,x,y\ndepot,0,0\nA,3,4\n")
    saved("fleet.csv", "Wagen,007\nVan,5\n")
    flags = ["--places", "places.csv", "--fleet", "fleet.csv", "--fleet-column", "capacity=007"]
    assert dvrp("solve", "day.csv", "algo=insertion", *flags, "--out", "plan.json") == 0
    assert dvrp("check", "day.csv", "plan.json") == 0
    assert "valid: cost 10.00" in capsys.readouterr().out
    assert dvrp("solve", "day.csv", "algo=insertion", *flags, "--stops", "places.csv") == 2
    sweep = ["suite=day.csv", "read.places=places.csv", "read.fleet=fleet.csv", "dry_run=true"]
    assert dvrp("run", *sweep, "algo=insertion", "read.fleet_column.capacity=007") == 0
    assert dvrp("run", *sweep, "algo=insertion", "read.fleet_column=capacity=007") == 0
