"""Loads in several measures, and what else an order may ask of its vehicle."""

from math import inf

import pytest

from dvrp import InputError
from tests.formats.files import day_of, noted, saved

BOTH = "weight=1200,volume=9"


def orders(titles, values):
    return f"id,x,y,{titles}\ndepot,0,0{',' * (titles.count(',') + 1)}\nA,3,4,{values}\n"


def fleet(text):
    return {"capacity": None, "fleet": saved("fleet.csv", text)}


@pytest.mark.parametrize(
    ("titles", "column"),
    [
        ("weight,volume,collect_weight,collect_volume", None),
        ("Total kg,m3,Returns (kg),Return volume", None),
        ("demand_weight,demand_volume,collect,collect_volume", None),
        ("demand,Parcel volume,collect,pickup_volume", None),
        ("Zwaar,Groot,Terug,Leeg", "weight=Zwaar volume=Groot collect=Terug collect_volume=Leeg"),
    ],
)
def test_each_measure_has_its_columns(titles, column):
    day = day_of(orders(titles, "300,2.5,40,1"), capacity=BOTH, column=column and column.split())
    (request,) = day.requests
    assert (request.sizes_in(["volume"]), request.collects_in(["volume"])) == ([300, 2.5], [40, 1])
    assert (day.fleet.measure, day.fleet.kinds[0].capacities_in(["volume"])) == (
        "weight",
        [1200, 9],
    )


@pytest.mark.parametrize(
    "given", [BOTH, "Weight = 1200; Volume = 9", {"weight": 1200, "volume": "9", "seats": None}]
)
def test_spellings_of_the_capacities(given):
    made = day_of(orders("weight,volume", "3,"), capacity=given).fleet
    assert (made.capacity, made.capacities) == (1200, (("volume", 9),))


@pytest.mark.parametrize(
    ("titles", "values"),
    [
        ("capacity_weight,capacity_volume", "1200,9"),
        ("capacity (t),capacity (l)", "1.2,9000"),
        ("payload,max_volume", "1200,9"),
        ("Max weight,Max volume", "1200,9"),
        ("capacity_volume,capacity", "9,1200"),
        ("capacity_volume,capacity_weight", "9,1200"),
    ],
)
def test_a_fleets_capacities_are_in_the_orders_units(titles, values):
    text = orders("weight (kg),volume (m3)", "300,2.5")
    day = day_of(text, **fleet(f"id,{titles}\nVan,{values}\n"))
    assert day.fleet.types[0].capacities_in(["volume"]) == [1200, 9]
    assert day.requests[0].sizes_in(["volume"]) == [300, 2.5]


def test_any_word_is_a_measure_and_an_empty_capacity_is_no_limit():
    vans = fleet("id,capacity_seats,capacity_wheelchairs\nBus,8,2\nCar,4,0\nFlat,1,\n")
    day, notes = noted(orders("seats,Wheelchair", "0,1"), **vans)
    assert [k.capacities_in(["wheelchairs"])[1] for k in day.fleet.types] == [2, 0, inf]
    assert (day.requests[0].sizes, "line 4: an empty" in notes) == ((("wheelchairs", 1),), True)


@pytest.mark.parametrize(
    ("titles", "values", "capacity", "cause"),
    [
        ("weight,volume", "3,2", "weight=9", "line 1: 'volume' is a measure that the fleet lacks"),
        ("demand,volume", "3,2", "weight=9", "line 1: 'volume' is a measure that the fleet lacks"),
        ("volume", "2", "weight=9", "line 1: 'volume' is a measure that the fleet lacks"),
        ("weight,volume,demand_ice", "3,2,1", BOTH, "line 1: 'demand_ice' is a measure that"),
        ("weight,volume", "3,2", 9, r"line 1: .*--capacity weight=\.\.\.,volume="),
        ("weight,volume", "3,12", BOTH, "line 3: .*the volume 12 is above the capacity 9"),
        ("weight,volume", "3,big", BOTH, "line 3: the volume must be a finite number"),
        ("weight,volume", ",", BOTH, "line 3: the demand is missing"),
    ],
)
def test_a_bad_measure_gets_its_file_line_and_cause(titles, values, capacity, cause):
    with pytest.raises(InputError, match=f"^orders.csv: {cause}"):
        day_of(orders(titles, values), capacity=capacity)


def test_a_measure_can_be_set_aside_and_one_with_no_column_gets_a_note():
    text = orders("weight,volume", "3,2")
    for column in ("volume=none", "demand=weight"):
        assert day_of(text, capacity="weight=9", column=column).requests[0].sizes == ()
    assert "no column has the volume" in noted(orders("weight", 3), capacity=BOTH)[1]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("weight=1,weight=2", "two capacities in weight"),
        ("weight=1200,9", "the capacity in weight must be"),
        ("weight=0", "must be above 0"),
        ("=9", "as weight=1200,volume=9"),
        ("lots", "the capacity must be"),
        ("weight=9,service=2", "cannot be called service"),
    ],
)
def test_bad_capacities(given, cause):
    with pytest.raises(InputError, match=cause):
        day_of(orders("weight", 3), capacity=given)


@pytest.mark.parametrize("cell", ["cold;lift", '"Lift, cold"', "cold lift", "\"['cold', 'lift']\""])
def test_spellings_of_skills(cell):
    day = day_of(orders("skills", cell), **fleet(f"id,capacity,skills\nVan,5,{cell}\nBike,1,-\n"))
    assert day.requests[0].skills == ("cold", "lift")
    assert [kind.may_serve(day.requests[0]) for kind in day.fleet.types] == [True, False]


@pytest.mark.parametrize(
    ("cell", "allowed", "said"),
    [
        ("small van; Bike", ("Bike", "Small van"), ""),
        ("Bike Truck", ("Bike", "Truck"), ""),
        ("", (), ""),
        ("Boat", ("Boat",), "the fleet lacks: 'Boat' (line 3)"),
    ],
)
def test_the_vehicles_that_a_customer_allows(cell, allowed, said):
    vans = fleet("id,capacity\nSmall van,5\nBike,1\nTruck,9\n")
    day, notes = noted(orders("demand,Allowed vehicles", f"1,{cell}"), **vans)
    assert (day.requests[0].vehicles, said in notes, bool(notes)) == (allowed, True, bool(said))


@pytest.mark.parametrize(("cell", "prize"), [("12.5", 12.5), ("€12.50", 12.5), ("0", 0), ("", inf)])
def test_a_prize_makes_an_order_optional(cell, prize):
    assert day_of(orders("prize", cell)).requests[0].prize == prize
