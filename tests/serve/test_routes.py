"""A served day, as a shop and its drivers use it."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from dvrp import faults, read, simulate
from dvrp.formats.plans.plan_file import plan_from_dict
from dvrp.solvers import Insertion
from tests.helpers import ROOT, dvrp, rows_of
from tests.serve.serving import BAKERY, BAKERY_FLAGS, FIELD, serving


@pytest.fixture
def client():
    with serving(*FIELD) as client:
        yield client


def test_an_order_goes_from_its_answer_to_its_delivery(client):
    answer = client.order("a/1", x=30, earliest=100, latest=100, service=5, phone="0123")
    told = {"id": "a/1", "eta": 100, "vehicle": "1", "reason": None}
    assert answer == told | {"accepted": True, "unused": ["phone"]}
    assert client.get("/orders/a/1") == told | {"status": "planned"}
    assert "no vehicle has been sent" in client.ask("POST", "/orders/a%2F1/done").body["detail"]

    assert client.post("/clock", {"to": 80}) == {"now": 80}
    assert client.get("/orders/a/1")["status"] == "dispatched"
    assert client.ask("DELETE", "/orders/a/1").status == 409
    arrival = client.get("/plan")["vehicles"][0]["legs"][0]["arrive"]
    client.post("/vehicles/1/delay", {"minutes": 12})
    assert client.get("/orders/a/1")["eta"] == arrival + 12
    client.post("/clock", {"to": 114})
    assert client.post("/orders/a/1/done")["status"] == "done"
    assert client.ask("POST", "/orders/a/1/done").body["detail"].startswith("vehicle 1 has already")
    assert client.ask("POST", "/clock", {"to": 5}).status == 409
    assert client.ask("GET", "/orders/b").status == 404


def test_the_same_order_again_gets_the_same_answer_and_no_second_stop(client):
    first, refused = client.order("a"), client.order("far", x=900)
    assert (refused["accepted"], refused["eta"]) == (False, None)
    assert "longer than the working day" in refused["reason"]
    client.post("/clock", {"to": 600})
    assert (client.order("a", x=10.0), client.order("far", x=900)) == (first, refused)
    assert client.ask("POST", "/orders", {"id": "a", "x": 11, "y": 0, "demand": 1}).status == 409
    assert [leg["to"] for leg in client.get("/plan")["vehicles"][0]["legs"]] == ["a", None]


def test_a_cancelled_order_is_not_brought_back_by_a_retry(client):
    client.order("a")
    assert [client.ask("DELETE", "/orders/a").body["status"] for _ in "12"] == ["cancelled"] * 2
    assert client.ask("POST", "/orders", {"id": "a", "x": 10, "y": 0, "demand": 1}).status == 409
    client.post("/clock", {"to": 600})
    assert client.get("/plan")["vehicles"] == []


def test_a_breakdown_moves_the_orders_and_names_stay_as_vehicles_join(client):
    assert {client.order(id_)["vehicle"] for id_ in "ab"} == {"1"}
    client.post("/vehicles/1/breakdown")
    assert [client.get(f"/orders/{id_}")["vehicle"] for id_ in "ab"] == ["2", "2"]
    again = client.ask("POST", "/vehicles/1/breakdown")
    assert again[:2] == (409, {"detail": "vehicle 1 has already broken down"})
    assert client.post("/vehicles") == {"vehicle": "4"}
    assert client.post("/vehicles", {"id": "Lorry", "capacity": 40}) == {"vehicle": "Lorry"}
    assert client.post("/vehicles", {"id": "Lorry"}) == {"vehicle": "Lorry 2"}
    assert client.ask("POST", "/vehicles", {"id": "7", "capacity": 5}).status == 409
    assert client.order("big", demand=30)["vehicle"] == "Lorry"
    names = [driver["name"] for driver in client.get("/board")["drivers"]]
    assert names == ["1", "2", "3", "4", "Lorry", "Lorry 2"]
    assert client.ask("GET", "/drivers/5").status == 404


def test_orders_wait_for_their_answer_if_that_is_asked_for():
    with serving(*FIELD, "--answer", "later", "--decide", "slices") as client:
        client.post("/clock", {"to": 1})
        assert client.order("a")["accepted"] is None
        assert client.get("/orders/a")["status"] == "waiting"
        assert client.get("/board")["scene"]["requests"][0]["missed"][0] == "waiting"
        client.post("/clock", {"to": 100})
        assert client.get("/orders/a")["status"] == "planned"


def test_a_served_day_is_the_simulated_one():
    """The morning's orders are posted at their release."""
    rows = rows_of(ROOT / "examples/bakery.csv")
    lines = (ROOT / "examples/bakery.csv").read_text("utf-8").splitlines()
    early = [line for line, row in zip(lines[1:], rows, strict=True) if not row["release"]]
    Path("early.csv").write_text("\n".join([lines[0], *early]), "utf-8")
    with serving("early.csv", *BAKERY[1:]) as client:
        for row in (row for row in rows if row["release"]):
            client.post("/clock", {"to": row["release"]})
            client.post("/orders", row)
        client.post("/clock", {"to": "15:30"})
        served = plan_from_dict(client.get("/plan"))
    day = read(BAKERY[0], fleet=BAKERY[2], speed=30, day="06:30-15:30")
    simulated = simulate(day, Insertion(), decide="events", answer="at-once").plan
    assert (served.vehicles, served.unserved) == (simulated.vehicles, simulated.unserved)


COURIERS = ["--fleet", ROOT / "examples/couriers_riders.csv"]


