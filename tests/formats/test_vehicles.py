"""Vehicles' own ends, speeds, ranges and costs, from the fleet's file and from the flags."""

from dataclasses import fields, replace
from math import inf

import pytest

from dvrp import InputError, generate
from dvrp.formats.instances.vrptest import format_vrptest
from dvrp.formats.reading.digest import digest
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.reading.rows import order_from, vehicle_type_from
from dvrp.lab.sweeps.sweep import plan_sweep
from dvrp.problem import Fleet, Pickup, Request, Site, VehicleType
from tests.formats.files import DAY, day_of, noted, read_noting, saved

ORDERS = "id,x,y,demand\ndepot,0,0,\nHome,9,9,\nA,3,4,1\n"
TOWN = "id,lat,lon,demand\ndepot,52,5,\nA,52.01,5,1\n"
FLEET = """id,capacity,start_at,end_at,speed,max_distance,fixed_cost,hour_cost
Ann,5,home,anywhere,15,40,10,24
Bob,5,depot,Home,,,,
"""


def with_fleet(fleet, orders=ORDERS, **options):
    return noted(orders, **{"capacity": None, "fleet": saved("fleet.csv", fleet)} | options)


def terms(kind):
    return kind.speed, kind.max_distance, kind.fixed_cost, kind.time_cost


def test_each_vehicle_has_its_own_and_the_rows_that_it_names_are_no_orders():
    day, notes = with_fleet(FLEET)
    ann, bob = day.fleet.types
    home = Site("Home", 9, 9)
    assert [(day.origin(k), day.destination(k)) for k in (ann, bob)] == [
        (home, None),
        (day.depot.site, home),
    ]
    assert (terms(ann), terms(bob)) == ((0.25, 40, 10, 0.4), (None, inf, 0, 0))
    assert (day.fleet.pace(ann), [r.id for r in day.requests], notes) == (4, ["A"], "")


def test_a_name_is_found_however_it_is_typed_and_totals_are_no_vehicle():
    fleet = "start_at,capacity,id\nMy\u00a0\uff28ome,5,Van\nTotal,5,\n"
    (kind,) = with_fleet(fleet, ORDERS.replace("Home", "My home"))[0].fleet.types
    assert kind.start_at == ("My home", 9, 9)


def test_an_order_that_is_named_as_an_end_does_not_vanish_in_silence():
    day, notes = noted(TOWN, end_at="A")
    assert (day.requests, "line 3 is where a vehicle starts or ends" in notes) == ((), True)


def test_the_flags_hold_where_a_cell_is_empty():
    flags = {"max_distance": 99, "fixed_cost": 7, "hour_cost": 30, "end_at": "anywhere"}
    ann, bob = with_fleet(FLEET.replace("depot,Home", ","), **flags)[0].fleet.types
    assert (terms(ann), terms(bob), bob.end_at) == (
        (0.25, 40, 10, 0.4),
        (None, 99, 7, 0.5),
        "anywhere",
    )


@pytest.mark.parametrize(
    ("end", "site"),
    [("home", Site("Home", 9, 9)), ("-1,2", Site("-1,2", -1, 2)), ("Anywhere", None)],
)
def test_the_flags_make_identical_vehicles_one_type(end, site):
    text = ORDERS if end == "home" else ORDERS.replace("Home,9,9,\n", "")
    day = day_of(text, vehicles=3, end_at=end, hour_cost=30, wait_cost=0.5, late_cost=0)
    (kind,) = day.fleet.types
    assert (kind.count, kind.capacity, kind.time_cost, day.destination(kind)) == (3, 10, 0.5, site)
    assert (day.wait_cost, day.late_cost, len(day.requests)) == (0.5, 0, 1)


def test_they_apply_to_an_instance_file_too():
    path = saved("day.vrp", format_vrptest(plain := generate(3)))
    day, _ = read_noting(path, end_at="anywhere", max_distance=500)
    assert (day.fleet.types[0].max_distance, day.depot) == (500, plain.depot)
    with pytest.raises(InputError, match="--end-at: '2' is no depot"):
        read_noting(path, end_at="2")


@pytest.mark.parametrize(
    ("titles", "values", "expected"),
    [
        ("Speed (km/h),Range (km),Cost per hour", "30,80,€24", (0.5, 80, 0, 0.4)),
        ("speed_mph,max_miles,cost/min", "30,50,0.4", (0.804672, 80.4672, 0, 0.4)),
        ("avg speed (m/s),max_distance (m),hourly rate", "10,8000,24", (0.6, 8, 0, 0.4)),
        ("speed,range,wage", "30,unlimited,-", (0.5, inf, 0, 0)),
    ],
)
def test_other_titles_and_units(titles, values, expected):
    day, _ = with_fleet(f"id,capacity,{titles}\nVan,5,{values}\n", TOWN, speed=None)
    assert terms(day.fleet.types[0]) == pytest.approx(expected)


@pytest.mark.parametrize(("speed", "paces"), [(None, [1, 2]), (15, [0.5, 1])])
def test_a_matrixs_times_hold_at_the_top_speed_or_at_the_one_given(speed, paces):
    times = saved("times.csv", ",depot,A,Home\ndepot,0,5,7\nA,5,0,3\nHome,7,3,0\n")
    fleet = "id,capacity,speed,end_at\nVan,5,30,Home\nBike,5,15,\n"
    day, notes = with_fleet(fleet, "id,demand\nA,1\n", times=times, speed=speed)
    assert [day.fleet.pace(kind) for kind in day.fleet.types] == paces
    assert (day.network(day.sites).times[1, 2], "top speed" in notes) == (3, speed is None)


