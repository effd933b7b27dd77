"""Answers during a search, and what becomes of the search."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from dvrp import Dispatcher, InputError, faults, read
from dvrp.dispatch.background import advance_to_search, guided_by, twin_of
from dvrp.dispatch.journal import Journal, dump_change, with_changes
from dvrp.dispatch.simulator import dispatcher_for
from dvrp.problem import Clock, Depot, Fleet, Instance
from dvrp.serve.clock import real_origin
from dvrp.solvers import SISR, Insertion
from tests.helpers import ROOT, SMALL
from tests.serve.serving import FIELD, serving


@contextmanager
def during_a_search(client, monkeypatch):
    """It finds that each order should have a vehicle of its own."""
    begun, may_end = threading.Event(), threading.Event()

    def solve(self, snapshot, rng):
        begun.set()
        assert may_end.wait(60)
        return [[node] for node in snapshot.requests]

    monkeypatch.setattr(Insertion, "solve", solve)
    with ThreadPoolExecutor(1) as pool:
        moved = pool.submit(client.post, "/clock", {"to": 100})
        assert begun.wait(60)
        try:
            yield
        finally:
            may_end.set()
        assert moved.result() == {"now": 100}


def vehicles(client, ids):
    return [client.get(f"/orders/{id_}")["vehicle"] for id_ in ids]


@pytest.mark.parametrize("few", [0, 10], ids=["merged beside the day", "merged in turn"])
def test_orders_are_answered_during_a_search_whose_routes_are_then_adopted(monkeypatch, few):
    monkeypatch.setattr("dvrp.serve.desk._FEW", few)
    with serving(*FIELD) as client:
        assert {client.order(id_, y=y)["vehicle"] for y, id_ in enumerate("abc")} == {"1"}
        with during_a_search(client, monkeypatch):
            assert client.order("new", y=2.1)["accepted"]
            assert client.ask("DELETE", "/orders/b").status == 200
            assert "new" in client.get("/drivers/1")
        a, c, new = vehicles(client, ["a", "c", "new"])
        assert a != c == new


def test_a_search_that_a_breakdown_has_outdated_drops_no_promise(monkeypatch):
    with serving(*FIELD) as client:
        for id_ in "abc":
            client.order(id_)
        with during_a_search(client, monkeypatch):
            client.post("/vehicles/2/breakdown")
        assert set(vehicles(client, "abc")) == {"1", "3"}


def test_a_solver_that_fails_does_not_stop_the_day(monkeypatch, caplog):
    with serving(*FIELD) as client:
        client.order("a")
        monkeypatch.setattr(Insertion, "solve", lambda *_: 1 / 0)
        client.post("/clock", {"to": 600})
        assert client.get("/orders/a")["status"] == "done"
    assert "ZeroDivisionError" in caplog.text


def meddle(dispatcher, waiting, rng):
    """Some of everything that can happen. Returns the ids that were promised."""
    promised = []
    for _ in range(rng.integers(4)):
        request = waiting.pop() if waiting else None
        promised += [request.id] if request and dispatcher.offer(request).accepted else []
    label = int(rng.integers(3))
    reports = [lambda: dispatcher.delay(label, 20), lambda: dispatcher.break_down(label)]
    reports += [lambda: dispatcher.add_vehicle(dispatcher.type_of(label)), lambda: None]
    with suppress(InputError):  # it has broken down, or its shift is over
        reports[rng.choice(4, p=[0.4, 0.05, 0.1, 0.45])]()
    return promised


@pytest.mark.parametrize("seed", range(6))
def test_merged_days_are_valid_and_their_changes_rebuild_them(seed):
    rng = np.random.default_rng(seed)
    if seed % 3:
        flags = {"speed": 30, "day": "06:30-15:30", "goods": ["stock", "loaded"][seed % 3 - 1]}
        day = read(ROOT / "examples/bakery.csv", fleet=ROOT / "examples/fleet.csv", **flags)
    else:
        day = read(ROOT / "examples/couriers.csv", fleet=ROOT / "examples/couriers_riders.csv")
    solver = SISR() if seed in (1, 2) else Insertion()
    rules = {"decide": "events", "answer": "at-once", "keep_vehicle": seed > 3}
    dispatcher = dispatcher_for(day, solver, slices=16, budget=SMALL, **rules)
    first, journal, changes = dispatcher.save(), Journal(dispatcher), []
    waiting, promised = list(day.requests[::-1]), []
    while dispatcher.next_decision is not None:
        advance_to_search(dispatcher, day.depot.closes + 600)
        twin = twin_of(dispatcher)
        twin.advance(twin.now)
        promised += meddle(dispatcher, waiting, rng)
        with guided_by(dispatcher, twin):
            dispatcher.advance(dispatcher.now)
        changes.append(dump_change(journal.change()))
        journal.keep()
    assert (
        Dispatcher.restore(with_changes(first, changes), solver).save()
        == Dispatcher.restore(dispatcher.save(), solver).save()
    )
    plan = dispatcher.finish().plan
    assert len(promised) > 5
    assert faults(dispatcher.instance, plan) == []
    assert all("broke" in entry.reason for entry in plan.unserved if entry.request in promised)


@pytest.mark.parametrize(
    ("hours", "now", "days"), [((8, 18), 7, 0), ((8, 18), 19, 1), ((22, 30), 2, -1)]
)
def test_a_real_clock_serves_the_next_day_that_has_not_closed(hours, now, days):
    day = Instance("day", Depot(0, 0, *(60 * h for h in hours)), Fleet(1), (), clock=Clock())
    midnight = datetime(2026, 1, 14).astimezone()
    assert real_origin(day, midnight + timedelta(hours=now)) == midnight + timedelta(days)


def test_a_real_clock_refuses_a_day_that_is_over():
    day = Instance("day", Depot(0, 0, 0, 60), Fleet(1), (), clock=Clock("2026-01-14T00:00:00"))
    with pytest.raises(InputError, match="2026-01-14, which is over"):
        real_origin(day, datetime(2026, 1, 20, tzinfo=UTC))