@pytest.mark.parametrize(
    ("orders", "flags", "posted"),
    [
        ("bakery", BAKERY_FLAGS, {"demand": 2, "collect": 1, "window": "11:00-13:00"}),
        ("couriers", COURIERS, {"weight": 2, "volume": 3, "pickup_location": "Pharmacy"}),
    ],
)
def test_the_days_orders_are_a_file_that_its_plan_is_valid_for(orders, flags, posted):
    file = ROOT / f"examples/{orders}.csv"
    with serving(file, *flags, "--clock", "manual", "algo=insertion", "slices=5") as client:
        client.post("/clock", {"to": "09:12:07"})
        assert client.post("/orders", {"id": "new", "lat": 52.09, "lon": 5.1, **posted})["accepted"]
        client.post("/clock", {"to": "16:00"})
        Path("served.csv").write_text(client.get("/orders.csv"), "utf-8")
        Path("plan.json").write_text(json.dumps(client.get("/plan")))
    assert rows_of("served.csv")[-1]["release"] == "09:12:07"
    assert dvrp("check", "served.csv", "plan.json", *flags) == 0


def test_a_served_day_is_the_next_ones_history():
    with serving(*FIELD) as client:
        client.post("/clock", {"to": 50})
        client.order("=a", x=7)
        Path("monday.csv").write_text(client.get("/orders.csv"))
    assert rows_of("monday.csv")[1]["id"] == "'=a"  # no formula in a spreadsheet
    with serving(*FIELD, "--history", "monday.csv", store="tuesday.db") as client:
        assert [site.x for site in client.day.at_first.forecast.sites] == [7]


def test_an_order_may_go_to_any_place_of_the_matrix():
    Path("times.csv").write_text(",depot,A,B\ndepot,0,10,25\nA,11,0,5\nB,26,6,0\n")
    flags = ["--times", "times.csv", "--capacity", 5, "--day", "08:00-12:00"]
    with serving(*flags, "--clock", "manual", "algo=insertion") as client:
        order = {"id": "o1", "location_id": "B", "latest": "08:25"}
        assert client.post("/orders", order)["eta"] == "08:25:00"
        lacking = client.ask("POST", "/orders", {"id": "o2", "location_id": "C"})
        assert lacking[:2] == (422, {"detail": "the matrix lacks the id C"})
        assert "sketch" in client.get("/")
        client.post("/clock", {"to": "12:00"})
        Path("served.csv").write_text(client.get("/orders.csv"))
        plan = plan_from_dict(client.get("/plan"))
    assert faults(read("served.csv", times="times.csv", capacity=5), plan) == []


@pytest.mark.parametrize(
    ("row", "more"),
    [("depot", []), ("Yard", ["--depot", "Yard"]), ("depot", ["--fleet", "fleet.csv"])],
)
def test_the_days_orders_keep_a_depot_that_the_matrix_calls_otherwise(row, more):
    Path("times.csv").write_text(",W,A\nW,0,10\nA,11,0\n")
    Path("fleet.csv").write_text("id,capacity\nVan,5\n")
    Path("day.csv").write_text(f"id,location,demand,service,latest\n{row},W,,7,90\na,A,1,,\n")
    flags = ["--times", "times.csv", *more, *["--capacity", 5] * ("--fleet" not in more)]
    with serving("day.csv", *flags, "--clock", "manual", "algo=insertion", "slices=2") as client:
        client.post("/clock", {"to": 90})
        Path("served.csv").write_text(client.get("/orders.csv"))
        Path("plan.json").write_text(json.dumps(client.get("/plan")))
    assert rows_of("served.csv")[0]["id"] == row
    assert dvrp("check", "served.csv", "plan.json", *flags) == 0


def test_a_refusal_speaks_of_the_clock_and_of_no_flag():
    flags = ["--depot", "0,0", "--capacity", 5, "--day", "08:00-12:00", "--clock", "manual"]
    with serving(*flags, "algo=insertion") as client:
        client.order("a")
        half = client.ask("POST", "/orders", {"id": "b", "x": 1, "y": 1, "pickup_x": 2})
        assert half.body["detail"].endswith("there is no pickup_y")
        early = client.ask("POST", "/orders/a/done", {"at": "09:00"})
        assert early.body["detail"] == "`at` is in the future: it is 08:00:00"


def test_an_order_may_name_its_place_in_a_table():
    Path("places.csv").write_text("id,x,y\ndepot,0,0\nShop A,3,4\n")
    with serving("--places", "places.csv", *FIELD[2:]) as client:
        assert client.post("/orders", {"id": "a", "location": "Shop A", "latest": 5})["eta"] == 5
        unknown = client.ask("POST", "/orders", {"id": "b", "location": "Shop B"})
        assert unknown.body["detail"] == "the location is missing, or is no id in places.csv"


def test_a_running_clock_cannot_be_set_and_takes_the_day_along():
    with serving(*FIELD, "--clock", "60000x") as client:
        desk = client.day.desk
        desk.clock = replace(desk.clock, since=desk.clock.since - 1)  # 1,000 minutes have passed
        client.order("a")
        assert client.ask("POST", "/clock", {"to": 5}).status == 409
        desk.move_to(desk.clock.read())
        assert client.get("/orders/a")["status"] == "done"


def test_the_schema_has_the_routes_and_what_they_answer(client):
    schema = client.get("/openapi.json")
    assert {"/orders/{id}/done", "/vehicles/{name}/delay", "/orders.csv"} <= schema["paths"].keys()
    replies = schema["paths"]["/orders"]["post"]["responses"]
    assert replies.keys() == {"200", "4XX", "5XX"}
    assert (
        schema["components"]["schemas"]["Answer"]["properties"].keys() == client.order("a").keys()
    )
