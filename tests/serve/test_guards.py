"""Tokens, other sites and bad input. Every request goes to a server of the test's own."""

from pathlib import Path

import pytest

from dvrp.serve.guards import MAX_BODY, is_loopback
from tests.helpers import dvrp
from tests.serve.serving import FIELD, serving

ORDER = {"id": "a", "x": 1, "y": 2}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """No request of its tests changes the day."""
    with serving(*FIELD, store=str(tmp_path_factory.mktemp("day") / "day.db")) as client:
        client.order("first")
        before = client.saved()
        yield client
        assert client.saved() == before


def test_another_address_is_refused_before_anything_is_opened(capsys, monkeypatch):
    monkeypatch.delenv("DVRP_TOKEN", raising=False)
    monkeypatch.setattr("dvrp.serve.running.bind", lambda *_: pytest.fail("it must not listen"))
    assert dvrp("serve", "day.db", *FIELD, "--host", "0.0.0.0") == 2
    assert "pass --token" in capsys.readouterr().err
    assert not Path("day.db").exists()
    assert all(map(is_loopback, ["127.0.0.1", "::1", "localhost"]))
    assert not any(map(is_loopback, ["", "::", "192.0.2.1", "localhost.example"]))


def test_a_token_is_needed_everywhere_and_a_drivers_opens_only_their_stops():
    with serving(*FIELD, token="secret") as client:
        for path in ("/", "/plan", "/orders.csv", "/openapi.json", "/drivers/1", "/?token=Secret"):
            assert client.ask("GET", path).status == 401
        assert client.ask("POST", "/orders", ORDER, authorization="Bearer é").status == 401
        for id_, x in (("mine", 20), ("theirs", -20)):
            client.post("/orders?token=secret", {"id": id_, "x": x, "y": 0, "latest": 20})
        link = client.get("/board", authorization="Bearer secret")["drivers"][0]["link"]
        page, key = client.get(link), link[link.index("?") :]
        assert ("mine" in page, "theirs" in page, "secret" in page) == (True, False, False)

        for path in (
            "/",
            "/board",
            "/plan",
            "/orders.csv",
            "/drivers/2",
            "/stops/2",
            "/orders/mine",
        ):
            assert client.ask("GET", path + key).status == 403
        for path in ("/orders", "/clock", "/vehicles/2/delay", "/vehicles/1/breakdown"):
            assert client.ask("POST", path + key, {}).status == 403
        for id_ in ("theirs", "unknown"):
            assert client.ask("POST", f"/orders/{id_}/done{key}").status == 403
        assert client.ask("GET", "/drivers/2" + key.replace("=31.", "=32.")).status == 401
        client.post("/vehicles/1/delay" + key, {"minutes": 5})
        assert client.post("/orders/mine/done" + key)["status"] == "done"
    with serving(*FIELD, token="secret") as client:
        assert client.ask("GET", link).status == 200
    with serving(*FIELD, token="secret", store="tomorrow.db") as client:
        assert client.ask("GET", link).status == 401


@pytest.mark.parametrize(
    "headers",
    [
        {"origin": "http://shop.example"},
        {"origin": "null"},
        {"origin": "http://127.0.0.1:1"},
        {"sec_fetch_site": "cross-site", "sec_fetch_dest": "script"},
        {"sec_fetch_site": "same-site", "sec_fetch_dest": "iframe"},
        {"host": "shop.example", "origin": "http://shop.example"},
        {"host": "[broken"},
    ],
)
def test_another_sites_page_can_neither_post_nor_read(client, headers):
    assert client.ask("POST", "/vehicles/1/breakdown", **headers).status == 403
    assert client.ask("GET", "/plan", **headers).status == 403


def test_a_link_from_elsewhere_opens_a_page_that_cannot_be_framed(client):
    link = {"sec_fetch_site": "cross-site", "sec_fetch_dest": "document"}
    reply = client.ask("GET", "/drivers/1", **link)
    assert reply.status == 200
    assert "frame-ancestors 'none'" in reply.headers["content-security-policy"]
    assert not any(name.startswith("access-control") for name in reply.headers)
    assert client.ask("POST", "/vehicles/1/breakdown", **link).status == 403
    assert client.ask("GET", "/plan", origin=client.address).status == 200


def test_a_body_is_small_json(client):
    assert client.ask("POST", "/orders", "{}", content_type="text/plain").status == 415
    large = client.ask("POST", "/orders", ORDER | {"note": "x" * MAX_BODY})
    assert large[:2] == (413, {"detail": "a body may have 65,536 bytes at most"})
    assert client.ask("POST", "/orders", iter([b" " * MAX_BODY, b"{}"])).status == 413


@pytest.mark.parametrize(
    ("path", "body", "named"),
    [
        ("/orders", "{", "not JSON"),
        ("/orders", "[" * 20_000, "body"),
        ("/orders", b"\xff\xfe{", "body"),
        ("/orders", [ORDER], "object"),
        ("/orders", {}, "empty"),
        ("/orders", {"x": 1, "y": 2}, "id"),
        ("/orders", {"id": "a", "x": 1}, "y"),
        ("/orders", {"id": "a", "lat": 1, "lon": 2}, "x and y"),
        ("/orders", ORDER | {"x": float("nan")}, "x"),
        ("/orders", ORDER | {"x": 1e300}, "x"),
        ("/orders", ORDER | {"x": 10**400}, "x"),
        ("/orders", ORDER | {"x": True}, "x"),
        ("/orders", ORDER | {"demand": "lots"}, "demand"),
        ("/orders", ORDER | {"demand": -1}, "demand"),
        ("/orders", ORDER | {"demand": 11}, "demand"),
        ("/orders", ORDER | {"latest": "10:00"}, "latest"),
        ("/orders", ORDER | {"earliest": 9, "latest": 3}, "window"),
        ("/orders", ORDER | {"pickup_location": "nowhere"}, "nowhere"),
        ("/orders", ORDER | {"address": {"street": "High"}}, "address"),
        ("/orders", ORDER | {"id": "\ud800"}, "id"),
        ("/orders", ORDER | {"id": "two\nlines"}, "id"),
        ("/orders", ORDER | {"id": "Depot 2"}, "id"),
        ("/vehicles", {"id": "Van"}, "capacity"),
        ("/vehicles", {"id": "Van", "capacity": 0}, "capacity"),
        ("/vehicles", {"id": "Van", "capacity": 5, "count": 3}, "count"),
        ("/vehicles/1/delay", {}, "minutes"),
        ("/vehicles/1/delay", {"minutes": -1}, "minutes"),
        ("/vehicles/1/delay", {"minutes": float("inf")}, "minutes"),
        ("/vehicles/9/delay", {"minutes": 1}, "vehicle called 9"),
        ("/orders/first/done", {"at": "soon"}, "at"),
        ("/orders/first/done", {"when": 3}, "when"),
        ("/clock", {"to": ""}, "to"),
        ("/clock", {"to": None}, "to"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_bad_input_is_refused_by_name(client, path, body, named):
    reply = client.ask("POST", path, body)
    assert 400 <= reply.status < 500
    assert named in reply.body["detail"]
