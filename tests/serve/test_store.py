"""Nothing that was answered is lost."""

import http.client
import json
import random
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count
from pathlib import Path

import pytest

from dvrp import faults, read
from dvrp.formats.plans.plan_file import plan_from_dict
from dvrp.solvers import Insertion
from tests.helpers import ROOT, dvrp
from tests.serve.serving import BAKERY, FIELD, process, serving


def test_a_restart_is_exact_and_runs_no_solver(monkeypatch):
    with serving(*BAKERY) as client:
        order = {"id": "new", "lat": 52.1, "lon": 5.1, "latest": "14:00"}
        client.post("/clock", {"to": "08:10"})
        answer = client.post("/orders", order)
        client.post("/vehicles/Box%20truck/delay", {"minutes": 25})
        client.post("/vehicles", {"id": "Van"})
        client.post("/vehicles/Van/breakdown")
        client.ask("DELETE", "/orders/Grocer%20Newt")
        client.post("/clock", {"to": "09:10"})
        saved = json.loads(client.saved())
    monkeypatch.setattr("dvrp.cli.serve.warm_up_live", lambda *_: None)
    monkeypatch.setattr(Insertion, "solve", lambda *_: pytest.fail("the solver ran"))
    for _ in "from the changes", "from the checkpoint":
        with serving(*BAKERY) as client:
            assert json.loads(client.saved()) == saved
            assert client.post("/orders", order) == answer
            assert client.get("/orders/Grocer%20Newt")["status"] == "cancelled"


def test_every_answered_order_outlives_kills_at_random_moments():
    flags = ["--depot", "0,0", "--capacity", 10, "--day", "0-6000", "--clock", "6000x"]
    flags += ["algo=insertion", "slices=200"]
    answers, numbers, rng, legs = {}, count(), random.Random(0), set()

    def driven(client):
        vehicles = client.get("/plan")["vehicles"]
        return {(own["name"], *leg.values()) for own in vehicles for leg in own["legs"]}

    def shop(client, enough, goal):
        with suppress(OSError, http.client.HTTPException):
            for _ in range(100):
                number = next(numbers)
                order = {"id": f"o{number}", "x": number % 17 - 8, "y": number % 5}
                order["latest"] = (
                    client.get("/board?seen=")["now"] + 30 if number % 9 == 0 else 5000
                )
                answers[order["id"]] = order, client.post("/orders", order)
                if len(answers) >= goal:
                    enough.set()

    for _ in range(3):
        with process(*flags) as (server, client), ThreadPoolExecutor(4) as pool:
            assert driven(client) >= legs
            enough, goal = threading.Event(), len(answers) + rng.randint(15, 30)
            shops = [pool.submit(shop, client, enough, goal) for _ in range(4)]
            assert enough.wait(60)
            legs = driven(client)
            threading.Event().wait(rng.uniform(0, 0.02))
            server.kill()
            for each in shops:
                each.result()

    with serving(*flags) as client:
        assert driven(client) >= legs
        assert all(client.post("/orders", order) == answer for order, answer in answers.values())
        client.day.desk.move_to(6000)
        Path("served.csv").write_text(client.get("/orders.csv"))
        plan = plan_from_dict(client.get("/plan"))
    promised = {id_ for id_, (_, answer) in answers.items() if answer["accepted"]}
    assert len(promised) >= 40
    assert promised <= {leg.to for legs in plan.vehicles for leg in legs}
    assert faults(read("served.csv", capacity=10), plan) == []


def test_a_full_disk_refuses_the_event_and_changes_nothing():
    with serving(*FIELD) as client:
        client.order("a")
        before, file = client.saved(), client.day.desk.store._file
        file.execute("PRAGMA max_page_count = 1")  # SQLite then fails just as on a full disk
        reply = client.ask("POST", "/orders", {"id": "b", "x": 1, "y": 1, "note": "x" * 9000})
        assert reply.status == 507
        assert "disk is full" in reply.body["detail"]
        assert (client.saved(), client.ask("GET", "/orders/b").status) == (before, 404)
        file.execute("PRAGMA max_page_count = 1000")
        assert client.order("b")["accepted"]
        after = client.saved()
    with serving(*FIELD) as client:
        assert json.loads(client.saved()) == json.loads(after)


def refusal(capsys, *words):
    assert dvrp("serve", *words, "--port", 0) == 2
    return capsys.readouterr().err


def test_a_second_server_and_other_flags_are_refused_with_the_cause(capsys):
    with serving(*FIELD):
        assert "another server is running this day" in refusal(capsys, "day.db", *FIELD)
    message = refusal(capsys, "day.db", *FIELD, "--capacity", 12, "--keep-vehicle")
    assert (
        "--capacity was 10, and is now 12; keep_vehicle was not given, and is now True" in message
    )
    with serving(*FIELD, "--decide", "events"):  # it is the default
        pass


def test_a_file_that_is_no_served_day_is_left_as_it_is(capsys):
    shutil.copy(ROOT / "examples/bakery.csv", "orders.csv")
    with closing(sqlite3.connect("shop.db")) as other:
        other.execute("CREATE TABLE customers (name)")
    with serving(*FIELD):
        pass
    with closing(sqlite3.connect("day.db")) as later:
        later.execute("PRAGMA user_version = 99")
    causes = {
        "orders.csv": "not a served day",
        "shop.db": "not a served day",
        "day.db": "newer dvrp",
    }
    for name, cause in causes.items():
        content = Path(name).read_bytes()
        assert cause in refusal(capsys, name, *FIELD)
        assert Path(name).read_bytes() == content


def test_a_day_of_format_1_goes_on_with_its_promises():
    shutil.copy(ROOT / "tests/stored/served-1.db", "day.db")
    flags = ["--depot", "0,0", "--capacity", 10, "--vehicles", 3, "--day", "0-600"]
    with serving(*flags, "--clock", "manual", "slices=6", "algo=insertion") as client:
        ids = ["done", "late", "moved", "far", "cancelled"]
        orders = [client.get(f"/orders/{id_}") for id_ in ids]
        assert [(order["status"], order["vehicle"]) for order in orders] == [
            ("done", "1"),
            ("dispatched", "1"),
            ("planned", "Lorry"),
            ("refused", None),
            ("cancelled", None),
        ]
        assert client.order("done", latest=10)["eta"] == 10
        client.post("/clock", {"to": 600})
        plan = plan_from_dict(client.get("/plan"))
        assert faults(client.day.desk.dispatcher.instance, plan) == []
    assert {leg.to for legs in plan.vehicles for leg in legs} == {*ids[:3], None}