def test_couriers_with_their_own_starts_and_ends_need_no_depot():
    fleet = "id,capacity,start_at,end_at\nAnn,5,Home,anywhere\n"
    text = "id,x,y,pickup_x,pickup_y\nHome,9,9,,\nA,3,4,1,2\n"
    assert [request.id for request in with_fleet(fleet, text)[0].requests] == ["A"]
    with pytest.raises(InputError, match="no row with the id 'depot'"):
        with_fleet(fleet, text + "B,5,6,,\n")


def test_a_sweep_takes_each_flag():
    saved("day.csv", "id,x,y,weight,volume\ndepot,0,0,,\nA,3,4,1,2\n")

    def days(*words):
        return [*plan_sweep(["suite=day.csv", "algo=hindsight", *words]).days.values()]

    (day,) = days("read.capacity=weight=5,volume=9", "read.end_at=1,2", "read.late_cost=2")
    assert (day.fleet.measures, day.fleet.types[0].end_at[1:], day.late_cost) == (
        ("volume",),
        (1, 2),
        2,
    )
    swept = days("read.capacity.weight=5", "read.capacity.volume=8,9", "read.hour_cost=0,30")
    assert [(k.capacities[0][1], k.time_cost) for d in swept for k in d.fleet.kinds] == [
        *[(8, 0), (8, 0.5), (9, 0), (9, 0.5)]
    ]


@pytest.mark.parametrize(
    ("text", "options", "stored"),
    [
        ("id,x,y,demand,window\ndepot,0,0,0,\nA,3,4,2,9-12\n", {}, "b24325b1da67278fcb93"),
        (
            "id,x,y,demand,window\ndepot,0,0,0,\nA,3,4,2,9-12\n",
            {"capacity": None, "fleet": "fleet.csv"},
            "009dcc4aa26dacb00751",
        ),
    ],
)
def test_a_day_without_these_keeps_the_digest_that_stored_sweeps_hold(text, options, stored):
    saved("fleet.csv", "id,capacity_weight,fixed_cost\nVan,5,60\n")
    assert digest(day_of(text, **options)) == stored


def test_every_other_field_changes_the_digest():
    day = day_of("id,x,y\ndepot,0,0\nA,3,4\n", capacity="weight=5,volume=9", fixed_cost=1)
    amounts, site = {"volume": 1}, Site("S", 1, 1)
    of_requests = {"pickup": Pickup(1, 1), "collect": 1, "sizes": amounts, "collects": amounts}
    of_requests |= {"skills": "a", "vehicles": "a", "prize": 0}
    of_vehicles = {"time_cost": 1, "start_at": site, "end_at": site, "speed": 2}
    of_vehicles |= {"max_distance": 1, "capacities": amounts, "skills": "a", "last_pickup": 600}
    assert [field.name for field in fields(Request)][-7:] == [*of_requests]
    assert [field.name for field in fields(VehicleType)][-8:] == [*of_vehicles]
    days = [day, *(replace(day, **{n: 1}) for n in ("wait_cost", "late_cost", "fewest_vehicles"))]
    for name, value in (*of_requests.items(), ("pickup", Pickup(1, 1, latest=600))):
        days.append(replace(day, requests=[replace(day.requests[0], **{name: value})]))
    for name, value in of_vehicles.items():
        days.append(replace(day, fleet=Fleet.of([replace(day.fleet.types[0], **{name: value})])))
    assert len({digest(each) for each in days}) == len(days)


def test_one_more_order_is_read_as_its_row_would_be():
    options = DAY | {"capacity": "weight=5,volume=9", "promise": 90}
    order = {"id": 7, "x": 3, "y": 4.5, "weight": 2, "volume": 1, "release": "2026-03-02 09:00"}
    order |= {"pickup_x": 1, "pickup_y": 2, "pickup_window": "10-11", "skills": "a b"}
    rows = [",".join(order), "depot,0,0,,,,,,,", ",".join(map(str, order.values()))]
    whole, empty = (day_of("\n".join(rows[:n]), **options) for n in (3, 2))

    def read(day, **changes):
        return order_from(order | changes, day, ReadOptions(**options), now=500)[0]

    assert read(whole, skills=["a", "b"]) == read(empty) == whole.requests[0]
    assert (read(whole, release=None).release, read(whole, release="2026-03-01 23:00").release) == (
        500,
        -60,
    )
    with pytest.raises(InputError, match=r"^the pickup: the y is missing"):
        read(whole, pickup_y=None)
    with pytest.raises(InputError, match="the volume 10 is above the capacity"):
        read(whole, volume=10)


def test_so_is_one_more_vehicle():
    day, _ = with_fleet(FLEET)
    titles, ann, _ = (line.split(",") for line in FLEET.splitlines())
    values, options = dict(zip(titles, ann, strict=True)), ReadOptions()
    kind = vehicle_type_from(values | {"shift": "09:00-12:00"}, day, options)
    assert kind == replace(day.fleet.types[0], start=540, end=720, depot=None)
    with pytest.raises(InputError, match=r"^the day has no place called 'Moon'"):
        vehicle_type_from(values | {"end_at": "Moon"}, day, options)
